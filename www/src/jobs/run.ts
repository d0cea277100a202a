// Running a job, as a promise.

import type { Progress } from "../generated/cutoff";
import type { Failure, FailureKind, JobInput, JobName, JobOutput } from "./messages";
import { acquire, type Runner, release } from "./pool";

/** A cancelled job gets this many milliseconds to finish, which is cheaper than a new worker. */
const grace = 60;

export interface RunOptions<Output> {
  /** Cancels the job, by ending its worker if need be. The promise rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  onPartial?: (output: Output) => void;
}

/** Why a job gave no result. The message is a sentence for the user. */
export class JobError extends Error {
  readonly kind: FailureKind;

  constructor({ kind, name, message }: Failure) {
    const sentences = {
      refused: asSentence(message),
      crashed: `The worker crashed (${message}). Your text is kept, and the next edit starts a new one.`,
      "out-of-memory":
        "The worker ran out of memory. Your text is kept, and the next edit starts a new one.",
    };
    super(sentences[kind]);
    this.kind = kind;
    this.name = name;
  }
}

/** The core's messages are clauses: they start in lower case and have no full stop. */
export function asSentence(clause: string): string {
  return clause.charAt(0).toUpperCase() + clause.slice(1) + (/[.?!]$/.test(clause) ? "" : ".");
}

/** Runs a job on any idle worker. */
export function runJob<Name extends JobName>(
  name: Name,
  input: JobInput<Name>,
  options: RunOptions<JobOutput<Name>> = {},
): Promise<JobOutput<Name>> {
  if (options.signal?.aborted) return Promise.reject(options.signal.reason);
  const runner = acquire(name);
  return runOn(runner, name, input, options, () => release(runner));
}

/**
 * Jobs that run in turn on one worker, so that each can use what the last left in a variable.
 * A crash or a cancelled job may replace the worker, so a job must be able to rebuild that state.
 */
export class Lane {
  private runner: Runner | undefined;
  private free: Promise<void> = Promise.resolve();

  async run<Name extends JobName>(
    name: Name,
    input: JobInput<Name>,
    options: RunOptions<JobOutput<Name>> = {},
  ): Promise<JobOutput<Name>> {
    const turn = this.free;
    const { promise, resolve: onFree } = Promise.withResolvers<void>();
    this.free = promise;
    await turn;
    if (options.signal?.aborted) {
      onFree();
      throw options.signal.reason;
    }
    if (!this.runner || this.runner.hasEnded) this.runner = acquire(name);
    return runOn(this.runner, name, input, options, onFree);
  }

  /** Gives the worker back after the jobs so far. A later job takes another. */
  close(): void {
    this.free = this.free.then(() => {
      if (this.runner) release(this.runner);
      this.runner = undefined;
    });
  }
}

function runOn<Name extends JobName>(
  runner: Runner,
  name: Name,
  input: JobInput<Name>,
  { signal, onProgress, onPartial }: RunOptions<JobOutput<Name>>,
  onFree: () => void,
): Promise<JobOutput<Name>> {
  return new Promise((resolve, reject) => {
    let ending: ReturnType<typeof setTimeout> | undefined;
    const cancel = (): void => {
      reject(signal?.reason);
      ending = setTimeout(() => {
        runner.end();
        onFree();
      }, grace);
    };
    signal?.addEventListener("abort", cancel, { once: true });

    runner.run(name, input, (reply) => {
      if (reply.type === "progress" || reply.type === "partial") {
        if (signal?.aborted) return;
        if (reply.type === "progress") onProgress?.(reply.progress);
        else onPartial?.(reply.output as JobOutput<Name>);
        return;
      }
      clearTimeout(ending);
      signal?.removeEventListener("abort", cancel);
      onFree();
      if (reply.type === "done") resolve(reply.output as JobOutput<Name>);
      else reject(new JobError(reply.failure));
    });
  });
}
