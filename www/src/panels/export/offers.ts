// What can be exported just now: the protocol and its graph, and each picture and table on the page.

import { plural } from "../../base/ui";
import type { PictureFormat, Source } from "../../generated/cutoff";
import { certificateFile, claimOf } from "../../shared/certificate/claim";
import { showsIdleReads } from "../../state/stage";
import { check, index, isCurrent, protocol, size, verdict } from "../../state/store";
import { offeredTables, type Rows } from "../../state/tables";
import { callJob } from "../../workers/call";
import { addCaption } from "./caption";
import { rowsOf, toCsv } from "./csv";
import { toPng } from "./png";
import { boxOf, type Standalone, serialize, standalone } from "./svg";

/** One thing in one format. */
export interface Offer {
  readonly subject: string;
  readonly format: string;
  readonly extension: string;
  readonly make: (signal: AbortSignal) => Promise<Blob | string>;
}

const diagram = "Protocol diagram";
const graph = "Symbolic graph";
const languages = [
  { format: "TikZ", extension: "tex", language: "tikz" },
  { format: "DOT", extension: "dot", language: "dot" },
] as const satisfies readonly { format: string; extension: string; language: PictureFormat }[];

/** The offers by subject. Those of the protocol are left out while its text has errors. */
export function currentOffers(): Map<string, Offer[]> {
  const good = isCurrent.value ? protocol.value : null;
  const offers = [
    ...marked<SVGSVGElement>("svg").flatMap(([name, svg]) => pictureOffers(name, svg)),
    ...(good ? textOffers(good.source, good.copycats && good.has_crowd) : []),
    ...(good ? certificateOffers(good.source) : []),
    ...[...offeredTables].map(({ name, rows }) => tableOffer(name, rows)),
    ...marked<HTMLTableElement>("table").map(([name, table]) =>
      tableOffer(name, () => rowsOf(table)),
    ),
  ];
  const bySubject = new Map<string, Offer[]>();
  for (const offer of offers) {
    const known = bySubject.get(offer.subject) ?? [];
    // A table that offers all its rows comes before the part of it that is on the page.
    if (!known.some(({ format }) => format === offer.format))
      bySubject.set(offer.subject, [...known, offer]);
  }
  return bySubject;
}

function marked<Found extends Element>(tag: string): [name: string, element: Found][] {
  const elements = [...document.querySelectorAll<Found>(`${tag}[data-export]`)];
  const shown = elements.filter((element) => element.getClientRects().length > 0);
  return shown.map((element) => [element.getAttribute("data-export") ?? "", element]);
}

function pictureOffers(subject: string, svg: SVGSVGElement): Offer[] {
  const asSvg = async (): Promise<Blob> =>
    new Blob([serialize(captured(svg, subject))], { type: "image/svg+xml" });
  return [
    { subject, format: "SVG", extension: "svg", make: asSvg },
    { subject, format: "PNG", extension: "png", make: () => toPng(captured(svg, subject)) },
  ];
}

function captured(svg: SVGSVGElement, subject: string): Standalone {
  const caption = subject === diagram ? addCaption(svg, boxOf(svg)) : undefined;
  const picture = standalone(svg, subject, caption?.box);
  caption?.remove();
  return picture;
}

function tableOffer(subject: string, rows: () => Rows): Offer {
  const make = async (): Promise<Blob> => new Blob([toCsv(rows())], { type: "text/csv" });
  return { subject, format: "CSV", extension: "csv", make };
}

function textOffers(source: Source, hasGraph: boolean): Offer[] {
  const idleReads = showsIdleReads.value;
  const ofDiagram = languages.map(
    ({ language: format, ...kind }): Offer => ({
      ...kind,
      subject: diagram,
      make: (signal) => callJob("exportProtocol", { source, format, idleReads }, { signal }),
    }),
  );
  const ofGraph = languages.map(
    ({ language: format, ...kind }): Offer => ({
      ...kind,
      subject: graph,
      make: (signal) => callJob("exportGraph", { source, format, index: index.peek() }, { signal }),
    }),
  );
  const model: Offer = {
    subject: `Model of ${size.value > 0 ? plural(size.value, "process", "processes") : "the leaders"}`,
    format: "PRISM",
    extension: "prism",
    make: (signal) => callJob("exportPrism", { source, size: size.peek() }, { signal }),
  };
  return [...ofDiagram, ...(hasGraph ? ofGraph : []), model];
}

function certificateOffers(source: Source): Offer[] {
  const { value, freshness } = verdict.value;
  const claim = value && freshness === "current" ? claimOf(value) : null;
  if (!claim) return [];
  const make = (signal: AbortSignal): Promise<Blob> => certificateFile(source, claim, signal);
  return [{ subject: "Certificate", format: "JSON", extension: "json", make }];
}

/** What else the user should know about a subject. */
export function detailOf(subject: string): string | undefined {
  if (subject === diagram && check.value) return `of ${check.value.replace(/\.fair$/, "")}`;
  return subject === graph ? `index ${index.value}` : undefined;
}
