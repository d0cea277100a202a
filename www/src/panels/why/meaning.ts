// What a run means for its size. It never says more than the verdict allows, nor against it.

import { asSentence, formatCount, plural } from "../../base/ui/format";
import type { RunReport } from "../../generated/cutoff";
import { vocabulary } from "../../generated/vocabulary";
import { lostAt } from "./claims";

export interface Meaning {
  title: string;
  text: string;
}

type Run = Pick<RunReport, "size" | "ending" | "objective" | "copycats" | "length" | "no_return">;

/** How the answer goes with the size: more processes only help, they may harm, or they do nothing. */
export type Trend = "more is better" | "mixed" | "none";

/** "Enough" and "too few" would promise that more is better. */
export function titleOf(size: number, works: boolean, trend: Trend): string {
  const verb = works ? "works" : "fails";
  if (trend === "none") return `Why it ${verb}.`;
  if (trend === "mixed") return `Why it ${verb} with ${formatCount(size)}.`;
  return `Why ${size === 1 ? "1 is" : `${formatCount(size)} are`} ${works ? "enough" : "too few"}.`;
}

/** `works` is what the verdict says of the run's size, with its copycats, if it says anything. */
export function meaningOf(run: Run, works: boolean | undefined, trend: Trend): Meaning | null {
  const { size, ending, objective, copycats, length } = run;
  const processes = plural(size, "process");
  const subject = trend === "none" ? "it" : "this size";
  if (ending === "unknown") {
    return { title: "", text: "The memory limit was reached before this end could be judged." };
  }
  if (copycats.length > 0) {
    if (ending !== "open" || objective === "avoid") return null;
    const others =
      works === undefined
        ? `That says nothing about the other runs of ${processes}.`
        : works
          ? `That fits the verdict: with ${processes}, no run gets lost.`
          : `But ${processes} can still fail, by another run.`;
    return { title: "A way is open.", text: `With the copycat, this end is not lost. ${others}` };
  }
  if (objective === "avoid") {
    if (works || (ending === "settled" && length === 0)) return null;
    return ending === "lost"
      ? { title: `So ${subject} is unsafe.`, text: "One such run is enough, however unlikely." }
      : { title: "These steps were safe.", text: "That says nothing about other runs." };
  }
  if (ending === "lost") {
    if (lostAt(run) === 0) return null;
    const text = "A random scheduler takes this run with a probability above 0.";
    return { title: `So ${subject} can fail.`, text };
  }
  if (works) {
    return { title: titleOf(size, true, trend), text: asSentence(vocabulary[objective].why_sure) };
  }
  return {
    title: objective === "stay" ? "So it can settle." : "So the target is possible.",
    text: works === false ? "It is not sure: a run can get lost." : "A run may still get lost.",
  };
}
