import { Program, Protocol, type Source } from "../../generated/cutoff";

/** With `check`, the text is a program, and the source stands for the protocol of that check. */
export interface ProtocolSource extends Source {
  check?: string;
}

let last: { key: string; protocol: Protocol } | undefined;

/** For jobs: the protocol that `source` expands to. The worker keeps it, so do not free it. */
export function protocolOf(source: ProtocolSource): Protocol {
  const key = JSON.stringify(source);
  if (last?.key !== key) {
    const { check, ...text } = source;
    const protocol =
      check === undefined ? new Protocol(text) : programOf(text).protocol(check, undefined);
    last?.protocol.free();
    last = { key, protocol };
  }
  return last.protocol;
}

let lastProgram: { key: string; program: Program } | undefined;

/** The same for a program. */
export function programOf(source: Source): Program {
  const key = JSON.stringify(source);
  if (lastProgram?.key !== key) {
    const program = new Program(source);
    lastProgram?.program.free();
    lastProgram = { key, program };
  }
  return lastProgram.program;
}
