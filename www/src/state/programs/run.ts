// A run of a program, as the scheduler's picks, and how things stand at each position in it.

import type {
  ProcessState,
  ProgramPick,
  ProgramRun,
  ProgramState,
  Replay,
  SharedOutline,
} from "../../generated/cutoff";
import type { Turn } from "../store";

/** A turn holds a pick as one number: its way times this, and its process. */
const waySpan = 1000;
/** How often a loop that repeats for ever is played. */
export const rounds = 3;

export function turnOf(position: number, { process, way }: ProgramPick): Turn {
  return [position, way * waySpan + process];
}

/** Each turn cuts the run short at its position, and adds its own pick. */
export function withTurns(picks: readonly ProgramPick[], turns: readonly Turn[]): ProgramPick[] {
  let turned = [...picks];
  for (const [position, choice] of turns) {
    const pick = { process: choice % waySpan, way: Math.floor(choice / waySpan) };
    turned = [...turned.slice(0, position), pick];
  }
  return turned;
}

/** The picks of a run, with its loop written out for each round. */
export function unrolled(picks: readonly ProgramPick[], failure: ProgramRun | null): ProgramPick[] {
  const loop = picks.slice(failure?.loop ?? picks.length);
  return [picks, ...Array.from({ length: rounds - 1 }, () => loop)].flat();
}

/** Where a position of the unrolled run is in the first round, and in which round it is. */
export function folded(
  position: number,
  failure: ProgramRun | null,
): { position: number; round: number | null } {
  const start = failure?.loop ?? Infinity;
  const length = (failure?.steps.length ?? 0) - start;
  if (position <= start || length <= 0) return { position, round: null };
  const round = Math.ceil((position - start) / length);
  return { position: position - (round - 1) * length, round };
}

export function stateAt({ start, steps }: Replay, position: number): ProgramState {
  const processes = [...start.processes];
  for (const { process, after, woken } of steps.slice(0, position)) {
    processes[process] = after;
    for (const sleeper of woken)
      processes[sleeper] = { ...(processes[sleeper] as ProcessState), asleep_in: null };
  }
  return { shared: steps[position - 1]?.shared ?? start.shared, processes };
}

/** A shared variable or an element of an array, under the name that steps have for it. */
export interface Cell {
  readonly name: string;
  readonly value: string;
}

export interface Variable {
  readonly name: string;
  /** If it is an array, the index of its first cell. */
  readonly firstIndex: number | null;
  readonly cells: readonly Cell[];
}

export function variablesOf(
  declared: readonly SharedOutline[],
  { first_indices }: Replay,
  { shared }: ProgramState,
): Variable[] {
  return declared.map(({ name, is_boolean }, place) => {
    const firstIndex = first_indices[place] ?? null;
    const cells = [shared[name] ?? []].flat().map((held, offset) => ({
      name: firstIndex === null ? name : `${name}[${firstIndex + offset}]`,
      value: String(is_boolean ? held !== 0 : held),
    }));
    return { name, firstIndex, cells };
  });
}

/** What each token says: `1` for `worker 1`, and among several declarations `w1`. */
export function tokenLabels(names: readonly string[]): string[] {
  const parts = names.map((name) => name.split(" "));
  const declarations = new Set(parts.map(([declaration = ""]) => declaration));
  const initials = new Set([...declarations].map(([initial]) => initial));
  if (declarations.size === 1 || initials.size < declarations.size)
    return names.map((_, process) => String(process));
  return parts.map(([[initial] = "", me = ""]) => `${initial}${me}`);
}
