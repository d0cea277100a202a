import * as wasm from "../generated/cutoff";
import type { Reporter } from "../jobs/messages";
import { protocolOf } from "../jobs/protocol";

interface Input {
  source: wasm.Source;
}

export function parse({ source }: Input): wasm.Parsed {
  return wasm.parse(source);
}

export function check({ source }: Input, report: Reporter<wasm.Verdict>): wasm.Verdict {
  const module = wasm as unknown as { check: (...input: unknown[]) => wasm.Verdict };
  return module.check(protocolOf(source), {}, report.limits, report.partial);
}
