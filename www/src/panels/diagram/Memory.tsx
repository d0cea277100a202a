// What stands under the drawing: the registers, the objective, and what a diamond and a frame are.

import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Name } from "../../base/ui";
import type { Drawing } from "../../generated/cutoff";
import { vocabulary } from "../../generated/vocabulary";
import { abridged, aimText, hasFrames, hasLeaders } from "../../shared/diagram/key";
import { diamond } from "../../shared/diagram/shapes";
import { Formula } from "../../shared/Formula";
import { entryFor, latestStep, lit, tokens } from "../../state/stage";
import { protocol } from "../../state/store";
import "./memory.css";

export function Memory({ drawing }: { drawing: Drawing }): JSX.Element {
  const aim = aimText(drawing, protocol.value?.objective ?? "reach");
  return (
    <div class="memory" data-running={tokens.value !== null}>
      {drawing.registers.length > 0 ? <Registers drawing={drawing} /> : <Register />}
      {aim !== null && <Condition drawing={drawing} text={aim} />}
      {hasLeaders(drawing) && (
        <span class="memory-item">
          <svg class="memory-leader" viewBox="-8 -8 16 16" aria-hidden="true">
            <path d={diamond} />
          </svg>
          leader
        </span>
      )}
      {hasFrames(drawing) && (
        <span class="memory-item" title="All that is in a frame happens at once">
          <span class="memory-frame">one step</span>
        </span>
      )}
    </div>
  );
}

/** What the register holds in the configuration on show, or else at the start. */
function Register(): JSX.Element {
  const shown = tokens.value;
  const value = shown?.register ?? protocol.value?.register ?? "";
  return (
    <span class="memory-item">
      {shown ? "Register" : "Register at first"}
      <span key={value} class="memory-value memory-only">
        <Name name={value} />
      </span>
    </span>
  );
}

/** Side by side. Those that the latest step touched are lit, and marked R or W. */
function Registers({ drawing }: { drawing: Drawing }): JSX.Element {
  const shown = tokens.value;
  const { reads = [], writes = [] } = latestStep(shown) ?? {};
  const list = useRef<HTMLUListElement>(null);
  useLayoutEffect(() => {
    const touched = list.current?.querySelector<HTMLElement>("[data-touched]");
    if (touched && list.current) list.current.scrollTop = touched.offsetTop;
  }, [shown]);
  return (
    <ul
      ref={list}
      class="memory-registers"
      aria-label="Registers"
      tabIndex={drawing.registers.length > 3 ? 0 : undefined}
    >
      {drawing.registers.map(({ name, first }) => {
        const [isRead, isWritten] = [reads.includes(name), writes.includes(name)];
        const touched = isWritten ? "written" : isRead ? "read" : undefined;
        return (
          <li key={name} class="memory-item" data-register={name} data-touched={touched}>
            <Name name={name} />{" "}
            <span class="memory-value" data-access={`${isRead ? "R" : ""}${isWritten ? "W" : ""}`}>
              <Name name={entryFor(shown?.registers, name) ?? first} />
            </span>
          </li>
        );
      })}
    </ul>
  );
}

function Condition({ drawing, text }: { drawing: Drawing; text: string }): JSX.Element {
  const objective = protocol.value?.objective ?? "reach";
  const outcome = tokens.value?.outcome;
  const isMet = outcome === "target" || (outcome === "lost" && objective === "avoid");
  const named = drawing.locations.filter(({ counted, target }) => counted || target);
  const locations = named.map(({ name }) => name);
  return (
    <span
      class="memory-item memory-aim"
      data-objective={objective}
      data-met={isMet || undefined}
      title={text}
      onPointerEnter={() => (lit.value = { locations })}
      onPointerLeave={() => (lit.value = null)}
    >
      {vocabulary[objective].caption}{" "}
      <span class="memory-condition" data-list={drawing.condition === null || undefined}>
        <Formula text={abridged(text)} />
      </span>
      {isMet && <b>met</b>}
    </span>
  );
}
