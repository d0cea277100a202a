// One run on the diagram. The seed decides every step that the user does not pick.

import type { JSX } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { Button, formatCount, Name, plural } from "../../base/ui";
import type { Solution, Trace } from "../../generated/cutoff";
import { JobStatus } from "../../shared/JobStatus";
import { Choices } from "../../shared/player/Choices";
import { speed, Transport } from "../../shared/player/Transport";
import { tally } from "../../shared/player/useTokens";
import { dropLinkedRun } from "../../state/documents/view";
import { type Job, useAnalysis } from "../../state/hooks";
import { goTo, linkedPlace, place, seed } from "../../state/simulation";
import { tokens } from "../../state/stage";
import { analysed, isAnalysedCurrent, size } from "../../state/store";
import { CountsChart } from "./CountsChart";
import { Ending } from "./Ending";
import { horizonFor, lastHorizon } from "./horizon";
import { Perspective } from "./Perspective";
import { Cursor, situationAt, stepAt } from "./replay";

export function OneRun({ solution }: { solution: Solution | null }): JSX.Element {
  const { picks, position: wanted } = place.value;
  const [askedHorizon, setHorizon] = useState(0);
  const horizon = Math.min(
    lastHorizon,
    Math.max(
      askedHorizon,
      horizonFor(solution?.expected_steps),
      10 ** Math.ceil(Math.log10(wanted)),
    ),
  );
  useEffect(() => setHorizon(horizon), [horizon]);
  const options = { seed: seed.value, max_steps: horizon, picks };
  const job = useAnalysis("traceRun", { size: size.value, options });
  useLinkedPlace(job);
  const trace = job.value;
  if (!trace) {
    return (
      <div class="simulate-body">
        <JobStatus job={job} />
      </div>
    );
  }

  // Until the run with the newest pick arrives, the one before is right only up to that pick.
  const [lastPicked = Infinity] = picks.at(-1) ?? [];
  const position = Math.min(
    wanted,
    trace.taken.length,
    job.status === "done" ? wanted : lastPicked,
  );
  const pick = (choice: number): void => {
    const earlier = picks.filter(([at]) => at < position);
    goTo({ picks: [...earlier, [position, choice]], position: position + 1 });
  };
  const further = horizon < lastHorizon &&
    trace.taken.length === horizon &&
    trace.ending === "cut_short" && (
      <Button onClick={() => setHorizon(10 * horizon)}>Follow it further</Button>
    );
  return (
    <>
      <Transport
        position={position}
        length={trace.taken.length}
        onSeek={(to) => goTo({ picks, position: to })}
      />
      <div class={`simulate-body stack ${isAnalysedCurrent.value ? "" : "stale"}`}>
        <JobStatus job={job} />
        <Scene
          solution={solution}
          trace={trace}
          position={position}
          onPick={pick}
          further={further}
        />
      </div>
    </>
  );
}

/** Goes to the place that a link names, and back to the start if the run has no such place. */
function useLinkedPlace(job: Job<Trace>): void {
  const [isUnchecked, setUnchecked] = useState(false);
  const linked = isAnalysedCurrent.value ? linkedPlace.value : null;
  useEffect(() => {
    if (!linked) return;
    goTo(linked);
    linkedPlace.value = null;
    setUnchecked(true);
  }, [linked]);

  const isAnswered = job.freshness === "current" || job.error !== null;
  useEffect(() => {
    if (!isUnchecked || !isAnswered) return;
    setUnchecked(false);
    const length = job.value?.taken.length ?? 0;
    if (job.error)
      dropLinkedRun(
        job.error.message.replace(/^./, (first) => first.toLowerCase()).replace(/\.$/, ""),
      );
    else if (place.peek().position > length) dropLinkedRun(`it has ${plural(length, "step")}`);
    else return;
    goTo();
  }, [isUnchecked, isAnswered]);
}

interface SceneProps {
  solution: Solution | null;
  trace: Trace;
  position: number;
  onPick: (choice: number) => void;
  further: JSX.Element | false;
}

function Scene({ solution, trace, position, onPick, further }: SceneProps): JSX.Element {
  const cursor = useMemo(() => new Cursor(trace), [trace]).seek(position);
  const isOver = position === trace.taken.length;
  useTokens(trace, position, cursor);
  const choices = situationAt(trace, position)?.choices ?? [];
  const odds = choices.length === 1 ? "the only one" : `each 1 in ${formatCount(choices.length)}`;
  const { register, registers } = cursor.held;
  const isSettled = trace.settled_at !== undefined && position >= trace.settled_at;
  return (
    <div class="simulate-columns">
      <div class="simulate-side stack">
        <p class="simulate-state">
          Step {formatCount(position)}
          {!registers && (
            <>
              , register <Name name={register} />
            </>
          )}
          {analysed.value?.objective === "repeat" &&
            `, target occupied at ${plural(cursor.visits, "step")}`}
        </p>
        <div role="status" aria-label="End of the run" class="simulate-ending">
          {(isOver || isSettled) && <Ending trace={trace} />}
        </div>
        {isOver ? (
          further
        ) : (
          <Choices
            legend={`Pick the next step yourself (${odds})`}
            choices={choices}
            onPick={onPick}
          />
        )}
        <Perspective solution={solution} />
      </div>
      <CountsChart trace={trace} position={position} counts={cursor.counts} />
    </div>
  );
}

/** Shows the configuration on the diagram. A single step, either way, moves a token. */
function useTokens(trace: Trace, position: number, cursor: Cursor): void {
  const shown = useRef(position);
  const isCurrent = isAnalysedCurrent.value;
  useEffect(() => {
    const backwards = position === shown.current - 1;
    const isStep = backwards || position === shown.current + 1;
    const taken = Math.min(position, shown.current);
    const step = isStep ? stepAt(trace, taken) : undefined;
    shown.current = position;
    const isLost = position === trace.taken.length && trace.ending === "lost";
    const met = situationAt(trace, position)?.target ? "target" : undefined;
    tokens.value = isCurrent
      ? {
          counts: Object.fromEntries(cursor.seek(position).counts),
          ...cursor.held,
          leaders: tally(cursor.leaders),
          step: step && { ...step, backwards, leader: cursor.isByLeader(taken) },
          latest: stepAt(trace, position - 1) ?? null,
          duration: Math.min(450, 800 / speed.peek()),
          outcome: isLost ? "lost" : met,
        }
      : null;
  }, [trace, position, isCurrent]);
  useEffect(
    () => () => {
      tokens.value = null;
    },
    [],
  );
}
