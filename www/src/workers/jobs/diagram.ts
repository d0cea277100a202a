import * as wasm from "../../generated/cutoff";
import { protocolOf } from "./protocol";

interface Input {
  source: wasm.Source;
}

interface DrawInput extends Input {
  idleReads: boolean;
}

/** A drawing, with the text that its spans count in. */
export interface Picture {
  readonly drawing: wasm.Drawing;
  readonly sources: wasm.Sources;
  readonly text: string;
}

export function diagramDraw({ source, idleReads }: DrawInput): Picture {
  const drawing = wasm.draw(protocolOf(source), { idle_reads: idleReads });
  return { drawing, sources: wasm.sources(source), text: source.text };
}

export function diagramThumbnail({ source }: Input): wasm.Drawing {
  return wasm.draw(protocolOf(source));
}

export function diagramEdit({ source, edit }: Input & { edit: wasm.Edit }): wasm.Edited {
  return wasm.edit(source, edit);
}

export function diagramFlatText({ source }: Input): string {
  return wasm.expand(protocolOf(source));
}

/** What the drawing would be after an edit that is not yet made. */
export function diagramPreview(input: DrawInput & { edit: wasm.Edit }): wasm.Drawing {
  const edited = diagramEdit(input);
  let { text } = input.source;
  for (const { span_utf16, insert } of "changes" in edited ? edited.changes.toReversed() : []) {
    text = text.slice(0, span_utf16[0]) + insert + text.slice(span_utf16[1]);
  }
  return wasm.draw(protocolOf({ ...input.source, text }), { idle_reads: input.idleReads });
}
