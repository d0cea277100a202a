// A token for each process beside its line, over the editor or over the listing.

import type { JSX } from "preact";
import { compileTask } from "../../state/programs/selection";
import { entryFor, tokens } from "../../state/stage";
import { type Actor, canStep, type Scene, shownLine } from "./scene";

/** Up to so many processes each keep a lane of their own. More share the lanes, line by line. */
const mostLanes = 6;

/** Where a line is drawn, in pixels. A token stands in its first `row` pixels. */
export type Locate = (line: number) => { top: number; height: number; row: number } | undefined;

export function lanesFor(shown: Scene | null): number {
  return shown ? Math.min(shown.actors.length, mostLanes) : 2;
}

export function colourOf({ number }: Actor): { "--own": string } {
  return { "--own": `var(--series-${(number % 8) + 1})` };
}

/** A token that stands for a process in a sentence or a table. */
export function Badge({ actor }: { actor: Actor }): JSX.Element {
  return (
    <span class="process" style={colourOf(actor)} data-starved={actor.isStarved} aria-hidden="true">
      {actor.label}
    </span>
  );
}

export function Tokens({ shown, locate }: { shown: Scene; locate: Locate }): JSX.Element {
  const { actors, origin, faultLine } = shown;
  const laneOf = (actor: Actor): number => {
    const { number } = actor;
    if (actors.length <= mostLanes) return number;
    const together = actors.filter((other) => shownLine(other) === shownLine(actor));
    const rank = together.findIndex((other) => other.number === number);
    return rank * Math.min(1, (mostLanes - 1) / Math.max(1, together.length - 1));
  };
  const marked = faultLine ?? shownLine(origin);
  const band = marked === null ? undefined : locate(marked);
  return (
    <>
      {band && (
        <div
          class="line-band"
          data-fault={faultLine !== undefined}
          style={{ top: `${band.top}px`, height: `${band.height}px` }}
        />
      )}
      {actors.map((actor) => {
        const line = shownLine(actor);
        const place = line === null ? undefined : locate(line);
        if (!place) return null;
        const isFree = canStep(shown, actor.number);
        const label = `${actor.name}, ${whereabouts(actor, isFree)}`;
        return (
          <button
            key={actor.number}
            type="button"
            class="process token"
            style={{
              ...colourOf(actor),
              "--lane": laneOf(actor),
              top: `${place.top + place.row / 2}px`,
            }}
            data-waiting={!isFree}
            data-asleep={actor.asleep_in !== null}
            data-starved={actor.isStarved}
            aria-label={label}
            aria-disabled={!isFree || !shown.isReady}
            title={isFree ? `${label}. Press to let it step` : label}
            onClick={() => shown.take(actor.number)}
          >
            {actor.label}
          </button>
        );
      })}
    </>
  );
}

function whereabouts(actor: Actor, isFree: boolean): string {
  const { asleep_in, isStarved } = actor;
  const doing = asleep_in !== null ? `asleep in ${asleep_in} ` : isFree ? "" : "waiting ";
  return `${isStarved ? "starved, " : ""}${doing}at line ${shownLine(actor)}`;
}

/** A run of the check's protocol, in another tab, knows only how many processes are at each line. */
export function Counts({ locate }: { locate: Locate }): JSX.Element {
  const { locations = [], location_lines = [] } = compileTask.state.value.value ?? {};
  const counts = new Map<number, number>();
  for (const [place, name] of locations.entries()) {
    const [line, count] = [location_lines[place], entryFor(tokens.value?.counts, name)];
    if (line && count) counts.set(line, (counts.get(line) ?? 0) + count);
  }
  return (
    <>
      {[...counts].map(([line, count]) => {
        const place = locate(line);
        if (!place) return null;
        const top = `${place.top + place.row / 2}px`;
        return (
          <span key={line} class="process token token-count" style={{ top }}>
            ×{count}
          </span>
        );
      })}
    </>
  );
}
