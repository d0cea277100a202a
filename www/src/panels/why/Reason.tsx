// Why a run's end is lost: what the register can still hold, and where processes can still go.

import { Fragment, type JSX } from "preact";
import { useEffect } from "preact/hooks";
import { Name, plural } from "../../base/ui";
import type { Barrier, LostReason, RunReport } from "../../generated/cutoff";
import { vocabulary } from "../../generated/vocabulary";
import { Arrow } from "../../shared/player/Move";
import { Worded } from "../../shared/Worded";
import { lit } from "../../state/stage";
import { runPosition } from "../../state/store";
import { Streaks } from "./Streaks";
import { useShut } from "./useShut";

const mostBarriers = 2;
const mostRegisters = 4;

interface Props {
  run: RunReport;
  reason: LostReason;
  isLive: boolean;
}

export function Reason({ run, reason, isLive }: Props): JSX.Element {
  const { locations, barriers, trapped, shortage, stuck } = reason;
  const isExplained = shortage !== null || trapped.length > 0 || barriers.length > 0;
  // Until the end, these rules may still fire.
  useShut(isLive && runPosition.value >= run.length ? barriers : []);
  const more = reason.more_barriers + Math.max(0, barriers.length - mostBarriers);
  useEffect(() => () => (lit.value = null), []);
  return (
    <section
      class="why-note"
      aria-label="Why it is lost"
      onPointerEnter={() => (lit.value = { locations })}
      onPointerLeave={() => (lit.value = null)}
    >
      <p>
        <b>Why it is lost.</b>
        {stuck &&
          ` ${run.length === 0 ? "From the start" : "At the end"} it is stuck: nobody can move.`}
        {!stuck && run.no_return && " At the end it can only go round in circles."}{" "}
        {shortage ? <Worded text={shortage} /> : <Room run={run} reason={reason} />}
        {trapped.length > 0 && !shortage && (
          <>
            {" "}
            A process in <Streaks names={trapped} /> can never get to a target.
          </>
        )}
        {!isExplained && <Worded text={lastResort(run, reason)} />}
      </p>
      {barriers.length > 0 && (
        <ul>
          {barriers.slice(0, mostBarriers).map((barrier, index) => (
            <li key={index}>
              <Shut barrier={barrier} />
            </li>
          ))}
        </ul>
      )}
      {more > 0 && <p class="muted">{plural(more, "more rule is", "more rules are")} shut too.</p>}
    </section>
  );
}

/** For a loss that no rule and no lack of processes is to blame for. */
function lastResort({ objective }: RunReport, { unmet }: LostReason): string {
  if (unmet) return ` The target asks for \`${unmet}\`, which does not hold.`;
  return ` However it goes on, ${vocabulary[objective].lost.meaning}.`;
}

/** What can still occur. A list that leaves nothing out explains nothing, so it is not given. */
function Room({ run, reason }: Omit<Props, "isLive">): JSX.Element | null {
  const { registers = [], values_narrowed, locations_narrowed, locations, exact } = reason;
  const hasValues = values_narrowed || registers.some(({ narrowed }) => narrowed);
  if (!hasValues && !locations_narrowed) return null;
  return (
    <>
      From {run.length === 0 ? "the start" : "the end"} on, {hasValues && <Held reason={reason} />}
      {hasValues && locations_narrowed && ", and "}
      {locations_narrowed && (
        <>
          processes can be only in <Streaks names={locations} />
        </>
      )}
      .{!exact && " Some of these may never occur: there is too much to search."}
    </>
  );
}

/** Of many registers, those with the fewest values tell most. */
function Held({ reason: { values, registers = [] } }: { reason: LostReason }): JSX.Element {
  if (registers.length === 0) {
    return (
      <>
        the register can hold only <Streaks names={values} />
      </>
    );
  }
  const telling = registers
    .filter(({ narrowed }) => narrowed)
    .sort((a, b) => a.values.length - b.values.length);
  return (
    <>
      {telling.slice(0, mostRegisters).map(({ name, values }, index) => (
        <Fragment key={name}>
          {index > 0 && ", "}
          <Name name={name} /> {index === 0 && "can hold "}only <Streaks names={values} />
        </Fragment>
      ))}
    </>
  );
}

function Shut({ barrier }: { barrier: Barrier }): JSX.Element {
  return (
    <>
      <Arrow {...barrier} /> is shut:{" "}
      {barrier.guarded && !barrier.never_held
        ? "it is never enabled"
        : "what it reads is never there"}
      {!barrier.never_held && (
        <>
          {" "}
          while a process is in <Name name={barrier.from} />
        </>
      )}
      .
    </>
  );
}
