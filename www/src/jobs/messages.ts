// What passes between the page and a worker.

import type { Progress } from "../generated/cutoff";
import type * as jobs from "./registry";

type Jobs = typeof jobs;
export type JobName = keyof Jobs;
export type JobInput<Name extends JobName> = Parameters<Jobs[Name]>[0];
export type JobOutput<Name extends JobName> = ReturnType<Jobs[Name]>;

/** How a running job speaks to the page. */
export interface Reporter<Output = never> {
  /** The limits to give an analysis: the page's memory budget, and a listener for progress. */
  readonly limits: { onProgress: (progress: Progress) => void };
  /** Sends all that is known so far. It replaces the last partial result. */
  readonly partial: (output: Output) => void;
}

/** `refused` is an answer: bad input or a spent budget. The other two end the worker. */
export type FailureKind = "refused" | "crashed" | "out-of-memory";

export interface Failure {
  kind: FailureKind;
  /** The name of the error that the job threw, such as `LimitError`. */
  name: string;
  message: string;
}

export type Request =
  { type: "start"; module: WebAssembly.Module } | { type: "job"; name: JobName; input: unknown };

export type Reply =
  | { type: "progress"; progress: Progress }
  | { type: "partial"; output: unknown }
  | { type: "done"; output: unknown; memory: number }
  | { type: "failed"; failure: Failure; memory: number };
