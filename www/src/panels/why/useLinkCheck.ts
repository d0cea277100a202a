// Holds the run that a link names against its protocol.

import { useEffect } from "preact/hooks";
import { formatCount, plural } from "../../base/ui";
import { dropLinkedRun } from "../../state/documents/view";
import type { Job } from "../../state/hooks";
import { analysed, chosenSize, isRunFromLink, runPosition, verdictTask } from "../../state/store";
import type { Witness } from "../../workers/jobs/why";
import { aimOf } from "./claims";

export function useLinkCheck(job: Job<Witness>): void {
  const isSizeKnown = chosenSize.value !== null || verdictTask.state.value.status !== "running";
  const isAnswered = job.status === "done" || job.status === "failed";
  const isDue = isRunFromLink.value && isSizeKnown && isAnswered;
  useEffect(() => {
    if (!isDue) return;
    const reason = misfit(job);
    if (reason) dropLinkedRun(reason);
    else isRunFromLink.value = false;
  }, [isDue, job.value, job.error]);
}

/** Why the run does not fit, as a clause. A spent budget says nothing about that. */
function misfit({ status, error, value }: Job<Witness>): string | null {
  if (status === "failed") {
    if (error?.name !== "InputError") return null;
    return error.message.charAt(0).toLowerCase() + error.message.slice(1, -1);
  }
  if (!value) return null;
  const { question, run } = value;
  if (!run) {
    const end = aimOf(question.end, analysed.peek()?.objective ?? "reach");
    return `with ${plural(question.size, "process")} there is no run to ${end}`;
  }
  const position = runPosition.peek();
  if (position <= run.length) return null;
  return `it is at step ${formatCount(position)}, and the run has ${plural(run.length, "step")}`;
}
