import * as wasm from "../../generated/cutoff";
import { programOf } from "./protocol";
import type { Reporter } from "./reporter";

interface Input {
  source: wasm.Source;
}

interface AtSize extends Input {
  size: number;
}

/** How many steps a run has that is only there to be watched. */
const sampleLength = 30;

export function parseProgram({ source }: Input): wasm.ParsedProgram {
  return wasm.parseProgram(source);
}

/** The verdict, or else the error in the text that only running it has shown. */
export interface CheckedProgram extends wasm.ProgramVerdict {
  readonly error?: wasm.Diagnostic;
}

export function checkProgram(
  { source, upto }: Input & { upto: number | undefined },
  report: Reporter<CheckedProgram>,
): CheckedProgram {
  try {
    return wasm.checkProgram(programOf(source), { upto }, report.limits, report.partial);
  } catch (thrown) {
    const { diagnostic } = thrown as { diagnostic?: wasm.Diagnostic };
    if (!diagnostic) throw thrown;
    const kind = diagnostic.kind === "warning" ? "error" : diagnostic.kind;
    return { checks: [], warnings: [], stopped: null, error: { ...diagnostic, kind } };
  }
}

export interface Compilation extends wasm.CompiledCheck {
  readonly outline: wasm.Outline;
}

export function compileCheck({ source, check, size }: AtSize & { check: string }): Compilation {
  const compiled = programOf(source).compile(check, size);
  const { protocol, diagnostics } = wasm.parse({ text: compiled.text });
  if (!protocol) throw new Error(`its protocol cannot be read: ${diagnostics[0]?.message}`);
  return { ...compiled, outline: protocol };
}

/** The run that the page offers first. Without a failure, it is only there to be watched. */
export interface Opening {
  readonly picks: wasm.ProgramPick[];
  readonly failure: wasm.ProgramRun | null;
}

/** A run in which `check` fails. With no check, or if it holds, the run that `seed` gives. */
export function programOpening(
  { source, size, check, seed }: AtSize & { check: string | null; seed: number },
  report: Reporter,
): Opening {
  const program = programOf(source);
  const failing = check === null ? null : wasm.failingPlay(program, check, size, report.limits);
  if (failing) return { picks: failing.picks, failure: failing.run };
  return { picks: wasm.samplePlay(program, size, seed, sampleLength), failure: null };
}

interface WithPicks extends AtSize {
  picks: wasm.ProgramPick[];
}

export function programReplay({ source, size, picks }: WithPicks): wasm.Replay {
  return wasm.replayProgram(programOf(source), size, picks);
}

export function programSituation({ source, size, picks }: WithPicks): wasm.ProgramSituation {
  return wasm.programSituation(programOf(source), size, picks);
}

export function programFacts({ source, size }: AtSize, report: Reporter): string[] {
  return wasm.programFacts(programOf(source), size, report.limits);
}

export function programFlows({ source, size }: AtSize, report: Reporter): wasm.Flow[] {
  return wasm.programFlows(programOf(source), size, report.limits);
}
