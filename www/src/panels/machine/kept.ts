// The user's machines in local storage: the one in the dialog, and those that another replaced.

import { signal } from "@preact/signals";
import { readStored, store } from "../../base/storage";

const draftKey = "cutoff.v1.machine";
const asideKey = "cutoff.v1.machines";

const stored = readStored(draftKey);
/** What the user last had in the dialog, if anything. */
export const draft = signal(typeof stored === "string" ? stored : null);
/** The user's other machines, from the oldest. */
export const putAside = signal<readonly string[]>(storedAside());

function storedAside(): string[] {
  const list = readStored(asideKey);
  return Array.isArray(list) ? list.filter((machine) => typeof machine === "string") : [];
}

export function keep(text: string): void {
  draft.value = text;
  store(draftKey, text);
}

/** Shows `machine`. The one that it replaces is put aside, unless that is a sample or blank. */
export function replace(machine: string, replacesSample: boolean): void {
  const old = draft.peek() ?? "";
  const own = replacesSample || old.trim() === "" ? [] : [old];
  // Another tab may have added to the list.
  const all = new Set([...storedAside(), ...putAside.peek(), ...own]);
  all.delete(machine);
  putAside.value = [...all];
  // If the list cannot be stored, the stored draft is the only copy of the old machine.
  if (store(asideKey, putAside.peek())) draft.value = machine;
  else keep(machine);
}
