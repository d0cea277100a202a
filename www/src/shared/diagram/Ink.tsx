// Locations, arrows and labels as SVG. They know nothing of what is lit or selected.

import { Fragment, type JSX } from "preact";
import type {
  Arrow,
  Drawing,
  DrawnLocation,
  Label,
  Point,
  TextPiece,
} from "../../generated/cutoff";
import { isIdle } from "./parts";
import { inkOf, outline, withHead } from "./shapes";

const [lineHeight, baseline] = [16, 12];
const ringInset = -3.5;
const bundleColours = 4;

export function LocationShape({ location }: { location: DrawnLocation }): JSX.Element {
  const { centre, label, target, counted } = location;
  return (
    <>
      <path
        class={target || counted ? "diagram-location diagram-target" : "diagram-location"}
        d={outline(location)}
      />
      {target && <path class="diagram-ring" d={outline(location, ringInset)} />}
      {counted && <path class="diagram-ring diagram-counted" d={outline(location, ringInset)} />}
      <text class="diagram-name" x={centre.x} y={centre.y + 4.5}>
        <Runs spans={label} />
      </text>
    </>
  );
}

/** Without a label that a line crosses: `CrossedLabels` draws those over all the lines. */
export function ArrowShape({ arrow }: { arrow: Arrow }): JSX.Element {
  const { line, head } = inkOf(arrow);
  const bundle = arrow.branch && `diagram-bundle-${arrow.branch.bundle % bundleColours}`;
  return (
    <g class={isIdle(arrow) ? "diagram-idle" : (bundle ?? undefined)}>
      <path class="diagram-line" d={line} />
      {head && <path class="diagram-head" d={head} />}
      {arrow.label && !arrow.label.crossed && <LabelShape label={arrow.label} />}
    </g>
  );
}

export function CrossedLabels({ arrows }: { arrows: readonly Arrow[] }): JSX.Element {
  const labels = arrows.flatMap(({ label }) => (label?.crossed ? label : []));
  return (
    <>
      {labels.map((label, index) => (
        <g key={index} class="diagram-crossed">
          <LabelShape label={label} />
        </g>
      ))}
    </>
  );
}

function LabelShape({ label: { blocks, crossed } }: { label: Label }): JSX.Element {
  return (
    <>
      {blocks.map(({ bounds, lines, framed }, index) => (
        <Fragment key={index}>
          {framed && <rect class="diagram-frame" rx={4} {...bounds} />}
          {crossed && !framed && <rect class="diagram-backing" {...bounds} />}
          {coloured(lines).map((spans, row) => (
            <text
              key={row}
              class={framed ? "diagram-label diagram-framed" : "diagram-label"}
              x={bounds.x + bounds.width / 2}
              y={bounds.y + bounds.height / 2 + (row - lines.length / 2) * lineHeight + baseline}
            >
              <Runs spans={spans} />
            </text>
          ))}
        </Fragment>
      ))}
    </>
  );
}

export function Pointer({ path }: { path: readonly Point[] }): JSX.Element | null {
  if (path.length === 0) return null;
  const { line, head } = withHead(path);
  return (
    <>
      <path class="diagram-line" d={line} />
      <path class="diagram-head" d={head} />
    </>
  );
}

/** A whole drawing without its text, in a few elements. */
export function Sketch({ drawing: { arrows, locations } }: { drawing: Drawing }): JSX.Element {
  const inks = arrows.map(inkOf);
  const targets = locations.filter(({ target, counted }) => target || counted);
  const outlines = (some: DrawnLocation[], grow = 0): string =>
    some.map((location) => outline(location, grow)).join("");
  return (
    <g class="diagram-sketch">
      <path class="diagram-line" d={inks.map(({ line }) => line).join("")} />
      <path class="diagram-head" d={inks.map(({ head }) => head).join("")} />
      <path class="diagram-location" d={outlines(locations)} />
      <path class="diagram-location diagram-target" d={outlines(targets)} />
      <path class="diagram-ring" d={outlines(targets, ringInset)} />
    </g>
  );
}

type Run = TextPiece & { colour?: string };

/** Gives each span the colour of the read or the write that it is part of. A guard has none. */
function coloured(lines: readonly TextPiece[][]): Run[][] {
  let colour = "";
  let isGuard = false;
  return lines.map((spans) =>
    spans.map((span, position) => {
      isGuard ||= span.style === "keyword" && span.text === "when";
      const opensAction = span.style === "italic" && spans[position + 1]?.text.startsWith("(");
      if (isGuard || span.style === "keyword") colour = "";
      else if (opensAction) colour = span.text === "R" ? "diagram-read" : "diagram-write";
      return { ...span, colour };
    }),
  );
}

function Runs({ spans }: { spans: readonly Run[] }): JSX.Element {
  return (
    <>
      {spans.map(({ text, style, colour }, position) => {
        const isLow = style === "subscript";
        const shiftBack = spans[position - 1]?.style === "subscript" ? "-0.21em" : undefined;
        const slants = style === "italic" || (isLow && /^\p{L}$/u.test(text));
        return (
          <tspan
            key={position}
            class={colour}
            dy={isLow ? "0.3em" : shiftBack}
            font-size={isLow ? "70%" : undefined}
            font-weight={style === "keyword" ? 700 : undefined}
            font-style={slants ? "italic" : undefined}
          >
            {text}
          </tspan>
        );
      })}
    </>
  );
}
