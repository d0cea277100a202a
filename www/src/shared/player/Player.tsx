// Plays a run: the controls, the configuration, the folded steps, and the tokens on the diagram.

import type { ComponentChildren, JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Badge, capitalised, formatCount, Message, Name, Notice } from "../../base/ui";
import type { Counts, RunFrame, RunReport } from "../../generated/cutoff";
import { vocabulary } from "../../generated/vocabulary";
import { dock } from "../../state/panes";
import { Docked } from "./Docked";
import { Crowds, longestMove, Move } from "./Move";
import { StepList } from "./StepList";
import { Transport } from "./Transport";
import { type FrameSource, useFrame } from "./useFrame";
import { useTokens } from "./useTokens";
import { Watches } from "./Watches";

/** A screen reader hears of a position once the player has stood there for so many milliseconds. */
const pauseBeforeSpeaking = 700;

interface Props {
  run: RunReport;
  /** Null once the run is outdated: the player then stands still, and leaves the diagram alone. */
  frameAt: FrameSource | null;
  position: number;
  onSeek: (position: number) => void;
  autoPlay?: boolean;
  /** What stands beside the list of steps. */
  children?: ComponentChildren;
}

/** It serves one run: give each run's player a `key` of its own. */
export function Player({ run, frameAt, autoPlay, children, ...props }: Props): JSX.Element {
  const position = Math.min(props.position, run.length);
  const onSeek = frameAt ? props.onSeek : (): void => {};
  const { frame, fault } = useFrame(frameAt, position);
  useTokens(run, frameAt && frame);
  const leap = frame?.position === position ? frame.repeats_to : undefined;
  const shown = frameAt ? position : (frame?.position ?? 0);

  return (
    <div class="player">
      {fault && (
        <Notice tone="bad">
          <Message text={fault} />
        </Notice>
      )}
      <div class="player-columns">
        <div class="player-main">
          {run.length > 0 && (
            <Transport position={shown} length={run.length} {...{ onSeek, leap, autoPlay }} />
          )}
          <Docked>
            <div class="player-now" style={{ "--longest": longestMove(run) }}>
              {frame && <Now run={run} frame={frame} />}
            </div>
          </Docked>
          {run.length > 0 && <StepList run={run} position={shown} onSeek={onSeek} />}
        </div>
        <div class="player-side">
          {children}
          {frame && <Watches run={run} frame={frame} />}
        </div>
      </div>
      <Spoken run={run} frame={frame} />
    </div>
  );
}

function Now({ run, frame }: { run: RunReport; frame: RunFrame }): JSX.Element {
  // In the bar there is no list of steps, and the picture shows where the processes are.
  const move = dock.value && run.moves[frame.last_move ?? -1];
  return (
    <>
      <span class="player-position">
        {frame.position === 0
          ? "Start"
          : `Step ${formatCount(frame.position)} of ${formatCount(run.length)}`}
      </span>{" "}
      <span class="player-crowds" title={spelt(frame.configuration.counts)}>
        {move ? <Move move={move} /> : <Crowds counts={frame.configuration.counts} />}
      </span>{" "}
      <Outcome run={run} position={frame.position} />{" "}
      {/* Named registers would crowd the line, and they stand under the diagram. */}
      {!frame.configuration.registers && (
        <span class="player-register">
          register <Name name={frame.configuration.register} />
        </span>
      )}
    </>
  );
}

function Outcome({ run, position }: { run: RunReport; position: number }): JSX.Element | null {
  const { objective, ending, length, no_return } = run;
  const { lost, won } = vocabulary[objective];
  if (position < (no_return?.position ?? length)) return null;
  if (position > 0 && position === no_return?.position)
    return <Badge tone="bad">Point of no return</Badge>;
  if (ending === "lost" || (ending === "target" && objective === "avoid"))
    return <Badge tone="bad">{capitalised(lost.name)}</Badge>;
  if (ending === "target") return <Badge tone="good">Target</Badge>;
  return ending === "settled" && won ? <Badge tone="good">{capitalised(won.name)}</Badge> : null;
}

/** For a configuration that is too long for its line. */
function spelt(counts: Counts): string {
  const crowds = Object.entries(counts).map(([name, count]) => `${formatCount(count)} in ${name}`);
  return crowds.join(", ");
}

function Spoken({ run, frame }: { run: RunReport; frame: RunFrame | null }): JSX.Element {
  const [settled, setSettled] = useState<RunFrame | null>(null);
  useEffect(() => {
    const timer = setTimeout(setSettled, pauseBeforeSpeaking, frame);
    return () => clearTimeout(timer);
  }, [frame]);
  const move = run.moves[settled?.last_move ?? -1];
  return (
    <p class="visually-hidden" aria-live="polite" aria-atomic="true">
      {settled && move && (
        <>
          <Move move={move} />.{" "}
          {settled.configuration.registers ? "The registers are" : "The register holds"}{" "}
          {settled.configuration.register}.{settled.position === run.length && " The run is over."}
        </>
      )}
    </p>
  );
}
