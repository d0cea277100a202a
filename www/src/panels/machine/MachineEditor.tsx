import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { drawSelection, EditorView, keymap, lineNumbers } from "@codemirror/view";
import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { Diagnostic } from "../../generated/cutoff";
import { underline } from "../../state/editor/extras";
import { protocolColours, wordPattern } from "../../state/editor/language";

const machineSyntax = StreamLanguage.define({
  token(stream) {
    if (stream.match(/^(\/\/|#).*/)) return "comment";
    if (stream.sol() && stream.match(/^\s*(tape|start|halt)\b(?!.*(->|→))/i)) return "keyword";
    if (stream.eatSpace() || stream.match(wordPattern)) return null;
    stream.next();
    return "punctuation";
  },
});

interface Props {
  text: string;
  /** Those of `text`, or null while they are not known. */
  diagnostics: readonly Diagnostic[] | null;
  onChange: (text: string) => void;
}

/** A text that comes from outside replaces the editor's as an edit, so it can be undone. */
export function MachineEditor({ text, diagnostics, onChange }: Props): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  const given = useRef(text);
  given.current = text;
  const view = useMemo(
    () =>
      new EditorView({
        doc: text,
        extensions: [
          history(),
          lineNumbers(),
          drawSelection(),
          machineSyntax,
          syntaxHighlighting(protocolColours),
          keymap.of([...defaultKeymap, ...historyKeymap]),
          EditorView.lineWrapping,
          EditorView.contentAttributes.of({ "aria-label": "Machine", tabindex: "0" }),
          EditorView.updateListener.of(({ docChanged, state }) => {
            if (docChanged && state.doc.toString() !== given.current)
              onChange(state.doc.toString());
          }),
        ],
      }),
    [],
  );

  useLayoutEffect(() => {
    host.current?.append(view.dom);
    return () => view.destroy();
  }, []);
  useLayoutEffect(() => {
    const { doc } = view.state;
    if (doc.toString() !== text) {
      view.dispatch({ changes: { from: 0, to: doc.length, insert: text } });
    }
    if (diagnostics) view.dispatch(setDiagnostics(view.state, diagnostics.map(underline)));
  }, [text, diagnostics]);

  return <div ref={host} class="machine-editor" />;
}
