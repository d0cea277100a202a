// The diagram of a program: for each declaration a column of its lines, with the steps as arrows.
// A step to the next node goes straight down. One that skips goes round the left, and one back the right.

import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Flow } from "../../generated/cutoff";
import { JobStatus } from "../../shared/JobStatus";
import { useJob } from "../../state/hooks";
import { type GoodProgram, programSize } from "../../state/store";
import { keepInView } from "./keepInView";
import { type Actor, canStep, isSamePlace, mostActors, scene, shownLine } from "./scene";
import { colourOf } from "./Tokens";

const node = { width: 184, height: 24, pitch: 42 };
const [headHeight, laneWidth, margin, tokenPitch, mostLetters] = [40, 8, 10, 17, 22];

type Edge = Flow["edges"][number];

export function FlowDiagram({ program }: { program: GoodProgram }): JSX.Element {
  const size = Math.min(programSize.value, mostActors);
  const job = useJob("programFlows", { source: program.source, size }, { rests: true });
  const flows = job.error ? [] : (job.value ?? []);
  const lanes = flows.map(({ edges }) => lanesOf(edges));
  const reach = (isBack: boolean): number => {
    const ofSide = lanes.flatMap((own) => [...own].filter(([[from, to]]) => to <= from === isBack));
    return margin + laneWidth * Math.max(0, ...ofSide.map(([, lane]) => lane + 1));
  };
  const tops = [0];
  for (const { nodes } of flows)
    tops.push((tops.at(-1) ?? 0) + headHeight + nodes.length * node.pitch);
  const box = useRef<HTMLElement>(null);
  const mover = scene.value?.latest?.process;
  useLayoutEffect(() => {
    const element = box.current;
    const token = element?.querySelector(`[data-process="${mover}"]`)?.getBoundingClientRect();
    if (!element || !token) return;
    const top = token.top - element.getBoundingClientRect().top + element.scrollTop;
    keepInView(element, { top, height: token.height });
  }, [scene.value?.latest, job.value]);

  const width = reach(false) + node.width + reach(true);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
    <figure ref={box} class="flow" aria-label="Program diagram" tabIndex={0}>
      <JobStatus job={job} />
      {flows.length > 0 && (
        <svg
          viewBox={`${-reach(false)} 0 ${width} ${tops.at(-1)}`}
          style={{ maxWidth: `${(1.15 * width) / 16}rem` }}
          data-export="Program diagram"
          role="img"
          aria-label={flows.map(describe).join(" ")}
        >
          {flows.map((flow, place) => (
            <g key={flow.name} transform={`translate(0 ${(tops[place] ?? 0) + headHeight})`}>
              <Column
                flow={flow}
                lanes={lanes[place] ?? new Map()}
                isFresh={job.freshness === "current"}
              />
            </g>
          ))}
        </svg>
      )}
    </figure>
  );
}

/** The lane of each edge that goes round the nodes. Short ones are inside, and none shares a stretch. */
function lanesOf(edges: readonly Edge[]): Map<Edge, number> {
  const length = ([from, to]: Edge): number => Math.abs(to - from);
  const meet = (a: Edge, b: Edge): boolean =>
    a[1] <= a[0] === b[1] <= b[0] &&
    Math.min(...a) <= Math.max(...b) &&
    Math.min(...b) <= Math.max(...a);
  const lanes = new Map<Edge, number>();
  const round = edges.filter(([from, to]) => to !== from + 1);
  for (const edge of round.sort((a, b) => length(a) - length(b))) {
    const inner = [...lanes].filter(([other]) => meet(edge, other)).map(([, lane]) => lane);
    let lane = 0;
    while (inner.includes(lane)) lane++;
    lanes.set(edge, lane);
  }
  return lanes;
}

function describe({ name, nodes, edges }: Flow): string {
  const called = (index: number): string => String(shownLine(nodes[index]) ?? "the end");
  const steps = edges.map(([from, to]) => `${called(from)} to ${called(to)}`);
  return `${name} steps from line ${steps.join(", ") || "to line"}.`;
}

interface ColumnProps {
  flow: Flow;
  lanes: ReadonlyMap<Edge, number>;
  isFresh: boolean;
}

function Column({ flow: { name, nodes, edges }, lanes, isFresh }: ColumnProps): JSX.Element {
  const { actors = [], latest, origin } = (isFresh && scene.value) || {};
  const own = actors.filter((actor) => actor.name.split(" ")[0] === name);
  const isTaken = ([from, to]: Edge): boolean =>
    own.some(({ number }) => number === latest?.process) &&
    isSamePlace(nodes[from], origin) &&
    isSamePlace(nodes[to], latest?.after);
  return (
    <>
      <text class="flow-name" y={-18}>
        {name}
      </text>
      {edges.map((edge) => (
        <Arrow key={edge.join()} edge={edge} lane={lanes.get(edge)} isTaken={isTaken(edge)} />
      ))}
      {nodes.map(({ line, call, statement, is_start }, index) => (
        <g
          key={`${call?.id} ${line}`}
          class="flow-node"
          transform={`translate(0 ${index * node.pitch})`}
        >
          <title>
            {line === null
              ? "The end"
              : `Line ${line}: ${statement}${call ? `, in ${call.statement}` : ""}`}
          </title>
          <rect width={node.width} height={node.height} rx={line === null ? 12 : 5} />
          {is_start && <path class="flow-head" d="M12 0l-4 -7h8z" />}
          <text class="flow-line" x={19} y={16}>
            {shownLine({ line, call })}
          </text>
          <text x={25} y={16}>
            {line === null ? "end" : shortened(call?.is_short ? call.statement : statement)}
          </text>
          <Present actors={own.filter((actor) => isSamePlace(actor, { line, call }))} />
        </g>
      ))}
    </>
  );
}

function shortened(statement: string): string {
  const letters = [...statement];
  return letters.length > mostLetters
    ? `${letters.slice(0, mostLetters - 1).join("")}…`
    : statement;
}

function Arrow(props: { edge: Edge; lane: number | undefined; isTaken: boolean }): JSX.Element {
  const [from, to] = props.edge;
  const [fromTop, toTop, middle] = [from * node.pitch, to * node.pitch, node.height / 2];
  let line = `M${node.width / 2} ${fromTop + node.height}V${toTop - 6}`;
  let head = `M${node.width / 2} ${toTop}l-3.5 -7h7z`;
  if (props.lane !== undefined) {
    const [side, out] = to <= from ? [node.width, 1] : [0, -1];
    // An arrow leaves a node below the middle and arrives above it, so that a loop has room.
    const [start, end] = [fromTop + middle + 6, toTop + middle - 5];
    const [far, down] = [side + out * (laneWidth * (props.lane + 1) + 5), Math.sign(end - start)];
    line = `M${side} ${start}H${far - 4 * out}q${4 * out} 0 ${4 * out} ${4 * down}V${end - 4 * down}q0 ${4 * down} ${-4 * out} ${4 * down}H${side + 6 * out}`;
    head = `M${side} ${end}l${7 * out} -3.5v7z`;
  }
  return (
    <g class={props.isTaken ? "flow-taken" : undefined}>
      <path class="flow-edge" d={line} />
      <path class="flow-head" d={head} />
    </g>
  );
}

/** The tokens on the upper edge of a node, right of the arrow that comes down to it. */
function Present({ actors }: { actors: readonly Actor[] }): JSX.Element {
  const pitch = Math.min(tokenPitch, (node.width / 2 - 28) / Math.max(1, actors.length - 1));
  return (
    <>
      {actors.map((actor, rank) => (
        <g
          key={actor.number}
          class="flow-token"
          data-process={actor.number}
          data-waiting={scene.value !== null && !canStep(scene.value, actor.number)}
          style={colourOf(actor)}
          transform={`translate(${node.width - 13 - pitch * (actors.length - 1 - rank)} -3)`}
        >
          {actor.isStarved && <circle class="flow-ring" r={10} />}
          <circle r={8} />
          <text y={3.3}>{actor.label}</text>
        </g>
      ))}
    </>
  );
}
