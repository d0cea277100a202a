import { signal } from "@preact/signals";

export type Pane = "editor" | "diagram" | "panel";

/** The pane that has been given more room, if any. */
export const enlarged = signal<Pane | null>(null);
