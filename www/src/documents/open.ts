import { signal } from "@preact/signals";
import { replaceDocument } from "../editor/api";
import { newDraftId } from "../editor/identity";
import type { Example } from "../generated/cutoff";
import { runJob } from "../jobs/run";

export const examples = signal<readonly Example[]>([]);

export function openText(text: string, name: string): void {
  replaceDocument(text, { name, draft: newDraftId(), original: text });
}

export async function openExample(name: string): Promise<void> {
  examples.value = await runJob("gallery", null);
  openText(examples.value.find((example) => example.name === name)?.text ?? "", name);
}
