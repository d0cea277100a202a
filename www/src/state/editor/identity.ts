// Which document the text is. Opening another is a step in the undo history, and undoing it brings
// the old identity back with the old text, so that later edits go to the right draft.

import { invertedEffects } from "@codemirror/commands";
import {
  Annotation,
  type EditorState,
  type Extension,
  StateEffect,
  StateField,
  type Transaction,
} from "@codemirror/state";
import { signal } from "@preact/signals";

export interface Identity {
  /** A short name, such as that of the example or the file. */
  readonly name: string;
  /** The draft that edits are saved to. */
  readonly draft: string;
  /** The text as it was opened, if that can be had again without a draft. */
  readonly original: string | null;
  /** The fragment of an address that opens `original`, if there is one. */
  readonly fragment?: string;
  /** Whether the text has been changed by other means than a slider. */
  readonly isTouched?: boolean;
}

/** The identity of the text now in the editor. */
export const identity = signal<Identity>({ name: "protocol", draft: randomId(), original: "" });

export const setIdentity = StateEffect.define<Identity>();
export const setName = StateEffect.define<string>();
/** Marks the change that a slider makes. */
export const slide = Annotation.define<boolean>();

const identityField = StateField.define<Identity>({
  create: () => identity.peek(),
  update(current, step) {
    const { effects } = step;
    const isHistory = step.isUserEvent("undo") || step.isUserEvent("redo");
    const isByHand = step.docChanged && !step.annotation(slide) && !isHistory && !isOpening(step);
    if (isByHand && !current.isTouched) return { ...current, isTouched: true };
    const opened = effects.findLast((effect) => effect.is(setIdentity))?.value ?? current;
    const name = effects.findLast((effect) => effect.is(setName))?.value;
    // A text that has been given a name is worth a draft, even unedited.
    return name === undefined ? opened : { name, draft: opened.draft, original: null };
  },
});

export const identityExtension: Extension = [
  identityField,
  invertedEffects.of((step) =>
    isOpening(step) ? [setIdentity.of(identityOf(step.startState))] : [],
  ),
];

export function identityOf(state: EditorState): Identity {
  return state.field(identityField);
}

export function isOpening({ effects }: Transaction): boolean {
  return effects.some((effect) => effect.is(setIdentity));
}

/** `crypto.randomUUID` would do, but a page served without TLS does not have it. */
export function randomId(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(2)), (part) => part.toString(36)).join(
    "",
  );
}
