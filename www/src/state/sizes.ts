// Reading a verdict size by size.

import type { Verdict as BareVerdict, Sentence, Sizes } from "../generated/cutoff";

/** Its words may know of more sizes that never meet the objective. */
type Verdict = BareVerdict & { sentence?: Pick<Sentence, "hopeless"> };

/** What a size does: no run meets the objective, some may not, or almost all do. */
export type Fate = "never" | "sometimes" | "surely" | "unknown";

export function contains(sizes: Sizes, size: number): boolean {
  return sizes.some(([first, last]) => first <= size && (last === null || size <= last));
}

export function fateOf(verdict: Verdict, size: number): Fate {
  const { cutoff, repeats, checked_upto, failing, possible } = verdict;
  // Only a protocol with no crowd has the size 0, and it has no other.
  if ((size === 0) !== (cutoff?.tight === 0)) return "unknown";
  const isRepeat = repeats !== null && size >= repeats.from;
  const listed = isRepeat ? repeats.from + ((size - repeats.from) % repeats.period) : size;
  if (!cutoff && listed > (checked_upto ?? 0)) return "unknown";
  if (!contains(failing, listed)) return "surely";
  const isHopeless = contains(verdict.sentence?.hopeless ?? [], listed);
  return contains(possible, listed) && !isHopeless ? "sometimes" : "never";
}

export interface Stretch {
  first: number;
  /** Null for the last stretch, which has no end. */
  last: number | null;
  /** The fates that its sizes take in turn. Only a last stretch has more than one. */
  fates: readonly Fate[];
}

/** All sizes from 1 on, as maximal stretches with one fate, and then the period if there is one. */
export function stretchesOf(verdict: Verdict): Stretch[] {
  const { from = Infinity, period = 0 } = verdict.repeats ?? {};
  const sets = [verdict.failing, verdict.possible, verdict.sentence?.hopeless ?? []];
  const edges = sets.flat().flatMap(([first, last]) => [first, (last ?? 0) + 1]);
  const starts = [...new Set([1, (verdict.checked_upto ?? 0) + 1, ...edges])].sort((a, b) => a - b);
  const stretches: Stretch[] = [];
  const begin = (first: number, fates: Fate[]): void => {
    const previous = stretches.at(-1);
    if (previous) previous.last = first - 1;
    stretches.push({ first, last: null, fates });
  };
  for (const first of starts.filter((size) => size < from)) {
    const fate = fateOf(verdict, first);
    if (stretches.at(-1)?.fates[0] !== fate) begin(first, [fate]);
  }
  const cycle = Array.from({ length: period }, (_, step) => fateOf(verdict, from + step));
  if (period > 0) begin(from, cycle);
  return stretches;
}

/** Whether the sizes that fail are exactly those below some size. */
export function isMoreBetter({ cutoff, failing }: Verdict): boolean {
  return cutoff?.kind === "positive" && failing.every(([first]) => first === 1);
}

/** The first size that does what all larger ones do. Without a cut-off, the first that may fail. */
export function mostTellingSize(verdict: Verdict): number {
  const stretches = stretchesOf(verdict);
  // A lone process shows nothing of why a protocol that is safe for every size is so.
  if (verdict.objective === "avoid" && verdict.cutoff && verdict.failing.length === 0) return 3;
  if (verdict.cutoff) return stretches.at(-1)?.first ?? 1;
  const risky = stretches.find(({ fates }) => fates.includes("sometimes"));
  return risky ? risky.first + risky.fates.indexOf("sometimes") : 1;
}
