// An exported diagram has under it what the page has: the registers, the objective, and a key.

import { Fragment, type JSX, render } from "preact";
import { SvgName } from "../../base/ui";
import type { Drawing } from "../../generated/cutoff";
import { vocabulary } from "../../generated/vocabulary";
import { aimText, hasFrames, hasLeaders } from "../../shared/diagram/key";
import { Parts } from "../../shared/diagram/parts";
import { diamond } from "../../shared/diagram/shapes";
import { piecesOf } from "../../shared/Formula";
import { textWidth } from "../../shared/graph-drawing/measure";
import type { Text } from "../../shared/graph-drawing/model";
import type { Box } from "../../shared/pan-zoom/viewport";
import { entryFor, latestStep, shownDrawing, tokens } from "../../state/stage";
import { protocol } from "../../state/store";

interface Item {
  /** What stands before it. */
  name?: Text | "diamond";
  /** Its words, between which a line may break. */
  words: readonly Text[];
  frame?: { colour: string; radius: number };
}

interface SetItem extends Item {
  lines: readonly Text[];
  nameWidth: number;
  width: number;
  height: number;
}

const [type, lineHeight, margin, inset] = [15, 22, 14, 7];
/** A caption under a narrower picture may take this width. */
const leastWidth = 420;
/** A program that lacks the page's typeface sets the text in another, which may be this much wider. */
const slack = 1.3;

const widthOf = (text: Text): number => slack * textWidth(text, type);

/** Adds the caption to `svg` under `box`, until `remove`. */
export function addCaption(svg: SVGSVGElement, box: Box): { box: Box; remove: () => void } {
  const drawing = shownDrawing.peek();
  const room = Math.max(box.width, leastWidth) - 2 * margin;
  const all = (drawing ? items(drawing) : []).map((item) => inLines(item, room));
  let [x, y, right, bottom] = [0, 0, 0, 0];
  const placed = all.map((item, index) => {
    if (x > 0 && x + item.width > room) [x, y] = [0, bottom + inset];
    const transform = `translate(${box.x + margin + x} ${box.y + box.height + y})`;
    [right, bottom] = [Math.max(right, x + item.width), Math.max(bottom, y + item.height)];
    x += item.width + inset;
    return <Shown key={index} item={item} transform={transform} />;
  });
  const host = svg.appendChild(document.createElementNS(svg.namespaceURI, "g"));
  render(placed, host);
  const width = Math.max(box.width, Math.ceil(right) + 2 * margin);
  const height = box.height + bottom + margin;
  return { box: { ...box, width, height }, remove: () => host.remove() };
}

function items(drawing: Drawing): Item[] {
  const all = registers(drawing);
  const objective = protocol.peek()?.objective ?? "reach";
  const aim = aimText(drawing, objective);
  if (aim !== null) {
    const frame = { colour: "var(--aim, var(--good))", radius: 12 };
    all.push({ name: [vocabulary[objective].caption], words: aim.split(" ").map(piecesOf), frame });
  }
  if (hasLeaders(drawing)) all.push({ name: "diamond", words: [["leader"]] });
  if (hasFrames(drawing))
    all.push({ words: [["one step"]], frame: { colour: "var(--ink-soft)", radius: 4 } });
  const notes = [...drawing.notes];
  if (new Parts(drawing).isLarge) notes.push("Names and labels away from the view are left out.");
  return [...all, ...notes.map((note) => ({ words: note.split(" ").map((word) => [word]) }))];
}

function registers(drawing: Drawing): Item[] {
  const shown = tokens.peek();
  const { reads, writes } = latestStep(shown) ?? {};
  const cell = (name: Text, value: string, token = "line-strong"): Item => ({
    name,
    words: [[{ name: value }]],
    frame: { colour: `var(--${token})`, radius: 4 },
  });
  if (drawing.registers.length === 0) {
    const value = shown?.register ?? protocol.peek()?.register ?? "";
    return [cell([shown ? "Register" : "Register at first"], value)];
  }
  return drawing.registers.map(({ name, first }) => {
    const token = writes?.includes(name) ? "write" : reads?.includes(name) ? "read" : undefined;
    return cell([{ name }], entryFor(shown?.registers, name) ?? first, token);
  });
}

function inLines(item: Item, room: number): SetItem {
  const { name = [], words } = item;
  const nameWidth = (name === "diamond" ? lineHeight : widthOf(name)) + inset;
  const lines: Text[] = [];
  for (const word of words) {
    const longer = [...(lines.at(-1) ?? []), " ", ...word];
    const fits = lines.length > 0 && nameWidth + widthOf(longer) + inset <= room;
    if (fits) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  const widest = lines.reduce((most, line) => Math.max(most, widthOf(line)), type);
  const height = lines.length * lineHeight + 2;
  return { ...item, lines, nameWidth, width: nameWidth + widest + inset, height };
}

function Shown({ item, transform }: { item: SetItem; transform: string }): JSX.Element {
  const { name, lines, frame, nameWidth, width, height } = item;
  const set = (text: Text, x: number, row: number, anchor: "middle" | "end"): JSX.Element => (
    <text key={row} x={x} y={17 + row * lineHeight} text-anchor={anchor}>
      {text.map((piece, index) => (
        <Fragment key={index}>
          {typeof piece === "string" ? piece : <SvgName {...piece} />}
        </Fragment>
      ))}
    </text>
  );
  return (
    <g transform={transform} font-size={type} style={{ fill: "var(--ink)" }}>
      {frame && (
        <rect
          x={nameWidth}
          width={width - nameWidth}
          height={height}
          rx={frame.radius}
          style={{ fill: "none", stroke: frame.colour }}
        />
      )}
      {name === "diamond" ? (
        <path class="diagram-leader" d={diamond} transform={`translate(${nameWidth - 8} 12)`} />
      ) : (
        name && set(name, nameWidth - inset, 0, "end")
      )}
      {lines.map((line, row) => set(line, (nameWidth + width) / 2, row, "middle"))}
    </g>
  );
}
