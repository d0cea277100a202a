// The picture of a program: its shared variables, and its code or its diagram.

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Segmented } from "../../base/ui";
import { arrangement, isPrinting, screen } from "../../state/panes";
import type { Cell, Variable } from "../../state/programs/run";
import { tokens } from "../../state/stage";
import { isCurrent, program } from "../../state/store";
import { EditorTokens } from "./EditorTokens";
import { FlowDiagram } from "./FlowDiagram";
import { Listing } from "./Listing";
import { type Actor, scene } from "./scene";
import { Badge } from "./Tokens";
import "./picture.css";

const views = [
  { value: "code", label: "Code" },
  { value: "diagram", label: "Diagram" },
] as const;
type View = (typeof views)[number]["value"];

export function ProgramPicture(): JSX.Element | null {
  const [chosen, choose] = useState<View>("code");
  if (!program.value) return null;
  // An editor that stands beside the run is the picture of the code, so that is not shown twice.
  const usesEditor = arrangement.value.showsText && !screen.value.isNarrow && !isPrinting.value;
  const view = usesEditor ? "diagram" : chosen;
  return (
    <div class={`program-picture ${isCurrent.value ? "" : "stale"}`}>
      {usesEditor && <EditorTokens />}
      <div class="program-head">
        <Memory listsEnded={view === "code"} />
        {!usesEditor && (
          <Segmented label="Picture" value={view} options={views} onChange={choose} />
        )}
      </div>
      {view === "code" ? (
        <Listing text={program.value.source.text} />
      ) : (
        <FlowDiagram program={program.value} />
      )}
    </div>
  );
}

/** The shared variables, who sleeps in each queue, and who has ended. */
function Memory({ listsEnded }: { listsEnded: boolean }): JSX.Element {
  const { variables = registers(), actors = [] } = scene.value ?? {};
  const inUse = actors.flatMap(({ asleep_in }) => asleep_in ?? []);
  const isElement = (queue: string): boolean => inUse.some((name) => name.startsWith(`${queue}[`));
  const declared = scene.value ? (program.value?.queues ?? []) : [];
  const queues = new Set([...declared.filter((queue) => !isElement(queue)), ...inUse.sort()]);
  const ended = actors.filter(({ line }) => line === null);
  return (
    <ul class="program-memory" aria-label="Shared variables">
      {variables.map(({ name, firstIndex, cells }) => (
        <li key={name}>
          <code>{name}</code>
          {cells.map((cell, offset) => (
            <Value
              key={cell.name}
              cell={cell}
              index={firstIndex === null ? null : firstIndex + offset}
            />
          ))}
        </li>
      ))}
      {[...queues].map((queue) => (
        <li key={queue}>
          <code>{queue}</code>
          <Group actors={actors.filter(({ asleep_in }) => asleep_in === queue)} doing="asleep" />
        </li>
      ))}
      {listsEnded && ended.length > 0 && (
        <li>
          <span class="muted">ended</span>
          <Group actors={ended} doing="ended" />
        </li>
      )}
    </ul>
  );
}

/** Those of the check's protocol, while another tab plays a run of that. */
function registers(): Variable[] {
  const held = Object.entries(tokens.value?.registers ?? {});
  return held.map(([name, value]) => ({ name, firstIndex: null, cells: [{ name, value }] }));
}

function Value({
  cell: { name, value },
  index,
}: {
  cell: Cell;
  index: number | null;
}): JSX.Element {
  const { reads = [], writes = [] } = scene.value?.latest ?? {};
  const access = writes.includes(name) ? "write" : reads.includes(name) ? "read" : undefined;
  return (
    <span class="program-value" data-access={access} title={`${name} = ${value}`}>
      {index !== null && <small>{index} </small>}
      {value}
    </span>
  );
}

function Group({ actors, doing }: { actors: readonly Actor[]; doing: string }): JSX.Element {
  const label = `${doing}: ${actors.map(({ name }) => name).join(", ") || "nobody"}`;
  return (
    <span class="program-value program-group" role="img" aria-label={label} title={label}>
      {actors.length === 0 && <small>nobody {doing}</small>}
      {actors.map((actor) => (
        <Badge key={actor.number} actor={actor} />
      ))}
    </span>
  );
}
