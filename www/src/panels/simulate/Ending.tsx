// How one run ends, in the words of its objective.

import type { JSX } from "preact";
import { asSentence, Badge, capitalised, plural } from "../../base/ui";
import type { Trace } from "../../generated/cutoff";
import { words } from "../../state/words";

export function Ending({ trace }: { trace: Trace }): JSX.Element {
  const { won, lost, open } = words.value;
  const length = trace.settled_at ?? trace.taken.length;
  const steps = plural(length, "step");
  const when = length === 0 ? "From the start" : `After ${steps}`;
  if (trace.ending === "cut_short" && trace.idles) {
    return (
      <p>
        <Badge tone="warn">Stopped</Badge> {when}, nobody can move. The target stays occupied for
        ever, which meets the objective.
      </p>
    );
  }
  const end = trace.ending === "lost" ? lost : won;
  if (trace.ending === "cut_short" || !end) {
    return (
      <p>
        <Badge tone="warn">Cut short</Badge> The run was followed for {steps}.{" "}
        {asSentence(trace.undecided ? `whether ${open} is not known` : open)}
      </p>
    );
  }
  const isStuck = end === lost && trace.idles && !trace.situations[trace.path.at(-1) ?? 0]?.target;
  return (
    <p>
      <Badge tone={end === lost ? "bad" : "good"}>{capitalised(end.name)}</Badge> {when},{" "}
      {end.meaning}
      {isStuck && ": every process can only idle"}.
    </p>
  );
}
