import { highlightCode } from "@lezer/highlight";
import { expect, test } from "vitest";
import { basics, forAlgorithms } from "../src/panels/reference/sections";
import { protocolColours, protocolSyntax } from "../src/state/editor/language";
import { optionsAfter } from "../src/state/editor/options";
import { wasm } from "./module";

const plain = "param n = 1; start a; register 0; target b; a -> b : W(1)";
const wide = "param n = 1; start a; register x = 0, y = 0; target b >= 2; a -> b : W(x: 1)";

/** The labels that are offered at the end of `line`, in a protocol with this `text`. */
function offered(text: string, line: string): string {
  const { protocol } = wasm.parse({ text });
  const typed = /\w*$/.exec(line)?.[0] ?? "";
  const before = line.slice(0, line.length - typed.length).trim();
  const options = optionsAfter(before, typed, { protocol, parameters: ["n"] });
  return options.map(({ label }) => label).join(" ");
}

test.for<[string, string]>([
  ["a -> b : R(", "x y"],
  ["a -> b : R(x: ", "0 1 n"],
  ["a -> b : R(x: 0) ", "R W when"],
  ["a -> b : W(x: 1) when (", "a b not R"],
  ["a -> b : W(x: 1) when (R(x: 0) and a ", "and or"],
  ["a -> b : W(x: 1) when (not R(", "x y"],
  ["a -> b : W(x: 1) when (a == 0), ", "R W when"],
  ["a -> b : R(x: (n + 1) % 2) W(", "x y"],
  ["a -> b : W(x: (", "0 1 n"],
  ["register z = ", "0 1 n"],
  ["leader ", "a b"],
  ["target ", "a b not R"],
  ["target (a and ", "a b not R"],
  ["target a, ", "a b"],
  ["target a >= ", "n"],
  ["target a >= 2 ", "and or"],
  ["target not R(", "x y"],
  ["watch a <= 1 when R(", "x y"],
  ["objective ", "reach all repeat avoid stay"],
])("with named registers, `%s` is completed by: %s", ([line, labels]) => {
  expect(offered(wide, line)).toBe(labels);
});

test("the paper's model is offered a wider form only as it is spelt out", () => {
  expect(offered(plain, "")).not.toContain("leader");
  expect(offered(plain, "le")).toContain("leader");
  expect(offered(plain, "objective a")).toBe("reach all repeat");
  expect(offered(plain, "objective av")).toContain("avoid");
  expect(offered(plain, "target ")).toBe("a b");
  expect(offered(plain, "a -> b : W(1) ")).toBe("R W");
  expect(offered(plain, "a -> b : W(1) wh")).toContain("when");
  expect(offered(plain, "a -> b : R(")).toBe("0 1 n");
});

/** `text` with each keyword, read, write and comment in brackets. */
function marked(text: string): string {
  let result = "";
  const put = (part: string, classes: string): void => {
    result += classes === "" || classes === "code-sign" ? part : `‹${part}›`;
  };
  highlightCode(text, protocolSyntax.parser.parse(text), protocolColours, put, () => {});
  return result;
}

test.for([
  "‹leader› a, not",
  "leader -> and : ‹R›(not: ‹not› #) ‹W›(x: #) ‹# a comment›",
  "‹register› x = #, or = 0 ‹# a comment›",
  "‹target› (a ‹and› b == 0) ‹or› ‹not› ‹R›(x: 1)",
  "‹target› and, R, not",
  "when -> when : ‹W›(1) ‹when› (when, a == 0 ‹and› ‹not› ‹R›(0))",
  "‹place› a ‹at› (1), -2",
  "‹place› present ‹at› 1, 2 ‹if› ‹present›",
  "‹objective› ‹avoid›",
])("the colours of %s", (expected) => {
  expect(marked(expected.replace(/[‹›]/g, ""))).toBe(expected);
});

test("each form of the reference is valid, and the basics name no register", () => {
  const formsOf = (sections: typeof basics): string[] =>
    sections.flatMap(({ entries }) => entries.map(([form]) => form));
  expect(formsOf(basics).join("\n")).not.toMatch(/leader|avoid|stay|\(\w+:/);
  for (const form of formsOf([...basics, ...forAlgorithms])) {
    // A declaration cannot be repeated, so it stands where it is read but not run.
    const statement = form.startsWith("param") ? form : `if 0 { ${form} }`;
    const text = `start a; register 0; target a\n${statement}`;
    expect(wasm.parse({ text }).diagnostics, form).toEqual([]);
  }
});
