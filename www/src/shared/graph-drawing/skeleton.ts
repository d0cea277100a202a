// A layout that stays legible with many edges. One edge into each node, the last of a shortest path,
// is drawn in full. The others are faint, and pass under the nodes.

import { inColumns } from "./columns";
import {
  arrowLength,
  type Box,
  type Layout,
  type Point,
  type Route,
  type Size,
  type Sketch,
} from "./model";

export function skeleton(sketch: Sketch): Layout {
  const { nodes, edges } = sketch;
  const tree = new Set(nodes.flatMap(({ entry }) => entry ?? []));
  const depth = (node: number): number => nodes[node]?.layer ?? 0;
  const labelRoom = Math.max(0, ...[...tree].map((place) => edges[place]?.label.width ?? 0));
  // The room in which edges fan out before their labels. Taller columns need more.
  const fan = (30 + nodes.length / 3) / (sketch.isTurned ? 2.5 : 1);
  const columns = fan + labelRoom + 2 * arrowLength;
  const boxes = inColumns(sketch, { rows: 10, columns, flushLeft: true });

  const routes = edges.map(({ from, to, label }, place): Route => {
    const [start, end] = [boxes[from], boxes[to]] as [Box, Box];
    if (from === to) return loop(start);
    if (nodes[to]?.last)
      return { ...across(start, { ...end, y: start.y }), faint: !tree.has(place) };
    if (tree.has(place)) return branch(start, end, left(end).x - columns, fan, label);
    if (depth(to) > depth(from)) return across(start, end);
    if (depth(to) === depth(from)) return beside(start, end);
    const route = back(start, end);
    // The middle of a longer edge may lie under a node, so its label goes by its head.
    const isLong = depth(from) - depth(to) > 1;
    return isLong
      ? { ...route, label: moved(route.tip, label.width / 2 + 8, above(label)) }
      : route;
  });
  return { boxes, routes };
}

const left = (box: Box, down = 0): Point => ({ x: box.x - box.width / 2, y: box.y + down });
const right = (box: Box, down = 0): Point => ({ x: box.x + box.width / 2, y: box.y + down });
const above = (label: Size): number => -label.height / 2 - 1.25;
const moved = ({ x, y }: Point, dx: number, dy = 0): Point => ({ x: x + dx, y: y + dy });

/** Runs level to `turn`, bends to the height of its end, and runs level again under its label. */
function branch(start: Box, end: Box, turn: number, fan: number, size: Size): Route {
  const [from, tip] = [right(start), left(end)];
  const [bend, level] = [
    { x: turn, y: from.y },
    { x: turn + fan, y: tip.y },
  ];
  const stop = moved(tip, -arrowLength);
  const curve = [from, from, bend, bend, moved(bend, fan / 2), moved(level, -fan / 2), level];
  const label = moved(stop, -size.width / 2 - 3, above(size));
  return { curve: [...curve, level, stop, stop], tip, label, faint: false };
}

/** One faint curve, which leaves and arrives level. `out` and `into` are signed, as x is. */
function curved(from: Point, tip: Point, out: number, into: number): Route {
  const stop = moved(tip, Math.sign(into) * arrowLength);
  const curve = [from, moved(from, out), moved(stop, into), stop];
  const label = { x: (from.x + stop.x) / 2 + (3 / 8) * (out + into), y: (from.y + stop.y) / 2 };
  return { curve, tip, label, faint: true };
}

function across(start: Box, end: Box): Route {
  const reach = Math.min(90, (left(end).x - right(start).x) / 2);
  return curved(right(start, 4), left(end, 7), reach, -reach);
}

function back(start: Box, end: Box): Route {
  return curved(left(start, 7), right(end, -7), -60, 60);
}

function beside(start: Box, end: Box): Route {
  const towards = Math.sign(end.y - start.y);
  const reach = Math.min(70, (towards > 0 ? 18 : 30) + Math.abs(end.y - start.y) / 6);
  return curved(right(start, 7 * towards), right(end, -7 * towards), reach, reach);
}

function loop(box: Box): Route {
  return curved(right(box, -9), right(box, 9), 30, 24);
}
