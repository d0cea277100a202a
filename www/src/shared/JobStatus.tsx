import type { ComponentChildren, JSX } from "preact";
import { Button, Message, Notice, ProgressBar } from "../base/ui";
import type { Job } from "../state/hooks";
import { verdict } from "../state/store";

interface Props {
  job: Job<unknown>;
  /** Buttons to offer when the job has failed. */
  actions?: ComponentChildren;
}

/** Says what a panel's job is doing whenever its result is not simply current. */
export function JobStatus({ job, actions }: Props): JSX.Element | null {
  const retry = <Button onClick={job.retry}>Run again</Button>;
  if (job.status === "running" && job.isSlow) {
    // The page has one Stop: while the verdict shows it, that one ends every analysis.
    const stopLabel = verdict.value.isSlow ? "Cancel" : "Stop";
    return (
      <div class="row">
        <ProgressBar progress={job.progress} onStop={job.stop} stopLabel={stopLabel} />
        {job.freshness === "stale" && <span class="muted">Below is the previous result.</span>}
      </div>
    );
  }
  if (job.error) {
    const isCrash = job.error.kind !== "refused";
    return (
      <Notice tone={isCrash ? "bad" : "warn"} role="status" actions={actions ?? (isCrash && retry)}>
        <Message text={job.error.message} />
      </Notice>
    );
  }
  if (job.status === "stopped") {
    return (
      <Notice tone="warn" role="status" actions={retry}>
        {job.freshness === "partial" ? "Stopped early: this result is partial." : "Stopped."}
      </Notice>
    );
  }
  return null;
}
