import { CirclePlus, Goal, Redo2, Undo2, WandSparkles } from "lucide-preact";
import type { JSX } from "preact";
import { Button, Checkbox, IconButton } from "../../../base/ui";
import type { Parts } from "../../../shared/diagram/parts";
import type { Viewport } from "../../../shared/pan-zoom/viewport";
import { redo, undo } from "../../../state/editor/api";
import { showsIdleReads } from "../../../state/stage";
import type { Picture } from "../../../workers/jobs/diagram";
import { DeclarationsForm } from "./DeclarationsForm";
import { ArrowForm, LocationForm, NewRuleForm } from "./forms";
import { ObstacleNotice } from "./Obstacles";
import {
  addLocation,
  apply,
  focusDrawing,
  freeSpot,
  isDeclaring,
  newRule,
  select,
  selected,
} from "./state";

interface Props {
  picture: Picture;
  parts: Parts;
  viewport: Viewport;
}

/** The tools for the whole drawing, or else the form for what is selected. */
export function Toolbar({ picture, parts, viewport }: Props): JSX.Element {
  const { sources } = picture;
  const rule = newRule.value;
  const key = selected.value;
  const [location, arrow] = [parts.location(key), parts.arrow(key)];
  const form =
    (rule && <NewRuleForm key={JSON.stringify(rule)} rule={rule} parts={parts} />) ??
    (location && <LocationForm key={key} location={location} parts={parts} picture={picture} />) ??
    (arrow && <ArrowForm key={key} arrow={arrow} parts={parts} picture={picture} />) ??
    (isDeclaring.value ? (
      <DeclarationsForm key={`${sources.registers} ${sources.target}`} sources={sources} />
    ) : null);
  const onKeyDown = (event: KeyboardEvent): void => {
    const isInMenu = event.target instanceof Element && event.target.closest("[popover]");
    if (event.key !== "Escape" || isInMenu) return;
    select(rule?.from ?? null);
    focusDrawing();
  };
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it only hears the Escape of the controls inside
    <div class="diagram-tools" onKeyDown={onKeyDown} onClickCapture={dropSecondClick}>
      {form ?? <Tools parts={parts} viewport={viewport} />}
      <ObstacleNotice />
    </div>
  );
}

/** The second click of a double click would repeat an edit, or hit the button that took the first one's place. */
function dropSecondClick(event: MouseEvent): void {
  const button = event.target instanceof Element ? event.target.closest("button") : null;
  if (event.detail < 2 || !button || button.matches(".without-editor")) return;
  event.preventDefault();
  event.stopPropagation();
}

function Tools({ parts, viewport }: Omit<Props, "picture">): JSX.Element {
  const add = (): void => addLocation(freeSpot(parts, viewport.centre()));
  const tidy = (): void => {
    viewport.release();
    apply({ kind: "clear_places" });
  };
  return (
    <div class="diagram-bar">
      <Button
        variant="quiet"
        icon={CirclePlus}
        aria-label="Add a location"
        title="Or double-click where it should go"
        onClick={add}
      >
        <span class="diagram-tool-name">Location</span>
      </Button>
      <Button
        variant="quiet"
        icon={Goal}
        aria-label="Registers and goal"
        title="Declare the registers, the target and the objective"
        onClick={() => (isDeclaring.value = true)}
      >
        <span class="diagram-tool-name">Goal</span>
      </Button>
      <IconButton class="without-editor" icon={Undo2} label="Undo" onClick={undo} />
      <IconButton class="without-editor" icon={Redo2} label="Redo" onClick={redo} />
      {parts.drawing.locations.some(({ placed }) => placed) && (
        <IconButton icon={WandSparkles} label="Lay out automatically" onClick={tidy} />
      )}
      <Checkbox checked={showsIdleReads.value} onChange={(shows) => (showsIdleReads.value = shows)}>
        Idle reads
      </Checkbox>
    </div>
  );
}
