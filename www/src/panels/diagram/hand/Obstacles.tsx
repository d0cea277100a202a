// Why an edit has not been made, and how to go on from there.

import type { JSX } from "preact";
import { Button, Message, Notice } from "../../../base/ui";
import type { Generator } from "../../../generated/cutoff";
import { revealSpan } from "../../../state/editor/api";
import { focusDrawing, obstacle } from "./state";

export function ObstacleNotice(): JSX.Element | null {
  const found = obstacle.value;
  if (!found) return null;
  const dismiss = (): void => {
    obstacle.value = null;
    focusDrawing();
  };
  if ("message" in found) {
    return (
      <Notice tone="warn" role="status" actions={<Button onClick={dismiss}>Dismiss</Button>}>
        <Message text={found.message} />
      </Notice>
    );
  }
  return (
    <div class="diagram-bar diagram-form" role="status">
      <CopyOffer {...found} />
      <Button onClick={dismiss}>Cancel</Button>
    </div>
  );
}

interface OfferProps {
  generator: Generator;
  /** Null if there can be no copy. */
  goOn: (() => void) | null;
}

/** One case of what a loop or a parameter makes cannot be changed alone. These are the two ways on. */
export function CopyOffer({ generator: { line, span_utf16 }, goOn }: OfferProps): JSX.Element {
  const onCopy = (): void => {
    focusDrawing();
    goOn?.();
  };
  return (
    <>
      <span>This depends on a loop or a parameter, on line {line}.</span>
      <Button onClick={() => revealSpan(span_utf16)}>Go to the line</Button>
      {goOn && (
        <Button
          title="A new text with each rule written out, and with no sliders or comments. This text is kept."
          onClick={onCopy}
        >
          Go on in a flat copy
        </Button>
      )}
    </>
  );
}
