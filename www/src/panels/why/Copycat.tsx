// The copycat lemma, to try out: one more process that repeats each step of another.

import { Undo2, UserPlus } from "lucide-preact";
import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Button, IconButton } from "../../base/ui";
import type { Outline, RunReport } from "../../generated/cutoff";
import { analysed, mostCopycats, mostProcesses } from "../../state/store";

/** Each run has a player of its own, so the button is made anew, and has to take the focus again. */
let hadFocus = false;

interface Props {
  run: RunReport;
  /** Whether `run` is still the one that is asked for. */
  isLive: boolean;
  onChange: (copycats: readonly string[]) => void;
}

export function Copycat({ run, isLive, onChange }: Props): JSX.Element {
  const protocol = analysed.value;
  const [location, setLocation] = useState(() => usualLocation(run, protocol?.targets ?? []));
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const isUnclaimed = document.activeElement === document.body;
    if (hadFocus && isUnclaimed)
      box.current?.querySelector("button")?.focus({ preventScroll: true });
    hadFocus = false;
  }, []);

  const change = (copycats: readonly string[]): void => {
    hadFocus = true;
    if (isLive) onChange(copycats);
  };
  const refusal = refusalOf(run, protocol);
  const locations = crowdsOf(run).map(([name]) => name);
  return (
    <div ref={box} class="why-copycat">
      <div class="row">
        <Button
          icon={UserPlus}
          disabled={refusal !== null}
          onClick={() => change([...run.copycats, location])}
        >
          Add a copycat
        </Button>
        {!refusal && locations.length > 1 && (
          <label class="field">
            that ends in
            <select
              class="input"
              value={location}
              onChange={(event) => setLocation(event.currentTarget.value)}
            >
              {locations.map((name) => (
                <option key={name}>{name}</option>
              ))}
            </select>
          </label>
        )}
        {run.copycats.length > 0 && (
          <IconButton
            icon={Undo2}
            label="Remove the last copycat"
            onClick={() => change(run.copycats.slice(0, -1))}
          />
        )}
      </div>
      <p class="muted">
        {refusal ?? "One more process, which repeats each step of another right after it."}
      </p>
    </div>
  );
}

function refusalOf(run: RunReport, protocol: Outline | null): string | null {
  if (protocol?.has_crowd === false) return "Leaders have no copycats, and there is no crowd.";
  if (protocol?.has_guards)
    return "There are no copycats here: one more process may make a guard false.";
  if (protocol?.copycats === false) {
    return "A copycat cannot follow an atomic rule: the first process changes the value that the copycat would have to read.";
  }
  if (run.copycats.length >= mostCopycats) return `The limit is ${mostCopycats} copycats.`;
  return run.size < mostProcesses ? null : "No network can have more processes than this one.";
}

/** Where the processes end, without the leaders: those have no copycats. */
function crowdsOf({ end, leaders = [] }: RunReport): [string, number][] {
  return Object.entries(end.counts).filter(
    ([name, count]) => count > leaders.filter((at) => at === name).length,
  );
}

/** Where the last copycat ends. For the first, a target, or else the fullest location. */
function usualLocation(run: RunReport, targets: readonly string[]): string {
  const crowds = crowdsOf(run).sort(([, a], [, b]) => b - a);
  const [location = ""] = crowds.find(([name]) => targets.includes(name)) ?? crowds[0] ?? [];
  return run.copycats.at(-1) ?? location;
}
