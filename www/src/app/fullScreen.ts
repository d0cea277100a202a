// Presenting fills the screen. A browser ends that for its own reasons too, and the talk goes on.

import { signal } from "@preact/signals";
import { isPresenting } from "../state/panes";

/** Leaving the full screen takes up to so many milliseconds from the key. */
const delay = 1000;

/** Only Chromium has it. */
type KeyboardLock = { keyboard?: { lock?: (keys: string[]) => Promise<void> } };

export const isFullScreen = signal(false);

/** Where the browser refuses, the window will do. */
export function fillScreen(): void {
  document.documentElement.requestFullscreen?.().catch(() => {});
  (navigator as KeyboardLock).keyboard?.lock?.(["Escape"]).catch(() => {});
}

/**
 * Without that lock, Escape ends the full screen and never comes to the page. That ends the
 * presentation too, unless the key was for a menu, a dialog or a field, or the browser has the focus.
 */
export function followFullScreen(until: AbortSignal): void {
  const options = { capture: true, signal: until };
  let lastClosed = -Infinity;
  const noteClosing = ({ target }: Event): void => {
    if (target instanceof Element && target.matches("dialog, [popover]"))
      lastClosed = performance.now();
  };
  addEventListener("beforetoggle", noteClosing, options);
  addEventListener("cancel", noteClosing, options);

  const onChange = (): void => {
    isFullScreen.value = document.fullscreenElement !== null;
    if (isFullScreen.value) return;
    const menu = document.querySelector<HTMLElement>(":popover-open");
    const isMeantElsewhere =
      menu !== null ||
      performance.now() - lastClosed < delay ||
      document.querySelector("dialog[open], .cm-editor:focus-within, input[type=text]:focus") !==
        null;
    menu?.hidePopover();
    if (!isMeantElsewhere && document.hasFocus()) isPresenting.value = false;
  };
  addEventListener("fullscreenchange", onChange, options);
  isFullScreen.value = document.fullscreenElement !== null;
  until.addEventListener("abort", () => {
    if (document.fullscreenElement) void document.exitFullscreen();
  });
}
