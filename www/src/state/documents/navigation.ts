// What an address opens: on arrival, on Back and Forward, and when a link is pasted into the tab.

import { batch } from "@preact/signals";
import { callJob } from "../../workers/call";
import { randomId } from "../editor/identity";
import { showMessage } from "../messages";
import { isPresenting } from "../panes";
import { isEmbedded, openings, text } from "../store";
import { adoptDraft, listDrafts, readDraft } from "./drafts";
import { type Entry, holdEntry, keepNow } from "./keep";
import { fromDraft, fromExample, type Opening, pristine, reportFailure, show } from "./open";
import { withSettings } from "./settings";
import { expectLinkedRun } from "./view";

const firstExample = "filter";

/** Counts the moves through the history, so that a slow link cannot land after a later one. */
let moves = 0;

export async function startNavigation(): Promise<void> {
  addEventListener("popstate", () => void arrive());
  await arrive();
}

async function arrive(): Promise<void> {
  const move = ++moves;
  holdEntry();
  keepNow();
  const entry = history.state as Entry | null;
  if (entry?.version === 1) {
    isEmbedded.value = false;
    show(fromEntry(entry));
    return;
  }

  const before = openings.peek();
  const isOvertaken = (): boolean => move !== moves || openings.peek() !== before;
  const fragment = location.hash;
  const wasPresenting = isPresenting.peek();
  try {
    const link = fragment === "" ? null : await fromLink(fragment);
    const opening = link ?? (await fromLastVisit());
    if (!opening || isOvertaken()) return;
    isEmbedded.value = opening.view?.embed ?? false;
    batch(() => {
      // A new link ends a talk, but not one that was begun while the link was being read.
      if (wasPresenting) isPresenting.value = false;
      show(opening);
    });
    expectLinkedRun(opening.view ?? {});
    warnOfUnknown(link?.unknown ?? []);
  } catch (error) {
    const fallback = await fromLastVisit().catch(() => null);
    if (isOvertaken()) return;
    if (fallback) show(fallback);
    // The address keeps the link, so that it can be mended, or tried again after a reload.
    history.replaceState(null, "", fragment || undefined);
    holdEntry();
    reportFailure(fragment === "" ? "The first example" : "The link", error);
  }
}

function fromEntry({ identity, text, view, saved, writer }: Entry): Opening {
  const draft = readDraft(identity.draft);
  if (!draft) return { identity, text, view };
  // The last keystrokes may have reached the draft and not the entry.
  const isNewer = draft.writer === writer && draft.saved >= saved;
  if (!isNewer && draft.text !== text)
    return { identity: { ...identity, draft: randomId() }, text, view };
  adoptDraft(draft, true);
  return { identity, text: draft.text, view };
}

/** What to open without a link, unless there is a text already: on a slow network, typing may come first. */
async function fromLastVisit(): Promise<Opening | null> {
  const hasText = (): boolean => openings.peek() > 0 || text.peek() !== "";
  if (hasText()) return null;
  const [latest] = listDrafts();
  const opening = latest ? fromDraft(latest) : await fromExample(firstExample);
  return hasText() ? null : opening;
}

async function fromLink(fragment: string): Promise<(Opening & { unknown: string[] }) | null> {
  const link = await callJob("decodeLink", fragment);
  if (!link) return null;
  const { text, settings, view, example = "protocol" } = link;
  const set = await withSettings({ text, settings });
  return { ...pristine(set.text, example, fragment.slice(1)), view, unknown: set.unknown };
}

function warnOfUnknown([name]: string[]): void {
  if (name === undefined) return;
  const text = `The link sets \`${name.slice(0, 40)}\`, but the protocol has no such parameter.`;
  showMessage({ topic: "opening", tone: "warn", text });
}
