// From the selected cell and the user's turns to the run on show, and the moment of it.

import { batch } from "@preact/signals";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { ProgramChoice, ProgramRun, Replay } from "../../generated/cutoff";
import { dropLinkedRun } from "../../state/documents/view";
import { type Job, useJob } from "../../state/hooks";
import { showMessage } from "../../state/messages";
import {
  stateAt,
  tokenLabels,
  turnOf,
  unrolled,
  variablesOf,
  withTurns,
} from "../../state/programs/run";
import { seed } from "../../state/simulation";
import {
  type GoodProgram,
  isRunFromLink,
  mostTurns,
  runPosition,
  runTurns,
} from "../../state/store";
import { type Scene, scene } from "./scene";

export interface Question {
  readonly program: GoodProgram;
  readonly size: number;
  /** The check that fails, if one does. */
  readonly check: string | null;
}

export interface Play {
  /** The same for as long as it is the same run, but for the user's turns. */
  readonly key: string;
  readonly replay: Replay;
  /** How the run fails, unless it does not or the user has taken it elsewhere. */
  readonly failure: ProgramRun | null;
  readonly isTurned: boolean;
  readonly scene: Scene;
}

/** The play stays while the next is on its way. The job is the one that may be slow, or has failed. */
export function usePlay(question: Question | null): { play: Play | null; job: Job<unknown> } {
  const subject = question && { source: question.program.source, size: question.size };
  const asked = subject && { ...subject, check: question.check, seed: seed.value };
  const opening = useJob("programOpening", asked, { rests: true });
  const first = opening.freshness === "current" && question ? opening.value : null;

  const turns = runTurns.value;
  const picks = useMemo(
    () => first && withTurns(unrolled(first.picks, first.failure), turns),
    [first, turns],
  );
  const replaying = useJob("programReplay", subject && picks && { ...subject, picks });
  const replay = replaying.freshness === "current" && picks ? replaying.value : null;
  const position = Math.min(runPosition.value, replay?.steps.length ?? Infinity);
  const taken = subject && picks && { ...subject, picks: picks.slice(0, position) };
  const looking = useJob("programSituation", taken);

  useLayoutEffect(() => {
    if (!replay || !picks || !isRunFromLink.peek()) return;
    isRunFromLink.value = false;
    if (replay.steps.length < Math.max(picks.length, runPosition.peek()))
      dropLinkedRun("it has a step that cannot be taken");
  }, [replay]);

  const latest = useRef<Play | null>(null);
  const play = useMemo((): Play | null => {
    if (!question || !first || !picks || !replay) return null;
    const isReady = looking.freshness === "current";
    const isSameCast = looking.value?.prospects.length === replay.names.length;
    const situation = isSameCast ? looking.value : null;
    const failure = turns.length === 0 ? first.failure : null;
    const state = stateAt(replay, position);
    const labels = tokenLabels(replay.names);
    const step = replay.steps[position - 1];
    const isAtEnd = position === replay.steps.length;

    const take = (process: number, chosen?: number): void => {
      const next = picks[position];
      const choices = situation?.prospects[process]?.choices ?? [];
      const way = chosen ?? (next?.process === process ? next.way : usualWay(choices));
      if (!isReady || !choices[way]?.step) return;
      const isOwnNext = next?.process === process && next.way === way;
      const kept = turns.filter(([at]) => at < position);
      if (!isOwnNext && kept.length >= mostTurns) {
        const text = `A run can have at most ${mostTurns} steps of your own.`;
        showMessage({ topic: "opening", tone: "warn", text });
        return;
      }
      batch(() => {
        if (!isOwnNext) runTurns.value = [...kept, turnOf(position, { process, way })];
        runPosition.value = position + 1;
      });
    };
    const actors = state.processes.map((process, number) => ({
      ...process,
      number,
      name: replay.names[number] ?? "",
      label: labels[number] ?? "",
      isStarved: failure?.starved === number,
    }));
    const brokenLine = replay.broken.includes(position - 1) ? step?.line : undefined;
    return {
      key: `${question.program.fingerprint} ${question.check} ${question.size} ${seed.peek()}`,
      replay,
      failure,
      isTurned: turns.length > 0,
      scene: {
        text: question.program.source.text,
        variables: variablesOf(question.program.shared, replay, state),
        latest: step,
        origin: step && stateAt(replay, position - 1).processes[step.process],
        faultLine: brokenLine ?? (isAtEnd ? failure?.fault?.line : undefined),
        ...{ position, actors, situation, isReady, take },
      },
    };
  }, [first, replay, position, looking.value, looking.freshness]);

  const before = latest.current;
  const job = [opening, replaying, looking].find(({ error }) => error) ?? opening;
  if (play || job.error) latest.current = play;
  else if (before?.scene.isReady)
    latest.current = { ...before, scene: { ...before.scene, isReady: false, take: () => {} } };

  const shown = latest.current;
  useLayoutEffect(() => {
    scene.value = shown?.scene ?? null;
  }, [shown]);
  useLayoutEffect(() => clearScene, []);
  return { play: shown, job };
}

function clearScene(): void {
  scene.value = null;
}

/** A token that is pressed goes on if it can, as at `while maybe`. */
function usualWay(choices: readonly ProgramChoice[]): number {
  const goingOn = choices.findIndex(({ step }) => step !== null && step.after.line !== null);
  return goingOn >= 0 ? goingOn : choices.findIndex(({ step }) => step !== null);
}
