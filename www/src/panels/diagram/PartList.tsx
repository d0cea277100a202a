import { useComputed } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import {
  ArrowShape,
  CrossedLabels,
  LocationShape,
  Pointer,
  Sketch,
} from "../../shared/diagram/Ink";
import { type Part, type Parts, spoken, spotOf } from "../../shared/diagram/parts";
import { pathData } from "../../shared/diagram/shapes";
import type { Box, View, Viewport } from "../../shared/pan-zoom/viewport";
import { onPartsKey } from "./hand/keys";
import { selected } from "./hand/state";

interface Props {
  parts: Parts;
  viewport: Viewport;
}

/** Below this scale, a large drawing shows no text. */
const legible = 0.4;
const tile = 400;
const mostInView = 1500;

/** The drawing. To a keyboard and a screen reader it is a list of its locations and arrows. */
export function PartList({ parts, viewport }: Props): JSX.Element {
  const list = useRef<SVGGElement>(null);
  const tiles = useComputed(() => JSON.stringify(tilesInView(viewport.view.value)));
  const shownTiles = parts.isLarge ? tiles.value : "";
  const key = selected.value;
  const sketch = useMemo(() => parts.isLarge && <Sketch drawing={parts.drawing} />, [parts]);
  const options = useMemo(() => {
    const shown = parts.isLarge ? within(parts, JSON.parse(shownTiles)) : parts.inOrder;
    return shown.map((part) => <Option key={part.key} part={part} />);
  }, [parts, shownTiles]);

  // Marking the option by hand spares all the others a render.
  useLayoutEffect(() => {
    const option = key === null ? null : document.getElementById(optionId(key));
    if (!option) return;
    option.setAttribute("aria-selected", "true");
    list.current?.setAttribute("aria-activedescendant", option.id);
    return () => {
      option.setAttribute("aria-selected", "false");
      list.current?.removeAttribute("aria-activedescendant");
    };
  }, [key, options]);

  return (
    <>
      {sketch}
      <Pointer path={parts.drawing.start_arrow} />
      <g
        ref={list}
        class="diagram-parts"
        role="listbox"
        aria-label="Locations and arrows"
        aria-describedby="diagram-keys"
        tabindex={0}
        onKeyDown={(event) => onPartsKey(event, parts, viewport)}
      >
        {options}
      </g>
      <CrossedLabels arrows={parts.drawing.arrows} />
    </>
  );
}

function optionId(key: string): string {
  return `part-${encodeURIComponent(key)}`;
}

function Option({ part }: { part: Part }): JSX.Element {
  return (
    <g
      id={optionId(part.key)}
      role="option"
      aria-selected="false"
      aria-label={spoken(part)}
      data-part={part.key}
    >
      {"location" in part ? (
        <LocationShape location={part.location} />
      ) : (
        <>
          <path
            class="diagram-grip"
            d={pathData(part.arrow.branch?.path ?? part.arrow.path)}
            data-export-skip
          />
          <ArrowShape arrow={part.arrow} />
        </>
      )}
    </g>
  );
}

/** What is in view, rounded out to whole tiles so that it seldom changes during a drag. */
function tilesInView({ x, y, scale, width, height }: View): Box | null {
  if (scale < legible) return null;
  const first = (offset: number): number => (Math.floor(-offset / scale / tile) - 1) * tile;
  const extent = (pixels: number): number => (Math.ceil(pixels / scale / tile) + 3) * tile;
  return { x: first(x), y: first(y), width: extent(width), height: extent(height) };
}

function within(parts: Parts, box: Box | null): readonly Part[] {
  // A list must have an option.
  if (!box) return parts.inOrder.slice(0, 1);
  const isInside = (part: Part): boolean => {
    const { x, y } = spotOf(part);
    return x >= box.x && y >= box.y && x <= box.x + box.width && y <= box.y + box.height;
  };
  return parts.inOrder.filter((part, index) => index === 0 || isInside(part)).slice(0, mostInView);
}
