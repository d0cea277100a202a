// The Why tab for a program: the run of the selected cell, which the user may take elsewhere.

import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Button, Message, Notice } from "../../base/ui";
import type { CheckReport } from "../../generated/cutoff";
import { JobStatus } from "../../shared/JobStatus";
import { Docked } from "../../shared/player/Docked";
import { Transport } from "../../shared/player/Transport";
import { dock } from "../../state/panes";
import type { Standing } from "../../state/programs/checks";
import { folded } from "../../state/programs/run";
import { report, standing, wishToPlay } from "../../state/programs/selection";
import { chooseRun } from "../../state/selection";
import { type GoodProgram, program, programSize, runPosition } from "../../state/store";
import { AsProtocol } from "./AsProtocol";
import { Claim, Facts, Schedulers } from "./Claim";
import { Prospects, Waits } from "./Prospects";
import { Deed, StepTable } from "./StepTable";
import { mostActors } from "./scene";
import { Badge } from "./Tokens";
import { type Play, usePlay } from "./usePlay";
import "./run.css";

interface Cell {
  program: GoodProgram;
  report: CheckReport;
  size: number;
  standing: Standing;
}

export function RunTab(): JSX.Element | null {
  const now: Cell | null =
    program.value && report.value && standing.value
      ? {
          program: program.value,
          report: report.value,
          size: programSize.value,
          standing: standing.value,
        }
      : null;
  // Between a keystroke and its verdict, the last run stays.
  const last = useRef(now);
  last.current = now ?? last.current;
  const cell = last.current;
  if (!cell) return null;
  const isAboutWaiting = cell.report.kind === "leads_to" || cell.report.kind === "fair";
  return (
    <div class={`program-run ${now ? "" : "stale"}`}>
      <div class="program-run-head">
        <Claim {...cell} />
        <AsProtocol />
      </div>
      {cell.standing === "holds" && <Facts {...cell} />}
      {cell.size <= mostActors ? (
        <Run cell={cell} />
      ) : (
        <Notice>Runs are shown for up to {mostActors} processes.</Notice>
      )}
      {isAboutWaiting && <Schedulers name={cell.report.name} />}
    </div>
  );
}

function Run({ cell: { program, report, size, standing } }: { cell: Cell }): JSX.Element {
  const check = standing === "fails" ? report.name : standing === "unclaimed" ? "range" : null;
  const { play, job } = usePlay({ program, size, check });
  const isStale = job.freshness !== "current";
  return (
    <>
      <JobStatus job={job} />
      {play && (
        <>
          <Controls play={play} isStale={isStale} />
          <StepTable play={play} />
          <Outcome play={play} />
          <Prospects shown={play.scene} />
        </>
      )}
    </>
  );
}

function Controls({ play, isStale }: { play: Play; isStale: boolean }): JSX.Element {
  const { key, replay, isTurned, scene } = play;
  const { position, isReady } = scene;
  // The controls start afresh for each run, and playing once the run that is wished for is here.
  const [plays, setPlays] = useState(0);
  const isWished = wishToPlay.value && !isStale && isReady;
  const starts = useRef(false);
  useLayoutEffect(() => {
    starts.current = isWished;
    if (!isWished) return;
    wishToPlay.value = false;
    setPlays(plays + 1);
  });

  return (
    <div class="program-controls">
      <Transport
        key={`${key} ${plays} ${isTurned}`}
        position={position}
        length={replay.steps.length}
        autoPlay={starts.current}
        onSeek={(to) => (runPosition.value = to)}
      />
      {dock.value && <Caption play={play} />}
      {isTurned && (
        <Button variant="quiet" onClick={() => chooseRun(null)}>
          Undo my steps
        </Button>
      )}
    </div>
  );
}

/** The latest step, beside controls that stand away from the table. */
function Caption({ play: { failure, scene } }: { play: Play }): JSX.Element {
  const { latest, actors } = scene;
  const mover = latest && actors[latest.process];
  const { position, round } = folded(scene.position, failure);
  return (
    <Docked>
      <p class="program-now">
        <span class="muted">
          {position === 0 ? "The start" : `Step ${position}`}
          {round !== null && `, round ${round} of the loop`}
        </span>
        {latest && mover && (
          <>
            <Badge actor={mover} />
            <Deed step={latest} />
          </>
        )}
      </p>
    </Docked>
  );
}

/** What is wrong now: what the run was found for at its end, and whatever the user has steered into. */
function Outcome({ play: { replay, failure, scene } }: { play: Play }): JSX.Element {
  const { situation, position, faultLine } = scene;
  const isOver =
    failure !== null && position >= Math.min(replay.steps.length, failure.steps.length);
  const found = [
    situation?.is_stuck && "This is a deadlock: nobody gets anywhere from here.",
    faultLine !== undefined && `The assertion on line ${faultLine} is broken.`,
    ...(situation?.violated ?? []).map((name) => `This is what \`${name}\` was to avoid.`),
  ];
  const said = isOver ? failure.conclusion : found.filter(Boolean).join(" ");
  const saysWhoWaits = situation?.is_stuck || (isOver && failure.check === "deadlock");
  return (
    <div class="program-outcome" role="status" aria-label="Outcome">
      {said && (
        <Notice tone="bad">
          <Message text={said} />
          {saysWhoWaits && <Waits shown={scene} />}
        </Notice>
      )}
    </div>
  );
}
