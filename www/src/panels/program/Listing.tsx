// The code without its declarations, with the tokens beside it, for where the editor is not in view.

import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { highlightedLines } from "../../shared/Code";
import { programSyntax } from "../../state/editor/programLanguage";
import { bodyLines } from "../../state/programs/listing";
import { keepInView } from "./keepInView";
import { lineInFocus, scene } from "./scene";
import { Counts, type Locate, lanesFor, Tokens } from "./Tokens";

type Places = ReadonlyMap<number, ReturnType<Locate>>;

export function Listing({ text }: { text: string }): JSX.Element {
  const box = useRef<HTMLElement>(null);
  const list = useRef<HTMLOListElement>(null);
  const [places, setPlaces] = useState<Places>(new Map());
  const shown = scene.value?.text === text ? scene.value : null;

  const rows = useMemo(() => {
    const lines = highlightedLines(text, programSyntax);
    const indents = text.split("\n").map((line) => line.length - line.trimStart().length);
    return bodyLines(text).map((line) => (
      <li key={line} value={line} style={{ "--indent": indents[line - 1] }}>
        <code>{lines[line - 1]}</code>
      </li>
    ));
  }, [text]);

  useLayoutEffect(() => {
    const element = list.current;
    if (!element) return;
    const measure = (): void => {
      const row = Number.parseFloat(getComputedStyle(element).lineHeight);
      const items = [...element.querySelectorAll("li")];
      const placed = items.map(
        (item) => [item.value, { top: item.offsetTop, height: item.offsetHeight, row }] as const,
      );
      setPlaces(new Map(placed));
    };
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    measure();
    return () => observer.disconnect();
  }, [rows]);

  const place = places.get((shown && lineInFocus(shown)) ?? 0);
  useLayoutEffect(() => {
    if (box.current && place) keepInView(box.current, place);
  }, [place]);

  const locate: Locate = (line) => places.get(line);
  return (
    <section
      ref={box}
      class="program-listing"
      aria-label="Code"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
      tabIndex={0}
      style={{ "--lanes": lanesFor(scene.value), "--lines": rows.length }}
    >
      <ol ref={list}>{rows}</ol>
      <div class="token-layer">
        {shown ? <Tokens shown={shown} locate={locate} /> : <Counts locate={locate} />}
      </div>
    </section>
  );
}
