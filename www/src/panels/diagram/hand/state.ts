// Drawing by hand: what is selected or half drawn, and how an edit reaches the text.

import { batch, signal } from "@preact/signals";
import type {
  Drawing,
  DrawnLocation,
  Edit,
  Generator,
  Point,
  TextChange,
} from "../../../generated/cutoff";
import type { PartKey, Parts } from "../../../shared/diagram/parts";
import { distance } from "../../../shared/diagram/shapes";
import { openWork } from "../../../state/documents/open";
import { editText } from "../../../state/editor/api";
import { parameters } from "../../../state/editor/parameters";
import { documentName, text } from "../../../state/store";
import { callJob, JobError } from "../../../workers/call";

export const selected = signal<PartKey | null>(null);

/** A rule that still needs its label. With `at`, it leads to a new location there. */
export interface NewRule {
  readonly from: string;
  readonly to: string;
  readonly at: Point | null;
}
export const newRule = signal<NewRule | null>(null);

/** Whether the form for the registers, the target and the objective is open. */
export const isDeclaring = signal(false);

/** A location, or the tip of a new arrow from it, that follows the pointer. */
export const dragged = signal<{ kind: "location" | "arrow"; name: string; at: Point } | null>(null);
/** The drawing as it will be if the dragged location is let go. */
export const preview = signal<Drawing | null>(null);

/** Why the last edit was not made. */
export type Obstacle =
  | { message: string }
  /** A loop or a parameter makes its subject. `goOn` opens a flat copy with the edit made. */
  | { generator: Generator; goOn: (() => void) | null };
export const obstacle = signal<Obstacle | null>(null);
// It speaks of the text as it was, with the values that the parameters had.
text.subscribe(() => {
  obstacle.value = null;
});

/** A name for a new location, which no other has at any value of the parameters. */
export const freshName = signal("q1");

/** The part whose field gets the focus as soon as it is shown. */
export const fieldWanted = signal<PartKey | null>(null);

/** Whether the selection was made with a pointer. Letters are then meant for its field. */
export const isPointedAt = signal(false);

export function select(key: PartKey | null): void {
  batch(() => {
    isPointedAt.value = false;
    selected.value = key;
    newRule.value = null;
    isDeclaring.value = false;
    obstacle.value = null;
  });
}

export function reset(): void {
  select(null);
  preview.value = null;
}

let lastEdit: Promise<unknown> = Promise.resolve();
/** The edits that are asked for and not yet made, as JSON. A repeated press asks for one again. */
const pending = new Set<string>();

/** Makes `edit` after those before it, as one step of the editor's history, and then calls `onDone`. */
export function apply(edit: Edit, onDone?: () => void): void {
  const key = JSON.stringify(edit);
  if (pending.has(key)) return;
  pending.add(key);
  lastEdit = lastEdit
    .then(() => make(edit, onDone))
    .catch(stopAt)
    .finally(() => pending.delete(key));
}

async function make(edit: Edit, onDone?: () => void): Promise<void> {
  const basis = text.peek();
  const edited = await callJob("diagramEdit", { source: { text: basis }, edit });
  if (basis !== text.peek()) return stop({ message: "The text changed meanwhile. Try again." });
  if ("generated" in edited) {
    const { by, copy } = edited.generated;
    return stop({ generator: by, goOn: copy === null ? null : () => openCopy(copy, onDone) });
  }
  if (edited.changes.length === 0) preview.value = null;
  else editText(edited.changes.map(inEditor), basis);
  obstacle.value = null;
  onDone?.();
}

/** Goes on in a flat copy of the protocol as it is. */
export function flatten(onDone?: () => void): void {
  const basis = text.peek();
  const open = (flat: string): void => {
    if (basis === text.peek()) openCopy(flat, onDone);
  };
  void callJob("diagramFlatText", { source: { text: basis } }).then(open, stopAt);
}

/** Opens `flat` as a document of its own, so that the text with its loops and sliders is kept. */
function openCopy(flat: string, onDone?: () => void): void {
  const original = documentName.peek();
  const values = parameters.peek().map(({ name, value }) => `, ${name} = ${value}`);
  openWork(`// A flat copy of ${original}${values.join("")}.\n${flat}`, `${original}-flat`);
  // An opening clears the selection when it is first drawn.
  if (onDone) requestAnimationFrame(() => setTimeout(onDone));
}

function stopAt(error: unknown): void {
  stop({ message: error instanceof JobError ? error.message : String(error) });
}

function stop(found: Obstacle): void {
  obstacle.value = found;
  preview.value = null;
}

function inEditor({ span_utf16: [from, to], insert }: TextChange): {
  from: number;
  to: number;
  insert: string;
} {
  return { from, to, insert };
}

export function toggleLeader({ name, leaders }: DrawnLocation): void {
  apply({ kind: "set_leader", name, leader: leaders === 0 });
}

export function remove(parts: Parts, key: PartKey, onDone?: () => void): void {
  const arrow = parts.arrow(key);
  if (arrow?.rules.length === 0) return;
  const edit: Edit = arrow
    ? { kind: "delete_arrow", from: arrow.from, to: arrow.to }
    : { kind: "delete_location", name: key };
  apply(edit, () => {
    select(null);
    onDone?.();
  });
}

/** Adds a location, and offers to name it. */
export function addLocation(at: Point): void {
  const name = freshName.peek();
  apply({ kind: "add_location", name, at: [at.x, at.y] }, () => {
    select(name);
    fieldWanted.value = name;
  });
}

/** The nearest point of the grid, or of a row or a column of locations if one is close. */
export function snapped(parts: Parts, point: Point, moving?: string): Point {
  const others = parts.drawing.locations.filter(({ name }) => name !== moving);
  const snap = (axis: "x" | "y"): number =>
    others.find(({ centre }) => Math.abs(centre[axis] - point[axis]) < 8)?.centre[axis] ??
    Math.round(point[axis] / 10) * 10;
  return { x: snap("x"), y: snap("y") };
}

/** A spot close to `near` with no location on it. */
export function freeSpot(parts: Parts, near: Point): Point {
  const around = [
    [0, 1],
    [1, 0],
    [0, -1],
    [1, 1],
    [-1, 1],
    [-1, 0],
  ] as const;
  for (let reach = 100; ; reach += 100) {
    for (const [right, down] of around) {
      const spot = snapped(parts, { x: near.x + right * reach, y: near.y + down * reach });
      const isClear = parts.drawing.locations.every(
        ({ centre, width }) => distance(centre, spot) > 50 + width / 2,
      );
      if (isClear) return spot;
    }
  }
}

/** Gives the keyboard back to the drawing. */
export function focusDrawing(): void {
  document.querySelector<SVGElement>(".diagram-parts")?.focus({ preventScroll: true });
}
