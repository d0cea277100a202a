// A slider for each parameter. It edits the number in the text, so undo and Save see it too.

import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { Button, Name, NumberField } from "../../base/ui";
import type { Parameter } from "../../generated/cutoff";
import { revealSpan } from "../../state/editor/api";
import { parameters, setParameter } from "../../state/editor/parameters";
import "./sliders.css";

export function Sliders(): JSX.Element {
  return (
    <div class="sliders">
      {parameters.value.map((parameter) => {
        const Control = parameter.formula === null ? Slider : Formula;
        return <Control key={parameter.name} parameter={parameter} />;
      })}
    </div>
  );
}

/** A parameter that is computed follows its formula, which a slider would overwrite. */
function Formula({ parameter }: { parameter: Parameter }): JSX.Element {
  const { name, value, formula, span_utf16 } = parameter;
  return (
    <div class="slider slider-formula">
      <Name name={name} />
      <Button
        variant="quiet"
        aria-label={`${name} is ${formula}, which is ${value}. Go to the line`}
        title={`${name} = ${formula}. Go to the line`}
        onClick={() => revealSpan(span_utf16)}
      >
        = {value}
      </Button>
    </div>
  );
}

function Slider({ parameter }: { parameter: Parameter }): JSX.Element {
  const { name, value } = parameter;
  // A range that the text does not give follows the value, and must hold still under the pointer.
  const held = useRef<Parameter | null>(null);
  const { min, max } = held.current ?? parameter;
  const hold = (): void => {
    held.current = parameter;
    addEventListener("pointerup", () => (held.current = null), { once: true });
  };
  return (
    <div class="slider">
      <Name name={name} />
      <input
        type="range"
        aria-label={name}
        min={min}
        max={max}
        value={value}
        onPointerDown={hold}
        onInput={(event) => setParameter(name, event.currentTarget.valueAsNumber)}
      />
      <NumberField
        label={`Value of ${name}`}
        caption={null}
        value={value}
        min={Number.MIN_SAFE_INTEGER}
        max={Number.MAX_SAFE_INTEGER}
        onChange={(chosen) => setParameter(name, chosen)}
      />
    </div>
  );
}
