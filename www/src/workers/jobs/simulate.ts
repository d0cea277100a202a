import * as wasm from "../../generated/cutoff";
import { paceOf, type Sighting } from "./pace";
import { protocolOf } from "./protocol";
import type { Reporter } from "./reporter";

interface Input<Options> {
  source: wasm.Source;
  size: number;
  options: Options;
}

export interface TimedSimulation extends wasm.Simulation {
  /** The seconds that one run takes, if enough were timed. */
  pace: number | null;
}

/** It makes as many of the runs as fit into `seconds`, or with null all of them. */
export function simulateRuns(
  { source, size, options, seconds }: Input<wasm.SimulateOptions> & { seconds: number | null },
  report: Reporter<TimedSimulation>,
): TimedSimulation {
  const sightings: Sighting[] = [];
  const onProgress = (progress: wasm.Progress): void => {
    if (seconds !== null) sightings.push([performance.now(), progress.done]);
    report.limits.onProgress(progress);
  };
  const limits = { ...report.limits, onProgress, timeout: seconds ?? Infinity };
  const simulation = wasm.simulate(protocolOf(source), size, options, limits);
  return { ...simulation, pace: paceOf(sightings) };
}

export function traceRun(
  { source, size, options }: Input<wasm.TraceOptions>,
  report: Reporter<wasm.Trace>,
): wasm.Trace {
  return wasm.trace(protocolOf(source), size, options, report.limits);
}
