// What stands beside a run: what it means, the steps to try, and the reasons that no run shows.

import type { ComponentChildren, JSX } from "preact";
import { asSentence, Button } from "../../base/ui";
import type { Objective, RunReport } from "../../generated/cutoff";
import { vocabulary } from "../../generated/vocabulary";
import { chooseRun, fateAt, knownVerdict } from "../../state/selection";
import { isMoreBetter } from "../../state/sizes";
import { analysed } from "../../state/store";
import type { Question, Witness } from "../../workers/jobs/why";
import { Compare, OneFewer, useConfines, WhyNever, WhySafe } from "./Confines";
import { lostAt } from "./claims";
import { meaningOf, type Trend, titleOf } from "./meaning";
import { Reason } from "./Reason";

interface Props {
  witness: Witness;
  run: RunReport;
  /** Whether the run is about the protocol and the size that are on show. */
  isCurrent: boolean;
  /** The steps to try. */
  children: ComponentChildren;
}

function worksAt(size: number): boolean | undefined {
  const fate = fateAt(size);
  return fate === "unknown" ? undefined : fate === "surely";
}

function currentTrend(): Trend {
  if (analysed.value?.leaders_only) return "none";
  const verdict = knownVerdict();
  return verdict && isMoreBetter(verdict) ? "more is better" : "mixed";
}

export function Lesson({ witness, run, isCurrent, children }: Props): JSX.Element {
  const { size, objective, ending, length, reason } = run;
  const isPlain = run.copycats.length === 0;
  const isAvoid = objective === "avoid";
  const isSure = isPlain && (witness.isSure || (isAvoid && ending === "settled" && length === 0));
  const works = isSure || worksAt(size);
  const isNever =
    isPlain && !isAvoid && (fateAt(size) === "never" || (ending === "lost" && lostAt(run) === 0));
  const isSafe = isPlain && isAvoid && works === true;
  const found = useConfines(isCurrent && (isNever || isSafe) ? size : null);

  if (isSafe) {
    return (
      <>
        {children}
        <WhySafe found={found} />
        <Neighbour size={size} works={works} />
      </>
    );
  }
  // A start can be lost although the target can be met. Only its reason explains that.
  const tells = found?.shortage || found?.proof || found?.dead.length;
  if (isNever && found === undefined) return <p class="why-note">Looking for the reason…</p>;
  if (isNever && found && tells) {
    return (
      <>
        <WhyNever found={found} isLive={isCurrent}>
          {children}
        </WhyNever>
        <Neighbour size={size} works={false} />
      </>
    );
  }
  const trend = currentTrend();
  const meaning = meaningOf(run, works, trend);
  const isFirstToWork = isPlain && works === true && worksAt(size - 1) === false;
  return (
    <>
      {reason && <Reason run={run} reason={reason} isLive={isCurrent} />}
      {meaning && (
        <p class="why-note">
          <b>{meaning.title}</b> {meaning.text}
        </p>
      )}
      {children}
      {isFirstToWork && isCurrent && (
        <OneFewer
          size={size - 1}
          title={titleOf(size - 1, false, trend)}
          isNever={fateAt(size - 1) === "never"}
        />
      )}
      {isPlain && !isFirstToWork && <Neighbour size={size} works={works} />}
    </>
  );
}

/** Leads to a size next to this one, where the answer is the other. */
function Neighbour(props: { size: number; works: boolean | undefined }): JSX.Element | null {
  const { size, works } = props;
  const other = [size - 1, size + 1].find((it) => works !== undefined && worksAt(it) === !works);
  if (other === undefined) return null;
  return (
    <p class="why-note">
      <Compare size={other} />
    </p>
  );
}

export function NoRun(props: { question: Question; objective: Objective }): JSX.Element {
  const isSure = props.question.end === "lost";
  return (
    <div class="why-none row">
      <p class="why-note">
        {isSure
          ? asSentence(vocabulary[props.objective].why_sure)
          : "The initial configuration is already lost."}
      </p>
      <Button onClick={() => chooseRun(isSure ? "target" : "lost")}>
        {isSure ? "Show a way" : "Show why"}
      </Button>
    </div>
  );
}
