import { expect, test } from "vitest";
import { textOf, wasm } from "./module";

const protocol = (name: string): wasm.Protocol => new wasm.Protocol({ text: textOf(name) });

function errorName(job: () => unknown): string | undefined {
  try {
    job();
  } catch (error) {
    return (error as Error).name;
  }
}

test("a certificate proves the verdict of check, and nothing about another protocol", () => {
  const counter = protocol("counter-2");
  const file = wasm.certify(counter);
  expect(wasm.verify(counter, file).cutoff).toEqual(wasm.check(counter).cutoff);
  expect(errorName(() => wasm.verify(protocol("counter-1"), file))).toBe("ProofError");
  expect(errorName(() => wasm.verify(counter, file.slice(0, 99)))).toBe("InputError");
  expect(errorName(() => wasm.verify(counter, JSON.parse(file)))).toBe("InputError");
  expect(errorName(() => wasm.verify(counter, file, { memory: 1000 }))).toBe("LimitError");
  expect(errorName(() => wasm.certify(counter, {}, { memory: 1000 }))).toBe("LimitError");
});

test("the page's verdict is checked, unchecked for want of work, or contradicted", () => {
  const filter = protocol("filter-6");
  const verdict = wasm.check(filter);
  const kind = (shown: wasm.Verdict, work: number): string =>
    wasm.certifyShown(filter, JSON.stringify(shown), work, {}).kind;
  expect(kind(verdict, 2 ** 24)).toBe("checked");
  expect(kind(verdict, 100)).toBe("unchecked");
  expect(kind({ ...verdict, failing: [[1, 6]] }, 2 ** 24)).toBe("fault");
});
