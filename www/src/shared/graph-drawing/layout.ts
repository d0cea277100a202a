// Lays a graph out from left to right, or from the top down where that shows it much larger.

import { boundsOf } from "./geometry";
import type { Layout, Point, Size, Sketch } from "./model";
import { routed } from "./routed";
import { skeleton } from "./skeleton";

/** With more edges than this between different nodes, routing them all gives a tangle. */
const mostRouted = 36;
/** The room of a tab on a projector, and the scale at which nodes are easy to read there. */
const usualFrame: Size = { width: 740, height: 340 };
const easyScale = 0.6;
const leastGain = 1.2;

export function layOut(sketch: Sketch): Layout {
  const isSmall = sketch.edges.filter(({ from, to }) => from !== to).length <= mostRouted;
  const method = isSmall ? routed : skeleton;
  // The skeleton is quick, and about as large.
  const across = scaleOf(skeleton(sketch));
  const down = scaleOf(mirrored(skeleton(turned(sketch))));
  const isTurned = across < easyScale && down > leastGain * across;
  return isTurned ? mirrored(method(turned(sketch))) : method(sketch);
}

function scaleOf(layout: Layout): number {
  const { width, height } = boundsOf(layout);
  return Math.min(usualFrame.width / width, usualFrame.height / height);
}

const onItsSide = ({ width, height }: Size): Size => ({ width: height, height: width });
const swapped = ({ x, y }: Point): Point => ({ x: y, y: x });

/** Nodes are wide, so each row is closed up and centred. */
function turned({ nodes, edges }: Sketch): Sketch {
  const rows = Map.groupBy(nodes, ({ layer }) => layer);
  const closedUp = ({ layer, offset }: Sketch["nodes"][number]): number => {
    const row = rows.get(layer) ?? [];
    return row.filter((other) => other.offset < offset).length - (row.length - 1) / 2;
  };
  return {
    isTurned: true,
    nodes: nodes.map((node) => ({ ...node, ...onItsSide(node), offset: closedUp(node) })),
    edges: edges.map((edge) => ({ ...edge, label: onItsSide(edge.label) })),
  };
}

/** Its mirror image in the diagonal, in which the boxes of a `turned` sketch stand upright again. */
function mirrored({ boxes, routes }: Layout): Layout {
  return {
    boxes: boxes.map((box) => ({ ...swapped(box), ...onItsSide(box) })),
    routes: routes.map(({ curve, tip, label, faint }) => ({
      curve: curve.map(swapped),
      tip: swapped(tip),
      label: swapped(label),
      faint,
    })),
  };
}
