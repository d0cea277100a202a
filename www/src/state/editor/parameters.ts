// The parameters as they stand in the text now. A slider moves faster than the text is parsed, so
// their spans are carried through every edit since the last parse.

import { StateEffect } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { batch, effect, signal } from "@preact/signals";
import type { Parameter } from "../../generated/cutoff";
import { showMessage } from "../messages";
import { parsed, text } from "../store";
import { revealSpan } from "./api";
import { editor } from "./document";
import { isOpening, slide } from "./identity";

export const parameters = signal<readonly Parameter[]>([]);

export function followParameters(): void {
  effect(() => {
    if (parsed.value?.text === text.value) parameters.value = parsed.value.parameters;
  });

  const follower = EditorView.updateListener.of(({ changes, docChanged, transactions }) => {
    // Undoing a change at once can bring back the text that was parsed, and its own spans.
    if (!docChanged || parsed.peek()?.text === text.peek()) return;
    const kept = transactions.some(isOpening) ? [] : parameters.peek();
    parameters.value = kept.map((parameter) => {
      const [from, to] = parameter.span_utf16;
      return { ...parameter, span_utf16: [changes.mapPos(from, -1), changes.mapPos(to, 1)] };
    });
  });
  editor.dispatch({ effects: StateEffect.appendConfig.of(follower) });
}

/** Writes `value` into the parameter's declaration. One drag of a slider is one step to undo. */
export function setParameter(name: string, value: number): void {
  const parameter = parameters.peek().find((other) => other.name === name);
  if (!parameter || parameter.value === value) return;
  if (parameter.formula !== null) {
    showMessage({
      topic: "opening",
      tone: "warn",
      text: `\`${name}\` follows the formula \`${parameter.formula}\`, so it is changed in the text.`,
      action: { label: "Go to the line", act: () => revealFormula(name) },
    });
    return;
  }
  const [from, to] = parameter.span_utf16;
  batch(() => {
    editor.dispatch({ changes: { from, to, insert: String(value) }, annotations: slide.of(true) });
    parameters.value = parameters
      .peek()
      .map((other) => (other.name === name ? { ...other, value } : other));
  });
}

function revealFormula(name: string): void {
  const parameter = parameters.peek().find((other) => other.name === name);
  if (parameter) revealSpan(parameter.span_utf16);
}
