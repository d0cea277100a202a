// What many runs say of the objective's probability. The sentence names the event that it is about.

import type { JSX } from "preact";
import { formatCount, plural } from "../../base/ui";
import type { Simulation } from "../../generated/cutoff";
import { vocabulary } from "../../generated/vocabulary";
import { fateAt } from "../../state/selection";
import { networkOf } from "../../state/words";
import { tallyOf } from "./tally";

interface Props {
  report: Simulation;
  /** Whether the size is proved to meet the objective almost surely. */
  isSure: boolean;
}

export function Estimate({ report, isSure }: Props): JSX.Element {
  const [lead, detail] = isSure ? proved(report) : estimated(report);
  return (
    <div>
      <p class="lead">
        With {networkOf(report.size)}, {lead}.
      </p>
      {detail && <p class="muted">{detail}</p>}
    </div>
  );
}

type Lines = [lead: string, detail: string];

function proved(report: Simulation): Lines {
  const { objective, max_steps } = report;
  const { aim, size } = vocabulary[objective];
  const proof = "That is proved, and not estimated.";
  if (objective === "avoid") return [size.sure, proof];
  const { atLimit } = tallyOf(report);
  const slow =
    atLimit > 0 && objective !== "repeat"
      ? ` ${plural(atLimit, "run was", "runs were")} cut short at ${plural(max_steps, "step")}, and would almost surely succeed if followed on.`
      : "";
  return [`the probability of ${aim} is exactly 1`, proof + slow];
}

function estimated(report: Simulation): Lines {
  const { estimate, interval, size, runs, objective, lost } = report;
  const { finished } = tallyOf(report);
  if (finished === 0) return ["no run has ended yet", ""];
  if (estimate === 1 && fateAt(size) === "sometimes")
    return ["none of these runs failed, and yet a run can", ""];

  const fixed = (chance: number): string => chance.toFixed(Math.max(2, String(runs - 1).length));
  const range = `between ${fixed(interval.low)} and ${fixed(interval.high)}`;
  const figure = estimate === null ? range : `at about ${fixed(estimate)}`;
  const claim = `put the probability of ${vocabulary[objective].aim} ${figure}`;
  const confidence =
    estimate === null
      ? "That holds with 95% confidence, however the unfinished runs go on."
      : `With 95% confidence it is ${range}.`;
  // One run into what must never happen is the news, whatever the probability.
  if (objective === "avoid" && lost > 0) {
    const share = `${formatCount(lost)} of ${plural(finished, "run")}`;
    return [`it is unsafe: ${share} met the target`, `They ${claim}. ${confidence}`];
  }
  return [`these runs ${claim}`, confidence];
}
