import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { plural } from "../../base/ui";
import type { WordedVerdict } from "../../generated/cutoff";
import { fateOf, stretchesOf } from "../../state/sizes";
import { chosenSize, largestSize, size } from "../../state/store";
import { type Cell, cellsOf } from "./cells";
import "./strip.css";

function wordFor(fate: Cell["fate"], { sentence: { legend }, repeats }: WordedVerdict): string {
  return {
    never: legend.impossible,
    sometimes: legend.possible,
    surely: legend.sure,
    unknown: "not checked",
    mixed: `repeats every ${repeats?.period}`,
  }[fate];
}

/** Where a size stands in its period, for the bracket under each. */
function placeInPeriod({ repeats }: WordedVerdict, size: number): string | undefined {
  if (!repeats || size < repeats.from) return undefined;
  const phase = (size - repeats.from) % repeats.period;
  return phase === 0 ? "first" : phase === repeats.period - 1 ? "last" : "inner";
}

/** The sizes from 1 on, each with its fate. Pressing one selects it everywhere. */
export function Strip({ verdict }: { verdict: WordedVerdict }): JSX.Element {
  const strip = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  const selected = size.value;

  useLayoutEffect(() => {
    const element = strip.current;
    if (!element) return;
    const rem = (): number =>
      Number.parseFloat(getComputedStyle(document.documentElement).fontSize);
    const measure = (): void => setWidth(element.clientWidth / rem() - 1);
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    measure();
    return () => observer.disconnect();
  }, []);

  const hasFocus = strip.current?.contains(document.activeElement) ?? false;
  useLayoutEffect(() => {
    const element = strip.current;
    const cell = element?.querySelector<HTMLElement>("[aria-pressed=true]");
    if (!element || !cell) return;
    if (hasFocus) cell.focus({ preventScroll: true });
    const overhang = cell.offsetLeft + 2 * cell.offsetWidth - element.clientWidth;
    element.scrollLeft = Math.min(
      Math.max(element.scrollLeft, overhang),
      cell.offsetLeft - cell.offsetWidth,
    );
  }, [selected, width]);

  const stretches = stretchesOf(verdict);
  const onKeyDown = (event: KeyboardEvent): void => {
    const ends = { Home: 1, End: stretches.at(-1)?.first };
    const next = { ArrowLeft: selected - 1, ArrowRight: selected + 1, ...ends }[event.key];
    if (next === undefined || event.altKey) return;
    event.preventDefault();
    chosenSize.value = Math.min(largestSize.value, Math.max(1, next));
  };

  return (
    <div ref={strip} class="strip" role="toolbar" aria-label="Sizes" onKeyDown={onKeyDown}>
      {cellsOf(stretches, selected, width).map((cell) => (
        <StripCell key={cell.kind + cell.first} cell={cell} verdict={verdict} selected={selected} />
      ))}
    </div>
  );
}

/** In place of the strip, where the size makes no difference: the one network that there is. */
export function Leaders({ verdict }: { verdict: WordedVerdict }): JSX.Element {
  const fate = fateOf(verdict, verdict.cutoff?.tight ?? 1);
  return (
    <div class="strip">
      <span class={`strip-cell fate-${fate}`}>
        {verdict.sentence.leaders}: {wordFor(fate, verdict)}
      </span>
    </div>
  );
}

interface CellProps {
  cell: Cell;
  verdict: WordedVerdict;
  selected: number;
}

function StripCell({ cell, verdict, selected }: CellProps): JSX.Element {
  const { kind, first, last, fate } = cell;
  const word = wordFor(fate, verdict);
  if (kind === "gap") {
    const label = `${first} ${last === null ? "or more" : `to ${last}`} processes: ${word}`;
    const end = fate === "mixed" ? word : fate === "unknown" ? "?" : "∞";
    return (
      <span class={`strip-cell fate-${fate}`} role="img" aria-label={label} title={label}>
        {last === null ? `⋯ ${end}` : "⋯"}
      </span>
    );
  }
  const label = `${plural(first, "process")}: ${word}`;
  return (
    <button
      type="button"
      class={`strip-cell fate-${fate} ${first === verdict.cutoff?.tight ? "strip-cutoff" : ""}`}
      aria-label={label}
      title={label}
      data-period={placeInPeriod(verdict, first)}
      aria-pressed={first === selected}
      tabIndex={first === selected ? 0 : -1}
      onClick={() => (chosenSize.value = first)}
    >
      {first}
    </button>
  );
}

export function Legend({ verdict }: { verdict: WordedVerdict }): JSX.Element {
  const fates = (["never", "sometimes", "surely"] as const).filter((fate) =>
    wordFor(fate, verdict),
  );
  return (
    <ul class="legend" aria-label="Key to the sizes">
      {fates.map((fate) => (
        <li key={fate}>
          <span class={`legend-swatch fate-${fate}`} />
          {wordFor(fate, verdict)}
        </li>
      ))}
    </ul>
  );
}
