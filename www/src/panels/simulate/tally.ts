// A report counts three kinds of run as cut short. This tells them apart.

import type { Simulation } from "../../generated/cutoff";

export interface Tally {
  /** The runs that were followed to their end or to the step limit. */
  finished: number;
  /** Those that were still going at the step limit. */
  atLimit: number;
}

export function tallyOf({ runs, cut_short, idling, interrupted_after }: Simulation): Tally {
  const interrupted = interrupted_after === undefined ? 0 : 1;
  return { finished: runs - interrupted, atLimit: cut_short - idling - interrupted };
}
