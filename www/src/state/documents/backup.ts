// Browsers erase storage by themselves. So the page asks them not to, and takes all drafts to one
// file and back.

import { computed, signal } from "@preact/signals";
import { askForPersistence, readStored, store } from "../../base/storage";
import { download, plural } from "../../base/ui";
import { identity } from "../editor/identity";
import { showMessage } from "../messages";
import { isPresenting } from "../panes";
import { text } from "../store";
import { missingFrom, readArchive, writeArchive } from "./archive";
import { addDraft, hasSaved, listDrafts } from "./drafts";
import { isEdited, keepNow } from "./keep";

/** Far more than a browser's storage holds. */
const archiveLimit = 32 * 2 ** 20;
const warnedKey = "cutoff.v1.warned-of-erasing";

/** Whether the browser has agreed to keep the drafts, once it has answered. */
export const isPersistent = signal<boolean | null>(null);

let asking: Promise<boolean> | undefined;

/** Asks once in a visit, since Firefox passes the question on to the user. */
export async function askToKeepDrafts(): Promise<void> {
  asking ??= askForPersistence();
  isPersistent.value = await asking;
}

export function protectDrafts(): void {
  // Firefox leaves the full screen to ask, so the question waits until a presentation is over.
  computed(() => hasSaved.value && !isPresenting.value).subscribe(async (isDue) => {
    if (!isDue) return;
    await askToKeepDrafts();
    // Other browsers refuse as a rule, but erase only when the disk is full. Drafts says that.
    const erasesSoon = navigator.vendor.startsWith("Apple");
    if (isPersistent.peek() || !erasesSoon || readStored(warnedKey)) return;
    store(warnedKey, true);
    showMessage({
      topic: "erasing",
      tone: "info",
      text: "This browser may erase your drafts after seven days without a visit.",
      action: { label: "Save them to a file", act: saveArchive },
    });
  });
}

export function saveArchive(): void {
  keepNow();
  const drafts = listDrafts();
  // Where storage is blocked or full, the editor has work that no draft has.
  const open = { name: identity.peek().name, text: text.peek(), saved: Date.now() };
  const isWork = isEdited(identity.peek(), open.text) && open.text.trim() !== "";
  const all = [...missingFrom(drafts, isWork ? [open] : []), ...drafts];
  download("cutoff-drafts.json", writeArchive(all), "application/json");
}

/** Adds the drafts of `file` beside those that are here. */
export async function openArchive(file: File): Promise<void> {
  const say = (tone: "good" | "bad", text: string): void =>
    showMessage({ topic: "drafts", tone, text });
  try {
    if (file.size > archiveLimit) throw new Error("It is past the limit of 32 MiB for drafts.");
    const drafts = readArchive(await file.text());
    const missing = missingFrom(listDrafts(), drafts);
    const added = missing.filter(addDraft).length;
    const [lost, known] = [missing.length - added, drafts.length - missing.length];
    const news = `Added ${plural(added, "draft")}.`;
    if (lost > 0) {
      say("bad", `${news} Storage is full or blocked, so ${lost} more stayed in the file.`);
    } else say("good", known > 0 ? `${news} You had ${known} already.` : news);
  } catch (error) {
    say("bad", `The file “${file.name}” could not be opened. ${(error as Error).message}`);
  }
}
