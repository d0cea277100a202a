// What a step of the tour is made of, and how it sets up the real page.

import { batch, effect } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { openExample } from "../../state/documents/open";
import { enlarged } from "../../state/panes";
import { chooseRun } from "../../state/selection";
import { type Lit, lit } from "../../state/stage";
import { chosenCheck, chosenSize, index, type TabId, tab, text } from "../../state/store";
import { isLog, showsFamilies } from "../../state/sweep";
import { keepInView } from "./keepInView";

/** All that a step needs of the page, so that the steps can be taken in any order. */
export interface Scene {
  readonly example: string;
  /** Values for its parameters. */
  readonly set?: Readonly<Record<string, number>>;
  /** For a program, the check to select. */
  readonly check?: string;
  /** Without one, the size follows the cut-off. */
  readonly size?: number;
  readonly run: "lost" | "target" | "hard";
  /** The Why tab, unless it says otherwise. */
  readonly tab?: TabId;
  /** Whether the Sweep tab shows the three families. */
  readonly families?: boolean;
  readonly lit?: Lit;
  /** The part of the page to look at. */
  readonly spotlight: "diagram" | "panel" | "verdict" | "sliders";
  /** What in there must be in view, if it may lie below the fold. */
  readonly detail?: keyof typeof details;
}

export interface Question {
  readonly text: ComponentChildren;
  readonly choices: readonly string[];
  readonly answer: string;
  /** Shown after any choice, while the page turns to `proof`. */
  readonly reason: ComponentChildren;
  readonly proof: Partial<Scene>;
}

export interface Exercise {
  readonly text: ComponentChildren;
  /** It reads the store, so the tour follows it. */
  readonly isDone: () => boolean;
  readonly remark: ComponentChildren;
}

export interface Step {
  readonly title: string;
  readonly scene: Scene;
  readonly body: ComponentChildren;
  readonly question?: Question;
  readonly exercise?: Exercise;
}

const spotlights = {
  diagram: ".pane-diagram",
  panel: ".pane-panel",
  verdict: ".verdict",
  sliders: ".sliders",
};

const details = { choices: ".choices", copycat: ".why-copycat", proof: ".why-facts" };

/** What the tour last opened. While the text is still that, it is not opened again. */
let opened = { key: "", text: "" };
let latest: Scene | null = null;
let stopLighting: (() => void) | undefined;
let stopFollowing: (() => void) | undefined;

export async function show(scene: Scene): Promise<void> {
  latest = scene;
  const key = JSON.stringify([scene.example, scene.set]);
  if (opened.key !== key || opened.text !== text.peek()) {
    await openExample(scene.example, Object.entries(scene.set ?? {}));
    opened = { key, text: text.peek() };
  }
  if (latest !== scene) return;
  batch(() => {
    enlarged.value = null;
    tab.value = scene.tab ?? "why";
    showsFamilies.value = isLog.value = scene.families ?? false;
    chosenSize.value = scene.size ?? null;
    chosenCheck.value = scene.check ?? null;
    index.value = 0;
  });
  // A new size restarts the run, so the run is chosen after it.
  chooseRun(scene.run);
  keepLit(scene.lit);
  spotlight(spotlights[scene.spotlight]);
  // On a phone the panel is taller than the screen, and its run plays on the diagram above it.
  const playsRun = scene.spotlight === "panel" && ["why", "simulate"].includes(tab.peek());
  stopFollowing?.();
  stopFollowing = keepInView(
    spotlights[playsRun ? "diagram" : scene.spotlight],
    scene.detail && details[scene.detail],
  );
}

export function clearScene(): void {
  latest = null;
  stopFollowing?.();
  keepLit(undefined);
  spotlight(null);
}

/** A panel may light something else for a while. When it clears that, this comes back. */
function keepLit(parts: Lit | undefined): void {
  stopLighting?.();
  lit.value = null;
  stopLighting = effect(() => {
    if (parts && lit.value === null) lit.value = parts;
  });
}

function spotlight(selector: string | null): void {
  document.querySelector("[data-spotlight]")?.removeAttribute("data-spotlight");
  if (selector !== null) document.querySelector(selector)?.setAttribute("data-spotlight", "");
}
