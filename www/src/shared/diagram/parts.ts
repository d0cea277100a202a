// The parts of a drawing, found by name: what can be lit, selected and spoken.

import type { Arrow, Drawing, DrawnLocation, Point } from "../../generated/cutoff";
import { Seating } from "./seats";
import { measure } from "./shapes";

/** A location's name, or an arrow's ends with a space between them. No name has a space. */
export type PartKey = string;

export interface LocationPart {
  readonly key: PartKey;
  readonly location: DrawnLocation;
}

export interface ArrowPart {
  readonly key: PartKey;
  readonly arrow: Arrow;
}

export type Part = LocationPart | ArrowPart;

export function arrowKey(from: string, to: string): PartKey {
  return `${from} ${to}`;
}

export function idleKey(location: string): PartKey {
  return `${location} ${location} idle`;
}

export function isIdle(arrow: Arrow): boolean {
  return arrow.rules.length === 0;
}

export class Parts {
  /** Each location, followed by the arrows that leave it. */
  readonly inOrder: readonly Part[];
  private readonly byKey: ReadonlyMap<PartKey, Part>;
  private readonly seatings = new Map<string, Seating>();
  private crowded: Set<string> | undefined;

  constructor(readonly drawing: Drawing) {
    const groups = new Map<string, Part[]>(
      drawing.locations.map((location) => [location.name, [{ key: location.name, location }]]),
    );
    for (const arrow of drawing.arrows) {
      const key = isIdle(arrow) ? idleKey(arrow.from) : arrowKey(arrow.from, arrow.to);
      groups.get(arrow.from)?.push({ key, arrow });
    }
    this.inOrder = [...groups.values()].flat();
    this.byKey = new Map(this.inOrder.map((part) => [part.key, part]));
  }

  /** Whether it has too many parts to give each its own elements. */
  get isLarge(): boolean {
    return this.inOrder.length > 1200;
  }

  get(key: PartKey | null): Part | undefined {
    return key === null ? undefined : this.byKey.get(key);
  }

  location(key: PartKey | null): DrawnLocation | undefined {
    const part = this.get(key);
    return part && "location" in part ? part.location : undefined;
  }

  arrow(key: PartKey | null): Arrow | undefined {
    const part = this.get(key);
    return part && "arrow" in part ? part.arrow : undefined;
  }

  /** The arrow that a step takes, which may be an idle read's. */
  keyOf({ from, to }: { from: string; to: string }): PartKey {
    const key = arrowKey(from, to);
    return this.get(key) || from !== to ? key : idleKey(from);
  }

  seating(location: DrawnLocation): Seating {
    const seating = this.seatings.get(location.name) ?? new Seating(location, this.drawing);
    this.seatings.set(location.name, seating);
    return seating;
  }

  /** Whether the drawing has leaders, and no arrows lead here from where the others start. */
  isForLeaders(name: string): boolean {
    if (!this.crowded) {
      const { locations, arrows } = this.drawing;
      const hasLeaders = locations.some(({ leaders }) => leaders > 0);
      const leaving = Map.groupBy(arrows, ({ from }) => from);
      this.crowded = new Set(
        locations.filter((it) => it.start || !hasLeaders).map((it) => it.name),
      );
      for (const from of this.crowded) {
        for (const { to } of leaving.get(from) ?? []) this.crowded.add(to);
      }
    }
    return !this.crowded.has(name);
  }
}

/** The point to look at. */
export function spotOf(part: Part): Point {
  if ("location" in part) return part.location.centre;
  const { label, branch, path } = part.arrow;
  return label?.bounds ?? measure(branch?.path ?? path).at(0.5);
}

/** What a screen reader says. */
export function spoken(part: Part): string {
  if ("location" in part) {
    const { name, start, leaders, target, counted } = part.location;
    const roles = [
      start && "start",
      leaders > 0 && (leaders === 1 ? "a leader starts here" : `${leaders} leaders start here`),
      target && "target",
      counted && "counted by the target",
    ];
    return [`Location ${name}`, ...roles.filter(Boolean)].join(", ");
  }
  const { from, to, text } = part.arrow;
  if (isIdle(part.arrow)) return `${from} idles on ${text}`;
  // A comma between two rules would sound like the space inside one.
  return `${from} to ${to}: ${text.replaceAll("), ", ") or ")}`;
}

/** The key of the part that an event happened on. */
export function keyAt(target: EventTarget | null): PartKey | null {
  return (
    (target instanceof Element && target.closest("[data-part]")?.getAttribute("data-part")) || null
  );
}
