// While presenting, Space and the arrows play the run, whatever was clicked last.

import { isPresenting } from "../state/panes";
import { playback } from "../state/playback";

const steps: Record<string, number> = {
  ArrowRight: 1,
  ArrowDown: 1,
  PageDown: 1,
  ArrowLeft: -1,
  ArrowUp: -1,
  PageUp: -1,
  Home: -Infinity,
  End: Infinity,
};

/** These keep every key. */
const typedIn = ".cm-editor, textarea, dialog, [popover]";
/** Once Tab has led to them, these keep the arrows, and those Space. */
const steered = "input, select, [role=tab], .strip-cell, .drawn-node, .steps";
const pressed = `${steered}, button, a, summary`;

export function listenToClicker(signal: AbortSignal): void {
  /** How the control that has the focus came to be in use. */
  let use: "pointer" | "tab" | "typing" = "pointer";

  const onKey = (event: KeyboardEvent): void => {
    const { key, ctrlKey, metaKey, altKey, isComposing } = event;
    const target = event.target instanceof Element ? event.target : document.body;
    if (key === "Tab") use = "tab";
    if (ctrlKey || metaKey || altKey || isComposing || target.closest(typedIn)) return;
    if (document.querySelector(":popover-open")) return;
    if (use === "typing" && !key.startsWith("Page")) {
      if (key === "Enter" || key === "Escape") use = "pointer";
      return;
    }

    const [run, by] = [playback.peek(), steps[key]];
    if (key === "Escape") isPresenting.value = false;
    else if (key !== " " && !by) return;
    else if (use === "tab" && !key.startsWith("Page") && target.closest(by ? steered : pressed))
      return;
    // With no run, the keys still pan and scroll. But a run may be on its way.
    else if (!run && !target.closest(pressed)) return;
    else if (by) run?.stepBy(by);
    else run?.togglePlaying();
    event.preventDefault();
    event.stopPropagation();
    // Firefox presses a button when Space comes up again, whatever became of its way down.
    if (use === "pointer" && key === " " && target instanceof HTMLElement) target.blur();
  };
  const onInput = ({ target }: Event): void => {
    const isField = target instanceof Element && target.matches("input[type=text]");
    if (isField && use === "pointer") use = "typing";
  };

  const options = { capture: true, signal };
  addEventListener("keydown", onKey, options);
  addEventListener("input", onInput, options);
  addEventListener("pointerdown", () => (use = "pointer"), options);
}
