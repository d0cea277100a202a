import * as wasm from "../generated/cutoff";
import type { Reporter } from "../jobs/messages";
import { protocolOf } from "../jobs/protocol";

interface Input {
  source: wasm.Source;
}

/** `meaning` is equal for two texts only if they expand to the same protocol, places apart. */
export function parse({ source }: Input): wasm.Parsed & { meaning: string | null } {
  const parsed = wasm.parse(source);
  if (!parsed.protocol) return { ...parsed, meaning: null };
  const flat = wasm.expand(protocolOf(source)).replace(/^place \S+ at -?\d+, -?\d+$/gm, "");
  return { ...parsed, meaning: `${parsed.protocol.locations.join(" ")}\n${flat.trimEnd()}` };
}

export function check({ source }: Input, report: Reporter<wasm.Verdict>): wasm.Verdict {
  return wasm.check(protocolOf(source), {}, report.limits, report.partial);
}
