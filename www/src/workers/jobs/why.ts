// The worker's side of the Why tab.

import * as wasm from "../../generated/cutoff";
import { keptRun } from "./kept";
import { protocolOf } from "./protocol";
import type { Reporter } from "./reporter";

/** The hard way goes to the target through a run that one process fewer would lose. */
export type RunKind = wasm.End | "hard";

export interface Question {
  /** That of the protocol, so that an edit to a comment keeps the run. */
  fingerprint: string;
  /** Without the copycats. */
  size: number;
  end: RunKind;
  /** The user's own steps, in order. After each, the run takes a way on if there is one. */
  turns: readonly (readonly [position: number, choice: number])[];
  /** Where each copycat ends. */
  copycats: readonly string[];
}

export interface Witness {
  question: Question;
  /** Null if the size has no such run. */
  run: wasm.RunReport | null;
  /** Set if a run to a lost configuration was looked for first, and there is none. */
  isSure?: true;
}

interface Sourced {
  source: wasm.Source;
}

class NoRun extends Error {}

/** A lost run goes on until it is stuck. But copycats are added where it is first lost. */
function runOf(
  source: wasm.Source,
  question: Question,
  report: Reporter,
  isShadowed = false,
): wasm.Run {
  const { fingerprint, size, end, turns, copycats } = question;
  const [copycat, turn] = [copycats.at(-1), turns.at(-1)];
  const goesOn = end === "lost" && !isShadowed && copycat === undefined && !turn;
  return keptRun(JSON.stringify([fingerprint, size, end, turns, copycats, goesOn]), () => {
    if (copycat !== undefined) {
      const before = runOf(source, { ...question, copycats: copycats.slice(0, -1) }, report, true);
      return before.withCopycat(copycat, report.limits);
    }
    if (turn) {
      const before = runOf(source, { ...question, turns: turns.slice(0, -1) }, report);
      return wasm.turn(before, ...turn, report.limits);
    }
    const run =
      end === "lost"
        ? wasm.witness(protocolOf(source), size, end, report.limits)
        : end === "hard"
          ? wasm.hardWay(protocolOf(source), size, report.limits)
          : way(source, size, report);
    if (!run) throw new NoRun();
    const longer = goesOn ? wasm.untilStuck(run, report.limits) : undefined;
    if (longer) run.free();
    return longer ?? run;
  });
}

/** Under `avoid`, a safe size has a run without steps, for the user to go on with. */
function way(source: wasm.Source, size: number, report: Reporter): wasm.Run | undefined {
  const run = wasm.wayFromStart(protocolOf(source), size, report.limits);
  const { objective, ending } = run.report();
  if (objective === "avoid" || ending === "target" || ending === "settled") return run;
  run.free();
  return undefined;
}

/** Without an `end`, the run is to a lost configuration if there is one, and else to the target. */
export function whyRun(
  { source, ...asked }: Sourced & Omit<Question, "end"> & { end: RunKind | null },
  report: Reporter,
): Witness {
  const question = { ...asked, end: asked.end ?? "lost" };
  try {
    return { question, run: runOf(source, question, report).report() };
  } catch (error) {
    if (!(error instanceof NoRun)) throw error;
    if (asked.end === "hard") return whyRun({ source, ...asked, end: "target" }, report);
    if (asked.end) return { question, run: null };
    return { ...whyRun({ source, ...asked, end: "target" }, report), isSure: true };
  }
}

export interface Crossing extends wasm.RunFrame {
  /** The steps that can be taken from here. */
  choices: wasm.NamedStep[];
  /** The step that the run takes, as an index into its moves. */
  nextMove: number | null;
}

export function whyFrame(
  { source, question, position }: Sourced & { question: Question; position: number },
  report: Reporter,
): Crossing {
  const run = runOf(source, question, report);
  const frame = run.frame(position);
  const nextMove = frame.repeats_to > position ? run.frame(position + 1).last_move : null;
  return { ...frame, choices: wasm.choices(run, position), nextMove };
}

export function whyConfines(
  { source, size }: Sourced & { size: number },
  report: Reporter,
): wasm.Confines {
  return wasm.confines(protocolOf(source), size, report.limits);
}

export function whyWatches(
  { source, size }: Sourced & { size: number },
  report: Reporter,
): wasm.WatchCheck {
  return wasm.checkWatches(protocolOf(source), size, report.limits);
}
