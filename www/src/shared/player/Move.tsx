// Steps and configurations, typeset.

import { Fragment, type JSX } from "preact";
import { formatCount, Name } from "../../base/ui";
import type { Counts, RunMove, RunReport } from "../../generated/cutoff";

const mostLocations = 12;

/** Writes `q0 → q1 R(0)`. The label is the core's, and is only coloured here. */
export function Arrow(props: { from: string; to: string; label: string }): JSX.Element {
  return (
    <span class="move">
      <span class="move-ends">
        <Name name={props.from} /> → <Name name={props.to} />
      </span>
      {props.label.split(/ (?=[RW]\()/).map((part, index) => (
        <Fragment key={index}>
          {" "}
          <code class={part.startsWith("W") ? "move-write" : "move-read"}>{part}</code>
        </Fragment>
      ))}
    </span>
  );
}

export function Move({ move: { step, copycat, leader } }: { move: RunMove }): JSX.Element {
  return (
    <>
      <Arrow from={step.from} to={step.to} label={step.action} />
      {leader !== undefined && (
        <>
          {" "}
          <span class="move-copycat">◆ leader</span>
        </>
      )}
      {copycat !== null && (
        <>
          {" "}
          <span class="move-copycat">copycat{copycat > 1 && ` ${copycat}`}</span>
        </>
      )}
    </>
  );
}

/** About how many characters the longest move of `run` takes, with its marks. */
export function longestMove({ moves }: RunReport): number {
  const markLength = 9;
  const length = ({ step: { from, to, action }, copycat, leader }: RunMove): number =>
    `${from} → ${to} ${action}`.length + (leader !== undefined || copycat ? markLength : 0);
  return moves.reduce((most, move) => Math.max(most, length(move)), 0);
}

/** Writes `q0×2 q1`. */
export function Crowds({ counts }: { counts: Counts }): JSX.Element {
  const entries = Object.entries(counts);
  const shown = entries.length > mostLocations ? entries.slice(0, mostLocations - 1) : entries;
  return (
    <>
      {shown.map(([location, count]) => (
        <Fragment key={location}>
          <span class="crowd">
            <Name name={location} />
            {count > 1 && `×${formatCount(count)}`}
          </span>{" "}
        </Fragment>
      ))}
      {shown.length < entries.length && `and ${entries.length - shown.length} more locations`}
    </>
  );
}
