import type { Progress } from "../../generated/cutoff";

/** How a running job speaks to the page. */
export interface Reporter<Output = never> {
  /** The limits to give an analysis: the page's memory budget, and a listener for progress. */
  readonly limits: { memory: number; onProgress: (progress: Progress) => void };
  /** Sends all that is known so far. It replaces the last partial result. */
  readonly partial: (output: Output) => void;
}
