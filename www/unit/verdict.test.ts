import { expect, test } from "vitest";
import { cellsOf } from "../src/panels/verdict/cells";
import { contains, fateOf, mostTellingSize, stretchesOf } from "../src/state/sizes";
import { stuck } from "../tests/support/protocols";
import { expected, textOf, wasm } from "./module";

function verdictOf(text: string, upto?: number): wasm.WordedVerdict {
  return wasm.checkInWords(new wasm.Protocol({ text }), { upto }, {}, () => undefined);
}

test("every case gets its headline and its strip", () => {
  for (const [name, { failing, possible }] of Object.entries(expected)) {
    if (!failing) continue;
    const verdict = verdictOf(textOf(name));
    const [first, last] = failing.at(-1) ?? [0, 0];
    const headline = last === null ? `Negative cut-off ${first}.` : `Positive cut-off ${last + 1}.`;
    expect(verdict.sentence.headline, name).toBe(headline);

    const cells = cellsOf(stretchesOf(verdict), 1, 70);
    expect(cells.length, name).toBeGreaterThan(5);
    for (const { first: size, fate } of cells.filter(({ kind }) => kind === "size")) {
      const failure = contains(possible, size) ? "sometimes" : "never";
      expect(fate, `${name} at ${size}`).toBe(contains(failing, size) ? failure : "surely");
    }
  }
});

const oneStep = "start a; register 0; target b; a -> b : R(0)";
const withTargets = (...more: string[]): string =>
  oneStep.replace("target b", `target b, ${more}`) +
  more.map((to) => `; a -> ${to} : R(0)`).join("");
const parity = textOf("parity");

test.for<[string, string, number?]>([
  ["Positive cut-off 1. With any number of processes, `b` is reached almost surely.", oneStep],
  ["they all gather in `b` almost surely.", `${oneStep}; objective all`],
  ["`b` is occupied infinitely often almost surely.", `${oneStep}; objective repeat`],
  ["with positive probability they never all gather in `c`.", `${stuck}objective all`],
  ["with positive probability `c` is occupied only finitely often.", `${stuck}objective repeat`],
  ["`c` is missed with positive probability.", stuck],
  ["With any number of processes, `b` is never reached.", oneStep.replace("R(0)", "R(1)")],
  ["`b`, `c` or `d` is reached", withTargets("c", "d")],
  ["the target is reached", withTargets("c", "d", "e", "f")],
  ["Success is almost sure with fewer.", textOf("counter-2")],
  ["With 1, 3, 5, 7, 9, 11, 13 or 15 processes, `qf` is reached almost surely.", parity, 16],
  ["Nothing is claimed beyond 16.", parity, 16],
  ["No cut-off. For exactly the odd sizes, `qf` is reached almost surely.", parity],
  ["Checked size by size. With 1 process, `qf` is reached", parity, 1],
  ["With 1, 3, 5 or some larger numbers of processes,", parity, 17],
])("a verdict says: %s", ([words, text, upto]) => {
  const { headline, claim, aside } = verdictOf(text, upto).sentence;
  expect(`${headline} ${claim} ${aside}`).toContain(words);
});

test("the strip covers every size once, and shows each change, at any width", () => {
  const verdict: wasm.Verdict = {
    objective: "reach",
    cutoff: { kind: "negative", tight: 65552 },
    failing: [
      [1, 1],
      [4, 4],
      [65552, null],
    ],
    possible: [[2, null]],
    repeats: null,
    checked_upto: null,
    atomic: false,
    stopped: null,
    method: null,
  };
  for (const width of [5, 22, 70]) {
    const cells = cellsOf(stretchesOf(verdict), 1000, width);
    expect(cells.map(({ first }) => first)).toEqual([
      1,
      ...cells.slice(0, -1).map(({ last }) => (last ?? 0) + 1),
    ]);
    expect(cells.at(-1)).toMatchObject({ kind: "gap", last: null, fate: "sometimes" });
    const shown = cells.filter(({ kind }) => kind === "size").map(({ first }) => first);
    expect(shown).toEqual(expect.arrayContaining([1, 2, 3, 4, 5, 1000, 65551, 65552]));
    expect(cells.length).toBeLessThan(Math.max(14, width / 2));
  }
});

test("a period answers for every size, and the strip shows it whole, twice at least", () => {
  const verdict = verdictOf(parity);
  expect([1, 2, 1001, 2 ** 32 - 2].map((size) => fateOf(verdict, size))).toEqual([
    "surely",
    "sometimes",
    "surely",
    "sometimes",
  ]);
  expect(mostTellingSize(verdict)).toBe(2);

  const late: wasm.Verdict = {
    ...verdict,
    repeats: { from: 3, period: 3 },
    checked_upto: 5,
    failing: [
      [1, 2],
      [4, 5],
    ],
    possible: [[3, 4]],
  };
  const cells = cellsOf(stretchesOf(late), 100, 5);
  expect(cells.map(({ first, fate }) => `${first} ${fate}`).join(", ")).toBe(
    "1 never, 2 never, 3 surely, 4 sometimes, 5 never, 6 surely, 7 sometimes, 8 never, 9 mixed, 100 sometimes, 101 mixed",
  );
});
