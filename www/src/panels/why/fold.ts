// Makes a long proof short enough to read: lines that differ only by numbers are shown as one.

import type { Fact } from "../../generated/cutoff";

/** A proof of up to so many lines is shown as it is. */
const mostUnfolded = 7;
/** One that folds to more than these explains nothing. */
const mostFolded = 10;

export interface FoldedFact {
  fact: Fact;
  /** How many more lines it stands for. */
  alike: number;
}

/** The first line of each shape, or none if those are still too many. */
export function foldFacts(facts: readonly Fact[]): FoldedFact[] {
  if (facts.length <= mostUnfolded) return facts.map((fact) => ({ fact, alike: 0 }));
  const lines = new Map<string, FoldedFact>();
  for (const fact of facts) {
    const shape = shapeOf(fact);
    const line = lines.get(shape);
    if (line) line.alike += 1;
    else lines.set(shape, { fact, alike: 0 });
  }
  return lines.size <= mostFolded ? [...lines.values()] : [];
}

/** A fact without its numbers: `wait0, wait1 >= 1` has the shape of `wait2 >= 2`. */
function shapeOf({ reads, counts }: Fact): string {
  const stems = (names: readonly string[]): string =>
    [...new Set(names.map((name) => name.replace(/-?\d+/g, "#")))].sort().join();
  const read = reads.map(({ register, values }) => `${stems([register ?? ""])}:${stems(values)}`);
  return JSON.stringify([read.sort(), counts.map(({ locations }) => stems(locations)).sort()]);
}
