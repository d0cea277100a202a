// The forms for a selected location, a selected arrow and a new rule.

import { ArrowRight, Ellipsis, TextSearch, Trash2 } from "lucide-preact";
import type { JSX, RefObject } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { Button, IconButton, Menu, MenuItem, Name } from "../../../base/ui";
import type { Arrow, DrawnLocation, Edit } from "../../../generated/cutoff";
import { arrowKey, isIdle, type PartKey, type Parts } from "../../../shared/diagram/parts";
import { revealSpan, type Span } from "../../../state/editor/api";
import { protocol } from "../../../state/store";
import type { Picture } from "../../../workers/jobs/diagram";
import { codeField, Form, Submit, settleOn, widthFor } from "./Form";
import { CopyOffer } from "./Obstacles";
import {
  apply,
  fieldWanted,
  flatten,
  focusDrawing,
  freeSpot,
  type NewRule,
  newRule,
  remove,
  select,
  toggleLeader,
} from "./state";

export function LocationForm({
  location,
  parts,
  picture,
}: {
  location: DrawnLocation;
  parts: Parts;
  picture: Picture;
}): JSX.Element {
  const { name, start, target } = location;
  const [typed, setTyped] = useState(name);
  const field = useWantedField(name);
  // A location with an index is renamed with its family, whether the index is typed or not.
  const index = picture.sources.indices[parts.drawing.locations.indexOf(location)] ?? "";
  const to = typed.trim().normalize();
  const isStem = !/\d$/.test(to) && !to.endsWith(index);
  const renamesAll = index !== "" && (isStem || to.endsWith(index));
  const rename = (): void =>
    apply({ kind: "rename_location", name, to }, () => settleOn(isStem ? to + index : to));
  return (
    <Form label={`Location ${name}`} onSubmit={rename}>
      <input
        {...codeField}
        ref={field}
        aria-label="Name"
        size={8}
        value={typed}
        onInput={(event) => setTyped(event.currentTarget.value)}
      />
      {typed !== name && <Submit>{renamesAll ? "Rename all" : "Rename"}</Submit>}
      <Button
        variant="quiet"
        aria-pressed={start}
        onClick={() => apply({ kind: "set_start", name })}
      >
        Start
      </Button>
      <Button
        variant="quiet"
        aria-pressed={target}
        onClick={() => apply({ kind: "set_target", name, target: !target })}
      >
        Target
      </Button>
      <LeaderControl location={location} />
      <Button
        variant="quiet"
        icon={ArrowRight}
        aria-label="Add a rule"
        onClick={() => (newRule.value = { from: name, to: "", at: null })}
      >
        Rule
      </Button>
      <IconButton icon={Trash2} label="Delete" onClick={() => remove(parts, name, focusDrawing)} />
    </Form>
  );
}

export function ArrowForm({
  arrow,
  parts,
  picture,
}: {
  arrow: Arrow;
  parts: Parts;
  picture: Picture;
}): JSX.Element {
  const { from, to } = arrow;
  const key = arrowKey(from, to);
  const source = picture.sources.arrows.find((other) => other.from === from && other.to === to);
  const written = source?.label ?? arrow.text;
  const [typed, setTyped] = useState(written);
  useLayoutEffect(() => setTyped(written), [written]);
  const field = useWantedField(key);
  const relabel = (): void =>
    apply({ kind: "relabel", from, to, label: typed }, () => settleOn(key));
  const statement: Span | undefined = source?.statements[0];

  const editor = (
    <>
      <input
        {...codeField}
        ref={field}
        aria-label="Label"
        size={widthFor(typed, 18)}
        value={typed}
        onInput={(event) => setTyped(event.currentTarget.value)}
      />
      {typed !== written && <Submit>Apply</Submit>}
      {statement && (
        <IconButton
          icon={TextSearch}
          label="Show in the text"
          onClick={() => revealSpan(statement)}
        />
      )}
      <IconButton icon={Trash2} label="Delete" onClick={() => remove(parts, key, focusDrawing)} />
    </>
  );
  const offer = source?.generator && (
    <CopyOffer generator={source.generator} goOn={() => flatten(() => select(key))} />
  );
  return (
    <Form label={`Arrow from ${from} to ${to}`} onSubmit={relabel}>
      <span class="diagram-ends">
        <Name name={from} /> → <Name name={to} />
      </span>
      {isIdle(arrow) ? (
        <span>No read here accepts these values, so a process waits.</span>
      ) : (
        (offer ?? editor)
      )}
    </Form>
  );
}

export function NewRuleForm({ rule, parts }: { rule: NewRule; parts: Parts }): JSX.Element {
  const { from } = rule;
  const names = useId();
  const [to, setTo] = useState(rule.to);
  const [label, setLabel] = useState(labelForms().first);
  const goalField = useRef<HTMLInputElement>(null);
  const labelField = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => takeFocus((rule.to === "" ? goalField : labelField).current), []);

  const add = (): void => {
    const goal = to.trim().normalize();
    const near = parts.location(from)?.centre ?? { x: 0, y: 0 };
    const at = parts.location(goal) ? null : (rule.at ?? freeSpot(parts, near));
    const edit: Edit = { kind: "add_rule", from, to: goal, label, at: at && [at.x, at.y] };
    apply(edit, () => settleOn(arrowKey(from, goal)));
  };
  return (
    <Form label="New rule" onSubmit={add}>
      <span class="diagram-ends">
        <Name name={from} /> →
      </span>
      <input
        {...codeField}
        ref={goalField}
        aria-label="To"
        placeholder="to"
        list={names}
        size={7}
        required
        value={to}
        onInput={(event) => setTo(event.currentTarget.value)}
      />
      <datalist id={names}>
        {parts.drawing.locations.slice(0, 200).map(({ name }) => (
          <option key={name} value={name} />
        ))}
      </datalist>
      <input
        {...codeField}
        ref={labelField}
        aria-label="Label"
        placeholder={labelForms().hint}
        size={widthFor(label, 12)}
        value={label}
        onInput={(event) => setLabel(event.currentTarget.value)}
      />
      <Submit>Add</Submit>
    </Form>
  );
}

/** A leader is no part of the paper's model, so it waits in a menu until a protocol has left that. */
function LeaderControl({ location }: { location: DrawnLocation }): JSX.Element {
  const { leaders = [], registers = [], condition, objective } = protocol.value ?? {};
  const isWider =
    leaders.length + registers.length > 0 ||
    condition ||
    objective === "avoid" ||
    objective === "stay";
  const toggle = (): void => toggleLeader(location);
  if (isWider) {
    return (
      <Button variant="quiet" aria-pressed={location.leaders > 0} onClick={toggle}>
        Leader
      </Button>
    );
  }
  const select = (): void => {
    focusDrawing();
    toggle();
  };
  return (
    <Menu label="More" icon={Ellipsis} isCompact>
      <MenuItem hint="One more process starts here, beside all the others." onSelect={select}>
        Leader
      </MenuItem>
    </Menu>
  );
}

/** A label that fits the protocol's registers, and the hint for an empty field. */
function labelForms(): { first: string; hint: string } {
  const { register = 0, registers = [] } = protocol.peek() ?? {};
  const named = registers[0] ? `${registers[0][0]}: ` : "";
  return { first: `R(${named}${register})`, hint: `R(${named}0) or W(${named}1)` };
}

/** A field that takes the focus when its part asks for that. Without a field, the form's first button does. */
function useWantedField(key: PartKey): RefObject<HTMLInputElement | null> {
  const field = useRef<HTMLInputElement>(null);
  const isWanted = fieldWanted.value === key;
  useLayoutEffect(() => {
    if (!isWanted) return;
    if (field.current) takeFocus(field.current);
    else document.querySelector<HTMLElement>(".diagram-form button")?.focus();
    fieldWanted.value = null;
  }, [isWanted]);
  return field;
}

function takeFocus(field: HTMLInputElement | null): void {
  field?.focus();
  field?.select();
}
