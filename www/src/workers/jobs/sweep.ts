import * as wasm from "../../generated/cutoff";
import type { Reporter } from "./reporter";

interface Input {
  source: wasm.Source;
  parameter: string;
  values: number[];
  /** For a program, the check to decide. */
  check?: string | undefined;
}

export interface Sweep {
  parameter: string;
  points: wasm.SweepPoint[];
}

/** The milliseconds that the page gets between two partial results, when points come fast. */
const breath = 50;

/** Ends at the first value that reaches a limit, as a larger one is unlikely to fit. */
export function sweep({ source, parameter, values, check }: Input, report: Reporter<Sweep>): Sweep {
  const result: Sweep = { parameter, points: [] };
  let sent = { count: 0, time: 0 };
  const send = (): void => {
    if (sent.count === result.points.length) return;
    report.partial(result);
    sent = { count: result.points.length, time: performance.now() };
  };
  const onProgress = (progress: wasm.Progress): void => {
    send();
    const phase = `${parameter} = ${values[result.points.length]}: ${progress.phase}`;
    report.limits.onProgress({ ...progress, phase });
  };

  for (const value of values) {
    const limits = { ...report.limits, onProgress };
    const point =
      check === undefined
        ? wasm.sweepPoint(source, parameter, value, {}, limits)
        : wasm.sweepProgramPoint(source, parameter, value, { check }, limits);
    result.points.push(point);
    if (point.verdict?.stopped || point.error?.kind === "limit") break;
    if (performance.now() - sent.time > breath) send();
  }
  return result;
}

export interface SweepRow {
  value: number;
  /** One for each example. */
  cutoffs: (wasm.Cutoff | null)[];
}

/** Sweeps several examples of the gallery over a parameter that they all have. */
export function sweepExamples(
  { examples, parameter, values }: Omit<Input, "source"> & { examples: string[] },
  report: Reporter<SweepRow[]>,
): SweepRow[] {
  const gallery = wasm.gallery();
  const texts = examples.map((name) => gallery.find((it) => it.name === name)?.text ?? "");
  const rows: SweepRow[] = [];
  for (const value of values) {
    const points = texts.map((text) =>
      wasm.sweepPoint({ text }, parameter, value, {}, report.limits),
    );
    rows.push({ value, cutoffs: points.map(({ verdict }) => verdict?.cutoff ?? null) });
    report.partial(rows);
  }
  return rows;
}
