// The part of the drawing where a run is happening.

import { computed, type ReadonlySignal } from "@preact/signals";
import type { Parts } from "../../shared/diagram/parts";
import { radius } from "../../shared/diagram/shapes";
import type { Box, Focus } from "../../shared/pan-zoom/viewport";
import { isPresenting, screen } from "../../state/panes";
import { latestStep, tokens } from "../../state/stage";

/** The scales at which labels have 9 pixels, and 12. */
export const [readable, readableFromAfar] = [0.65, 0.86];
/** Room for tokens and loops around a location. */
const margin = 26;

/** A room must be able to read the diagram at all times, and one reader while a run is under way. */
export function following(parts: Parts): ReadonlySignal<Focus | undefined> {
  return computed(() => {
    const step = latestStep(tokens.value);
    if (!step && !isPresenting.value) return undefined;
    const { locations } = parts.drawing;
    const first = locations.find(({ start }) => start) ?? locations.find(({ leaders }) => leaders);
    const start = first?.name;
    const [from, core] = [step?.from ?? start, step?.to ?? start].map((name) =>
      around(parts, name),
    );
    if (!from || !core) return undefined;
    const label = step && parts.arrow(parts.keyOf(step))?.label?.bounds;
    return {
      box: holding([from, core, label ?? core]),
      core,
      leastScale: isPresenting.value ? readableFromAfar : readable,
      closeScale: readableFromAfar * Math.max(1, Math.sqrt(screen.value.rem / 16)),
    };
  });
}

function around(parts: Parts, name: string | undefined): Box | undefined {
  const location = parts.location(name ?? null);
  if (!location) return undefined;
  const [width, height] = [location.width + 2 * margin, 2 * (radius + margin)];
  return { x: location.centre.x - width / 2, y: location.centre.y - height / 2, width, height };
}

function holding(boxes: readonly Box[]): Box {
  const x = Math.min(...boxes.map((box) => box.x));
  const y = Math.min(...boxes.map((box) => box.y));
  const width = Math.max(...boxes.map((box) => box.x + box.width)) - x;
  const height = Math.max(...boxes.map((box) => box.y + box.height)) - y;
  return { x, y, width, height };
}
