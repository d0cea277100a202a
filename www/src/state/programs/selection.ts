// What follows from a program's verdict: the check and the size to show, and that check's protocol.

import { batch, computed, effect, signal, untracked } from "@preact/signals";
import { outdated, Task } from "../../workers/task";
import { chooseRun } from "../selection";
import {
  analysed,
  check,
  chosenCheck,
  chosenSize,
  isCurrent,
  openings,
  program,
  programSize,
  programTask,
  protocol,
  suggestedCheck,
  suggestedSize,
  tab,
} from "../store";
import { mostTellingCheck, mostTellingSizeOf, parentOf, standingOf } from "./checks";

export const programVerdict = computed(() =>
  isCurrent.value ? programTask.state.value : outdated(programTask.state.value),
);

/** The rows for the text now in the editor, as far as they are known. */
export const reports = computed(() => {
  const { value, freshness } = programVerdict.value;
  return value && freshness !== "stale" ? value.checks : [];
});

export const report = computed(() => reports.value.find(({ name }) => name === check.value));

/** What the selected check does at the selected size. It is null while that may yet come. */
export const standing = computed(() => {
  const found = report.value && standingOf(report.value, programSize.value);
  const isRunning = programVerdict.value.status === "running";
  return !found || (found === "unknown" && isRunning) ? null : found;
});

/** Whether the run is to play as soon as it is shown. Its controls clear this as they start. */
export const wishToPlay = signal(false);

/** Selects a cell of the verdict. One that fails plays its run. */
export function selectCell(name: string, size: number | null, plays: boolean): void {
  batch(() => {
    chosenCheck.value = name;
    chosenSize.value = size || null;
    chooseRun(null);
    wishToPlay.value = plays;
  });
}

effect(() => {
  const best = mostTellingCheck(reports.value);
  if (best) suggestedCheck.value = best.name;
});

effect(() => {
  if (report.value && program.value) suggestedSize.value = mostTellingSizeOf(report.value);
});

// A position and turns mean something only for one size of one check. A link keeps those it brings.
let shown: { opening: number; run: string; text: string } | undefined;
effect(() => {
  if (!program.value || standing.value === null) return;
  const before = shown;
  const text = program.value.fingerprint;
  shown = { opening: openings.value, text, run: `${text} ${check.value} ${programSize.value}` };
  if (before?.opening !== shown.opening || before.text !== text) wishToPlay.value = false;
  if (before?.opening === shown.opening && before.run !== shown.run)
    untracked(() => chooseRun(null));
});

/** The Why tab needs no protocol, so there the compiler waits for this many milliseconds. */
const compilerRest = 600;

/** The protocol of the selected check, which the other tabs and the exports are about. */
export const compileTask = new Task("compileCheck");
let compiled = { subject: "", size: 0 };

effect(() => {
  const [now, size] = [program.value, programSize.value];
  if (!now) {
    compiled = { subject: "", size: 0 };
    return untracked(() => compileTask.cancel());
  }
  if (!report.value) return;
  const name = parentOf(report.value.name);
  const subject = `${openings.value} ${now.fingerprint} ${name}`;
  const { value, freshness } = compileTask.state.peek();
  const servesEverySize = freshness === "current" && value?.size === null;
  if (subject === compiled.subject && (servesEverySize || size === compiled.size)) return;
  compiled = { subject, size };
  untracked(() => {
    protocol.value = null;
    const rest = tab.value === "why" ? compilerRest : 0;
    compileTask.startLater({ source: now.source, check: name, size }, rest);
  });
});

effect(() => {
  const { value, freshness, status } = compileTask.state.value;
  if (!program.peek()) return;
  if (status === "failed") analysed.value = null;
  if (!value || freshness !== "current") return;
  const good = { ...value.outline, source: { text: value.text } };
  batch(() => {
    protocol.value = good;
    analysed.value = good;
  });
});
