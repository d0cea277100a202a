// What presenting adds to the page: a bar for the run's controls, and the keys of a clicker.

import { effect } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { dock, lacksRun, wantsNotes, wantsText } from "../state/panes";
import { playback } from "../state/playback";
import { listenToClicker } from "./clicker";
import { followFullScreen } from "./fullScreen";

/** A run that takes fewer milliseconds than this to arrive was never lacking. */
const patience = 700;

export function Lectern(): JSX.Element {
  const bar = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    const listening = new AbortController();
    listenToClicker(listening.signal);
    followFullScreen(listening.signal);
    const stopWatching = effect(() => {
      const wait = playback.value ? 0 : patience;
      const timer = setTimeout(() => (lacksRun.value = wait > 0), wait);
      return () => clearTimeout(timer);
    });
    dock.value = bar.current;
    return () => {
      listening.abort();
      stopWatching();
      dock.value = null;
      lacksRun.value = wantsText.value = false;
      wantsNotes.value = null;
      document.querySelector<HTMLElement>("button[aria-label=Present]")?.focus();
    };
  }, []);
  return <section ref={bar} class="lectern" aria-label="Controls of the run" />;
}
