// The WebAssembly module of the built site, called directly in the browser.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test as base, expect, type JSHandle } from "@playwright/test";
import type * as Cutoff from "../src/generated/cutoff";
import { loadModule } from "./support/module";

const cases = join(import.meta.dirname, "../../crates/cutoff-core/tests/cases");

interface Expected {
  failing?: Cutoff.Sizes;
  possible?: Cutoff.Sizes;
  sizes: Record<string, { probability: string }>;
}

const expected: Record<string, Expected> = JSON.parse(
  readFileSync(join(cases, "expected.json"), "utf8"),
);
const textOf = (name: string): string => readFileSync(join(cases, `${name}.rp`), "utf8");

const test = base.extend<{ cutoff: JSHandle<typeof Cutoff> }>({
  cutoff: async ({ page }, use) => use(await loadModule(page)),
});

test("every case has its expected verdict", async ({ cutoff }) => {
  expect(Object.keys(expected)).toHaveLength(86);
  for (const [name, { failing, possible, sizes }] of Object.entries(expected)) {
    const upto = Object.keys(sizes).length || 1;
    const verdict = await cutoff.evaluate(
      ({ check, Protocol }, { text, upto }) => check(new Protocol({ text }), { upto }),
      { text: textOf(name), upto },
    );
    const unsure = Object.entries(sizes).filter(([, { probability }]) => probability !== "1");
    const wanted = failing
      ? { failing, possible, checked_upto: null }
      : { failing: unsure.map(([size]) => [+size, +size]), cutoff: null, checked_upto: upto };
    expect(verdict, name).toMatchObject(wanted);
  }
});

test("a spent budget gives what is known, after progress and partial verdicts", async ({
  cutoff,
}) => {
  const heard = await cutoff.evaluate(({ check, Protocol }, text) => {
    const settled: (number | null)[] = [];
    const onPartial = (known: Cutoff.Verdict): void => void settled.push(known.checked_upto);
    const onProgress = (): void => {
      throw new Error("enough");
    };
    const [protocol, endless] = [new Protocol({ text }), { upto: 4e9 }];
    return {
      cancelled: check(protocol, endless, { onProgress }, onPartial),
      timed: check(protocol, endless, { timeout: 0.01 }),
      settled,
    };
  }, textOf("parity"));
  expect(heard.timed).toMatchObject({ stopped: "time", cutoff: null });
  expect(heard.cancelled).toMatchObject({ stopped: "cancelled", cutoff: null });
  expect(heard.settled.length).toBeGreaterThan(0);
  expect(heard.settled.at(-1)).toBeLessThanOrEqual(heard.cancelled.checked_upto ?? 0);
});

test("bad arguments throw named errors, and leave the module working", async ({ cutoff }) => {
  const outcomes = await cutoff.evaluate(({ check, decode, Protocol }, text) => {
    const protocol = new Protocol({ text });
    const calls = [
      () => new Protocol({ text: "start" }),
      () => new Protocol(text as never),
      () => decode(new Uint8Array([0, 159, 146, 150, 0, 0])),
      () => check(protocol, { upto: -1 }),
      () => check(protocol, {}, { memory: 0 }),
      () => new Protocol({ text: `${text}\nfor i in 0..2000000 { }` }),
      () => check(protocol).cutoff?.kind,
    ];
    return calls.map((call) => {
      try {
        return call();
      } catch (error) {
        return (error as Error).name;
      }
    });
  }, textOf("running"));
  expect(outcomes).toEqual([...Array(5).fill("InputError"), "LimitError", "negative"]);
});
