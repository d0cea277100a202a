import * as wasm from "../../generated/cutoff";
import { protocolOf } from "./protocol";
import type { Reporter } from "./reporter";

interface Input {
  source: wasm.Source;
  fingerprint: string;
  /** The last size that the verdict is about, if there is one. */
  upto: number | null;
}

interface Reasons {
  /** That of the protocol that they are about. */
  fingerprint: string;
  warnings: wasm.Diagnostic[];
}

export function emptyReasons(
  { source, fingerprint, upto }: Input,
  report: Reporter<Reasons>,
): Reasons {
  return {
    fingerprint,
    warnings: wasm.emptyReasons(source, protocolOf(source), upto, report.limits),
  };
}
