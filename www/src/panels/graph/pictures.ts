// What the graph's reports look like: their nodes and edges as things to draw, and in words.

import { formatCount, plural } from "../../base/ui";
import type {
  FoldedGraph,
  GraphComponent,
  GraphEdge,
  GraphMove,
  GraphNode,
  GraphView,
  ViewNode,
} from "../../generated/cutoff";
import { vocabulary } from "../../generated/vocabulary";
import { piecesOf } from "../../shared/Formula";
import type { DrawnEdge, DrawnNode, Text } from "../../shared/graph-drawing/GraphDrawing";
import { plainText } from "../../shared/graph-drawing/model";

export interface Picture {
  nodes: DrawnNode[];
  edges: DrawnEdge[];
}

/** The one node that stands for all those where runs stop. */
export const targetsId = "targets";

const mostNames = 9;
const longestName = 20;

function name(whole: string): { name: string } {
  const characters = [...whole];
  return {
    name:
      characters.length > longestName ? `${characters.slice(0, longestName - 1).join("")}…` : whole,
  };
}

function list(items: readonly Text[], separator: string, most: number): Text {
  const shown =
    items.length > most ? [...items.slice(0, most - 1), [`+${items.length - most + 1}`]] : items;
  return shown.flatMap((item, place) => (place > 0 ? [separator, ...item] : item));
}

/** The concrete part, unless it is empty, then the abstract part and the registers' values. */
export function cellsOf(node: GraphNode, most = mostNames): Text[] {
  const counted = Object.entries(node.concrete).map(
    ([location, count]): Text => (count > 1 ? [name(location), `×${count}`] : [name(location)]),
  );
  const occupied = node.abstract.map((location): Text => [name(location)]);
  const values = node.registers ? Object.values(node.registers) : [node.register];
  const held = list(
    values.map((value): Text => [name(value)]),
    ", ",
    most,
  );
  const rest: Text[] = [["{", ...list(occupied, ", ", most), "}"], held];
  return counted.length > 0 ? [list(counted, "\u2002", most), ...rest] : rest;
}

/** Only under `avoid` is a target node lost, and that objective has its own word for it. */
export function kindOf({ target, lost }: Pick<GraphNode, "target" | "lost">): string | undefined {
  if (lost) return vocabulary[target ? "avoid" : "reach"].lost.name;
  return target ? "target" : undefined;
}

export function describeNode({ id, node }: ViewNode): string {
  const kinds = [id === 0 && "initial", kindOf(node)].filter(Boolean);
  const concrete = Object.entries(node.concrete).map(
    ([location, count]) => `${count} in ${location}`,
  );
  const parts = [
    ...(concrete.length > 0 ? [`concrete ${concrete.join(", ")}`] : []),
    `abstract ${node.abstract.join(", ")}`,
    `${node.registers ? "registers" : "register"} ${node.register}`,
  ];
  return `Node ${id}${kinds.length > 0 ? ` (${kinds.join(", ")})` : ""}: ${parts.join("; ")}`;
}

export function actionOf({ action }: GraphMove): Text {
  return piecesOf(action).map((piece) => (typeof piece === "string" ? piece : name(piece.name)));
}

export function moverOf({ part, vacates, from, to }: GraphMove): string {
  if (part === "concrete") return "one concrete";
  return from === to ? "one abstract" : vacates ? "all abstract" : "some abstract";
}

function drawnNode(shown: ViewNode): DrawnNode {
  const { id, node } = shown;
  const tone = node.lost ? "lost" : node.target ? "target" : undefined;
  return {
    id: String(id),
    cells: cellsOf(node),
    initial: id === 0,
    tone,
    title: describeNode(shown),
  };
}

function drawnEdge(from: string, to: string, moves: readonly GraphMove[]): DrawnEdge {
  const actions = new Map(moves.map(actionOf).map((action) => [plainText(action), action]));
  const describe = (move: GraphMove): string =>
    `${move.from} → ${move.to} : ${plainText(actionOf(move))}, ${moverOf(move)}`;
  return {
    from,
    to,
    label: list([...actions.values()], " or ", 2),
    title: [...new Set(moves.map(describe))].join("\n"),
    strong: moves.some(({ part }) => part === "concrete"),
  };
}

const edgeOf = ({ from, to, moves }: GraphEdge): DrawnEdge =>
  drawnEdge(String(from), String(to), moves);

/** A part of a graph. A node's badge counts the successors that are not in it. */
export function partPicture({ nodes, edges }: GraphView): Picture {
  const leaving = Map.groupBy(edges, ({ from }) => from);
  return {
    nodes: nodes.map((shown) => {
      const hidden = shown.successors - (leaving.get(shown.id)?.length ?? 0);
      return { ...drawnNode(shown), badge: hidden > 0 ? `+${hidden}` : undefined };
    }),
    edges: edges.map(edgeOf),
  };
}

/** The ids of the nodes that a whole graph's picture merges: its targets, if runs stop at several. */
export function mergedNodes({ nodes }: GraphView): Set<number> {
  const targets = nodes.filter(({ node }) => node.target);
  const merges = targets.length > 1 && targets.every(({ successors }) => successors === 0);
  return new Set(merges ? targets.map(({ id }) => id) : []);
}

export function wholePicture(view: GraphView, merged: ReadonlySet<number>): Picture {
  const nodes = view.nodes.filter(({ id }) => !merged.has(id)).map(drawnNode);
  const edges = view.edges.filter(({ to }) => !merged.has(to)).map(edgeOf);
  if (merged.size === 0) return { nodes, edges };

  nodes.push(
    targetsBar(
      targetsId,
      merged.size,
      view.nodes.some(({ id, node }) => merged.has(id) && node.lost),
    ),
  );
  const arriving = view.edges.filter(({ to }) => merged.has(to));
  for (const [from, group] of Map.groupBy(arriving, (edge) => edge.from)) {
    edges.push(
      drawnEdge(
        String(from),
        targetsId,
        group.flatMap(({ moves }) => moves),
      ),
    );
  }
  return { nodes, edges };
}

/** A component goes by the id of its entry, and shows what that holds. */
export function foldedPicture({ components, edges }: FoldedGraph): Picture {
  // The length of the longest way to each component, so that every arrow points to the right.
  const columns = components.map(() => 0);
  for (const _ of components) {
    for (const [from, to] of edges)
      columns[to] = Math.max(columns[to] ?? 0, (columns[from] ?? 0) + 1);
  }
  const id = (place: number): string => String(components[place]?.entry.id);
  return {
    nodes: components.map((component, place) => ({
      ...foldedNode(component),
      column: columns[place],
    })),
    edges: edges.map(([from, to]) => ({ from: id(from), to: id(to) })),
  };
}

function foldedNode({ entry, nodes, target_nodes }: GraphComponent): DrawnNode {
  if (nodes === 1) return drawnNode(entry);
  if (entry.successors === 0) return targetsBar(String(entry.id), nodes, entry.node.lost);
  const badge = plural(nodes, "node");
  const withTarget = target_nodes > 0 ? `, ${formatCount(target_nodes)} with the target` : "";
  const title = `${badge}${withTarget}. The first is ${describeNode(entry)}`;
  const tone = entry.node.lost ? "lost" : target_nodes > 0 ? "target" : undefined;
  return { ...drawnNode(entry), shape: "pile", badge, tone, title };
}

/** Under `avoid`, the target nodes are the lost ones. */
function targetsBar(id: string, nodes: number, areLost: boolean): DrawnNode {
  const count = formatCount(nodes);
  const kind = kindOf({ target: true, lost: areLost }) ?? "";
  const cells = [[count], [kind], ["nodes"]];
  return {
    id,
    cells,
    tone: areLost ? "lost" : "target",
    shape: "bar",
    title: `${count} ${kind} nodes`,
  };
}
