// What a run shows, as a clause. Where it says "the target", the headline may put its name.

import { formatCount, plural } from "../../base/ui/format";
import type { End, Objective, RunReport } from "../../generated/cutoff";
import { vocabulary } from "../../generated/vocabulary";

export function aimOf(end: End | "hard", objective: Objective): string {
  if (end === "lost") return "a lost configuration";
  return objective === "stay" ? "a settled configuration" : "the target";
}

/** How many steps a lost run has taken when it is first lost. */
export function lostAt(run: Pick<RunReport, "length" | "no_return">): number {
  return run.no_return?.position ?? run.length;
}

/** How things stand after the user's last step, which has `left` steps after it. */
export function outlookOf({ objective, ending }: RunReport, left: number): string {
  const { lost, won, open, meets } = vocabulary[objective];
  const later = `${open}, ${plural(left, "step")} after yours`;
  if (ending === "unknown") return "it is not known whether a way is left after your step";
  if (objective === "avoid") {
    if (ending === "settled") return `${won?.meaning} after your step`;
    return `${left === 0 ? `your step ${meets}` : later}: it is ${lost.name}`;
  }
  if (ending === "lost") return `it is lost after your step: ${lost.meaning}`;
  if (left > 0) return later;
  return ending === "settled" ? "it is settled after your step" : `your step ${meets}`;
}

export function claimOf(run: RunReport): string {
  const { ending, length, objective, copycats } = run;
  const { lost, won, meets, size } = vocabulary[objective];
  const subject = length === 0 ? "the start" : `this run of ${plural(length, "step")}`;
  const still = copycats.length > 0 ? "still " : "";
  if (objective === "avoid") {
    if (ending === "lost") return `${subject} ${still}${meets}: it is ${lost.name}`;
    return length === 0 && ending === "settled" ? size.sure : `${subject} does not meet the target`;
  }
  if (ending === "settled") {
    const verb = length === 0 ? `is ${still}settled` : `${still}settles`;
    return `${subject} ${verb}: from there, ${won?.meaning}`;
  }
  if (ending === "target") return `${subject} ${still}${length === 0 ? "meets the target" : meets}`;
  if (ending === "lost") return lossOf(run, subject, still);
  const whose = length === 0 ? subject : `the end of ${subject}`;
  return `${whose} ${ending === "open" ? "is not lost" : "may or may not be lost"}`;
}

function lossOf(run: RunReport, subject: string, still: string): string {
  const { meaning } = vocabulary[run.objective].lost;
  const position = lostAt(run);
  if (position === 0) {
    const shown = run.no_return ? ". This run shows how it ends" : "";
    return `the start is ${still || "already "}lost: ${meaning}${shown}`;
  }
  const verb = run.no_return ? `is lost at step ${formatCount(position)}` : `${still}ends lost`;
  return `${subject} ${verb}: from there, ${meaning}`;
}
