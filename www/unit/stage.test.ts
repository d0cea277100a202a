import { expect, test } from "vitest";
import { abridged, aimText } from "../src/shared/diagram/key";
import { Parts } from "../src/shared/diagram/parts";
import { tokenRadius } from "../src/shared/diagram/seats";
import { distance, inkOf } from "../src/shared/diagram/shapes";
import { framing } from "../src/shared/pan-zoom/framing";
import { arrange, type Situation } from "../src/state/arrangement";
import { memoryFor } from "../src/workers/memory";
import { wasm } from "./module";

const projector: Situation = {
  screen: { width: 80, height: 45 },
  isNarrow: false,
  mode: "page",
  subject: "run",
  enlarged: null,
  wantsText: false,
  wantsNotes: false,
  hasTokens: false,
  drawing: { width: 32, height: 12 },
};
const largeType = { screen: { width: 53, height: 30 } };

test.for<[Partial<Situation>, string, boolean]>([
  [{}, "over", true],
  [{ drawing: { width: 20, height: 30 } }, "beside", true],
  [{ subject: "figure" }, "aside", true],
  [{ subject: "figure", enlarged: "diagram" }, "beside", false],
  [{ enlarged: "panel" }, "panel", false],
  [{ enlarged: "editor" }, "text", true],
  [largeType, "beside", false],
  [{ ...largeType, wantsText: true }, "picture", true],
  [{ ...largeType, subject: "figure" }, "panel", false],
  [{ ...largeType, subject: "figure", hasTokens: true }, "beside", false],
  [{ mode: "embedded", subject: "figure" }, "beside", false],
  [{ mode: "presenting" }, "picture", false],
  [{ mode: "presenting", wantsNotes: true }, "beside", false],
  [{ isNarrow: true, screen: { width: 22, height: 30 }, enlarged: "diagram" }, "over", true],
])("%j is arranged as %s", ([changes, stage, showsText]) => {
  expect(arrange({ ...projector, ...changes })).toMatchObject({ stage, showsText });
});

test("a picture is whole if it can be read so, and otherwise moves only when the action leaves", () => {
  const bounds = { x: 0, y: 0, width: 2000, height: 100 };
  const padding = { top: 0, side: 0, bottom: 0 };
  const frame = { x: 0, y: 0, scale: 0.25, width: 500, height: 300 };
  const at = (x: number, leastScale = 0.8) => {
    const box = { x, y: 0, width: 100, height: 100 };
    return { box, core: box, leastScale, closeScale: 1 };
  };
  expect(framing(frame, bounds, 2, padding, at(900, 0.2))).toMatchObject({ x: 0, scale: 0.25 });
  const close = { ...frame, ...framing(frame, bounds, 2, padding, at(900)) };
  expect(close).toMatchObject({ x: -700, y: 100, scale: 1 });
  expect(framing(close, bounds, 2, padding, at(1050))?.x).toBe(-700);
  expect(framing(close, bounds, 2, padding, at(1900))?.x).toBe(-1500);
});

test("in the gallery, no token sits on an arrowhead and no comment is too long for the editor", () => {
  for (const { name, text } of wasm.gallery()) {
    for (const line of text.split("\n").filter((it) => it.includes("//")))
      expect(line.length, line).toBeLessThanOrEqual(60);

    const parts = new Parts(wasm.draw(new wasm.Protocol({ text })));
    for (const location of parts.drawing.locations) {
      const tips = parts.drawing.arrows
        .filter((arrow) => arrow.to === location.name && inkOf(arrow).head)
        .flatMap(({ path }) => path.slice(-1));
      const seating = parts.seating(location);
      const room = (seat: wasm.Point): number =>
        Math.min(...tips.map((tip) => distance(tip, seat)));
      const where = `${location.name} of ${name}`;
      for (const seat of seating.dots(5, 1))
        expect(room(seat), where).toBeGreaterThan(tokenRadius + 3);
      expect(room(seating.pill(20, 20)), where).toBeGreaterThan(13);
    }
  }
});

test("a link's `present` is a field of the view, with a number too", () => {
  const more = (field: string) => wasm.decodeLink(`#example=filter&${field}`)?.view.more;
  expect(more("present")).toEqual([["present", ""]]);
  expect(more("present=1")).toEqual([["present", "1"]]);
});

test("under the diagram stands every objective but a plain reach, and long lists are short", () => {
  const drawing = wasm.draw(
    new wasm.Protocol({ text: "start a; register 0; target a, b; a -> b : W(1)" }),
  );
  expect(aimText(drawing, "reach")).toBeNull();
  for (const objective of ["all", "repeat", "avoid", "stay"] as const)
    expect(aimText(drawing, objective)).toBe("a, b");
  expect(abridged("(q8, q9, q10, q11, q13 >= 2)")).toBe("(q8, …, q11, q13 >= 2)");
  for (const whole of ["a, b, c, d", "q1, q2, q4, q5", "q01, q2, q3, q4", "a1, a2, b3, b4"])
    expect(abridged(whole)).toBe(whole);
});

test("a phone, a tablet and a small computer give an analysis less memory", () => {
  const mebibytes = (userAgent: string, more = {}): number =>
    memoryFor({ userAgent, maxTouchPoints: 0, ...more }) / 2 ** 20;
  expect(mebibytes("Mozilla/5.0 (X11; Linux x86_64)")).toBe(1024);
  expect(mebibytes("Mozilla/5.0 (X11; Linux x86_64)", { deviceMemory: 2 })).toBe(512);
  expect(mebibytes("Mozilla/5.0 (Macintosh; Intel Mac OS X)")).toBe(1024);
  expect(mebibytes("Mozilla/5.0 (Macintosh; Intel Mac OS X)", { maxTouchPoints: 5 })).toBe(256);
  expect(mebibytes("Mozilla/5.0 (iPhone; CPU iPhone OS 18_0)")).toBe(256);
  expect(mebibytes("Mozilla/5.0 (Linux; Android 10; K)", { deviceMemory: 8 })).toBe(256);
});
