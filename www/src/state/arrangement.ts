// Which panes are shown, and where. The thing in focus gets the room: in a tab that plays runs
// that is the diagram, and in any other the tab's own figure. Lengths are in rem.

export const panes = ["editor", "diagram", "panel"] as const;
export type Pane = (typeof panes)[number];

export interface Extent {
  readonly width: number;
  readonly height: number;
}

export interface Situation {
  readonly screen: Extent;
  /** Whether the screen is a phone's, where the page scrolls. */
  readonly isNarrow: boolean;
  readonly mode: "page" | "embedded" | "presenting";
  /** What the open tab shows: a run with its reasons, a run with a chart, or a figure. */
  readonly subject: "run" | "simulation" | "figure";
  readonly enlarged: Pane | null;
  /** Whether the text is asked for, where it is not shown as a matter of course. */
  readonly wantsText: boolean;
  /** The same for the panel of the Why tab, while presenting. */
  readonly wantsNotes: boolean;
  /** Whether a run is on the diagram. */
  readonly hasTokens: boolean;
  /** Whether the text is a program. Its code is the picture, and its table needs the width. */
  readonly isProgram?: boolean;
  /** The size of the drawing, with its names at the page's usual size. */
  readonly drawing: Extent | null;
}

export interface Arrangement {
  readonly showsText: boolean;
  /** Whether the text is behind a button. */
  readonly isTextOptional: boolean;
  /**
   * `over` and `beside` say where the diagram is from the panel, and `aside` puts it under the text.
   * `picture` is the diagram alone, `panel` the panel alone, and `text` neither.
   */
  readonly stage: "over" | "beside" | "aside" | "picture" | "panel" | "text";
  /** The text's share of the width. It takes a line of 62 characters if it can. */
  readonly textShare: number;
  /** The diagram's share of the height when it is `over`, and of the width when it is `beside`. */
  readonly diagramShare: number;
}

/** What the header, the verdict and the tabs take of the height. */
const chrome = 13.5;
/** What the diagram's tools and registers take of its pane. */
const trim = { width: 2, height: 4.5 };
const [textWidth, leastPanelWidth, mostPanelWidth] = [32, 20, 34];
const comfortableScale = 1.3;

export function arrange(situation: Situation): Arrangement {
  const { screen, isNarrow, mode, enlarged, wantsText, subject, drawing } = situation;
  const isCramped = !isNarrow && screen.width < 68 && screen.height < 38;
  const isTextOptional = isCramped || mode !== "page";
  const isCovered = !isNarrow && enlarged !== null && enlarged !== "editor";
  const showsText = enlarged === "editor" || (!isCovered && (wantsText || !isTextOptional));
  const textShare = Math.min(textWidth / screen.width, isCramped ? 0.56 : 0.42);

  const width = screen.width * (showsText ? 1 - textShare : 1) - 1;
  const height = screen.height - chrome;
  const playsRuns = subject !== "figure";
  // A run's chart stands beside its choices, so Simulate needs more of the panel than Why.
  const leastPanelHeight = Math.max(subject === "simulation" ? 17 : 13, 0.36 * height);
  const panelWidth = clamp(
    (subject === "simulation" ? 0.45 : 0.36) * width,
    leastPanelWidth,
    mostPanelWidth,
  );
  const scaleIn = (room: Extent): number =>
    Math.min(
      comfortableScale,
      (room.width - trim.width) / (drawing?.width ?? 1),
      (room.height - trim.height) / (drawing?.height ?? 1),
    );
  const overScale = scaleIn({ width, height: height - leastPanelHeight });
  const isTall =
    subject === "run" && scaleIn({ width: width - panelWidth, height }) > 1.2 * overScale;

  const stage = ((): Arrangement["stage"] => {
    const hidesNotes = mode === "presenting" && subject === "run" && !situation.wantsNotes;
    if (isNarrow) return hidesNotes ? "picture" : "over";
    if (enlarged === "editor") return "text";
    if (enlarged === "panel") return "panel";
    if (hidesNotes || (showsText && isCramped)) return "picture";
    if (showsText && situation.isProgram) return playsRuns ? "beside" : "aside";
    if (showsText) return playsRuns ? (isTall ? "beside" : "over") : "aside";
    const needsDiagram = playsRuns || situation.hasTokens || mode === "embedded";
    return needsDiagram || enlarged === "diagram" ? "beside" : "panel";
  })();

  // Past its usual size, the diagram leaves the room to the words under it.
  const wantedHeight = Math.min(overScale, 1) * (drawing?.height ?? 0) + trim.height;
  const overShare = Math.min(Math.max(wantedHeight / height, 0.44), 1 - leastPanelHeight / height);
  const besideShare = playsRuns || enlarged === "diagram" ? 1 - panelWidth / width : 0.34;
  const usualShare = clamp(stage === "beside" ? besideShare : overShare, 0.3, 0.85);
  const isBesideTable = situation.isProgram && playsRuns && enlarged !== "diagram";
  const diagramShare = isBesideTable ? (showsText ? 0.3 : 0.52) : usualShare;
  return { showsText, isTextOptional, stage, textShare, diagramShare };
}

function clamp(value: number, least: number, most: number): number {
  return Math.min(most, Math.max(least, value));
}
