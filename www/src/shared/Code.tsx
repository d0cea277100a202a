import type { Language } from "@codemirror/language";
import { highlightCode } from "@lezer/highlight";
import type { ComponentChild, JSX } from "preact";
import { protocolColours, protocolSyntax } from "../state/editor/language";

/** The lines of a text, in the editor's colours. */
export function highlightedLines(text: string, syntax: Language): ComponentChild[][] {
  const lines: ComponentChild[][] = [[]];
  highlightCode(
    text,
    syntax.parser.parse(text),
    protocolColours,
    (part, classes) => lines.at(-1)?.push(classes ? <span class={classes}>{part}</span> : part),
    () => lines.push([]),
  );
  return lines;
}

/** A piece of a protocol, or of what `syntax` reads. */
export function Code({
  text,
  syntax = protocolSyntax,
}: {
  text: string;
  syntax?: Language;
}): JSX.Element {
  const lines = highlightedLines(text, syntax);
  return (
    <code class="code">{lines.flatMap((line, index) => (index > 0 ? ["\n", ...line] : line))}</code>
  );
}
