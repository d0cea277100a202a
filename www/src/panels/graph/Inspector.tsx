// The selected node: what it holds, the path to it, a run along that path, and its successors.

import { Play, Waypoints, X } from "lucide-preact";
import { Fragment, type JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Badge, Button, capitalised, formatCount, IconButton, Name, plural } from "../../base/ui";
import type { GraphEdge, GraphSelection, ViewNode } from "../../generated/cutoff";
import type { Text } from "../../shared/graph-drawing/GraphDrawing";
import { lit } from "../../state/stage";
import { networkOf, words } from "../../state/words";
import type { Lane } from "../../workers/call";
import type { Overview } from "../../workers/jobs/graph";
import { PathRun } from "./PathRun";
import { actionOf, cellsOf, describeNode, kindOf, moverOf } from "./pictures";

/** Of a longer path, only the end is listed. */
const longestListed = 100;

interface Props {
  selection: GraphSelection;
  /** Null while the selection is not current. */
  graph: Overview["graph"] | null;
  lane: Lane;
  onSelect: (node: number | null) => void;
  onNeighbours: (() => void) | undefined;
}

export function Inspector({ selection, graph, lane, onSelect, onNeighbours }: Props): JSX.Element {
  const { path, size, successors } = selection;
  const end = path.nodes.at(-1) as ViewNode;
  const [playedFor, setPlayedFor] = useState<number | null>(null);
  const isPlaying = graph !== null && playedFor === end.id;
  const kind = kindOf(end.node);
  const skipped = Math.max(0, path.nodes.length - longestListed);

  useEffect(() => {
    if (graph === null || isPlaying) return;
    lit.value = {
      locations: [...new Set([...Object.keys(end.node.concrete), ...end.node.abstract])],
    };
    return () => (lit.value = null);
  }, [end, graph, isPlaying]);

  return (
    <section class="graph-inspector" aria-label="Selected node">
      <header>
        <h3>Node {end.id}</h3>
        {end.id === 0 && <Badge>Initial</Badge>}
        {kind && <Badge tone={end.node.lost ? "bad" : "good"}>{capitalised(kind)}</Badge>}
        <IconButton
          class="push"
          icon={X}
          label="Clear the selection"
          onClick={() => onSelect(null)}
        />
      </header>
      {end.node.lost && (
        <p class="muted">
          Here {words.value.lost.meaning}. Every size from {formatCount(size)} on can get here.
        </p>
      )}
      <div class="row">
        {end.id > 0 && !isPlaying && (
          <Button icon={Play} onClick={() => setPlayedFor(end.id)}>
            Run with {networkOf(size)}
          </Button>
        )}
        {onNeighbours && (
          <Button icon={Waypoints} onClick={onNeighbours}>
            Show neighbours
          </Button>
        )}
      </div>
      {isPlaying && <PathRun graph={graph} node={end.id} lane={lane} />}

      <h4>Shortest path, {plural(path.edges.length, "edge")}</h4>
      {skipped > 0 && <p class="muted">After {plural(skipped, "earlier node")}:</p>}
      <ol aria-label="Path to the node">
        {path.nodes.slice(skipped).map((node, place) => (
          <Stop
            key={node.id}
            node={node}
            edge={path.edges[skipped + place - 1]}
            onSelect={onSelect}
          />
        ))}
      </ol>

      <h4>{end.successors === 0 ? "No successor" : plural(end.successors, "successor")}</h4>
      <ul aria-label="Successors">
        {successors.nodes.map((node, place) => (
          <Stop key={node.id} node={node} edge={successors.edges[place]} onSelect={onSelect} />
        ))}
      </ul>
      {end.successors > successors.nodes.length && (
        <p class="muted">These are the first {successors.nodes.length}.</p>
      )}
    </section>
  );
}

interface StopProps {
  node: ViewNode;
  /** The edge that leads to it. */
  edge: GraphEdge | undefined;
  onSelect: (node: number) => void;
}

function Stop({ node, edge, onSelect }: StopProps): JSX.Element {
  const move = edge?.moves[0];
  const { lost, target } = node.node;
  const tone = lost ? "tone-bad" : target ? "tone-good" : node.id === 0 ? "tone-info" : "";
  return (
    <li>
      {move && (
        <p class={`graph-move is-${move.part}`}>
          <span>
            <Name name={move.from} /> → <Name name={move.to} /> : <Typeset text={actionOf(move)} />
          </span>{" "}
          <span class="muted">{moverOf(move)}</span>
        </p>
      )}
      <button
        type="button"
        class={`graph-node ${tone}`}
        aria-label={describeNode(node)}
        onClick={() => onSelect(node.id)}
      >
        {cellsOf(node.node, 40).map((cell, place) => (
          <span key={place}>
            <Typeset text={cell} />
          </span>
        ))}
      </button>
    </li>
  );
}

function Typeset({ text }: { text: Text }): JSX.Element {
  return (
    <>
      {text.map((part, place) => (
        <Fragment key={place}>
          {typeof part === "string" ? part : <Name name={part.name} />}
        </Fragment>
      ))}
    </>
  );
}
