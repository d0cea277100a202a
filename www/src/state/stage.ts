// What the panels show on the protocol diagram. A panel that writes these clears them when it goes.

import { signal } from "@preact/signals";
import type { Drawing } from "../generated/cutoff";

/** By the name of a location. One that is left out has nothing. */
export type ByLocation<Value> = Readonly<Record<string, Value | undefined>>;

export interface TakenStep {
  readonly from: string;
  readonly to: string;
  /** The named registers that it touches. */
  readonly reads?: readonly string[] | undefined;
  readonly writes?: readonly string[] | undefined;
}

export interface TokenStep extends TakenStep {
  /** Whether the step is being taken back, so that the token goes from `to` to `from`. */
  readonly backwards?: boolean;
  /** How many processes take it together. */
  readonly times?: number;
  /** Whether they are among the `copycats`. */
  readonly copycat?: boolean;
  /** Whether it is a leader. By default, whether only leaders can get to `from`. */
  readonly leader?: boolean | undefined;
}

/** A configuration, drawn with a token for each process. */
export interface Tokens {
  /** Where the processes are once `step` is over. */
  readonly counts: ByLocation<number>;
  readonly register: string;
  /** The values of the named registers, if the protocol has those. */
  readonly registers?: Readonly<Record<string, string>> | undefined;
  /** The run's latest step, to light and to keep in view. By default it is `step`. */
  readonly latest?: TakenStep | null | undefined;
  /** The step that leads here. Each new object with a step moves a token along its arrow. */
  readonly step?: TokenStep | undefined;
  /** How long that takes, in milliseconds. */
  readonly duration?: number | undefined;
  /** How many of each location's processes to draw apart from the rest. */
  readonly copycats?: ByLocation<number> | undefined;
  /** How many of them are leaders. By default, those where only leaders can get. */
  readonly leaders?: ByLocation<number> | undefined;
  /** A short note under a location. */
  readonly marks?: ByLocation<string> | undefined;
  readonly outcome?: "lost" | "target" | undefined;
}

export interface Lit {
  readonly locations?: readonly string[];
  /** Arrows, by the names of their ends. */
  readonly arrows?: readonly (readonly [from: string, to: string])[];
}

/** What the diagram shows. Only the diagram writes it. */
export const shownDrawing = signal<Drawing | null>(null);
export const showsIdleReads = signal(false);
export const tokens = signal<Tokens | null>(null);
export const lit = signal<Lit | null>(null);
/** Arrows that no process can take, by the names of their ends. */
export const shut = signal<NonNullable<Lit["arrows"]>>([]);

export function latestStep(shown: Tokens | null): TakenStep | undefined {
  return shown?.latest === undefined ? shown?.step : (shown.latest ?? undefined);
}

/** A location may be called `constructor`, which every object seems to have. */
export function entryFor<Value>(
  record: ByLocation<Value> | undefined,
  location: string,
): Value | undefined {
  return record && Object.hasOwn(record, location) ? record[location] : undefined;
}
