// The sums that the protocol watches, each as a column that fills up to its bound.

import type { JSX } from "preact";
import type { RunFrame, RunReport, WatchReading } from "../generated/cutoff";
import { Badge, formatCount, Name } from "../ui";
import "./watches.css";

const mostShown = 60;
/** With more columns than this, each has room only for its first name. */
const mostSpelt = 8;

export function Watches({ run, frame }: { run: RunReport; frame: RunFrame }): JSX.Element | null {
  if (run.watches.length === 0) return null;
  const readings = frame.watches.slice(0, mostShown);
  const isDense = readings.length > mostSpelt;
  return (
    <section class="watches" aria-label="Watched counts">
      <p class="muted">
        <b>Watched counts:</b> processes in each group, under the bound that the text claims
        {run.watches.length > mostShown && ` (the first ${mostShown} of ${run.watches.length})`}{" "}
        {frame.watches.some(isExceeded) && <Badge tone="bad">A bound is exceeded</Badge>}
      </p>
      <div
        class="watch-columns"
        data-dense={isDense || undefined}
        tabIndex={isDense ? 0 : undefined}
      >
        {readings.map((reading, index) => (
          <Watch
            key={index}
            locations={run.watches[index] ?? []}
            size={run.size}
            {...{ reading, isDense }}
          />
        ))}
      </div>
    </section>
  );
}

function isExceeded({ count, bound }: WatchReading): boolean {
  return bound !== null && count > bound;
}

interface WatchProps {
  locations: readonly string[];
  reading: WatchReading;
  size: number;
  isDense: boolean;
}

function Watch({ locations, reading, size, isDense }: WatchProps): JSX.Element {
  const { count, bound } = reading;
  const [first = "", last = ""] = [locations[0], locations.at(-1)];
  const label = locations.length > 2 ? `${first} to ${last}` : locations.join(" and ");
  const sign = isExceeded(reading) ? ">" : "≤";
  const words = bound === null ? `${count}` : `${count} ${sign} ${bound}`;
  const share = (part: number): string => `${(100 * part) / size}%`;
  return (
    // biome-ignore lint/a11y/useSemanticElements: a <meter> has no upright form, and no mark for a bound
    <div
      class="watch"
      role="meter"
      aria-label={label}
      aria-valuemin={0}
      aria-valuemax={size}
      aria-valuenow={count}
      aria-valuetext={words}
      title={`${label}: ${words}`}
      data-exceeded={isExceeded(reading) || undefined}
    >
      <span class="watch-bar">
        {bound !== null && <span class="watch-bound" style={{ height: share(bound) }} />}
        <span class="watch-count" style={{ height: share(count) }} />
      </span>
      <span class="watch-reading">
        <b>{formatCount(count)}</b>
        {bound !== null && (
          <span>
            {sign}
            {!isDense && " "}
            {formatCount(bound)}
          </span>
        )}
      </span>
      <span class="watch-name">
        <Name name={first} />
        {locations.length > 1 && (locations.length > 2 || isDense ? "…" : ", ")}
        {locations.length > 1 && !isDense && <Name name={last} />}
      </span>
    </div>
  );
}
