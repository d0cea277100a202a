// Which run the Why tab is about. This is loaded with the page: the size can change in any tab.

import { batch, effect, untracked } from "@preact/signals";
import type { Verdict } from "../generated/cutoff";
import type { RunKind } from "../workers/jobs/why";
import { type Fate, fateOf } from "./sizes";
import {
  analysed,
  chosenSize,
  isRunFromLink,
  openings,
  program,
  protocol,
  runCopycats,
  runKind,
  runPosition,
  runTurns,
  size,
  verdictTask,
} from "./store";

let known: { fingerprint: string | undefined; verdict: Verdict | null } | undefined;

/** The verdict of the analysed protocol, even once the text has moved on. */
export function knownVerdict(): Verdict | null {
  const { value, freshness } = verdictTask.state.value;
  const fingerprint = analysed.value?.fingerprint;
  if (fingerprint === protocol.value?.fingerprint) {
    known = { fingerprint, verdict: freshness === "stale" ? null : value };
  }
  return known?.fingerprint === fingerprint ? (known?.verdict ?? null) : null;
}

/** What that verdict says about a size. */
export function fateAt(processes: number): Fate {
  const verdict = knownVerdict();
  return verdict ? fateOf(verdict, processes) : "unknown";
}

/** Whether this size saves a run that one process fewer can lose. */
export function hasHardWay(processes: number): boolean {
  const { copycats, objective } = analysed.value ?? {};
  if (!copycats || objective === "avoid" || processes < 2) return false;
  return fateAt(processes) === "surely" && fateAt(processes - 1) === "sometimes";
}

/** Whether the verdict rules out a run of this kind. The hard way is for one size only. */
function isRuledOut(end: RunKind, fate: Fate): boolean {
  if (end === "hard") return true;
  return fate === (end === "lost" ? "surely" : "never");
}

/** Goes to the start of a run without turns or copycats. With null, the tab picks what suits the size. */
export function chooseRun(end: RunKind | null): void {
  batch(() => {
    isRunFromLink.value = false;
    runKind.value = end;
    runPosition.value = 0;
    runTurns.value = [];
    runCopycats.value = [];
  });
}

/** A position and copycats mean something only for one size of one protocol. */
export function restartRunOnChange(): void {
  let before: { opening: number; fingerprint: string; size: number } | null = null;
  effect(() => {
    const last = before;
    // A program's run is its own, and programs/selection.ts restarts that.
    const shown = program.value ? null : analysed.value;
    const now = shown && {
      opening: openings.value,
      fingerprint: shown.fingerprint,
      size: size.value,
    };
    before = now;
    // A text that is being opened keeps the run that comes with it.
    if (!last || !now || last.opening !== now.opening) return;
    if (last.fingerprint === now.fingerprint && last.size === now.size) return;
    untracked(() => {
      // A link that names no size means the one that a slow verdict is yet to suggest.
      const isAwaited = isRunFromLink.value && chosenSize.value === null;
      if (isAwaited && last.fingerprint === now.fingerprint) return;
      const end = runKind.value;
      chooseRun(end && isRuledOut(end, fateAt(now.size)) ? null : end);
    });
  });
}
