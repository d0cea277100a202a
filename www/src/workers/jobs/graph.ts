// The worker's side of the Symbolic graph tab. It keeps the last graph, which may be large.

import * as wasm from "../../generated/cutoff";
import { keptRun } from "./kept";
import { mostDrawn } from "./limits";
import { protocolOf } from "./protocol";
import type { Reporter } from "./reporter";

export interface GraphInput {
  source: wasm.Source;
  /** That of the protocol, so that an edit to a comment keeps the graph. */
  fingerprint: string;
  index: number;
  memory: number;
}

export interface Overview {
  /** What the other jobs need to find this graph again. */
  graph: Omit<GraphInput, "source">;
  summary: wasm.GraphSummary;
  /** The whole graph, if it is small enough to draw. */
  whole: wasm.GraphView | null;
  /** Where exploring starts: the path to the nearest lost node, or else to the nearest target. */
  trail: number[];
}

let kept: { key: string; graph: wasm.SymbolicGraph } | undefined;

function graphOf(
  { source, fingerprint, index, memory }: GraphInput,
  report: Reporter,
): wasm.SymbolicGraph {
  const key = `${fingerprint} ${index}`;
  if (kept?.key !== key) {
    kept?.graph.free();
    kept = undefined;
    const limits = { ...report.limits, memory };
    kept = { key, graph: new wasm.SymbolicGraph(protocolOf(source), index, limits) };
  }
  return kept.graph;
}

export function graphOverview(input: GraphInput, report: Reporter): Overview {
  const graph = graphOf(input, report);
  const summary = graph.summary();
  const goesOn = summary.objective === "repeat" || summary.objective === "stay";
  const merged = goesOn ? 0 : summary.target_nodes;
  const fits = summary.nodes - merged <= mostDrawn && summary.edges <= 12 * mostDrawn;
  const { path } = graph.select(summary.nearest_lost ?? summary.nearest_target ?? 0);
  return {
    graph: { fingerprint: input.fingerprint, index: input.index, memory: input.memory },
    summary,
    whole: fits ? graph.view([...Array(summary.nodes).keys()]) : null,
    trail: path.nodes.map(({ id }) => id),
  };
}

export function graphPart(
  input: GraphInput & { nodes: number[] },
  report: Reporter,
): wasm.GraphView {
  return graphOf(input, report).view(input.nodes);
}

export function graphSelection(
  input: GraphInput & { node: number },
  report: Reporter,
): wasm.GraphSelection {
  return graphOf(input, report).select(input.node);
}

function runOf(input: GraphInput & { node: number }, report: Reporter): wasm.Run {
  const key = `${input.fingerprint} ${input.index} ${input.node}`;
  return keptRun(key, () => graphOf(input, report).run(input.node, report.limits));
}

export function graphRun(input: GraphInput & { node: number }, report: Reporter): wasm.RunReport {
  return runOf(input, report).report();
}

export function graphFrame(
  input: GraphInput & { node: number; position: number },
  report: Reporter,
): wasm.RunFrame {
  return runOf(input, report).frame(input.position);
}

export function graphFolded(input: GraphInput, report: Reporter): wasm.FoldedGraph {
  return graphOf(input, report).folded();
}

export function graphLeastIndex(
  { source }: { source: wasm.Source },
  report: Reporter,
): wasm.LeastIndex {
  return wasm.leastLostIndex(protocolOf(source), report.limits);
}

export function graphLayers(graph: {
  nodes: wasm.LayerNode[];
  edges: [number, number][];
}): wasm.LayerPlace[] {
  return wasm.layers(graph.nodes, graph.edges);
}
