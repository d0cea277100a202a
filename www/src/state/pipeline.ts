// From the text to its verdict: parse after a pause in typing, check at once, then let the panels go.

import { batch, effect, untracked } from "@preact/signals";
import type { Parsed } from "../generated/cutoff";
import { Task } from "../workers/task";
import { mostTellingSize } from "./sizes";
import {
  analysed,
  isCurrent,
  isTyping,
  openings,
  parsed,
  protocol,
  suggestedSize,
  text,
  verdictTask,
} from "./store";

/** The milliseconds without a keystroke after which the text is read. A held key repeats sooner. */
const typingPause = 40;

export const parseTask = new Task("parse");
let reading = "";
/** The last size to check where not all are decided, if the user has asked for more than the usual. */
let upto: number | undefined;

export function startPipeline(): void {
  // The panels start afresh with each text that is opened, so that none applies the new view to the old text.
  openings.subscribe(() => (analysed.value = null));

  effect(() => {
    if (openings.value === 0 && text.value === "") return;
    const timer = setTimeout(read, isTyping.peek() ? typingPause : 0, text.value);
    return () => clearTimeout(timer);
  });

  effect(() => {
    const { value, freshness } = parseTask.state.value;
    if (value && freshness === "current") untracked(() => batch(() => accept(value)));
  });

  effect(() => {
    const { value, freshness, status, isSlow } = verdictTask.state.value;
    if (!isCurrent.value || (status === "running" && !isSlow)) return;
    batch(() => {
      if (value && freshness === "current") suggestedSize.value = mostTellingSize(value);
      else if (analysed.peek()?.fingerprint !== protocol.peek()?.fingerprint)
        suggestedSize.value = 1;
      analysed.value = protocol.value;
    });
  });
}

/** Starts over, after Stop or a failure, or to check size by size as far as `further`. */
export function analyseAgain(further = upto): void {
  upto = further;
  const current = isCurrent.value ? protocol.value : null;
  if (current) verdictTask.start({ source: current.source, upto });
  else read(text.value);
}

function read(latest: string): void {
  reading = latest;
  parseTask.start({ source: { text: latest } });
}

function accept(result: Parsed): void {
  parsed.value = { ...result, text: reading };
  if (!result.protocol) return;
  const source = { text: reading };
  const isSame = result.protocol.fingerprint === protocol.value?.fingerprint;
  protocol.value = { ...result.protocol, source };
  if (!isSame) upto = undefined;
  if (!isSame || verdictTask.state.value.status === "failed") verdictTask.start({ source, upto });
}
