// The copycat lemma, to try out: one more process that repeats each step of another.

import { Undo2, UserPlus } from "lucide-preact";
import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Button, IconButton } from "../../base/ui";
import type { Outline, RunReport } from "../../generated/cutoff";
import { analysed, largestSize, mostCopycats } from "../../state/store";

/** Each run has a player of its own, so the button is made anew, and has to take the focus again. */
let hadFocus = false;

interface Props {
  run: RunReport;
  /** Those that `run` was asked for. A condition may end it before they get there. */
  copycats: readonly string[];
  /** Whether `run` is still the one that is asked for. */
  isLive: boolean;
  onChange: (copycats: readonly string[]) => void;
}

export function Copycat({ run, copycats, isLive, onChange }: Props): JSX.Element {
  const protocol = analysed.value;
  const [chosen, setChosen] = useState(copycats.at(-1));
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const isUnclaimed = document.activeElement === document.body;
    if (hadFocus && isUnclaimed)
      box.current?.querySelector("button")?.focus({ preventScroll: true });
    hadFocus = false;
  }, []);

  const change = (next: readonly string[]): void => {
    hadFocus = true;
    if (isLive) onChange(next);
  };
  // A step of the user's own gives the run another end, where the choice may be empty.
  const locations = crowdsOf(run).map(([name]) => name);
  const location =
    locations.find((name) => name === chosen) ?? usualLocation(run, protocol?.targets ?? []);
  const refusal = refusalOf(run, protocol);
  return (
    <div ref={box} class="why-copycat">
      <div class="row">
        <Button
          icon={UserPlus}
          disabled={refusal !== null}
          onClick={() => change([...copycats, location])}
        >
          Add a copycat
        </Button>
        {!refusal && locations.length > 1 && (
          <label class="field">
            that ends in
            <select
              class="input"
              value={location}
              onChange={(event) => setChosen(event.currentTarget.value)}
            >
              {locations.map((name) => (
                <option key={name}>{name}</option>
              ))}
            </select>
          </label>
        )}
        {copycats.length > 0 && (
          <IconButton
            icon={Undo2}
            label="Remove the last copycat"
            onClick={() => change(copycats.slice(0, -1))}
          />
        )}
      </div>
      <p class="muted">
        {refusal ??
          `One more process, which repeats each step of another right after it${run.no_return ? ", up to the point of no return" : ""}.`}
      </p>
    </div>
  );
}

function refusalOf(run: RunReport, protocol: Outline | null): string | null {
  if (protocol?.has_guards)
    return "There are no copycats here: one more process may make a guard false.";
  if (protocol?.copycats === false) {
    return "A copycat cannot follow an atomic rule: the first process changes the value that the copycat would have to read.";
  }
  if (run.copycats.length >= mostCopycats) return `The limit is ${mostCopycats} copycats.`;
  return run.size < largestSize.value ? null : "No network can have more processes than this one.";
}

/** Where the processes that can be shadowed are, at the end or else at the point of no return. */
function crowdsOf(run: RunReport): [string, number][] {
  const { configuration = run.end, leaders = run.leaders ?? [] } = run.no_return ?? {};
  const marked = [...leaders, ...run.copycats];
  return Object.entries(configuration.counts).filter(
    ([name, count]) => count > marked.filter((at) => at === name).length,
  );
}

/** A target, or else the fullest location. */
function usualLocation(run: RunReport, targets: readonly string[]): string {
  const crowds = crowdsOf(run).sort(([, a], [, b]) => b - a);
  const [location = ""] = crowds.find(([name]) => targets.includes(name)) ?? crowds[0] ?? [];
  return location;
}
