// What the Sweep tab asks: which parameter it moves, and through which values.

import { computed, effect, signal } from "@preact/signals";
import type { Parameter } from "../../generated/cutoff";
import { check, openings, parsed, program } from "../../state/store";
import { chosen, largest, leastStep, type Range } from "../../state/sweep";

/** A sweep starts by itself, so at first it stays near the parameter's default. */
const usualPoints = 10;

/** The last text without errors, so that the plot stays while the user types. */
const readable = signal<{ text: string; parameters: readonly Parameter[] } | null>(null);
const usualRanges = signal<ReadonlyMap<string, Range>>(new Map());

export const parameters = computed(() => readable.value?.parameters ?? []);
export const parameter = computed(
  () => parameters.value.find(({ name }) => name === chosen.value?.name) ?? parameters.value[0],
);
export const range = computed(() => {
  const name = parameter.value?.name ?? "";
  return (chosen.value?.name === name && chosen.value.range) || usualRanges.value.get(name);
});

/** The job's input, and a key for it that stays the same when only the swept parameter moves. */
export const question = computed(() => {
  if (!readable.value || !parameter.value || !range.value) return null;
  const { text } = readable.value;
  const { name, span_utf16: span } = parameter.value;
  const { from, to, step } = range.value;
  const length = Math.floor((to - from) / step) + 1;
  const values = Array.from({ length }, (_, position) => from + position * step);
  const asked = program.value ? check.value : undefined;
  if (asked === null) return null;
  const key = JSON.stringify([text.slice(0, span[0]), text.slice(span[1]), range.value, asked]);
  return { input: { source: { text }, parameter: name, values, check: asked }, key };
});

/** Changes the range, and moves what must follow: the other end, or the step of a long range. */
export function changeRange(change: Partial<Range>): void {
  if (!parameter.value || !range.value) return;
  let { from, to, step } = { ...range.value, ...change };
  if (from > to) from = to = change.from ?? to;
  step = Math.max(step, leastStep(from, to));
  chosen.value = { name: parameter.value.name, range: { from, to, step } };
}

function usualRange({ min, max, value }: Parameter): Range {
  const from = value - min < 3 * usualPoints ? min : value - usualPoints + 1;
  return { from, to: Math.min(max, Math.max(value, from + usualPoints - 1)), step: 1 };
}

let opening: number | undefined;

// A range is fixed when its parameter is first seen, so that moving the slider does not move it.
effect(() => {
  const latest = parsed.value;
  if (!latest?.protocol && !latest?.program) return;
  const known = opening === openings.peek() ? usualRanges.peek() : null;
  opening = openings.peek();
  const usable = latest.parameters.filter(({ value }) => Math.abs(value) < largest);
  usualRanges.value = new Map(usable.map((it) => [it.name, known?.get(it.name) ?? usualRange(it)]));
  readable.value = { text: latest.text, parameters: usable };
});
