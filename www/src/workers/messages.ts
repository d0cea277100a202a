// What passes between the page and a worker.

import type { Progress } from "../generated/cutoff";
import type * as jobs from "./jobs/registry";

type Jobs = typeof jobs;
export type JobName = keyof Jobs;
export type JobInput<Name extends JobName> = Parameters<Jobs[Name]>[0];
export type JobOutput<Name extends JobName> = ReturnType<Jobs[Name]>;

/** `refused` is an answer: bad input or a spent budget. The other two end the worker. */
export type FailureKind = "refused" | "crashed" | "out-of-memory";

export interface Failure {
  kind: FailureKind;
  /** The name of the error that the job threw, such as `LimitError`. */
  name: string;
  message: string;
}

export type Request =
  | { type: "start"; module: WebAssembly.Module; budget: number }
  | { type: "job"; name: JobName; input: unknown };

export type Reply =
  | { type: "progress"; progress: Progress }
  | { type: "partial"; output: unknown }
  | { type: "done"; output: unknown; memory: number }
  | { type: "failed"; failure: Failure; memory: number };
