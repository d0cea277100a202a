// The sentence that says what the run shows.

import { Fragment, type JSX } from "preact";
import { NameList, plural } from "../../base/ui";
import type { Outline } from "../../generated/cutoff";
import { networkOf } from "../../state/words";
import type { Witness } from "../../workers/jobs/why";
import { aimOf, claimOf, outlookOf } from "./claims";

interface Props {
  witness: Witness;
  protocol: Outline;
}

export function Headline({ witness: { question, run }, protocol }: Props): JSX.Element {
  const { targets, condition, leaders, leaders_only, objective } = protocol;
  const { size, end, turns, copycats } = question;
  const company = [
    [leaders_only ? 0 : leaders.length, "leader"] as const,
    [copycats.length, "copycat"] as const,
  ].flatMap(([count, noun]) =>
    count === 0 ? [] : count === 1 ? `a ${noun}` : plural(count, noun),
  );
  const network = new Intl.ListFormat("en-GB").format([networkOf(size), ...company]);
  if (!run) return <>{`With ${network}, there is no run to ${aimOf(end, objective)}.`}</>;

  const [last] = turns.at(-1) ?? [];
  const isSteered = last !== undefined && copycats.length === 0;
  const claim = isSteered ? outlookOf(run, run.length - last - 1) : claimOf(run);
  const isNamed = condition === null && targets.length <= 3;
  return (
    <>
      With {network},{" "}
      {claim.split("the target").map((part, index) => (
        <Fragment key={index}>
          {index > 0 && (isNamed ? <NameList names={targets} joiner="or" /> : "the target")}
          {part}
        </Fragment>
      ))}
      .{end === "hard" && !isSteered && " With one fewer, its first steps would lose."}
    </>
  );
}
