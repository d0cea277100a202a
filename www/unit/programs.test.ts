import { expect, test } from "vitest";
import { columnsOf, inOrder, standingIn, standingOf } from "../src/state/programs/checks";
import { bodyLines } from "../src/state/programs/listing";
import {
  folded,
  stateAt,
  tokenLabels,
  turnOf,
  unrolled,
  withTurns,
} from "../src/state/programs/run";
import { wasm } from "./module";

const limits = { memory: 2 ** 28, onProgress: () => {} };
const textOf = (name: string): string =>
  wasm.programGallery().find((example) => example.name === name)?.text ?? "";
const programOf = (name: string, ...settings: [string, number][]): wasm.Program =>
  new wasm.Program({ text: textOf(name), settings });

test("a gap in a strip stands only for sizes that do the same", () => {
  for (const name of ["overflow", "test-and-set", "lost-update"]) {
    const { checks } = wasm.checkProgram(programOf(name));
    const columns = columnsOf(checks, 11);
    for (const report of checks) {
      for (let size = 1; size < 40; size++) {
        const own = columns.filter(({ first, last }) => first <= size && size <= (last ?? size));
        expect(own.map((column) => standingIn(report, column))).toEqual([standingOf(report, size)]);
      }
    }
  }
});

test("what fails comes first, and starvation stays under its check", () => {
  const namesOf = (program: wasm.Program): string =>
    inOrder(wasm.checkProgram(program, { upto: 4 }).checks)
      .map(({ name }) => name)
      .join(" ");
  expect(namesOf(programOf("test-and-set"))).toBe("entry entry.fair mutex deadlock range assert");
  expect(namesOf(programOf("overflow"))).toBe("range few end deadlock assert");
});

test("the page's frames end where the core's run does, with its sleepers woken", () => {
  const program = programOf("futex", ["forgetful", 1]);
  const { run, picks } = wasm.failingPlay(program, "deadlock", 3, limits) as wasm.FailingPlay;
  expect(run.steps.some(({ woken }) => woken.length > 0)).toBe(true);
  expect(stateAt(wasm.replayProgram(program, 3, picks), picks.length)).toEqual(run.end);
});

test("each round of a loop comes back to the same moment", () => {
  const program = programOf("lightswitch");
  const { run, picks } = wasm.failingPlay(program, "entry.fair", 1, limits) as wasm.FailingPlay;
  const replay = wasm.replayProgram(program, 1, unrolled(picks, run));
  expect(replay.steps.length).toBeGreaterThan(picks.length);
  for (let position = 0; position <= replay.steps.length; position++) {
    const first = folded(position, run).position;
    expect(first).toBeLessThanOrEqual(picks.length);
    expect(stateAt(replay, position)).toEqual(stateAt(replay, first));
  }
});

test("a turn replaces the rest of the run", () => {
  const [usual, own] = [
    { process: 0, way: 0 },
    { process: 63, way: 2 },
  ];
  expect(withTurns([usual, usual, usual], [turnOf(1, own)])).toEqual([usual, own]);
});

test("no two tokens say the same", () => {
  expect(tokenLabels(["barber", "customer 0", "customer 1"])).toEqual(["b", "c0", "c1"]);
  expect(tokenLabels(["writer", "worker 0"])).toEqual(["0", "1"]);
});

test("the listing has every line that a process can stand at, and no declaration", () => {
  for (const { name, text } of wasm.programGallery()) {
    const program = programOf(name);
    const flows = wasm.programFlows(program, text.includes("* 2") ? 0 : 2, limits);
    const lines = flows.flatMap(({ nodes }) => nodes.flatMap(({ line }) => line ?? []));
    expect(bodyLines(text), name).toEqual(expect.arrayContaining(lines));
    const shown = bodyLines(text).map((line) => text.split("\n")[line - 1]);
    expect(shown.join("\n"), name).not.toMatch(/^(shared|check|param)/m);
  }
});
