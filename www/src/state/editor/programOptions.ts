// What completion offers in a program, from the start of a statement and the names that it declares.

import { type Completion, snippetCompletion } from "@codemirror/autocomplete";
import type { ProgramOutline } from "../../generated/cutoff";

/** Each is a snippet that starts with its keyword, and what it is for. */
function snippets(...entries: (readonly [template: string, detail: string])[]): Completion[] {
  return entries.map(([template, detail]) =>
    snippetCompletion(template, { label: template.split(/[ (]/)[0] ?? "", detail }),
  );
}

export const processDeclaration = snippets([
  "process #{worker} {\n\t#{}\n}",
  "code that any number of processes run",
]);

const declarations = [
  ...processDeclaration,
  ...snippets(
    ["shared #{x} = #{0} in #{0..3}", "a variable and its range"],
    ["queue #{waiting}", "where processes sleep"],
    ["procedure #{name}(#{}) {\n\t#{}\n}", "code that is written out at each call"],
    ["check #{name}: #{}", "a question"],
    ["param #{k} = #{3}", "a number with a slider"],
  ),
];

const statements = snippets(
  ["local #{t} = #{}", "a variable of this process"],
  ["if #{} {\n\t#{}\n}", "one step to test"],
  ["else {\n\t#{}\n}", "otherwise"],
  ["while #{} {\n\t#{}\n}", "one step for each test"],
  ["loop {\n\t#{}\n}", "for ever"],
  ["for #{i} in #{0}..#{k} {\n\t#{}\n}", "both ends count"],
  ["atomic { #{} }", "all in one step"],
  ["await #{}", "wait until it holds"],
  ["assert #{}", "claim that it holds"],
  ["sleep(#{})", "wait to be woken"],
  ["wake(#{})", "wake any one sleeper"],
  ["wake_all(#{})", "wake every sleeper"],
  ["idle #{}", "waiting here for ever is no deadlock"],
  ["skip", "a step that does nothing"],
  ["break", "leave the loop"],
  ["continue", "go round again"],
  ["return", "end the procedure or the process"],
);

const updates = snippets(
  ["cas(#{x}, #{old}, #{new})", "compare and swap"],
  ["swap(#{x}, #{new})", "write, and give what was there"],
  ["fetch_add(#{x}, #{1})", "add, and give what was there"],
);

const operands = snippets(
  ["true", "1"],
  ["false", "0"],
  ["not #{}", "it does not hold"],
  ["and #{}", "both hold"],
  ["or #{}", "either holds"],
  ["N", "the size of the crowd"],
);

const choices = snippets(
  ["maybe", "true or false"],
  ["any(#{0}..#{1})", "any number of the range"],
  ["me", "the number of this process"],
);

const objectives = snippets(
  ["avoid #{}", "it never holds"],
  ["reach #{}", "it comes to hold"],
  ["repeat #{}", "it holds again and again"],
  ["stay #{}", "it holds from some time on"],
);

const inChecks = snippets(
  ["leads to #{}", "whoever is in one label gets to another"],
  ["running", "how many have not ended"],
);

export interface Known {
  readonly program: ProgramOutline | null;
  readonly parameters: readonly string[];
}

/** The options after `before`, which is all the text before the word that is being typed. */
export function programOptions(before: string, { program, parameters }: Known): Completion[] {
  const code = before.replace(/\/\*[\s\S]*?\*\/|(\/\/|#).*/g, "");
  const named = (names: readonly string[] | undefined, detail: string): Completion[] =>
    [...new Set(names)].map((label) => ({ label, detail, boost: 1 }));
  const after = (pattern: RegExp): string[] =>
    [...code.matchAll(pattern)].map(([, name = ""]) => name);
  const variables = program?.shared.map(({ name }) => name);
  const [shared, numbers] = [named(variables, "shared"), named(parameters, "parameter")];
  const statement = (code.split(/[\n;{}]/).at(-1) ?? "").trim();

  if (code.split("{").length <= code.split("}").length) {
    const labels = named(program?.labels, "label");
    if (statement === "") return declarations;
    if (!/^check\b.*:/.test(statement))
      return /[=[*]/.test(statement) ? [...numbers, ...operands] : [];
    if (statement.endsWith(":")) return [...objectives, ...labels];
    return [...labels, ...shared, ...numbers, ...inChecks, ...operands];
  }
  if (/\b(sleep|wake|wake_all)\s*\($/.test(statement)) return named(program?.queues, "queue");
  if (/^(local|for)$/.test(statement)) return [];
  const locals = named(after(/\b(?:local|for)\s+([\p{L}_][\p{L}\p{N}_]*)/gu), "local");
  const procedures = named(after(/\bprocedure\s+([\p{L}_][\p{L}\p{N}_]*)/gu), "procedure");
  const isAtStart = /(^|:|\bidle|\belse)$/.test(statement);
  const others = isAtStart ? [...statements, ...procedures] : [...numbers, ...operands, ...choices];
  return [...shared, ...locals, ...updates, ...others];
}
