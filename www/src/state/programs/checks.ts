// Reading a program's verdict: the fate of each size, the order of the rows, and their columns.

import type { CheckReport } from "../../generated/cutoff";
import { contains } from "../sizes";

/** A size is `unclaimed` where `range` fails, and `mixed` stands for several that differ. */
export type Standing = "holds" | "fails" | "unclaimed" | "unknown" | "mixed";

export function standingOf(report: CheckReport, size: number): Standing {
  const { repeats, failing, holding, unclaimed } = report;
  const isRepeat = repeats !== null && size >= repeats.from;
  const listed = isRepeat ? repeats.from + ((size - repeats.from) % repeats.period) : size;
  if (contains(unclaimed, listed)) return "unclaimed";
  if (contains(failing, listed)) return "fails";
  return contains(holding, listed) ? "holds" : "unknown";
}

/** The check that `name` goes with: a `.fair` with its `leads to`, and any other with itself. */
export function parentOf(name: string): string {
  return name.replace(/\.fair$/, "");
}

function isBuiltIn({ kind }: CheckReport): boolean {
  return kind === "range" || kind === "assert" || kind === "deadlock";
}

export function failsSomewhere({ failing }: CheckReport): boolean {
  return failing.length > 0;
}

/** Whether a row says just what its protocol does, at every size. Only that can have a certificate. */
export function isProvable({ kind, unclaimed, checked_upto, repeats }: CheckReport): boolean {
  return kind !== "fair" && unclaimed.length === 0 && (checked_upto === null || repeats !== null);
}

/** What fails comes first, and `range` before all. A `.fair` stays under its `leads to`. */
export function inOrder(reports: readonly CheckReport[]): CheckReport[] {
  const rank = (report: CheckReport): number => {
    const family = reports.filter(({ name }) => parentOf(name) === parentOf(report.name));
    const isFailing = family.some(failsSomewhere);
    if (isFailing && report.kind === "range") return 0;
    // Of what fails, a bad moment is quicker to see than a deadlock, and that than an endless wait.
    if (isFailing)
      return ["avoid", "assert"].includes(report.kind) ? 1 : report.kind === "deadlock" ? 2 : 3;
    return report.kind === "deadlock" ? 5 : isBuiltIn(report) ? 6 : 4;
  };
  return reports.toSorted((a, b) => rank(a) - rank(b));
}

/** The check to show until the user chooses one. Starvation comes after any other failure. */
export function mostTellingCheck(reports: readonly CheckReport[]): CheckReport | undefined {
  const ordered = inOrder(reports);
  const failing = ordered.filter(failsSomewhere);
  return failing.find(({ kind }) => kind !== "fair") ?? failing[0] ?? ordered[0];
}

/** Its least failing size. If none is known, enough processes to compete. */
export function mostTellingSizeOf(report: CheckReport): number {
  const holding = [3, 2].find((size) => standingOf(report, size) === "holds");
  return report.failing[0]?.[0] ?? holding ?? 1;
}

/** One size, or the sizes from `first` to `last` that are left out. */
export interface Column {
  readonly kind: "size" | "gap";
  readonly first: number;
  readonly last: number | null;
}

const alwaysShown = [1, 2, 3, 4, 5, 6];

/** The columns that all the strips share. But for a period, no check changes within a gap. */
export function columnsOf(reports: readonly CheckReport[], selected: number): Column[] {
  const ends = reports.flatMap(({ holding, failing, unclaimed, repeats }) => {
    const settled = repeats ? repeats.from + repeats.period : Infinity;
    const all = [holding, failing, unclaimed].flat(2);
    return all.filter((size): size is number => size !== null && size <= settled);
  });
  const sizes = [...new Set([...alwaysShown, ...ends, selected])].sort((a, b) => a - b);
  const columns: Column[] = [];
  let next = 1;
  for (const size of sizes.filter((size) => size > 0)) {
    const kind = size === next + 1 ? "size" : "gap";
    if (size > next) columns.push({ kind, first: next, last: size - 1 });
    columns.push({ kind: "size", first: size, last: size });
    next = size + 1;
  }
  return [...columns, { kind: "gap", first: next, last: null }];
}

export function standingIn(report: CheckReport, { kind, first, last }: Column): Standing {
  const { repeats } = report;
  const meetsPeriod = kind === "gap" && repeats !== null && (last ?? Infinity) >= repeats.from;
  return meetsPeriod ? "mixed" : standingOf(report, first);
}

/** The last size that every check knows about, unless they all know about every size. */
export function checkedUpto(reports: readonly CheckReport[]): number | null {
  const open = reports.flatMap(({ checked_upto, repeats }) =>
    repeats ? [] : (checked_upto ?? []),
  );
  return open.length > 0 ? Math.min(...open) : null;
}
