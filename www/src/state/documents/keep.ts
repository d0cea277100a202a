// Keeps the work as it changes: the text in its draft, and the text and the view in the entry of
// the browser's history, so that Back, Forward and a reload find them even without storage.

import { effect, untracked } from "@preact/signals";
import type { LinkView } from "../../generated/cutoff";
import { type Identity, identity } from "../editor/identity";
import { parameters } from "../editor/parameters";
import { isEmbedded, text } from "../store";
import {
  abandonDraft,
  followDrafts,
  resolveDraft,
  saveDraft,
  storageFault,
  thisWriter,
} from "./drafts";
import { currentView } from "./view";

export interface Entry {
  version: 1;
  identity: Identity;
  text: string;
  view: LinkView;
  saved: number;
  writer: string;
}

/** The least milliseconds between two writes. Safari refuses faster changes to the history. */
const interval = 400;

/** A text that has changed since its draft was written. */
let unsaved: { identity: Identity; text: string } | null = null;
/** Whether something has changed since the last write. */
let isBehind = false;
let resting: ReturnType<typeof setTimeout> | undefined;
/** While the editor holds this text, the history's entry is not about it, and is left alone. */
let heldText: string | null = "";

export function startKeeping(): void {
  followDrafts((id) => {
    if (id !== resolveDraft(identity.peek().draft)) return;
    unsaved = { identity: identity.peek(), text: text.peek() };
    keepNow();
  });

  let last = identity.peek();
  effect(() => {
    const now = { identity: identity.value, text: text.value };
    untracked(() => {
      if (now.identity !== last) writeDraft();
      last = now.identity;
      unsaved = now;
      keepSoon();
    });
  });
  effect(() => {
    void [currentView(), parameters.value];
    untracked(keepSoon);
  });

  const catchUp = (): void => {
    if (isBehind) keepNow();
  };
  addEventListener("pagehide", catchUp);
  document.addEventListener("visibilitychange", catchUp);
  addEventListener("beforeunload", (event) => {
    catchUp();
    const isAtRisk = storageFault.peek() && isEdited(identity.peek(), text.peek());
    if (isAtRisk && !isEmbedded.peek()) event.preventDefault();
  });
}

/** The history has moved on. Its entry is left alone until `releaseEntry`, or an edit. */
export function holdEntry(): void {
  heldText = text.peek();
}

export function releaseEntry(): void {
  heldText = null;
  keepNow();
}

export function keepNow(): void {
  isBehind = false;
  writeDraft();
  writeEntry();
}

/** Whether the text holds work that only a draft would keep. Moving a slider is not such work. */
export function isEdited(identity: Identity, now: string): boolean {
  return identity.isTouched ? now !== identity.original : isRewritten(identity, now);
}

/** Whether the text differs from its original in more than the values of its parameters. */
function isRewritten({ original }: Identity, now: string): boolean {
  return original === null || withoutValues(now) !== withoutValues(original);
}

function withoutValues(source: string): string {
  return source.replace(/^(param +[^\s=]+ *= *)-?\d+/gm, "$1");
}

function keepSoon(): void {
  // A reload takes the address before the page can catch up, so the first edit clears it at once.
  const namesOldText = location.hash !== "" && isRewritten(identity.peek(), text.peek());
  isBehind = resting !== undefined && !namesOldText;
  if (isBehind) return;
  keepNow();
  clearTimeout(resting);
  resting = setTimeout(() => {
    resting = undefined;
    if (isBehind) keepSoon();
  }, interval);
}

function writeDraft(): void {
  if (!unsaved || isEmbedded.peek()) return;
  const { identity, text } = unsaved;
  unsaved = null;
  if (!isEdited(identity, text)) abandonDraft(identity.draft);
  else if (text.trim() !== "") saveDraft(identity.draft, identity.name, text);
}

function writeEntry(): void {
  if (isEmbedded.peek() || text.peek() === heldText) return;
  heldText = null;
  const entry: Entry = {
    version: 1,
    identity: { ...identity.peek(), draft: resolveDraft(identity.peek().draft) },
    text: text.peek(),
    view: untracked(currentView),
    saved: Date.now(),
    writer: thisWriter,
  };
  try {
    history.replaceState(entry, "", location.pathname + location.search + fragmentFor(entry));
  } catch {
    // The browser has refused an entry so large or so frequent. The draft still has the text.
  }
}

/** The address never names a protocol other than the one in the editor. */
function fragmentFor({ identity, text }: Entry): string {
  const { fragment, original } = identity;
  if (!fragment || isRewritten(identity, text)) return "";
  if (text === original) return `#${fragment}`;
  if (!fragment.startsWith("example=")) return "";
  const settings = parameters
    .peek()
    .filter(({ formula }) => formula === null)
    .map(({ name, value }) => `&${encodeURIComponent(name)}=${value}`);
  return settings.length > 0 ? `#example=${identity.name}${settings.join("")}` : "";
}
