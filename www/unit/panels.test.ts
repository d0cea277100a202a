// The words and the guesses of the Why, One size and Simulate tabs.

import { expect, test } from "vitest";
import type { Fact } from "../src/generated/cutoff";
import { horizonFor } from "../src/panels/simulate/horizon";
import { forecast } from "../src/panels/size/forecast";
import { claimOf, namesOf } from "../src/panels/size/words";
import { foldFacts } from "../src/panels/why/fold";
import { meaningOf } from "../src/panels/why/meaning";
import { wordsOf } from "../src/panels/why/wording";
import { isMoreBetter } from "../src/state/sizes";
import { paceOf, type Sighting } from "../src/workers/jobs/pace";
import { wasm } from "./module";

function example(name: string, settings: [string, number][] = []): wasm.Protocol {
  const text = wasm.gallery().find((it) => it.name === name)?.text ?? "";
  return new wasm.Protocol({ text, settings });
}

function written(fact: Fact): string {
  const pieces = wordsOf(fact);
  return pieces.map((it) => (typeof it === "string" ? it : it.names.join(" or "))).join("");
}

test("a fact is turned round into what always holds", () => {
  const facts = wasm.confines(example("readers"), 2, {}).proof?.facts ?? [];
  expect(facts.map(written)).toEqual(
    expect.arrayContaining([
      "While somebody is in reading, writing is empty.",
      "While flag is down, nobody is in halfway or writing.",
      "At most 2 are in counted or leaving or reading.",
    ]),
  );
  const x = { register: "x", values: ["0", "1"] };
  expect(written({ reads: [x, { register: "y", values: ["2"] }], counts: [] })).toBe(
    "While x is 0 or 1, y is never 2.",
  );
  expect(written({ reads: [{ register: null, values: ["2"] }], counts: [] })).toBe(
    "The register never holds 2.",
  );
});

test("a copycat that opens a way is never said to go against the verdict", () => {
  const lost = wasm.witness(example("refill", [["n", 1]]), 5, "lost");
  const ends = Object.keys(lost?.report().end.counts ?? {});
  expect(ends).not.toEqual([]);
  for (const location of ends) {
    const run = lost?.withCopycat(location).report();
    expect(run && meaningOf(run, true, "mixed")?.text).toContain(
      "with 6 processes, no run gets lost",
    );
    expect(run && meaningOf(run, undefined, "mixed")?.text).toContain(
      "says nothing about the other runs",
    );
  }
});

test("one size speaks its objective's language", () => {
  expect(claimOf(wasm.solve(example("lock"), 3))).toContain("it is safe");
  expect(claimOf(wasm.solve(example("ticket"), 4))).toContain("it is unsafe");
  expect(claimOf(wasm.solve(example("cas-election"), 2))).toContain("almost surely settles");
  expect(namesOf("avoid").steps).toBeNull();
});

test("more is better only where the sizes that fail are those below the cut-off", () => {
  const names = ["filter", "refill", "gap", "parity", "counter"];
  const found = names.filter((name) => isMoreBetter(wasm.check(example(name))));
  expect(found).toEqual(["filter", "refill"]);
});

test("lines that differ only by numbers are folded, and too many shapes are not shown", () => {
  const facts = wasm.confines(example("ticket"), 3, {}).proof?.facts ?? [];
  const lines = foldFacts(facts);
  expect(lines.length).toBeLessThan(facts.length / 3);
  expect(lines.reduce((sum, { alike }) => sum + 1 + alike, 0)).toBe(facts.length);

  const unlike = [..."abcdefghijk"].map((name) => ({
    reads: [],
    counts: [{ locations: [name], least: 1 }],
  }));
  expect(foldFacts(unlike)).toEqual([]);
  expect(foldFacts(unlike.slice(0, 9))).toHaveLength(9);
});

test("the time of a run leaves out what only the first one pays for", () => {
  const preparing: Sighting[] = [
    [500, 0],
    [1000, 0],
    [1800, 0],
  ];
  expect(paceOf(preparing)).toBeNull();
  expect(paceOf([...preparing, [1900, 1]])).toBeNull();
  expect(paceOf([...preparing, [1850, 2], [1900, 7], [1950, 12], [2000, 12]])).toBeCloseTo(0.01);
});

test("a size's cost is guessed from how the smaller ones grow", () => {
  const protocol = example("running");
  const measure = (size: number) => {
    return { size, configurations: wasm.solve(protocol, size).configurations, seconds: 1 };
  };
  const measures = [measure(18), measure(20)];
  const ratio = (forecast(measures, 60)?.configurations ?? 0) / measure(60).configurations;
  expect(ratio).toBeGreaterThan(0.5);
  expect(ratio).toBeLessThan(2);
  expect(forecast(measures, 22)?.time).toBe("some seconds");
  expect(forecast(measures, 100_000)?.time).toBeNull();
  expect(forecast(measures.slice(1), 60)).toBeNull();
});

test("a run is followed well past its expected end, where that is in reach", () => {
  const expected = [null, 12, 5000, 73_621, 3e10, "1e400"];
  expect(expected.map(horizonFor)).toEqual([1e4, 1e4, 1e5, 1e6, 1e4, 1e4]);
});
