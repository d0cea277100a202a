import * as wasm from "../../generated/cutoff";
import { protocolOf } from "./protocol";
import type { Reporter } from "./reporter";

/** The fields of a verdict that a certificate proves. */
export type Claim = Pick<wasm.Verdict, "failing" | "possible" | "repeats" | "checked_upto">;

/** The units of work that nobody has asked for: a few seconds, which the refill with n = 4 needs. */
const usualWork = 2 ** 27;
/** The units of work on request: a few minutes. */
const mostWork = 2 ** 32;

export function certify(
  { source, claim, isHard }: { source: wasm.Source; claim: Claim; isHard: boolean },
  report: Reporter,
): wasm.Certification {
  const memory = isHard ? report.limits.memory : report.limits.memory / 2;
  const limits = { ...report.limits, memory };
  const work = isHard ? mostWork : usualWork;
  return wasm.certifyShown(protocolOf(source), JSON.stringify(claim), work, limits);
}
