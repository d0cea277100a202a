// Drawing with a mouse, a pen or a finger.
//
// A drag from a location moves it, and a drag from its handle draws a rule. A finger moves only the
// selected location, so that it can still scroll the page.

import type { SVGAttributes } from "preact";
import type { Edit, Point } from "../../../generated/cutoff";
import { keyAt, type Parts } from "../../../shared/diagram/parts";
import { distance, radius } from "../../../shared/diagram/shapes";
import type { Viewport } from "../../../shared/pan-zoom/viewport";
import { showsIdleReads } from "../../../state/stage";
import { text } from "../../../state/store";
import { callJob } from "../../../workers/call";
import { hovered } from "./hover";
import {
  addLocation,
  apply,
  dragged,
  fieldWanted,
  freshName,
  isPointedAt,
  newRule,
  preview,
  select,
  selected,
  snapped,
} from "./state";

/** A press that moves fewer pixels than this is a click. */
const slack = 5;

/** The click that ends a drag selects nothing. */
let wasDrag = false;

export function gestures(parts: Parts, viewport: Viewport): SVGAttributes<SVGSVGElement> {
  return {
    onPointerDown(event) {
      wasDrag = false;
      const location = parts.location(keyAt(event.target));
      if (!location || event.button !== 0 || !event.isPrimary) return;
      const { name, centre } = location;
      if (isHandle(event.target)) follow(event, viewport, drawRule(parts, name));
      else if (event.pointerType !== "touch" || selected.peek() === name) {
        follow(event, viewport, move(parts, name, centre, viewport.pointed(event)));
      }
    },
    onClick(event) {
      if (wasDrag) return;
      const key = keyAt(event.target);
      const rule = newRule.peek();
      if (rule?.to === "" && key !== null && parts.location(key) && !isHandle(event.target)) {
        newRule.value = { ...rule, to: key };
        return;
      }
      select(key);
      isPointedAt.value = key !== null;
      if (key !== null && isHandle(event.target)) newRule.value = { from: key, to: "", at: null };
    },
    onDblClick(event) {
      const key = keyAt(event.target);
      viewport.hold();
      if (key === null) addLocation(snapped(parts, viewport.pointed(event)));
      else fieldWanted.value = key;
    },
    onPointerOver(event) {
      if (event.pointerType !== "touch" && !dragged.peek()) hovered.value = keyAt(event.target);
    },
    onPointerLeave() {
      hovered.value = null;
    },
  };
}

function isHandle(target: EventTarget | null): boolean {
  return target instanceof Element && target.closest(".diagram-handle") !== null;
}

interface Drag {
  onMove: (at: Point) => void;
  onDrop: (at: Point) => void;
}

/** Follows the pointer until it is let go. Escape gives up. */
function follow(press: PointerEvent, viewport: Viewport, drag: Drag): void {
  const listening = new AbortController();
  const options = { signal: listening.signal };
  const end = (): void => {
    listening.abort();
    viewport.isLocked = false;
    dragged.value = null;
  };
  const cancel = (): void => {
    end();
    preview.value = null;
  };
  const onMove = (event: PointerEvent): void => {
    wasDrag ||= Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) > slack;
    if (wasDrag && event.isPrimary) drag.onMove(viewport.pointed(event));
  };
  const onUp = (event: PointerEvent): void => {
    end();
    if (!wasDrag) return;
    viewport.hold();
    drag.onDrop(viewport.pointed(event));
  };
  viewport.isLocked = true;
  addEventListener("pointermove", onMove, options);
  addEventListener("pointerup", onUp, options);
  addEventListener("pointercancel", cancel, options);
  addEventListener("keydown", (event) => event.key === "Escape" && cancel(), options);
  // A touch keeps its first target even when that is drawn anew, and must not scroll the page.
  press.target?.addEventListener("touchmove", (event) => event.preventDefault(), {
    ...options,
    passive: false,
  });
}

function move(parts: Parts, name: string, centre: Point, grip: Point): Drag {
  const goal = ({ x, y }: Point): Point =>
    snapped(parts, { x: centre.x + x - grip.x, y: centre.y + y - grip.y }, name);
  const editTo = ({ x, y }: Point): Edit => ({ kind: "move_location", name, to: [x, y] });
  let isDrawing = false;

  /** Draws one preview at a time, until it has caught up with the pointer. */
  const showPreview = async (): Promise<void> => {
    let drawn: Point | undefined;
    isDrawing = true;
    for (
      let at = dragged.peek()?.at;
      at && (!drawn || distance(at, drawn) > 0);
      at = dragged.peek()?.at
    ) {
      const input = {
        source: { text: text.peek() },
        idleReads: showsIdleReads.peek(),
        edit: editTo(at),
      };
      // Dropping the location says what is wrong, if anything is.
      const drawing = await callJob("diagramPreview", input).catch(() => null);
      if (dragged.peek()) preview.value = drawing;
      drawn = at;
    }
    isDrawing = false;
  };
  return {
    onMove(at) {
      dragged.value = { kind: "location", name, at: goal(at) };
      if (!isDrawing && !parts.isLarge) void showPreview();
    },
    onDrop: (at) => apply(editTo(goal(at))),
  };
}

function drawRule(parts: Parts, from: string): Drag {
  const locationAt = (at: Point): string | undefined =>
    parts.drawing.locations.find(
      ({ centre, width }) =>
        Math.abs(at.x - centre.x) < width / 2 + 8 && Math.abs(at.y - centre.y) < radius + 8,
    )?.name;
  return {
    onMove(at) {
      dragged.value = { kind: "arrow", name: from, at };
      hovered.value = locationAt(at) ?? null;
    },
    onDrop(at) {
      const to = locationAt(at);
      select(from);
      newRule.value = {
        from,
        to: to ?? freshName.peek(),
        at: to === undefined ? snapped(parts, at) : null,
      };
    },
  };
}
