// The store's view as a record, for links and for the browser's history.

import type { LinkView } from "../../generated/cutoff";
import { showMessage } from "../messages";
import { enlarged, isPresenting, panes, wantsNotes } from "../panes";
import { showSimulation, simulationEntries } from "../simulation";
import {
  check,
  chosenCheck,
  chosenSize,
  index,
  isRunFromLink,
  mostCopycats,
  mostTurns,
  program,
  programSize,
  runCopycats,
  runKind,
  runPosition,
  runTurns,
  size,
  type Turn,
  tab,
  tabIds,
} from "../store";
import { showSweep, sweepEntries } from "../sweep";

export function currentView(): LinkView {
  const copycats = runCopycats.value.map((location): [string, string] => ["copycat", location]);
  const turns = runTurns.value.map((turn): [string, string] => ["turn", turn.join("-")]);
  const more = [...turns, ...copycats, ...simulationEntries(), ...sweepEntries()];
  const hasRun = runKind.value !== null || runPosition.value > 0 || more.length > 0;
  if (check.value && (hasRun || chosenCheck.value)) more.push(["check", check.value]);
  if (enlarged.value) more.push(["enlarge", enlarged.value]);
  if (isPresenting.value) more.push(["present", wantsNotes.value ? "notes" : ""]);
  return {
    tab: tab.value,
    // A position means something only for its size, whatever a later release would suggest.
    size: hasRun ? (program.value ? programSize : size).value : (chosenSize.value ?? undefined),
    index: index.value || undefined,
    run: runKind.value ?? undefined,
    // A link's position has 32 bits, and a run of billions of processes may be longer.
    position: Math.min(runPosition.value, 2 ** 32 - 1) || undefined,
    more,
  };
}

/** What `view` leaves out goes back to its default, but for the tab and how the screen is shared out. */
export function showView(view: LinkView): void {
  const kind = (["lost", "target", "hard"] as const).find((it) => it === view.run) ?? null;
  const present = new Map(view.more).get("present");
  const usualTab = present === undefined ? tab.peek() : "why";
  tab.value = tabIds.find((id) => id === view.tab) ?? usualTab;
  const pane = new Map(view.more).get("enlarge");
  enlarged.value = panes.find((name) => name === pane) ?? enlarged.peek();
  if (present !== undefined) {
    isPresenting.value = present !== "0" && present !== "false";
    wantsNotes.value = present === "notes" || null;
  }
  chosenSize.value = view.size || null;
  chosenCheck.value = new Map(view.more).get("check") ?? null;
  index.value = view.index ?? 0;
  runKind.value = kind;
  runPosition.value = view.position ?? 0;
  runTurns.value = turnsOf(view) ?? [];
  runCopycats.value = copycatsOf(view);
  showSimulation(view.more ?? []);
  showSweep(view.more ?? []);
  isRunFromLink.value = false;
}

/** Null if one is not of the form `3-1`, or there are too many. */
function turnsOf({ more = [] }: LinkView): Turn[] | null {
  const texts = more.filter(([key]) => key === "turn").map(([, text]) => text);
  if (texts.length > mostTurns || !texts.every((it) => /^\d{1,15}-\d{1,9}$/.test(it))) return null;
  return texts.map((text) => text.split("-").map(Number) as [number, number]);
}

function copycatsOf({ more = [] }: LinkView): string[] {
  return more.filter(([key]) => key === "copycat").map(([, location]) => location);
}

/** Marks the run that a link names, so that the Why tab holds it against the protocol. */
export function expectLinkedRun(view: LinkView): void {
  const { run, position = 0 } = view;
  const [copycats, turns] = [copycatsOf(view).length, turnsOf(view)];
  isRunFromLink.value = run !== undefined || position > 0 || copycats > 0 || !!turns?.length;
  if (!turns) dropLinkedRun(`it needs at most ${mostTurns} turns, each of the form 3-1`);
  if (copycats > mostCopycats) dropLinkedRun(`it is past the limit of ${mostCopycats} copycats`);
  if (run !== undefined && runKind.peek() === null) dropLinkedRun("it is of an unknown kind");
}

/** Says that the run of a link does not fit its protocol, for this reason, and goes on without it. */
export function dropLinkedRun(reason: string): void {
  isRunFromLink.value = false;
  runKind.value = null;
  runPosition.value = 0;
  runTurns.value = [];
  runCopycats.value = [];
  const text = `The link's run does not fit its protocol: ${reason}. It was opened without the run.`;
  showMessage({ topic: "opening", tone: "warn", text });
}
