// Completion, from what stands before the cursor and the names of the last good text.

import type { CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { syntaxTree } from "@codemirror/language";
import { computed } from "@preact/signals";
import { parsed, program, protocol, text } from "../store";
import { wordPattern } from "./language";
import { optionsAfter } from "./options";
import { processDeclaration, programOptions } from "./programOptions";

/** Whether the text is a program, or is on its way to one and has no `process` yet. */
export const isProgram = computed(() => {
  if (parsed.value?.is_program) return true;
  return !parsed.value?.protocol && /^(shared|queue|procedure) +[\p{L}_]/mu.test(text.value);
});

const wordBefore = new RegExp(`${wordPattern.source}$`, "u");

export function complete(context: CompletionContext): CompletionResult | null {
  const { state, pos, explicit } = context;
  const word = context.matchBefore(wordBefore);
  if (!word && !explicit) return null;
  if (syntaxTree(state).resolveInner(pos, -1).name === "comment") return null;

  const from = word?.from ?? pos;
  const statement = state.sliceDoc(state.doc.lineAt(pos).from, from).split(/[;{}]/).at(-1) ?? "";
  const parameters = parsed.value?.parameters.map(({ name }) => name) ?? [];
  if (isProgram.value) {
    const declared = { program: program.value, parameters };
    return { from, options: programOptions(state.sliceDoc(0, from), declared) };
  }
  const known = { protocol: program.value ? null : protocol.value, parameters };
  const options = optionsAfter(statement.trim(), word?.text ?? "", known);
  const isFirstWord = state.doc.toString().trim() === word?.text;
  return { from, options: isFirstWord ? [...options, ...processDeclaration] : options };
}
