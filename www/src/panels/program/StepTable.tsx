// The steps of a run as a textbook has them: time goes down, and each process has a column.

import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { ProgramStep } from "../../generated/cutoff";
import { folded } from "../../state/programs/run";
import { runPosition } from "../../state/store";
import { useTableExport } from "../../state/tables";
import { keepInView } from "./keepInView";
import { Badge } from "./Tokens";
import type { Play } from "./usePlay";

/** A longer run shows only so many steps, around the current one. */
const mostRows = 200;

export function StepTable({ play: { replay, failure, scene } }: { play: Play }): JSX.Element {
  const box = useRef<HTMLElement>(null);
  // A loop is listed once, however often it is played.
  const steps = replay.steps.slice(0, failure?.steps.length);
  const { position, round } = folded(scene.position, failure);
  const loop = failure?.loop ?? Infinity;
  const first = Math.max(0, Math.min(position - mostRows / 2, steps.length - mostRows));

  useTableExport("Steps", () => [
    ["step", "process", "line", "statement", "action"],
    ...steps.map(({ process, line, statement, action }, index) => {
      return [index + 1, replay.names[process] ?? "", line, statement, action];
    }),
  ]);
  useLayoutEffect(() => {
    const element = box.current;
    const row = element?.querySelector<HTMLElement>("[aria-current]");
    if (element) keepInView(element, { top: row?.offsetTop ?? 0, height: row?.offsetHeight ?? 0 });
  }, [position, replay]);

  return (
    <section
      ref={box}
      class="step-table"
      aria-label="Table of steps"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
      tabIndex={0}
      style={{ "--rows": steps.length }}
    >
      <table aria-label="Steps" style={{ "--columns": scene.actors.length }}>
        <thead>
          <tr>
            <th scope="col">
              <span class="visually-hidden">Step</span>
            </th>
            {scene.actors.map((actor) => (
              <th key={actor.number} scope="col">
                <Badge actor={actor} /> {actor.name}
                {actor.isStarved && <em> starved</em>}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {steps.slice(first, first + mostRows).flatMap((step, offset) => {
            const index = first + offset;
            const row = (
              <tr
                key={index}
                aria-current={index + 1 === position ? "step" : undefined}
                data-ahead={index >= position}
                data-loop={index >= loop}
                data-fault={replay.broken.includes(index)}
                onClick={() => (runPosition.value = index + 1)}
              >
                <th scope="row">{index + 1}</th>
                {scene.actors.map(({ number }) => (
                  <td key={number}>{number === step.process && <Deed step={step} />}</td>
                ))}
              </tr>
            );
            if (index !== loop) return [row];
            const heading = (
              <tr key="loop" class="step-loop" data-loop>
                <th scope="row">↻</th>
                <td colSpan={scene.actors.length}>
                  These steps repeat for ever{round !== null && ` (round ${round})`}:
                </td>
              </tr>
            );
            return [heading, row];
          })}
        </tbody>
      </table>
    </section>
  );
}

/** What a step did to what is shared, or else its statement. */
export function Deed({ step }: { step: ProgramStep }): JSX.Element {
  const { line, statement, action, after } = step;
  return (
    <span class="deed" title={`Line ${line}: ${statement}`}>
      <small>{line}</small>{" "}
      <span>
        {action === "" && <code>{statement}</code>}
        {action.split("; ").map((part) => (
          <span key={part} class={colourOf(part)}>
            {part.replaceAll(" = ", "\u00a0=\u00a0")}{" "}
          </span>
        ))}
        {after.line === null && <span class="muted">ends</span>}
      </span>
    </span>
  );
}

function colourOf(deed: string): string | undefined {
  if (deed.startsWith("reads")) return "code-read";
  return deed.startsWith("writes") ? "code-write" : undefined;
}
