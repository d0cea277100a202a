import * as wasm from "../../generated/cutoff";
import { smallShare } from "./limits";
import { protocolOf } from "./protocol";
import type { Reporter } from "./reporter";

interface Input {
  source: wasm.Source;
}

export function parse({ source }: Input): wasm.Parsed {
  return wasm.parse(source);
}

export function check(
  { source, upto, isSecond }: Input & wasm.CheckOptions & { isSecond?: boolean },
  report: Reporter<wasm.WordedVerdict>,
): wasm.WordedVerdict {
  const limits = isSecond
    ? { ...report.limits, memory: smallShare * report.limits.memory }
    : report.limits;
  return wasm.checkInWords(protocolOf(source), { upto }, limits, report.partial, isSecond);
}
