import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { plural } from "../../../base/ui";
import type { CheckReport } from "../../../generated/cutoff";
import { screen } from "../../../state/panes";
import { type Column, type Standing, standingIn } from "../../../state/programs/checks";
import { selectCell } from "../../../state/programs/selection";
import { check, programSize, tab } from "../../../state/store";

/** The looks are those of a protocol's strip. */
export const looks: Record<Standing, { look: string; word: string }> = {
  holds: { look: "fate-surely", word: "holds" },
  fails: { look: "fate-sometimes", word: "fails" },
  unclaimed: { look: "fate-never fate-unclaimed", word: "out of range" },
  unknown: { look: "fate-unknown", word: "not checked" },
  mixed: { look: "fate-mixed", word: "repeats" },
};

interface Props {
  report: CheckReport;
  columns: readonly Column[];
  /** What goes out of range, and where. */
  rangeFault: string;
}

/** The sizes of one check. Pressing one selects the check and the size, and plays what fails. */
export function CheckStrip({ report, columns, rangeFault }: Props): JSX.Element {
  const strip = useRef<HTMLDivElement>(null);
  const { name } = report;
  const selected = programSize.value;
  const isChosen = check.value === name;

  const hasFocus = strip.current?.contains(document.activeElement) ?? false;
  useLayoutEffect(() => {
    if (hasFocus) strip.current?.querySelector<HTMLElement>("[tabindex='0']")?.focus();
  }, [selected]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const next = { ArrowLeft: selected - 1, ArrowRight: selected + 1, Home: 1 }[event.key];
    if (next === undefined || event.altKey || selected === 0) return;
    event.preventDefault();
    selectCell(name, Math.max(1, next), false);
  };

  const cell = (column: Column): JSX.Element => {
    const { kind, first, last } = column;
    const standing = standingIn(report, column);
    const { look, word } = looks[standing];
    const many = `${first} ${last === null ? "or more" : `to ${last}`} processes`;
    const sizes = first === 0 ? "" : `, ${kind === "gap" ? many : plural(first, "process")}`;
    const cause = standing === "unclaimed" ? `. ${rangeFault.replaceAll("`", "")}` : "";
    const label = `${name}${sizes}: ${word}${cause}`;
    if (kind === "gap") {
      const end = standing === "unknown" ? "?" : standing === "mixed" ? "⋯" : "∞";
      return (
        <span
          key={`gap ${first}`}
          class={`strip-cell ${look}`}
          role="img"
          aria-label={label}
          title={label}
        >
          {last === null ? end : "⋯"}
        </span>
      );
    }
    const plays = (standing === "fails" || standing === "unclaimed") && tab.value === "why";
    return (
      <button
        key={first}
        type="button"
        class={`strip-cell ${look}`}
        aria-label={label}
        title={label}
        aria-pressed={isChosen && first === selected}
        tabIndex={first === selected ? 0 : -1}
        onClick={() => {
          selectCell(name, first, plays);
          // On a phone the run would play below the fold.
          if (plays && screen.peek().isNarrow)
            document.querySelector(".pane-diagram")?.scrollIntoView();
        }}
      >
        {first || word}
      </button>
    );
  };
  return (
    <div
      ref={strip}
      class="strip"
      role="toolbar"
      aria-label={`Sizes of ${name}`}
      onKeyDown={onKeyDown}
    >
      {columns.map(cell)}
    </div>
  );
}
