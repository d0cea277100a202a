// Which run the Why tab is about. This is loaded with the page: the size can change in any tab.

import { batch, effect, untracked } from "@preact/signals";
import type { End } from "../generated/cutoff";
import {
  analysed,
  chosenSize,
  isRunFromLink,
  runCopycats,
  runKind,
  runPosition,
  size,
  verdictTask,
} from "../store";
import { type Fate, fateOf } from "../verdict/sizes";

/** What the verdict of the analysed protocol says about a size. */
export function fateAt(processes: number): Fate {
  const { value, freshness } = verdictTask.state.value;
  return value && freshness !== "stale" ? fateOf(value, processes) : "unknown";
}

/** Whether the verdict rules out a run of this kind. */
export function isRuledOut(end: End, fate: Fate): boolean {
  return fate === (end === "lost" ? "surely" : "never");
}

/** Goes to the start of a run without copycats. With null, the tab picks what suits the size. */
export function chooseRun(end: End | null): void {
  batch(() => {
    isRunFromLink.value = false;
    runKind.value = end;
    runPosition.value = 0;
    runCopycats.value = [];
  });
}

/** A position and copycats mean something only for one size of one protocol. */
export function restartRunOnChange(): void {
  let before: { fingerprint: string; size: number } | undefined;
  effect(() => {
    // While a text is being opened there is no protocol, and the run that comes with it is kept.
    const now = analysed.value
      ? { fingerprint: analysed.value.fingerprint, size: size.value }
      : undefined;
    const last = before;
    before = now;
    if (!last || !now || (last.fingerprint === now.fingerprint && last.size === now.size)) return;
    untracked(() => {
      // A link that names no size means the one that a slow verdict is yet to suggest.
      const isAwaited = isRunFromLink.value && chosenSize.value === null;
      if (isAwaited && last.fingerprint === now.fingerprint) return;
      const end = runKind.value;
      chooseRun(end && isRuledOut(end, fateAt(now.size)) ? null : end);
    });
  });
}
