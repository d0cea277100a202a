import { useComputed } from "@preact/signals";
import { Workflow } from "lucide-preact";
import type { JSX, RefObject } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { Badge, Button, EmptyState, Message, plural } from "../../base/ui";
import { Parts } from "../../shared/diagram/parts";
import { PanZoom } from "../../shared/pan-zoom/PanZoom";
import { Viewport } from "../../shared/pan-zoom/viewport";
import { useJob } from "../../state/hooks";
import { arrangement, drawnSize, enlarged, isPresenting, screen } from "../../state/panes";
import { shownDrawing, showsIdleReads } from "../../state/stage";
import { hasErrors, openings, protocol } from "../../state/store";
import type { Picture } from "../../workers/jobs/diagram";
import { following, readable } from "./action";
import { Drafts } from "./hand/Drafts";
import { gestures } from "./hand/gestures";
import { keysHelp } from "./hand/keys";
import { freshName, preview, reset } from "./hand/state";
import { Toolbar } from "./hand/Toolbar";
import { Lights } from "./Lights";
import { Memory } from "./Memory";
import { PartList } from "./PartList";
import { TokenLayer } from "./TokenLayer";
import "../../shared/diagram/ink.css";
import "./diagram.css";

/** The protocol diagram. While the text has errors it keeps the last good drawing. */
export function Diagram(): JSX.Element | null {
  const source = protocol.value?.source;
  const input = source ? { source, idleReads: showsIdleReads.value } : null;
  const job = useJob("diagramDraw", input, { key: `${input?.idleReads} ${source?.text}` });
  if (job.value) {
    const fault = hasErrors.value ? "the text has errors" : job.error?.message;
    return <Figure picture={job.value} fault={fault} isCurrent={job.freshness === "current"} />;
  }
  if (!job.error && !hasErrors.value) return null;
  return (
    <EmptyState icon={Workflow} title="Nothing to draw yet">
      <Message
        text={job.error?.message ?? "The diagram appears as soon as the text has no errors."}
      />
    </EmptyState>
  );
}

interface Props {
  picture: Picture;
  /** Why the picture cannot catch up with the text. */
  fault: string | undefined;
  isCurrent: boolean;
}

function Figure({ picture, fault, isCurrent }: Props): JSX.Element {
  const viewport = useMemo(() => new Viewport(), []);
  const drawing = preview.value ?? picture.drawing;
  const parts = useMemo(() => new Parts(drawing), [drawing]);
  const foot = useRef<HTMLDivElement>(null);
  const sized = useRef(0);
  useLayoutEffect(reset, [openings.value]);
  useLayoutEffect(() => {
    preview.value = null;
    shownDrawing.value = picture.drawing;
    freshName.value = picture.sources.fresh_name;
  }, [picture]);

  useLayoutEffect(() => {
    // The panes must not move under a hand that is drawing.
    const isInHand =
      foot.current?.closest("figure:focus-within") && sized.current === openings.peek();
    if (!isInHand) drawnSize.value = picture.drawing.bounds;
    sized.current = openings.peek();
  }, [picture]);

  const presenting = isPresenting.value;
  const { rem } = screen.value;
  const footHeight = useHeight(foot);
  const padding = useMemo(
    () => ({ top: presenting ? 14 : 2.5 * rem, side: 14, bottom: footHeight + 4 }),
    [presenting, rem, footHeight],
  );
  const focus = useMemo(() => following(parts), [parts]);

  const objective = protocol.value?.objective;
  const overlay = (
    <>
      {!presenting && <Toolbar picture={picture} parts={parts} viewport={viewport} />}
      <EnlargeOffer viewport={viewport} />
      <div ref={foot} class="diagram-foot">
        <Memory drawing={drawing} />
        {fault && (
          <Badge tone="warn">
            Stale: <Message text={fault} />
          </Badge>
        )}
        {drawing.notes.length > 0 && <span class="diagram-note">{drawing.notes.join(" ")}</span>}
      </div>
      <p id="diagram-keys" hidden>
        {keysHelp}
      </p>
    </>
  );
  return (
    <PanZoom
      label="Protocol diagram"
      bounds={picture.drawing.bounds}
      fitKey={openings.value}
      largestFit={((presenting ? 2 : 1.6) * rem) / 16}
      focus={focus}
      padding={padding}
      viewport={viewport}
      svg={{
        class: fault ? "diagram stale" : "diagram",
        ...{ "data-objective": objective },
        "aria-busy": !isCurrent,
        ...(!presenting && gestures(parts, viewport)),
      }}
      overlay={overlay}
    >
      <desc>{summary(picture, objective === "avoid")}</desc>
      <PartList parts={parts} viewport={viewport} />
      <Lights parts={parts} picture={picture} />
      <TokenLayer parts={parts} viewport={viewport} />
      <Drafts parts={parts} viewport={viewport} />
    </PanZoom>
  );
}

function useHeight(box: RefObject<HTMLElement | null>): number {
  const [height, setHeight] = useState(30);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(() => setHeight(box.current?.offsetHeight ?? 0));
    if (box.current) observer.observe(box.current);
    return () => observer.disconnect();
  }, []);
  return height;
}

/** Points to the larger pane while the whole drawing is in view but too small to read. */
function EnlargeOffer({ viewport }: { viewport: Viewport }): JSX.Element | null {
  const isTiny = useComputed(() => viewport.view.value.scale < readable && viewport.isFitted).value;
  if (!isTiny || enlarged.value !== null || arrangement.value.isTextOptional) return null;
  return (
    <Button class="diagram-enlarge" onClick={() => (enlarged.value = "diagram")}>
      Enlarge to read
    </Button>
  );
}

function summary({ drawing: { locations, arrows, condition } }: Picture, avoids: boolean): string {
  const start = locations.find((location) => location.start)?.name;
  const targets = locations.filter(({ target }) => target).map(({ name }) => name);
  const aim =
    condition ?? (targets.length > 5 ? `${targets.length} targets` : targets.join(" or "));
  const who = start === undefined ? "The leaders" : `Processes start in ${start} and`;
  return `${plural(locations.length, "location")} and ${plural(arrows.length, "arrow")}. ${who} ${avoids ? "must avoid" : "aim for"} ${aim}.`;
}
