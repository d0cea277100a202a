// What the forms over the diagram share.

import { X } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";
import { Button, IconButton } from "../../../base/ui";
import type { PartKey } from "../../../shared/diagram/parts";
import { focusDrawing, select } from "./state";

export const codeField = {
  class: "input",
  type: "text",
  autocomplete: "off",
  autocapitalize: "off",
  spellcheck: false,
} as const;

/** How many characters wide the field for `label` is. */
export function widthFor(label: string, least: number): number {
  return Math.min(44, Math.max(least, label.length + 1));
}

interface FormProps {
  label: string;
  onSubmit: () => void;
  children: ComponentChildren;
}

export function Form({ label, onSubmit, children }: FormProps): JSX.Element {
  const submit = (event: Event): void => {
    event.preventDefault();
    onSubmit();
  };
  // A sandboxed frame may never fire `submit`. Enter in a field clicks the button too.
  const onClickCapture = (event: MouseEvent & { currentTarget: HTMLFormElement }): void => {
    const isSubmit = event.target instanceof Element && event.target.closest("[type=submit]");
    if (isSubmit && event.currentTarget.checkValidity()) submit(event);
  };
  return (
    <form
      class="diagram-bar diagram-form"
      aria-label={label}
      {...{ onSubmit: submit, onClickCapture }}
    >
      {children}
      <IconButton icon={X} label="Deselect" onClick={() => settleOn(null)} />
    </form>
  );
}

export function Submit({ children }: { children: string }): JSX.Element {
  return (
    <Button variant="primary" type="submit">
      {children}
    </Button>
  );
}

export function settleOn(key: PartKey | null): void {
  select(key);
  focusDrawing();
}
