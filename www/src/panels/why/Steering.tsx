// The user plays the scheduler. After each of their steps, the run goes on by a way found anew.

import { batch } from "@preact/signals";
import type { JSX } from "preact";
import type { RunReport } from "../../generated/cutoff";
import { Choices } from "../../shared/player/Choices";
import { isPresenting, wantsNotes } from "../../state/panes";
import { chooseRun, fateAt } from "../../state/selection";
import { mostTurns, runPosition, runTurns, type Turn } from "../../state/store";
import type { Crossing, Question } from "../../workers/jobs/why";

interface Props {
  run: RunReport;
  question: Question;
  /** The last one that the player has shown. */
  crossing: Crossing | null;
  /** Whether `run` is still the one that is asked for. */
  isLive: boolean;
}

export function Steering({ run, question, crossing, isLive }: Props): JSX.Element | null {
  if (!crossing || question.copycats.length > 0) return null;
  const { position, choices, nextMove } = crossing;
  const { end, turns } = question;
  const steer = (next: readonly Turn[], to: number): void => {
    if (!isLive || position !== Math.min(runPosition.peek(), run.length)) return;
    batch(() => {
      // A link must name the kind of run that the turns belong to.
      chooseRun(end);
      runTurns.value = next;
      runPosition.value = to;
      // While presenting, the choices would otherwise go once there is a run to play.
      if (isPresenting.peek()) wantsNotes.value = true;
    });
  };
  const earlier = turns.filter(([at]) => at < position);
  const [last] = turns.at(-1) ?? [];
  const undo = last !== undefined && (
    <button type="button" class="link-button" onClick={() => steer(turns.slice(0, -1), last)}>
      Undo my step
    </button>
  );
  const isFull = earlier.length >= mostTurns;
  let legend = "Take a step yourself.";
  if (run.objective === "avoid" && run.ending === "settled")
    legend = "Try to break it: take any step.";
  else if (run.objective !== "avoid" && fateAt(run.size) === "surely")
    legend = "Try to spoil it: take any step.";
  if (choices.length === 0) legend = "No step is left to take here.";
  if (isFull) legend = `The limit is ${mostTurns} steps of your own.`;
  return (
    <Choices
      legend={
        <>
          {legend} {undo}
        </>
      }
      choices={isFull ? [] : choices}
      next={run.moves[nextMove ?? -1]?.step.rule}
      onPick={(choice) => steer([...earlier, [position, choice]], position + 1)}
    />
  );
}
