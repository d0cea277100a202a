// What the selected check says at the selected size, in words.

import type { JSX } from "preact";
import { Button, Message, plural } from "../../base/ui";
import type { CheckReport } from "../../generated/cutoff";
import { useJob } from "../../state/hooks";
import { analyseAgain } from "../../state/pipeline";
import { parentOf, type Standing } from "../../state/programs/checks";
import { reports } from "../../state/programs/selection";
import { type GoodProgram, runTurns } from "../../state/store";

const mostFacts = 4;

interface Props {
  program: GoodProgram;
  report: CheckReport;
  size: number;
  standing: Standing;
}

export function Claim({ program, report, size, standing }: Props): JSX.Element {
  const { name } = report;
  const written = program.checks.find((check) => check.name === name)?.text;
  const subject = `\`${name}\`${written && report.kind !== "fair" ? ` (\`${written}\`)` : ""}`;
  const where = size > 0 ? `With ${plural(size, "process")}${crowdOf(program)}, ` : "The check ";
  const isOwn = runTurns.value.length > 0;
  const [proof, sample] = isOwn
    ? [". Below is your own run.", " Below is your own run."]
    : [", as this run shows.", " Below is one possible run."];
  const said = {
    holds: `holds.${sample}`,
    fails: `fails${proof}`,
    unclaimed: `claims nothing, because \`range\` fails${proof}`,
    unknown: `has not been checked.${sample}`,
    mixed: "",
  }[standing];
  return (
    <p class="program-claim">
      <Message text={`${where}${subject} ${said}`} />{" "}
      {standing === "unknown" && size > 0 && reports.value.length > 0 && (
        <Button onClick={() => analyseAgain(size)}>Check this size</Button>
      )}
    </p>
  );
}

/** The size counts only the crowd, which has to be said where there are others. */
function crowdOf({ crowd, processes }: GoodProgram): string {
  return processes.length > 1 ? ` of \`${crowd}\` beside the fixed ones` : "";
}

/** What always holds at this size, with what the check itself speaks of first. */
export function Facts({ program, report, size }: Omit<Props, "standing">): JSX.Element | null {
  const job = useJob("programFacts", { source: program.source, size }, { rests: true });
  const written = program.checks.find(({ name }) => name === parentOf(report.name))?.text ?? "";
  const words = written.split(/[^\p{L}\p{N}_]+/u);
  const relevance = (fact: string): number =>
    words.filter((word) => fact.includes(`\`${word}\``)).length;
  const facts = job.freshness === "current" ? (job.value ?? []) : [];
  if (facts.length === 0) return null;
  const shown = facts.toSorted((a, b) => relevance(b) - relevance(a)).slice(0, mostFacts);
  return (
    <section class="program-facts" aria-label="What always holds">
      <h3>At every moment of every run{size > 0 && " of this size"}</h3>
      <ul>
        {shown.map((fact) => (
          <li key={fact}>
            <Message text={fact} />
          </li>
        ))}
      </ul>
    </section>
  );
}

/** Which scheduler a `leads to` and its `.fair` are about. */
export function Schedulers({ name }: { name: string }): JSX.Element {
  const random = parentOf(name);
  return (
    <section class="program-schedulers muted" aria-label="The two schedulers">
      <p>
        <code>{random}</code> is about a <b>random</b> scheduler, which picks each step by chance.
        What stays possible then happens in the end, so nobody is unlucky for ever.
      </p>
      <p>
        <code>{random}.fair</code> is about every <b>fair</b> scheduler. That may be as unkind as it
        likes, as long as it never passes over for ever a process that can always step. It can let
        one try only at the moments when trying fails. That is starvation.
      </p>
    </section>
  );
}
