// How the screen is shared out. `arrangement.ts` has the rules, and this the state that they read.

import { computed, signal } from "@preact/signals";
import { arrange, type Extent, type Pane } from "./arrangement";
import { view } from "./simulation";
import { tokens } from "./stage";
import { isEmbedded, program, tab } from "./store";

export { type Pane, panes } from "./arrangement";

const isProgram = computed(() => program.value !== null);

/** The pane that has been given more room, if any. */
export const enlarged = signal<Pane | null>(null);

/** Whether the page shows only the verdict, the picture and its controls, for a room. */
export const isPresenting = signal(false);
/** Whether the words of the Why tab are to stand beside that picture, once the user has said. */
export const wantsNotes = signal<boolean | null>(null);
/** Until then they do so while there is no run to play, and for the table of a program's steps. */
export const lacksRun = signal(false);
export const showsNotes = computed(() => wantsNotes.value ?? (lacksRun.value || isProgram.value));
/** Where the controls of a run go while presenting, and during the tour on a phone. */
export const dock = signal<HTMLElement | null>(null);

/** An embedded, presenting or cramped page hides the editor until it is asked for. */
export const wantsText = signal(false);

export const isPrinting = signal(false);

/** The window's size in rem, and the pixels in one. Only app/screen.ts writes it. */
export const screen = signal({ width: 80, height: 45, rem: 16, isNarrow: false });
/** The drawing's size, in its own units. Only the diagram writes it. */
export const drawnSize = signal<Extent | null>(null);

const hasTokens = computed(() => tokens.value !== null);

export const arrangement = computed(() => {
  const drawn = drawnSize.value;
  const isSimulating = tab.value === "simulate" && view.value === "one";
  return arrange({
    screen: screen.value,
    isNarrow: screen.value.isNarrow,
    mode: isPresenting.value ? "presenting" : isEmbedded.value ? "embedded" : "page",
    subject: tab.value === "why" ? "run" : isSimulating ? "simulation" : "figure",
    enlarged: enlarged.value,
    wantsText: wantsText.value,
    wantsNotes: showsNotes.value,
    hasTokens: hasTokens.value,
    isProgram: isProgram.value,
    drawing: drawn && { width: drawn.width / 16, height: drawn.height / 16 },
  });
});

export function uncoverEditor(): void {
  if (enlarged.peek() !== "editor") enlarged.value = null;
  wantsText.value = true;
}
