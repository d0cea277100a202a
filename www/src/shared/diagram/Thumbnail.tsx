import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Drawing, Source } from "../../generated/cutoff";
import { Lane } from "../../workers/call";
import { ArrowShape, CrossedLabels, LocationShape, Pointer, Sketch } from "./Ink";
import "./ink.css";

/** A drawing wider than this would have text too small to read, so it has none. */
const widestWithText = 620;
/** A drawing smaller than this is not enlarged to fill the room. */
const least = { width: 380, height: 170 };

// A gallery asks for many at once, and one worker draws them all in turn.
const lane = new Lane();
const drawings = new Map<string, Promise<Drawing>>();

function drawingOf(source: Source): Promise<Drawing> {
  const key = JSON.stringify(source);
  let drawing = drawings.get(key);
  if (!drawing) {
    drawing = lane.call("diagramThumbnail", { source });
    drawings.set(key, drawing);
    lane.close();
  }
  return drawing;
}

/** A small, still picture of a protocol that fills its parent. It is decoration, and has no name. */
export function Thumbnail({ source }: { source: Source }): JSX.Element {
  const [drawing, setDrawing] = useState<Drawing | null>(null);
  useEffect(() => {
    let isWanted = true;
    const show = (drawn: Drawing | null): void => void (isWanted && setDrawing(drawn));
    drawingOf(source).then(show, () => show(null));
    return () => {
      isWanted = false;
    };
  }, [JSON.stringify(source)]);
  if (!drawing) return <svg class="diagram diagram-thumbnail" aria-hidden="true" />;

  const { bounds, locations, arrows, start_arrow } = drawing;
  const width = Math.max(bounds.width, least.width);
  const height = Math.max(bounds.height, least.height);
  const box = [
    bounds.x + (bounds.width - width) / 2,
    bounds.y + (bounds.height - height) / 2,
    width,
    height,
  ];
  return (
    <svg class="diagram diagram-thumbnail" viewBox={box.join(" ")} aria-hidden="true">
      <Pointer path={start_arrow} />
      {Math.max(width, 2 * height) > widestWithText ? (
        <Sketch drawing={drawing} />
      ) : (
        <>
          {arrows.map((arrow, index) => (
            <ArrowShape key={index} arrow={arrow} />
          ))}
          {locations.map((location) => (
            <LocationShape key={location.name} location={location} />
          ))}
          <CrossedLabels arrows={arrows} />
        </>
      )}
    </svg>
  );
}
