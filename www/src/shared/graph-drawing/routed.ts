// The layout of a small graph, in the manner of a figure in a paper. Each edge is a straight line,
// or the gentlest arc that clears the nodes, and its label goes where there is most room.

import { inColumns } from "./columns";
import { arc, type Curve, distance, isInside, loops, pointAt, sampled } from "./curves";
import {
  arrowLength,
  type Box,
  type Layout,
  type Point,
  type Route,
  type Size,
  type Sketch,
} from "./model";

/** How far the middle of an edge may stand off the straight line, to its left or its right. */
const bends = [0, 7, 14, 22, 32, 44, 58, 76, 100, 130].flatMap((bend) => [bend, -bend]).slice(1);
/** How far along its edge a label may stand, the best first. */
const labelStops = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8];

export function routed(sketch: Sketch): Layout {
  const { nodes, edges } = sketch;
  const labelRoom = Math.max(0, ...edges.map(({ label }) => label.width));
  const hasLoops = edges.some(({ from, to }) => from === to);
  const spacing = {
    rows: hasLoops ? 52 : 30,
    columns: sketch.isTurned ? 40 : Math.max(60, 44 + labelRoom),
    flushLeft: false,
  };
  const boxes = inColumns(sketch, spacing);

  const choices = edges.map(({ from, to }): Curve[] => {
    const [start, end] = [boxes[from], boxes[to]] as [Box, Box];
    if (from === to) return loops(start);
    const aim = nodes[to]?.last ? { x: end.x, y: start.y } : end;
    // Two edges that go opposite ways both keep to their right.
    const isPaired = edges.some((other) => other.from === to && other.to === from);
    const order = isPaired ? bends.slice(1) : bends;
    return order.map((bend) => arc(start, end, aim, bend));
  });
  const curves = chooseCurves(choices, boxes, sketch);

  const lines = curves.map(sampled);
  const taken = [...boxes];
  const routes = curves.map((curve, place): Route => {
    const label = placeLabel(curve, edges[place]?.label as Size, lines, taken);
    taken.push(label);
    return { ...withArrow(curve), label, faint: false };
  });
  return { boxes, routes };
}

function cheapest<Item>(items: readonly Item[], cost: (item: Item, place: number) => number): Item {
  const costs = items.map(cost);
  return items[costs.indexOf(Math.min(...costs))] as Item;
}

/** Each edge starts with its first choice, and then twice picks the best given all the others. */
function chooseCurves(
  choices: readonly Curve[][],
  boxes: readonly Box[],
  { edges }: Sketch,
): Curve[] {
  const chosen = choices.map((curves) => curves[0] as Curve);
  const lines = chosen.map(sampled);
  for (const [place, { from, to }] of [...edges.entries(), ...edges.entries()]) {
    const obstacles = boxes.filter((_, node) => node !== from && node !== to);
    const others = lines.filter((_, other) => other !== place).flat();
    const best = cheapest(choices[place] ?? [], (curve, rank) => {
      const line = sampled(curve);
      const blocked = line.filter((point) => obstacles.some((box) => isInside(point, box, 6)));
      const crowded = line.filter((point) => others.some((other) => distance(point, other) < 5));
      return 30 * blocked.length + 2 * crowded.length + 0.7 * rank;
    });
    [chosen[place], lines[place]] = [best, sampled(best)];
  }
  return chosen;
}

function placeLabel(
  curve: Curve,
  size: Size,
  lines: readonly Point[][],
  taken: readonly Box[],
): Box {
  const spots = labelStops.flatMap((along) => {
    const [here, ahead] = [pointAt(curve, along), pointAt(curve, along + 0.01)];
    const length = distance(here, ahead) || 1;
    const normal = { x: (ahead.y - here.y) / length, y: (here.x - ahead.x) / length };
    // So far that the label's nearest corner just clears the line.
    const off = (Math.abs(normal.x) * size.width + Math.abs(normal.y) * size.height) / 2 + 1;
    const sides = normal.y <= 0 ? [off, -off] : [-off, off];
    return sides.map(
      (side): Box => ({ x: here.x + side * normal.x, y: here.y + side * normal.y, ...size }),
    );
  });
  const points = lines.flat();
  return cheapest(spots, (spot, rank) => {
    const grown = (box: Box): Box => ({
      ...box,
      width: box.width + size.width,
      height: box.height + size.height,
    });
    const covered = taken.filter((box) => isInside(spot, grown(box), 1));
    const crossed = points.filter((point) => isInside(point, spot, 0));
    return 20 * covered.length + 2 * crossed.length + 0.2 * rank;
  });
}

/** Ends the curve short, so that the arrowhead can take its place. */
function withArrow([start, first, second, tip]: Curve): Pick<Route, "curve" | "tip"> {
  const share = Math.min(1, arrowLength / (distance(second, tip) || 1));
  const stop = { x: tip.x + share * (second.x - tip.x), y: tip.y + share * (second.y - tip.y) };
  return { curve: [start, first, second, stop], tip };
}
