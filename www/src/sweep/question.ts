// What the Sweep tab asks: which parameter it moves, and through which values.

import { computed, effect, signal } from "@preact/signals";
import type { Parameter } from "../generated/cutoff";
import { openings, parsed } from "../store";

export interface Range {
  from: number;
  to: number;
  step: number;
}

export const mostPoints = 1000;
/** A sweep starts by itself, so at first it stays near the parameter's default. */
const usualPoints = 10;

/** The last text without errors, so that the plot stays while the user types. */
const readable = signal<{ text: string; parameters: readonly Parameter[] } | null>(null);
export const chosenName = signal<string | null>(null);
export const isLog = signal(false);
const ranges = signal<ReadonlyMap<string, Range>>(new Map());

export const parameters = computed(() => readable.value?.parameters ?? []);
export const parameter = computed(
  () => parameters.value.find(({ name }) => name === chosenName.value) ?? parameters.value[0],
);
export const range = computed(() => parameter.value && ranges.value.get(parameter.value.name));

/** The job's input, and a key for it that stays the same when only the swept parameter moves. */
export const question = computed(() => {
  if (!readable.value || !parameter.value || !range.value) return null;
  const { text } = readable.value;
  const { name, span_utf16: span } = parameter.value;
  const { from, to, step } = range.value;
  const length = Math.floor((to - from) / step) + 1;
  const values = Array.from({ length }, (_, position) => from + position * step);
  const key = JSON.stringify([text.slice(0, span[0]), text.slice(span[1]), range.value]);
  return { input: { source: { text }, parameter: name, values }, key };
});

/** Changes the range, and moves what must follow: the other end, or the step of a long range. */
export function changeRange(change: Partial<Range>): void {
  if (!parameter.value || !range.value) return;
  let { from, to, step } = { ...range.value, ...change };
  if (from > to) from = to = change.from ?? to;
  step = Math.max(step, leastStep(from, to));
  ranges.value = new Map(ranges.value).set(parameter.value.name, { from, to, step });
}

export function leastStep(from: number, to: number): number {
  return Math.floor((to - from) / mostPoints) + 1;
}

function usualRange({ min, max, value }: Parameter): Range {
  const from = value - min < 3 * usualPoints ? min : value - usualPoints + 1;
  return { from, to: Math.min(max, Math.max(value, from + usualPoints - 1)), step: 1 };
}

let opening: number | undefined;

// A range is fixed when its parameter is first seen, so that moving the slider does not move it.
effect(() => {
  const latest = parsed.value;
  if (!latest?.protocol) return;
  const known = opening === openings.peek() ? ranges.peek() : null;
  opening = openings.peek();
  const usable = latest.parameters.filter(({ value }) => Math.abs(value) < 2 ** 52);
  ranges.value = new Map(usable.map((it) => [it.name, known?.get(it.name) ?? usualRange(it)]));
  readable.value = { text: latest.text, parameters: usable };
});
