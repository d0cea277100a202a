// The parts of the editor that are fetched after the first verdict: completion, search and underlines.

import {
  acceptCompletion,
  autocompletion,
  completionStatus,
  moveCompletionSelection,
  selectedCompletion,
} from "@codemirror/autocomplete";
import { lintKeymap, setDiagnostics, type Diagnostic as Underline } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import type { Extension } from "@codemirror/state";
import { type EditorView, keymap, ViewPlugin } from "@codemirror/view";
import { effect } from "@preact/signals";
import type { Diagnostic } from "../../generated/cutoff";
import { parsed, text } from "../store";
import { complete, isProgram } from "./completion";
import { protocolSyntax, syntax } from "./language";
import { programSyntax } from "./programLanguage";

export function underline({
  kind,
  message,
  help,
  suggestion,
  span_utf16: [from, to],
}: Diagnostic): Underline {
  const whole = help ? `${message}\n${help}` : message;
  const fix = {
    name: `Use ${suggestion}`,
    apply: (view: EditorView, from: number, to: number) =>
      view.dispatch({ changes: { from, to, insert: suggestion ?? "" } }),
  };
  return {
    from,
    to,
    severity: kind === "warning" ? "warning" : "error",
    message: whole.replaceAll("`", ""),
    renderMessage: () => withCode(whole),
    actions: suggestion === null ? [] : [fix],
  };
}

/** A message of the core, in which code stands in backquotes. */
function withCode(message: string): Node {
  const shown = document.createElement("span");
  for (const [index, textContent] of message.split("`").entries())
    shown.append(
      Object.assign(document.createElement(index % 2 ? "code" : "span"), { textContent }),
    );
  return shown;
}

const underlines = ViewPlugin.define((view) => ({
  destroy: effect(() => {
    const result = parsed.value;
    if (result?.text !== text.value) return;
    // The text can change in the middle of an update of the editor, when no other may start.
    queueMicrotask(() => {
      if (result.text === text.peek())
        view.dispatch(setDiagnostics(view.state, result.diagnostics.map(underline)));
    });
  }),
}));

const colours = ViewPlugin.define((view) => ({
  destroy: effect(() => {
    const wanted = isProgram.value ? programSyntax : protocolSyntax;
    queueMicrotask(() => {
      if (syntax.get(view.state) !== wanted) view.dispatch({ effects: syntax.reconfigure(wanted) });
    });
  }),
}));

/** No option is selected at first, so that Enter always ends a line. Tab takes the best one. */
function acceptBest(view: EditorView): boolean {
  if (completionStatus(view.state) !== "active") return false;
  if (!selectedCompletion(view.state)) moveCompletionSelection(true)(view);
  return acceptCompletion(view);
}

export const extras: Extension = [
  autocompletion({ override: [complete], selectOnOpen: false, icons: false, interactionDelay: 0 }),
  underlines,
  colours,
  keymap.of([{ key: "Tab", run: acceptBest }, ...searchKeymap, ...lintKeymap]),
];
