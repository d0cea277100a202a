// The page's one store. Views read these signals, and the comments say who may write them.
//
// text → parsed → protocol → verdict → analysed → the panels' jobs
//
// A program has a verdict of its own, and `protocol` is then what the selected check compiles to.

import { computed, type ReadonlySignal, signal } from "@preact/signals";
import type { Outline, Parsed, ProgramOutline, Source, WordedVerdict } from "../generated/cutoff";
import { type JobState, outdated, Task } from "../workers/task";

// The text. Only editor/document.ts writes these: change the text through editor/api.ts.

export const text = signal("");
/** Whether the last change came from the keys, so that another is likely to follow. */
export const isTyping = signal(false);
/** Counts the texts that were opened, as against edited. A picture is fitted anew when it changes. */
export const openings = signal(0);
/** A short name for the text, such as `filter`, to name saved files by. */
export const documentName = signal("protocol");

// What the text means. Only pipeline.ts and programs/selection.ts write these.

export interface ParsedText extends Parsed {
  readonly text: string;
  /** It is there if the text is a program without errors. */
  readonly program?: ProgramOutline | null;
}

export interface GoodProgram extends ProgramOutline {
  readonly source: Source;
  readonly fingerprint: string;
}

export interface GoodProtocol extends Outline {
  /** What a job needs to rebuild it. Spans are offsets into this text. */
  readonly source: Source;
}

/** The latest text that was parsed, with its diagnostics and parameters. */
export const parsed = signal<ParsedText | null>(null);
/** The last text that had no errors, if that is a program. */
export const program = signal<GoodProgram | null>(null);
/** The last protocol that had no errors. */
export const protocol = signal<GoodProtocol | null>(null);
/** The protocol for the panels. It follows `protocol` once the verdict is in, or proves slow. */
export const analysed = signal<GoodProtocol | null>(null);

/** Whether `program` or else `protocol` is that of the text now in the editor. It is false in mid-typing too. */
export const isCurrent = computed(
  () => (program.value ?? protocol.value)?.source.text === text.value,
);
export const isAnalysedCurrent = computed(
  () => isCurrent.value && analysed.value?.fingerprint === protocol.value?.fingerprint,
);
/** Whether the text now in the editor is known to have errors. */
export const hasErrors = computed(
  () => parsed.value?.text === text.value && !parsed.value.protocol && !parsed.value.program,
);

export const verdictTask = new Task("check");
export const verdict: ReadonlySignal<JobState<WordedVerdict>> = computed(() =>
  isCurrent.value ? verdictTask.state.value : outdated(verdictTask.state.value),
);

export const programTask = new Task("checkProgram");

// The view, which a share link holds. Any view may write these.

export const tabIds = ["why", "graph", "size", "simulate", "sweep"] as const;
export type TabId = (typeof tabIds)[number];
export const tab = signal<TabId>("why");

const mostProcesses = 2 ** 32 - 1;
/** The leaders are processes too, though the size does not count them. */
export const largestSize = computed(() => mostProcesses - (protocol.value?.leaders.length ?? 0));
/** The size that the user chose, if any. */
export const chosenSize = signal<number | null>(null);
/** The size that is selected until the user chooses one: the most telling of the last verdict. */
export const suggestedSize = signal(1);
/** The number of processes that every panel is about. To change it, write `chosenSize`. */
export const size = computed(() => {
  // Where the size makes no difference, the page offers no choice of it.
  if (analysed.value?.leaders_only) return analysed.value.has_crowd ? 1 : 0;
  return chosenSize.value ?? suggestedSize.value;
});

/** The size of a program's crowd. It is not `size` where the check's protocol stands for one size. */
export const programSize = computed(() =>
  program.value?.crowd === null ? 0 : (chosenSize.value ?? Math.max(1, suggestedSize.value)),
);
/** The check of a program that the user chose, if any, and the most telling one. */
export const chosenCheck = signal<string | null>(null);
export const suggestedCheck = signal<string | null>(null);
/** The check that every panel is about. */
export const check = computed(() => {
  const names = program.value?.checks.map(({ name }) => name) ?? [];
  const wanted = [chosenCheck.value, suggestedCheck.value];
  return wanted.find((name) => name !== null && names.includes(name)) ?? null;
});

/** The index of the symbolic graph. */
export const index = signal(0);
/** Where the run of the Why tab leads. With null, the tab picks what suits the size. */
export const runKind = signal<"lost" | "target" | "hard" | null>(null);
/** How many steps into that run the player is. */
export const runPosition = signal(0);
/** A step of the user's own in that run: how many steps come before it, and which choice it is. */
export type Turn = readonly [position: number, choice: number];
export const mostTurns = 500;
export const runTurns = signal<readonly Turn[]>([]);
export const mostCopycats = 100;
/** Where each copycat that was added to that run ends. */
export const runCopycats = signal<readonly string[]>([]);

/** Whether that run came from a link, and has yet to be held against the protocol. */
export const isRunFromLink = signal(false);

/** Whether the page is shown bare, inside a slide or another page. */
export const isEmbedded = signal(false);

// The rest of the page.

export type DialogId = "gallery" | "machine" | "reference" | "drafts" | "help";
export const dialog = signal<DialogId | null>(null);
export const isTouring = signal(false);

const motionQuery = matchMedia("(prefers-reduced-motion: reduce)");
export const prefersReducedMotion = signal(motionQuery.matches);
motionQuery.addEventListener("change", () => {
  prefersReducedMotion.value = motionQuery.matches;
});
