// A line chart, as one SVG that can stand alone. Its data belongs in a table or a sentence too.

import "./chart.css";
import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { Frame } from "./Frame";
import { type Axes, fontSize, type Geometry, layOut, type Series } from "./geometry";
import { Readout } from "./Readout";
import { useSize } from "./useSize";

export type { Point, Series } from "./geometry";

interface Props extends Axes {
  /** The accessible name, and the name in the Export menu. */
  label: string;
  xLabel: string;
  yLabel: string;
  series: readonly Series[];
  /** At the usual size of type, in pixels, or all that a grid gives. The width is the parent's. */
  height?: number | "fill";
  /** An x to mark. */
  selected?: number;
  /** Hears the x of the point nearest to a click, and the place of the series nearest there. */
  onSelect?: (x: number, series: number) => void;
}

/** Shapes tell the series apart where colours do not: a disc, a square, a triangle, a diamond. */
const markers = [
  "m-3.2 0a3.2 3.2 0 1 0 6.4 0a3.2 3.2 0 1 0-6.4 0",
  "m-3-3h6v6h-6z",
  "m0-4l3.8 6.8h-7.6z",
  "m0-4l4 4-4 4-4-4z",
];
/** The fewest pixels between neighbours for which points get markers. */
const markerGap = 7;

export function LineChart(props: Props): JSX.Element {
  const { label, xLabel, yLabel, series, selected, onSelect } = props;
  const box = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(box, props.height ?? 220);
  const fills = props.height === "fill";
  const [pointed, setPointed] = useState<number | null>(null);
  const geometry = layOut(series, props, width, height);
  const { left, right, top, bottom, x, legend } = geometry;

  const nearest = (event: MouseEvent & { currentTarget: SVGSVGElement }): number | null => {
    const bounds = event.currentTarget.getBoundingClientRect();
    const pointer = ((event.clientX - bounds.left) * width) / bounds.width;
    const distance = (value: number): number => Math.abs(x(value) - pointer);
    const xs = series.flatMap(({ points }) => points.map((point) => point.x));
    return xs.length === 0 ? null : xs.reduce((a, b) => (distance(b) < distance(a) ? b : a));
  };

  const nearestSeries = (
    event: MouseEvent & { currentTarget: SVGSVGElement },
    at: number,
  ): number => {
    const bounds = event.currentTarget.getBoundingClientRect();
    const pointer = ((event.clientY - bounds.top) * height) / bounds.height;
    const distances = series.map(({ points }) => {
      const point = points.find((other) => other.x === at);
      return point && geometry.isDrawn(point) ? Math.abs(geometry.y(point.y) - pointer) : Infinity;
    });
    return distances.indexOf(Math.min(...distances));
  };

  return (
    <div class={fills ? "chart chart-fill" : "chart"} ref={box}>
      {/* biome-ignore lint/a11y/useKeyWithClickEvents: a click is a short cut for a control nearby */}
      <svg
        role="img"
        aria-label={label}
        data-export={label}
        class={onSelect && "chart-clickable"}
        viewBox={`0 0 ${width} ${height}`}
        font-size={fontSize}
        onPointerMove={(event) => setPointed(nearest(event))}
        onPointerLeave={() => setPointed(null)}
        onClick={(event) => {
          const value = nearest(event);
          if (value !== null) onSelect?.(value, nearestSeries(event, value));
        }}
      >
        {selected !== undefined && x(selected) >= left && x(selected) <= right && (
          <path class="chart-selected" data-export-skip d={`M${x(selected)} ${top}V${bottom}`} />
        )}
        <Frame geometry={geometry} xLabel={xLabel} yLabel={yLabel} />
        {series.map((line, position) => {
          const style = ((line.colour ?? position + 1) - 1) % 8;
          const marker = markers[style % markers.length];
          const key = legend[position];
          const { path, marked } = pathOf(line, geometry);
          if (key) marked.push(`M${key.x + 10} ${key.y}`);
          return (
            <g key={line.name} style={{ color: `var(--series-${style + 1})` }}>
              <path class="chart-line" d={path + (key ? `M${key.x + 1} ${key.y}h18` : "")} />
              <path class="chart-markers" d={marked.map((move) => move + marker).join("")} />
              {key && (
                <text x={key.x + 24} y={key.y + fontSize / 3}>
                  {line.name}
                </text>
              )}
            </g>
          );
        })}
        {pointed !== null && (
          <Readout geometry={geometry} series={series} xLabel={xLabel} at={pointed} />
        )}
      </svg>
    </div>
  );
}

/** The path of a line, and a move to each point that gets a marker. */
function pathOf({ points }: Series, geometry: Geometry): { path: string; marked: string[] } {
  const { x, y, isDrawn } = geometry;
  const places = points.map((point) => (isDrawn(point) ? `${x(point.x)} ${y(point.y)}` : null));
  const span = x(points.at(-1)?.x ?? 0) - x(points[0]?.x ?? 0);
  const isSparse = span >= markerGap * (points.length - 1);
  let path = "";
  const marked: string[] = [];
  for (const [position, place] of places.entries()) {
    if (place === null) continue;
    const [before, after] = [places[position - 1], places[position + 1]];
    path += (before ? "L" : "M") + place;
    if (isSparse || !(before || after)) marked.push(`M${place}`);
  }
  return { path, marked };
}
