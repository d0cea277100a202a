// Why a size has its verdict: a run to play and to steer, the reasons beside it, and the paper's own argument.

import { batch } from "@preact/signals";
import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { Button, Segmented } from "../../base/ui";
import { JobStatus } from "../../shared/JobStatus";
import { Player } from "../../shared/player/Player";
import type { FrameSource } from "../../shared/player/useFrame";
import { useAnalysis, useLane } from "../../state/hooks";
import { chooseRun, fateAt, hasHardWay } from "../../state/selection";
import {
  analysed,
  isAnalysedCurrent,
  prefersReducedMotion,
  runCopycats,
  runKind,
  runPosition,
  runTurns,
  size,
} from "../../state/store";
import type { Crossing, RunKind } from "../../workers/jobs/why";
import { Copycat } from "./Copycat";
import { Headline } from "./Headline";
import { Lesson, NoRun } from "./Lesson";
import { PaperArgument } from "./PaperArgument";
import { Steering } from "./Steering";
import { useLinkCheck } from "./useLinkCheck";
import "./why.css";

const hardWay = { value: "hard", label: "The hard way" } as const;
/** For more processes than this, the hard way is too long to be the first run on show. */
const mostForHardWay = 300;

export function WhyTab(): JSX.Element | null {
  const protocol = analysed.value;
  const lane = useLane();
  const [turns, copycats] = [runTurns.value, runCopycats.value];
  const isAvoid = protocol?.objective === "avoid";
  const asked = protocol && {
    fingerprint: protocol.fingerprint,
    size: size.value,
    turns,
    copycats,
  };
  const chosenEnd = useEnd(JSON.stringify([protocol?.fingerprint, size.value]));
  // Under `avoid` the lost configurations are those of the target, so there is one kind of run.
  const end = isAvoid ? "target" : chosenEnd;
  const job = useAnalysis("whyRun", asked && { ...asked, end }, { lane });
  useLinkCheck(job);
  /** The copycats of the run that is to play by itself when it arrives. */
  const replayed = useRef<readonly string[] | null>(null);
  const [crossed, setCrossed] = useState<{ key: string; crossing: Crossing } | null>(null);
  if (!protocol) return null;

  const witness = job.status === "failed" || job.status === "stopped" ? null : job.value;
  const isLive = job.status === "done";
  // A turn keeps the steps before it, and so the player too: its token moves, and the focus stays.
  const key = JSON.stringify({ ...witness?.question, turns: undefined });
  const isCurrent =
    isAnalysedCurrent.value &&
    witness?.question.fingerprint === protocol.fingerprint &&
    witness.question.size === size.value;
  const frameAt: FrameSource | null =
    witness && isLive
      ? async (position) => {
          const input = { source: protocol.source, question: witness.question, position };
          const crossing = await lane.call("whyFrame", input);
          setCrossed({ key, crossing });
          return crossing;
        }
      : null;
  const setCopycats = (locations: readonly string[]): void => {
    const isMore = locations.length > copycats.length;
    replayed.current = isMore && !prefersReducedMotion.value ? locations : null;
    batch(() => {
      // A link must name the kind of run that the copycats belong to.
      chooseRun(witness?.question.end ?? end);
      runTurns.value = turns;
      runCopycats.value = locations;
    });
  };
  const seek = (position: number): void => {
    // In a link, a position with no kind of run is one on the shortest way.
    if (end === "hard") runKind.value = end;
    runPosition.value = position;
  };
  const plainRun =
    copycats.length > 0 ? (
      <Button onClick={() => setCopycats([])}>Remove the copycats</Button>
    ) : (
      turns.length > 0 && <Button onClick={() => chooseRun(end)}>Take back my steps</Button>
    );

  return (
    <>
      <section class="why stack" aria-label="Run">
        <JobStatus job={job} actions={plainRun || undefined} />
        <div class="why-head">
          <p class={`lead ${job.freshness === "stale" ? "stale" : ""}`}>
            {witness && <Headline witness={witness} protocol={protocol} />}
          </p>
          {!isAvoid && (
            <Segmented<RunKind>
              label="Where the run leads"
              value={end ?? witness?.question.end ?? "lost"}
              options={[
                { value: "lost", label: "To a lost end" },
                {
                  value: "target",
                  label: protocol.objective === "stay" ? "To a settled end" : "To the target",
                },
                ...(end === "hard" || hasHardWay(size.value) ? [hardWay] : []),
              ]}
              onChange={chooseRun}
            />
          )}
        </div>
        {witness && (
          <div class={`why-run ${job.freshness === "stale" ? "stale" : ""}`} aria-busy={!isLive}>
            {witness.run ? (
              <Player
                key={key}
                run={witness.run}
                frameAt={frameAt}
                position={runPosition.value}
                onSeek={seek}
                autoPlay={replayed.current === copycats}
              >
                <Lesson witness={witness} run={witness.run} isCurrent={isCurrent}>
                  <Steering
                    run={witness.run}
                    question={witness.question}
                    crossing={crossed?.key === key ? crossed.crossing : null}
                    isLive={isLive}
                  />
                </Lesson>
                {!protocol.leaders_only && (
                  <Copycat
                    run={witness.run}
                    copycats={witness.question.copycats}
                    isLive={isLive}
                    onChange={setCopycats}
                  />
                )}
              </Player>
            ) : (
              <NoRun question={witness.question} objective={protocol.objective} />
            )}
          </div>
        )}
      </section>
      <PaperArgument />
    </>
  );
}

/**
 * The user's choice, or else the run that tells most: to a lost end if there is one, or the hard
 * way. The verdict is read once for each `subject`, so that a slow one does not restart a search
 * when it comes in.
 */
function useEnd(subject: string): RunKind | null {
  const suited = useRef<{ subject: string; end: RunKind | null } | null>(null);
  if (suited.current?.subject !== subject) {
    const fate = fateAt(size.value);
    const isHard =
      hasHardWay(size.value) && size.value <= mostForHardWay && runPosition.peek() === 0;
    const end = isHard ? "hard" : fate === "surely" ? "target" : "lost";
    suited.current = { subject, end: fate === "unknown" ? null : end };
  }
  return runKind.value ?? suited.current.end;
}
