// What the shapes of the symbolic graph mean.

import { Fragment, type JSX } from "preact";
import { asSentence, Popover } from "../../base/ui";
import { type DrawnNode, nodeClass } from "../../shared/graph-drawing/GraphDrawing";
import { nodeSize } from "../../shared/graph-drawing/measure";
import { EdgeShape, NodeShape } from "../../shared/graph-drawing/shapes";
import { analysed } from "../../state/store";
import { words } from "../../state/words";

const width = 150;
const word = (text: string): Pick<DrawnNode, "id" | "cells"> => ({ id: text, cells: [[text]] });

function node(sample: DrawnNode): JSX.Element {
  return (
    <g class={nodeClass(sample)}>
      <NodeShape node={sample} box={{ x: 0, y: 0, ...nodeSize(sample) }} />
    </g>
  );
}

function edge(strong: boolean, faint = false): JSX.Element {
  const [start, end, tip] = [
    { x: -40, y: 6 },
    { x: 34, y: 6 },
    { x: 40, y: 6 },
  ];
  const label = [{ name: "R" }, "(0)"];
  const route = { curve: [start, start, end, end], tip, label: { x: 0, y: -3 }, faint };
  return <EdgeShape edge={{ from: "", to: "", label, strong }} route={route} />;
}

/** Under `avoid` the target nodes are the lost ones, so there is one kind. */
function ends(): [JSX.Element, string][] {
  const { target, lost } = words.value;
  const lostNode = node({ ...word(lost.name), tone: "lost" });
  if (analysed.value?.objective === "avoid") return [[lostNode, `The target: ${target}.`]];
  return [
    [node({ ...word("target"), tone: "target" }), asSentence(target)],
    [lostNode, "No path leads on to the target."],
  ];
}

function entries(): [JSX.Element, string][] {
  const [q0, q1] = [{ name: "q0" }, { name: "q1" }];
  return [
    [
      node({ id: "", cells: [[q1, "×2"], ["{", q0, ", ", q1, "}"], ["0"]] }),
      "The concrete part: as many processes as the index, followed exactly. The abstract part: the locations that all the others occupy. The register.",
    ],
    [node({ ...word("initial"), initial: true }), "Every network starts here."],
    ...ends(),
    [edge(true), "A concrete process takes the rule."],
    [edge(false), "Some or all of a location's abstract processes take it."],
    [
      edge(false, true),
      "In a large graph, an edge off the shortest paths. Point at a node to read its edges. An edge from a node to itself is never drawn.",
    ],
  ];
}

export function Key(): JSX.Element {
  return (
    <Popover label="Key" button={{ variant: "quiet", class: "graph-key-button" }}>
      <Entries />
    </Popover>
  );
}

function Entries(): JSX.Element {
  return (
    <div class="graph-key">
      {entries().map(([sample, meaning]) => (
        <Fragment key={meaning}>
          <svg
            width={width}
            height="32"
            viewBox={`${-width / 2} -16 ${width} 32`}
            aria-hidden="true"
          >
            {sample}
          </svg>
          <p>{meaning}</p>
        </Fragment>
      ))}
    </div>
  );
}
