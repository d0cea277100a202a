// Drawing with the keyboard, while the list of locations and arrows has the focus.

import { shortcutKey } from "../../../base/ui/keys";
import type { DrawnLocation, Point } from "../../../generated/cutoff";
import { type Parts, spotOf } from "../../../shared/diagram/parts";
import type { Viewport } from "../../../shared/pan-zoom/viewport";
import { redo, undo } from "../../../state/editor/api";
import {
  addLocation,
  apply,
  fieldWanted,
  freeSpot,
  isPointedAt,
  newRule,
  remove,
  select,
  selected,
  toggleLeader,
} from "./state";

export const keysHelp =
  "The arrow keys select. Enter edits, Delete deletes, and Shift with an arrow key moves a location. " +
  "N adds a location, R a rule from the selected one, S makes it the start, T a target, and L starts a leader there.";

const stepLength = 20;
const directions: Record<string, Point> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

export function onPartsKey(event: KeyboardEvent, parts: Parts, viewport: Viewport): void {
  const isLetter = /^\p{L}$/u.test(event.key) && !event.ctrlKey && !event.metaKey;
  if (isLetter && isPointedAt.peek()) {
    // The field has the focus before the key is typed, and so gets it.
    const field = document.querySelector<HTMLInputElement>(".diagram-form input");
    field?.focus();
    field?.select();
    return;
  }
  const action =
    event.ctrlKey || event.metaKey ? historyAction(event) : plainAction(event, parts, viewport);
  if (!action || event.altKey) return;
  event.preventDefault();
  viewport.hold();
  action();
}

type Action = (() => void) | undefined;

function historyAction(event: KeyboardEvent): Action {
  const key = shortcutKey(event);
  if (key === "z") return event.shiftKey ? redo : undo;
  return key === "y" ? redo : undefined;
}

function plainAction(event: KeyboardEvent, parts: Parts, viewport: Viewport): Action {
  const { key, shiftKey } = event;
  const part = parts.get(selected.peek());
  const location = parts.location(selected.peek());
  const direction = directions[key];
  const goTo = (position: number): void => {
    const next = parts.inOrder.at(position % parts.inOrder.length);
    select(next?.key ?? null);
    if (next) viewport.reveal(spotOf(next), parts.isLarge ? 0.6 : 0);
  };
  if (direction && shiftKey) return location && (() => nudge(location, direction));
  if (direction)
    return () => goTo(part ? parts.inOrder.indexOf(part) + direction.x + direction.y : 0);

  const anywhere: Record<string, Action> = {
    home: () => goTo(0),
    end: () => goTo(-1),
    n: () => addLocation(freeSpot(parts, part ? spotOf(part) : viewport.centre())),
  };
  const onPart: Record<string, Action> | undefined = part && {
    escape: () => select(null),
    enter: () => (fieldWanted.value = part.key),
    delete: () => remove(parts, part.key),
    backspace: () => remove(parts, part.key),
  };
  const onLocation: Record<string, Action> | undefined = location && {
    r: () => (newRule.value = { from: location.name, to: "", at: null }),
    s: () => apply({ kind: "set_start", name: location.name }),
    t: () => apply({ kind: "set_target", name: location.name, target: !location.target }),
    l: () => toggleLeader(location),
  };
  return { ...anywhere, ...onPart, ...onLocation }[shortcutKey(event)];
}

/** A held key repeats faster than the drawing follows, so each move starts from the last one's goal. */
let lastMove: { name: string; to: Point; time: number } | undefined;

function nudge({ name, centre }: DrawnLocation, direction: Point): void {
  const time = performance.now();
  const from = lastMove?.name === name && time - lastMove.time < 1000 ? lastMove.to : centre;
  const to = { x: from.x + direction.x * stepLength, y: from.y + direction.y * stepLength };
  lastMove = { name, to, time };
  apply({ kind: "move_location", name, to: [to.x, to.y] });
}
