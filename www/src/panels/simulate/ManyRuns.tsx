// Many runs: how they end, the probability that this suggests, and how long they take.

import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Button, capitalised, formatCount, Notice, NumberField, plural } from "../../base/ui";
import type { Distribution, Simulation, Solution } from "../../generated/cutoff";
import { vocabulary } from "../../generated/vocabulary";
import { JobStatus } from "../../shared/JobStatus";
import { useAnalysis } from "../../state/hooks";
import { runKey, seed } from "../../state/simulation";
import { size } from "../../state/store";
import type { TimedSimulation } from "../../workers/jobs/simulate";
import { Estimate } from "./Estimate";
import { Histogram } from "./Histogram";
import { Perspective, worksSurely } from "./Perspective";
import { tallyOf } from "./tally";

// The command's defaults, so that a seed gives the same figures in both.
const runs = signal(1000);
const maxSteps = signal(1_000_000);

/** Nobody has asked to wait, so the runs get only this many seconds until somebody does. */
const secondsUnasked = 2;

export function ManyRuns({ solution }: { solution: Solution | null }): JSX.Element {
  const options = { runs: runs.value, seed: seed.value, max_steps: maxSteps.value };
  const subject = JSON.stringify([runKey.value, options]);
  const [patientWith, setPatientWith] = useState("");
  const seconds = patientWith === subject ? null : secondsUnasked;
  const job = useAnalysis("simulateRuns", { size: size.value, options, seconds });
  const report = job.error ? null : job.value;
  return (
    <>
      <div class="row">
        <NumberField
          label="Runs"
          value={runs.value}
          min={1}
          max={100_000_000}
          steppers={false}
          onChange={(chosen) => (runs.value = chosen)}
        />
        <NumberField
          label="Step limit"
          value={maxSteps.value}
          min={1}
          max={2 ** 32 - 1}
          steppers={false}
          onChange={(chosen) => (maxSteps.value = chosen)}
        />
      </div>
      <div class="simulate-body stack">
        <JobStatus job={job} />
        {report?.stopped === "memory" && (
          <Notice tone="warn">
            The memory limit was reached after {plural(tallyOf(report).finished, "run")}.
          </Notice>
        )}
        {report?.stopped === "time" && job.status === "done" && (
          <Notice
            role="status"
            actions={<Button onClick={() => setPatientWith(subject)}>Make them all</Button>}
          >
            {shortfall(report, runs.value)}
          </Notice>
        )}
        {report && (
          <div class={`simulate-columns ${job.freshness === "stale" ? "stale" : ""}`}>
            <div class="simulate-side stack">
              <Estimate
                report={report}
                isSure={report.size === size.value && worksSurely(solution)}
              />
              <Endings report={report} />
              <Perspective solution={solution} />
            </div>
            <Spread report={report} />
          </div>
        )}
      </div>
    </>
  );
}

/** How far the runs got in the time that they had. The one that was under way is not counted. */
function shortfall(report: TimedSimulation, asked: number): string {
  const { finished } = tallyOf(report);
  if (finished === 0) {
    const steps = plural(report.interrupted_after ?? 0, "step");
    return `The first run was interrupted after ${plural(secondsUnasked, "second")}, at ${steps}.`;
  }
  const made =
    finished === 1 ? "This is the first run." : `These are the first ${plural(finished, "run")}.`;
  if (report.pace === null) return made;
  const seconds = secondsUnasked + report.pace * (asked - finished);
  return `${made} All ${formatCount(asked)} would take about ${duration(seconds)}.`;
}

function duration(seconds: number): string {
  if (seconds < 100) return plural(Math.ceil(seconds), "second");
  return seconds < 6000
    ? plural(Math.round(seconds / 60), "minute")
    : plural(Math.round(seconds / 3600), "hour");
}

function Endings({ report }: { report: Simulation }): JSX.Element {
  const { won, lost } = vocabulary[report.objective];
  const { finished, atLimit } = tallyOf(report);
  const endings = [
    won
      ? { name: won.name, kind: "reached", count: report.reached + report.settled }
      : { name: "stopped in the target", kind: "reached", count: report.idling },
    { name: lost.name, kind: "lost", count: report.lost },
    { name: "cut short", kind: "cut", count: atLimit },
  ];
  return (
    <table class="simulate-endings" aria-label="How the runs end" data-export="How the runs end">
      <tbody>
        {endings.map(({ name, kind, count }) => (
          <tr key={kind}>
            <th scope="row">{capitalised(name)}</th>
            <td data-value={count}>{formatCount(count)}</td>
            <td aria-hidden="true" data-export-skip>
              <div
                class={`is-${kind}`}
                style={{ width: `${(100 * count) / Math.max(1, finished)}%` }}
              />
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Spread({ report }: { report: Simulation }): JSX.Element | null {
  const { hitting_times: times, visits, objective } = report;
  const { finished } = tallyOf(report);
  const distribution = times ?? visits;
  const did = objective === "stay" ? "settled" : "met the target";
  if (finished === 0) return null;
  if (!distribution) {
    const isUntimed = objective === "stay" && report.settled > 0;
    return (
      <p class="simulate-chart simulate-nothing muted">
        {isUntimed ? "It is not known just when each run settled." : `None of these runs ${did}.`}
      </p>
    );
  }
  const counted = distribution.histogram.reduce((sum, bin) => sum + bin.runs, 0);
  const quantity = capitalised(vocabulary[objective].counted);
  return (
    <div class="simulate-chart">
      <Histogram
        label={times ? "Hitting times" : "Time in the target"}
        xLabel={times ? quantity : `${quantity}, of ${formatCount(report.max_steps)}`}
        bins={distribution.histogram}
      />
      <p class="muted">
        {times && counted < finished ? `Among the runs that ${did}: mean ` : "Mean "}
        {summary(distribution)}
      </p>
    </div>
  );
}

function summary({ mean, interval, median, max }: Distribution): string {
  const rounded = (value: number): string =>
    value.toLocaleString("en", { maximumFractionDigits: mean < 100 ? 2 : 0 });
  const range = interval ? ` (${rounded(interval.low)} to ${rounded(interval.high)})` : "";
  return `${rounded(mean)}${range}, median ${formatCount(median)}, greatest ${formatCount(max)}.`;
}
