// Draws any directed graph of up to a few hundred nodes, with pan and zoom.

import type { JSX, SVGAttributes } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { Button, Notice } from "../../base/ui";
import { screen } from "../../state/panes";
import { PanZoom } from "../pan-zoom/PanZoom";
import { Viewport } from "../pan-zoom/viewport";
import { isInside } from "./curves";
import { boundsOf, centreWithin, nearest } from "./geometry";
import {
  type Box,
  type DrawnEdge,
  type DrawnNode,
  type Point,
  plainText,
  type Route,
} from "./model";
import { EdgeShape, NodeShape } from "./shapes";
import { type LaidOut, useLayout } from "./useLayout";
import "./graph-drawing.css";

export type { DrawnEdge, DrawnNode, Text } from "./model";

interface Props {
  /** The accessible name of the figure. */
  label: string;
  nodes: readonly DrawnNode[];
  /** Their ends must be among `nodes`. */
  edges: readonly DrawnEdge[];
  selected?: string | null;
  /** With it the nodes are buttons, and the arrow keys move among them. */
  onSelect?: (id: string) => void;
  /** The nodes of a path to bring forward, in order. */
  path?: readonly string[];
  /** The picture is fitted anew when this changes. By default, when the number of nodes does. */
  fitKey?: unknown;
  /** The node to zoom to when the whole picture is too small to read. By default, the first. */
  focus?: string;
}

/** Scales. An overview may be small, but a selected node must be easy to read. */
const [leastOverview, readable, leastSelected, comfortable] = [0.35, 0.5, 0.65, 0.85];
/** A graph of up to so many nodes opens whole, however small that makes it. */
const mostAlwaysWhole = 60;
const padding = { top: 2, side: 2, bottom: 2 };

const directions: Record<string, Point> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** It fills the height of its parent. */
export function GraphDrawing(props: Props): JSX.Element {
  const { nodes, edges, fitKey = nodes.length } = props;
  const { drawing, fault, retry } = useLayout(nodes, edges, fitKey);
  return (
    <div class="graph-drawing">
      {drawing && <Picture {...props} drawing={drawing} />}
      {!drawing && !fault && <p class="muted">Laying out the graph…</p>}
      {fault && (
        <Notice tone="bad" role="status" actions={<Button onClick={retry}>Try again</Button>}>
          The graph could not be laid out: {fault}.
        </Notice>
      )}
    </div>
  );
}

function Picture(props: Props & { drawing: LaidOut }): JSX.Element {
  const { label, drawing, selected, onSelect, path = [], focus } = props;
  const { nodes, edges, boxes, routes } = drawing;
  const [pointed, setPointed] = useState<string | null>(null);
  const [focused, setFocused] = useState<string | null>(null);
  const placeOf = (id: string | null | undefined): number => nodes.findIndex((n) => n.id === id);

  // These do not change with the pointer, and there may be thousands.
  const plainEdges = useMemo(
    () =>
      edges.map((edge, place) => (
        <EdgeShape key={place} edge={edge} route={routes[place] as Route} />
      )),
    [drawing],
  );
  const shapes = useMemo(
    () =>
      nodes.map((node, place) => <NodeShape key={node.id} node={node} box={boxes[place] as Box} />),
    [drawing],
  );
  const bounds = useMemo(() => boundsOf(drawing), [drawing]);

  const viewport = useMemo(() => new Viewport(), []);
  const zoomIn = (close = leastSelected): void => {
    const spot = boxes[Math.max(0, placeOf(selected ?? focus))];
    const { width, height } = viewport.view.peek();
    const frame = { width: width / close, height: height / close };
    if (spot) viewport.reveal(centreWithin(spot, frame, bounds), close);
  };
  useEffect(() => {
    const { scale } = viewport.view.peek();
    if (selected && scale < leastSelected) zoomIn(comfortable);
    else if (nodes.length > mostAlwaysWhole && scale < leastOverview) zoomIn();
  }, [drawing, selected]);
  const largestFit = (1.5 * screen.value.rem) / 16;
  const showAll = (): void => viewport.fit(bounds, largestFit, padding);

  const after = new Map(path.map((id, place) => [id, path[place + 1]]));
  const isLit = ({ from, to }: DrawnEdge): boolean =>
    pointed === null ? after.get(from) === to || from === selected : [from, to].includes(pointed);
  const litEdges = [...edges.entries()].filter(([, edge]) => isLit(edge));
  const tabStop = Math.max(0, placeOf(focused ?? selected));

  const onKeyDown = (
    event: KeyboardEvent & { currentTarget: SVGGElement },
    place: number,
  ): void => {
    const direction = directions[event.key];
    if (direction) {
      const next = event.currentTarget.parentElement?.children[nearest(boxes, place, direction)];
      if (next instanceof SVGElement) next.focus({ preventScroll: true });
    } else if (event.key === "Enter" || event.key === " ") onSelect?.(nodes[place]?.id ?? "");
    else return;
    event.preventDefault();
    event.stopPropagation();
  };
  const asButton = ({ id }: DrawnNode, place: number): SVGAttributes<SVGGElement> => ({
    role: "button",
    tabindex: place === tabStop ? 0 : -1,
    "aria-pressed": id === selected,
    onClick: () => onSelect?.(id),
    onKeyDown: (event) => onKeyDown(event, place),
    onFocus: () => setFocused(id),
    onBlur: () => setFocused(null),
  });

  return (
    <PanZoom
      label={label}
      bounds={bounds}
      viewport={viewport}
      padding={padding}
      largestFit={largestFit}
      overlay={<InView {...{ viewport, boxes, showAll, zoomIn }} />}
      fitKey={drawing.fitKey}
      reveal={boxes[placeOf(focused ?? selected)]}
    >
      <g
        class={`drawn-edges ${litEdges.length > 0 ? "is-dimmed" : ""}`}
        style={{ "--faintness": Math.max(0.13, 0.4 - edges.length / 1000) }}
      >
        {plainEdges}
      </g>
      <g>
        {litEdges.map(([place, edge]) => (
          <EdgeShape key={place} edge={edge} route={routes[place] as Route} lit />
        ))}
      </g>
      <g>
        {nodes.map((node, place) => (
          <g
            key={node.id}
            class={nodeClass(node, after.has(node.id))}
            transform={`translate(${boxes[place]?.x} ${boxes[place]?.y})`}
            onPointerEnter={() => setPointed(node.id)}
            onPointerLeave={() => setPointed(null)}
            {...(onSelect && asButton(node, place))}
          >
            <title>{node.title ?? node.cells.map(plainText).join(", ")}</title>
            {shapes[place]}
          </g>
        ))}
      </g>
    </PanZoom>
  );
}

/** Leads from a view that leaves nodes out to the whole, and from one too small to read to a part. */
function InView(props: {
  viewport: Viewport;
  boxes: readonly Box[];
  showAll: () => void;
  zoomIn: () => void;
}): JSX.Element | null {
  const { viewport, boxes, showAll, zoomIn } = props;
  const { x, y, scale, width, height } = viewport.view.value;
  const isShown = (box: Box): boolean =>
    isInside(
      { x: x + scale * box.x, y: y + scale * box.y },
      { x: width / 2, y: height / 2, width, height },
      0,
    );
  const shown = boxes.filter(isShown).length;
  if (shown === boxes.length || width === 0) {
    if (scale >= readable) return null;
    return (
      <Button class="graph-in-view" onClick={() => zoomIn()}>
        Zoom to read
      </Button>
    );
  }
  return (
    <Button class="graph-in-view" onClick={showAll}>
      {shown} of {boxes.length} in view. Show all
    </Button>
  );
}

export function nodeClass({ initial, tone }: DrawnNode, isOnPath = false): string {
  const kinds = [initial && "is-initial", tone && `is-${tone}`, isOnPath && "is-on-path"];
  return `drawn-node ${kinds.filter(Boolean).join(" ")}`;
}
