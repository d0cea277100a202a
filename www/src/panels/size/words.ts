// One size's numbers, in the words of each objective.

import { capitalised } from "../../base/ui/format";
import type { Objective, Solution } from "../../generated/cutoff";
import { vocabulary } from "../../generated/vocabulary";

type Answer = Pick<Solution, "objective" | "almost_sure" | "possible" | "probability">;

/** What follows "With 3 processes,". */
export function claimOf({ objective, almost_sure, possible, probability }: Answer): string {
  const { sure, open, hopeless, never } = vocabulary[objective].size;
  if (almost_sure) return sure;
  if (!possible) return never;
  return String(probability) === "0" ? hopeless : open;
}

/** What the three quantities are called. Under `avoid` and `repeat` no steps are counted. */
export function namesOf(objective: Objective): {
  success: string;
  failure: string;
  steps: string | null;
} {
  const { chance, steps } = vocabulary[objective];
  return {
    success: capitalised(chance),
    failure: "Probability of failing",
    steps: steps ? capitalised(steps) : null,
  };
}
