import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Objective, Sources } from "../../../generated/cutoff";
import { protocol } from "../../../state/store";
import { codeField, Form, Submit, settleOn, widthFor } from "./Form";
import { apply } from "./state";

const objectives: Record<Objective, string> = {
  reach: "reach: met at some time",
  all: "all: everybody is there",
  repeat: "repeat: met again and again",
  avoid: "avoid: never met",
  stay: "stay: met from some time on",
};

/** The form for what no location or arrow stands for: the registers, the target and the objective. */
export function DeclarationsForm({ sources }: { sources: Sources }): JSX.Element {
  const [registers, setRegisters] = useState(sources.registers);
  const [target, setTarget] = useState(sources.target);
  const [objective, setObjective] = useState<Objective | null>(null);
  const first = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    first.current?.focus();
    first.current?.select();
  }, []);

  const declare = (): void =>
    apply(
      {
        kind: "declare",
        registers: registers === sources.registers ? null : registers,
        target: target === sources.target ? null : target,
        objective,
      },
      () => settleOn(null),
    );
  return (
    <Form label="Registers and goal" onSubmit={declare}>
      <label class="field" title="The first value, such as 0, or named registers: x = 0, y = 1">
        Registers
        <input
          {...codeField}
          ref={first}
          size={widthFor(registers, 12)}
          value={registers}
          onInput={(event) => setRegisters(event.currentTarget.value)}
        />
      </label>
      <label class="field" title="Locations, or a condition such as inside >= 2">
        Target
        <input
          {...codeField}
          size={widthFor(target, 12)}
          value={target}
          onInput={(event) => setTarget(event.currentTarget.value)}
        />
      </label>
      <label class="field">
        Objective
        <select
          class="input"
          value={objective ?? protocol.value?.objective}
          onChange={(event) => setObjective(event.currentTarget.value as Objective)}
        >
          {Object.entries(objectives).map(([value, words]) => (
            <option key={value} value={value}>
              {words}
            </option>
          ))}
        </select>
      </label>
      <Submit>Apply</Submit>
      <small class="diagram-hint">
        For a lock: <code>lock = free</code>, <code>inside &gt;= 2</code> and <code>avoid</code>.
      </small>
    </Form>
  );
}
