// The tokens in the editor's own margin, where the editor stands beside the run.

import { StateEffect } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { signal } from "@preact/signals";
import { type ComponentChildren, createPortal } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { editor } from "../../state/editor/document";
import { isCurrent, text } from "../../state/store";
import { keepInView } from "./keepInView";
import { lineInFocus, scene } from "./scene";
import { Counts, type Locate, lanesFor, Tokens } from "./Tokens";

const layer = document.createElement("div");
layer.className = "token-layer";

/** Counts the times that the editor's lines have moved. */
const moves = signal(0);
const follower = EditorView.updateListener.of(({ geometryChanged }) => {
  if (geometryChanged) moves.value = moves.peek() + 1;
});
editor.dispatch({ effects: StateEffect.appendConfig.of(follower) });

const locate: Locate = (line) => {
  const { doc } = editor.state;
  if (line > doc.lines) return undefined;
  const { top, height } = editor.lineBlockAt(doc.line(line).from);
  return { top: top + editor.documentPadding.top, height, row: editor.defaultLineHeight };
};

export function EditorTokens(): ComponentChildren {
  const shown = scene.value;
  const lanes = lanesFor(shown);
  void moves.value;

  useLayoutEffect(() => {
    editor.scrollDOM.append(layer);
    editor.scrollDOM.style.setProperty("--lanes", String(lanes));
    editor.requestMeasure();
    return () => {
      layer.remove();
      editor.scrollDOM.style.removeProperty("--lanes");
    };
  }, [lanes]);

  // The editor follows the run, but never under the hands of somebody who types.
  const isFresh = shown?.text === text.value;
  const line = isFresh ? lineInFocus(shown) : null;
  useLayoutEffect(() => {
    const place = line && !editor.hasFocus ? locate(line) : undefined;
    if (place) keepInView(editor.scrollDOM, place);
  }, [line]);

  const layers = shown
    ? isFresh && <Tokens shown={shown} locate={locate} />
    : isCurrent.value && <Counts locate={locate} />;
  return createPortal(layers, layer);
}
