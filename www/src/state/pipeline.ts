// From the text to its verdict: parse after a pause in typing, check at once, then let the panels go.

import { batch, effect, untracked } from "@preact/signals";
import type { Parsed, ParsedProgram } from "../generated/cutoff";
import type { CheckedProgram } from "../workers/jobs/program";
import { fetchWholeModule } from "../workers/modules";
import { Task } from "../workers/task";
import { showMessage } from "./messages";
import { mostTellingSize } from "./sizes";
import {
  analysed,
  isCurrent,
  isTyping,
  openings,
  parsed,
  program,
  programTask,
  protocol,
  suggestedSize,
  text,
  verdictTask,
} from "./store";

/** The milliseconds without a keystroke after which the text is read. A held key repeats sooner. */
const typingPause = 40;

export const parseTask = new Task("parse");
/** The first module only tells that a text is a program. The whole one then reads it. */
const programParseTask = new Task("parseProgram");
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
    const { value, freshness, error } = programParseTask.state.value;
    if (value && freshness === "current") untracked(() => batch(() => acceptProgram(value)));
    const text = `The program could not be read. ${error?.message}`;
    if (error) untracked(() => showMessage({ topic: "opening", tone: "bad", text }));
  });

  effect(() => {
    const { value, freshness } = programTask.state.value;
    if (value && freshness === "current") untracked(() => addFindings(value));
  });

  effect(() => {
    const { value, freshness, status, isSlow } = verdictTask.state.value;
    if (program.value || !isCurrent.value || (status === "running" && !isSlow)) return;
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
  const current = isCurrent.value ? (program.value ?? protocol.value) : null;
  if (current) (program.value ? programTask : verdictTask).start({ source: current.source, upto });
  else read(text.value);
}

function read(latest: string): void {
  reading = latest;
  programParseTask.cancel();
  parseTask.start({ source: { text: latest } });
}

function accept(result: Parsed): void {
  if (result.is_program) {
    fetchWholeModule();
    programParseTask.start({ source: { text: reading } });
    return;
  }
  parsed.value = { ...result, text: reading };
  if (!result.protocol) return;
  if (program.value) {
    programTask.cancel();
    program.value = protocol.value = analysed.value = null;
  }
  const source = { text: reading };
  const isSame = result.protocol.fingerprint === protocol.value?.fingerprint;
  protocol.value = { ...result.protocol, source };
  if (!isSame) upto = undefined;
  if (!isSame || verdictTask.state.value.status === "failed") verdictTask.start({ source, upto });
}

function acceptProgram({ fingerprint, ...result }: ParsedProgram): void {
  parsed.value = { ...result, protocol: null, is_program: true, text: reading };
  if (!result.program) return;
  if (!program.value) {
    verdictTask.cancel();
    protocol.value = analysed.value = null;
  }
  const source = { text: reading };
  if (fingerprint !== program.value?.fingerprint) upto = undefined;
  program.value = { ...result.program, source, fingerprint };
  programTask.start({ source, upto });
}

/** Lists with the text's own diagnostics those that only checking the program has found. */
function addFindings({ warnings, error }: CheckedProgram): void {
  const known = parsed.value;
  if (!known || known.text !== program.value?.source.text) return;
  if (error) {
    parsed.value = { ...known, program: null, diagnostics: [error] };
    return;
  }
  const all = [...known.diagnostics, ...warnings].map((one) => [JSON.stringify(one), one] as const);
  const diagnostics = [...new Map(all).values()].sort((a, b) => a.line - b.line);
  if (warnings.length > 0) parsed.value = { ...known, diagnostics };
}
