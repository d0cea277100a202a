// The moment of a run that the code shows. The Why tab writes it, and clears it when it goes.

import { signal } from "@preact/signals";
import type { ProcessState, ProgramSituation, ProgramStep } from "../../generated/cutoff";
import type { Variable } from "../../state/programs/run";

export interface Actor extends ProcessState {
  readonly number: number;
  /** As in `worker 1`. */
  readonly name: string;
  /** What its token says. */
  readonly label: string;
  readonly isStarved: boolean;
}

export interface Scene {
  /** The text whose lines it speaks of. */
  readonly text: string;
  readonly position: number;
  readonly actors: readonly Actor[];
  readonly variables: readonly Variable[];
  /** The step that has led here. */
  readonly latest: ProgramStep | undefined;
  /** Where its process stood before it. */
  readonly origin: ProcessState | undefined;
  /** The line of a broken assertion, or of a step that would be out of range. */
  readonly faultLine: number | undefined;
  /** What each can do. For a moment after each step, it is still that of the step before. */
  readonly situation: ProgramSituation | null;
  /** Whether `situation` has caught up, so that a step can be taken. */
  readonly isReady: boolean;
  /** Lets a process step. Without `way` it is the run's own next step, or else its first way. */
  readonly take: (process: number, way?: number) => void;
}

export const scene = signal<Scene | null>(null);

/** The most processes in a run that is shown. Each has a token and a column. */
export const mostActors = 64;

export function canStep({ situation }: Scene, process: number): boolean {
  return situation?.prospects[process]?.choices.some(({ step }) => step !== null) ?? true;
}

/** A process, or a node of the diagram. */
export type Place = Pick<ProcessState, "line" | "call">;

/** A procedure of one line, such as a semaphore's, is shown where it is called. */
export function shownLine(place: Place | undefined): number | null {
  return place?.call?.is_short ? place.call.line : (place?.line ?? null);
}

export function isSamePlace(a: Place | undefined, b: Place | undefined): boolean {
  return a !== undefined && a.line === b?.line && a.call?.id === b.call?.id;
}

/** The line to keep in view: that of whoever moved last. */
export function lineInFocus({ latest, origin, actors }: Scene): number | null {
  return shownLine(latest?.after) ?? shownLine(origin ?? actors.at(-1));
}
