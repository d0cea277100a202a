// A question that is asked again and again as its input changes, and the state of its latest answer.

import { signal } from "@preact/signals";
import type { Progress } from "../generated/cutoff";
import { type CallOptions, callJob, JobError, type Lane } from "./call";
import type { JobInput, JobName, JobOutput } from "./messages";

/** After this many milliseconds a job counts as slow, and shows its progress and Stop. */
const slowAfter = 300;

export interface JobState<Output> {
  /** The latest result. It stays while the next one is computed, and `freshness` says what it is. */
  readonly value: Output | null;
  /** `current` and `partial` are for the input as it is now. `stale` is for an older one. */
  readonly freshness: "none" | "current" | "partial" | "stale";
  readonly status: "idle" | "running" | "done" | "stopped" | "failed";
  readonly isSlow: boolean;
  readonly progress: Progress | null;
  readonly error: JobError | null;
}

export const idleState: JobState<never> = {
  value: null,
  freshness: "none",
  status: "idle",
  isSlow: false,
  progress: null,
  error: null,
};

/** The same state, once its input has changed. */
export function outdated<Output>(state: JobState<Output>): JobState<Output> {
  return { ...state, freshness: state.value === null ? "none" : "stale", error: null };
}

const slowTasks = new Set<{ stop: () => void }>();

export function stopSlowTasks(): void {
  for (const task of slowTasks) task.stop();
}

export class Task<Name extends JobName> {
  readonly state = signal<JobState<JobOutput<Name>>>(idleState);
  /** Whether the last job that got far enough to tell was slow. */
  wasSlow = false;
  private running: AbortController | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly name: Name,
    private readonly lane?: Lane,
  ) {}

  /** Cancels the job that is running, and starts one for `input` after `delay` milliseconds. */
  startLater(input: JobInput<Name>, delay: number): void {
    this.end({ ...outdated(this.state.peek()), status: "running" });
    this.timer = setTimeout(() => this.start(input), delay);
  }

  /** Cancels the job that is running, and starts one for `input`. */
  start(input: JobInput<Name>): void {
    this.end({ ...outdated(this.state.peek()), status: "running" });
    this.running = new AbortController();
    const { signal } = this.running;
    this.timer = setTimeout(() => {
      this.wasSlow = true;
      slowTasks.add(this);
      this.update({ isSlow: true });
    }, slowAfter);

    const options: CallOptions<JobOutput<Name>> = {
      signal,
      onProgress: (progress) => this.update({ progress }),
      onPartial: (value) => this.update({ value, freshness: "partial" }),
    };
    const job = this.lane?.call(this.name, input, options) ?? callJob(this.name, input, options);
    job.then(
      (value) => signal.aborted || this.finish(value),
      (error) =>
        error instanceof JobError && !signal.aborted && this.end({ status: "failed", error }),
    );
  }

  /** Ends the job with its answer, which may have been found elsewhere. */
  private finish(value: JobOutput<Name>): void {
    this.end({ value, freshness: "current", status: "done" });
  }

  /** Ends the job, and keeps what it has reported. */
  stop(): void {
    if (this.running) this.end({ status: "stopped" });
  }

  /** Ends the job, because its question is no longer asked. */
  cancel(): void {
    this.end({ ...outdated(this.state.peek()), status: "idle" });
  }

  private end(changes: Partial<JobState<JobOutput<Name>>>): void {
    if (changes.status === "done") this.wasSlow = this.state.peek().isSlow;
    this.running?.abort();
    this.running = undefined;
    clearTimeout(this.timer);
    slowTasks.delete(this);
    this.update({ ...changes, isSlow: false, progress: null });
  }

  private update(changes: Partial<JobState<JobOutput<Name>>>): void {
    this.state.value = { ...this.state.peek(), ...changes };
  }
}
