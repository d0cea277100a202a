// Every way to put another text in the editor. None of them loses the text that was there: it is in
// its draft, one step back in the undo history, and one step back in the browser's.

import { batch, signal } from "@preact/signals";
import type { Example, LinkView, Shelf } from "../../generated/cutoff";
import { callJob } from "../../workers/call";
import { replaceDocument, undo } from "../editor/api";
import { type Identity, identity, randomId } from "../editor/identity";
import { dismissMessage, showMessage } from "../messages";
import { uncoverEditor } from "../panes";
import { isEmbedded, text } from "../store";
import { adoptDraft, type Draft } from "./drafts";
import { isEdited, keepNow, releaseEntry } from "./keep";
import { withSettings } from "./settings";
import { showView } from "./view";

/** The core refuses a file that is larger, and needs just one byte more to tell. */
const fileLimit = 4 * 2 ** 20;

const blank = "start    q0\nregister 0\ntarget   qf\n\nq0 -> q0 : W(1)\nq0 -> qf : R(1)\n";

const blankProgram = `shared held = false

process worker {
  loop {
    trying: await cas(held, false, true)
    inside: held = false
  }
}

check mutex: avoid inside >= 2
`;

export const examples = signal<readonly Example[]>([]);

const shelfTitles: Record<Shelf, string> = {
  basics: "One register",
  algorithms: "Algorithms",
  programs: "Programs",
};

/** The examples by shelf, once they are loaded. */
export function shelves(): { title: string; examples: Example[] }[] {
  return Object.entries(shelfTitles)
    .map(([shelf, title]) => ({
      title,
      examples: examples.value.filter((it) => it.shelf === shelf),
    }))
    .filter((shelf) => shelf.examples.length > 0);
}

export async function loadExamples(): Promise<readonly Example[]> {
  if (examples.peek().length === 0) examples.value = await callJob("gallery", null);
  return examples.peek();
}

export interface Opening {
  text: string;
  identity: Identity;
  view?: LinkView;
}

/** A text that can be had again, and so needs no draft until it is edited. */
export function pristine(content: string, name: string, fragment?: string): Opening {
  // The editor has only one kind of line end.
  const original = content.replace(/\r\n?/g, "\n");
  return { text: original, identity: { name, draft: randomId(), original, fragment } };
}

export function fromDraft(draft: Draft): Opening {
  adoptDraft(draft, false);
  return { text: draft.text, identity: { name: draft.name, draft: draft.id, original: null } };
}

export async function fromExample(
  name: string,
  settings: [string, number][] = [],
): Promise<Opening> {
  const example = (await loadExamples()).find((other) => other.name === name);
  if (!example) throw new Error(`The gallery has no example \`${name}\`.`);
  const set = await withSettings({ text: example.text, settings });
  const fields = [["example", name], ...settings].map((field) => field.join("="));
  return pristine(set.text, name, fields.join("&"));
}

/** Shows a text in the entry of the browser's history where the page now is. */
export function show(opening: Opening): void {
  dismissMessage("opening");
  batch(() => {
    replaceDocument(opening.text, opening.identity);
    showView(opening.view ?? {});
  });
  releaseEntry();
}

/** Shows a text in a new entry of the browser's history. */
function open(opening: Opening): void {
  const hadWork = isEdited(identity.peek(), text.peek());
  keepNow();
  if (!isEmbedded.peek()) history.pushState(null, "");
  show(opening);
  if (hadWork) offerUndo(opening);
}

function offerUndo({ identity: { name } }: Opening): void {
  showMessage({
    topic: "opening",
    tone: "good",
    text: `Opened ${name}.`,
    action: { label: "Undo", act: undo },
  });
  // After an edit, that button would undo something else.
  const opened = text.peek();
  const stop = text.subscribe((now) => {
    if (now === opened) return;
    dismissMessage("opening");
    stop();
  });
}

export function reportFailure(what: string, error: unknown): void {
  const cause = error instanceof Error ? error.message : String(error);
  const text = cause.startsWith(what) ? cause : `${what} could not be opened. ${cause}`;
  showMessage({ topic: "opening", tone: "bad", text });
}

export function openText(content: string, name: string): void {
  open(pristine(content, name));
}

/** Opens a text that is the user's own work, and so has a draft from the start. */
export function openWork(content: string, name: string): void {
  open({ text: content, identity: { name, draft: randomId(), original: null } });
}

export function openBlank(): void {
  openText(blank, "protocol");
  uncoverEditor();
}

export function openBlankProgram(): void {
  openText(blankProgram, "program");
  uncoverEditor();
}

export function openDraft(draft: Draft): void {
  keepNow();
  open(fromDraft(draft));
}

export async function openExample(name: string, settings: [string, number][] = []): Promise<void> {
  await fromExample(name, settings).then(open, (error) => reportFailure("The example", error));
}

export async function openFile(file: File): Promise<void> {
  try {
    const bytes = new Uint8Array(await file.slice(0, fileLimit + 1).arrayBuffer());
    openText(
      await callJob("decodeFile", bytes),
      file.name.replace(/\.(rp|txt)$/i, "") || "protocol",
    );
  } catch (error) {
    reportFailure(`The file “${file.name}”`, error);
  }
}
