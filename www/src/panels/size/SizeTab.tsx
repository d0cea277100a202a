// The One size tab: the selected size in numbers, beside the other sizes or its own Markov chain.

import "./size.css";
import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Button, Segmented } from "../../base/ui";
import { JobStatus } from "../../shared/JobStatus";
import { useAnalysis } from "../../state/hooks";
import { analysed, size, tab } from "../../state/store";
import { networkOf } from "../../state/words";
import { ChainView, mostDrawn } from "./ChainView";
import { Figures } from "./Figures";
import { SeriesView } from "./SeriesView";
import { Warning } from "./Warning";
import { claimOf } from "./words";

const views = [
  { value: "plots", label: "Plots" },
  { value: "table", label: "Table" },
  { value: "chain", label: "Markov chain" },
] as const;
const view = signal<(typeof views)[number]["value"]>("plots");

export function SizeTab(): JSX.Element {
  const subject = `${analysed.value?.fingerprint} ${size.value}`;
  const [patientWith, setPatientWith] = useState("");
  const question = { size: size.value, options: { chain_upto: mostDrawn } };
  const job = useAnalysis("solveSize", { ...question, patient: patientWith === subject });
  const solution = job.error ? null : job.value;
  const stale = job.freshness === "stale" ? "stale" : "";
  // Where the size makes no difference, there is nothing to plot against it.
  const hasSeries = !analysed.value?.leaders_only;
  const shown = hasSeries ? view.value : "chain";
  const simulate = <Button onClick={() => (tab.value = "simulate")}>Simulate this size</Button>;
  return (
    <div class="size-tab stack">
      <JobStatus job={job} actions={job.error?.kind === "refused" ? simulate : undefined} />
      {job.status === "done" && !solution && (
        <Warning
          size={size.value}
          actions={
            <>
              <Button onClick={() => setPatientWith(subject)}>Solve it anyway</Button>
              {simulate}
            </>
          }
        />
      )}
      <div class="row size-heading">
        {solution && (
          <p class={`lead ${stale}`}>
            With {networkOf(solution.size)}, {claimOf(solution)}.
          </p>
        )}
        {hasSeries && (
          <div class="push">
            <Segmented
              label="View"
              value={view.value}
              options={views}
              onChange={(chosen) => (view.value = chosen)}
            />
          </div>
        )}
      </div>
      <div class="size-columns">
        {solution && <Figures solution={solution} isStale={stale !== ""} />}
        {shown === "chain" ? (
          solution && <ChainView solution={solution} isStale={stale !== ""} />
        ) : (
          <SeriesView as={shown} />
        )}
      </div>
    </div>
  );
}
