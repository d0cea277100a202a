// A directed graph to draw, and where its parts go.

import type { LayerPlace } from "../../generated/cutoff";

/** Plain text, and names that are typeset with subscripts. */
export type Text = readonly (string | { readonly name: string })[];

export interface DrawnNode {
  readonly id: string;
  /** They stand side by side, with a line between them. The last of several is shaded. */
  readonly cells: readonly Text[];
  readonly tone?: "target" | "lost";
  /** It gets the start arrow, and the first column. */
  readonly initial?: boolean;
  /** Its tooltip and its accessible name. Without one, the cells are read out. */
  readonly title?: string;
  /** A `pile` stands for several nodes. So does a `bar`, which is tall and has the last column. */
  readonly shape?: "pile" | "bar";
  /** Either all nodes have one or none has. By default it is the distance from the initial node. */
  readonly column?: number;
  /** A word or a number at its corner. */
  readonly badge?: string;
}

export interface DrawnEdge {
  readonly from: string;
  readonly to: string;
  readonly label?: Text;
  readonly title?: string;
  /** Draws it heavier, and in a colour of its own. */
  readonly strong?: boolean;
}

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** A graph of boxes in layers, without their text. */
export interface Sketch {
  /** Whether its layers will be rows, which need less room between them than columns. */
  readonly isTurned?: boolean;
  readonly nodes: readonly (Size & LayerPlace & { readonly last: boolean })[];
  readonly edges: readonly { readonly from: number; readonly to: number; readonly label: Size }[];
}

/** A box, by its centre. */
export type Box = Point & Size;

export const arrowLength = 6;

export interface Route {
  /** Cubic curves end to end: a start, and then three points for each. */
  readonly curve: readonly Point[];
  /** The arrowhead goes from the end of the curve to here. */
  readonly tip: Point;
  readonly label: Point;
  /** A faint edge comes forward, with its label, only while one of its ends has the attention. */
  readonly faint: boolean;
}

/** The places of a sketch's nodes and edges, in their order. */
export interface Layout {
  readonly boxes: readonly Box[];
  readonly routes: readonly Route[];
}

export function plainText(text: Text): string {
  return text.map((part) => (typeof part === "string" ? part : part.name)).join("");
}
