import * as wasm from "../../generated/cutoff";
import { protocolOf } from "./protocol";
import type { Reporter } from "./reporter";

interface Input {
  source: wasm.Source;
}

export function parse({ source }: Input): wasm.Parsed {
  return wasm.parse(source);
}

export function check(
  { source, upto, effort }: Input & wasm.CheckOptions,
  report: Reporter<wasm.WordedVerdict>,
): wasm.WordedVerdict {
  return wasm.checkInWords(protocolOf(source), { upto, effort }, report.limits, report.partial);
}
