// The four numbers of one size, with their fractions on request.

import { signal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { Checkbox, formatCount } from "../../base/ui";
import type { Quantity, Solution } from "../../generated/cutoff";
import { Amount, Chance } from "../../shared/Amount";
import { JobStatus } from "../../shared/JobStatus";
import { useAnalysis } from "../../state/hooks";
import { useTableExport } from "../../state/tables";
import { tableOf } from "./table";
import { namesOf } from "./words";

const isExact = signal(false);
/** A longer fraction is folded away. */
const longestShown = 19;

interface Props {
  solution: Solution;
  isStale: boolean;
}

export function Figures({ solution, isStale }: Props): JSX.Element {
  const question = { size: solution.size, options: { exact: true }, patient: true };
  const job = useAnalysis("solveSize", isExact.value ? question : null);
  const exact = isExact.value && !isStale && job.freshness === "current" ? job.value : null;
  useTableExport("One size", isStale ? null : () => tableOf([exact ?? solution]));

  const names = namesOf(solution.objective);
  const steps = solution.expected_steps;
  return (
    <div class={`size-figures stack ${isStale ? "stale" : ""}`}>
      <dl>
        <Figure name={names.success} fraction={exact?.probability}>
          <Chance solution={solution} of="success" />
        </Figure>
        <Figure name={names.failure} fraction={exact?.failure_probability}>
          <Chance solution={solution} of="failure" />
        </Figure>
        {names.steps && (
          <Figure name={names.steps} fraction={exact?.expected_steps}>
            {steps === null ? <span class="size-none">infinite</span> : <Amount value={steps} />}
          </Figure>
        )}
        <Figure name="Configurations">{formatCount(solution.configurations)}</Figure>
      </dl>
      <Checkbox checked={isExact.value} onChange={(checked) => (isExact.value = checked)}>
        Exact fractions
      </Checkbox>
      <JobStatus job={job} />
    </div>
  );
}

interface FigureProps {
  name: string;
  fraction?: Quantity | null | undefined;
  children: ComponentChildren;
}

function Figure({ name, fraction, children }: FigureProps): JSX.Element {
  const text = String(fraction ?? "");
  const parts = text.split("/");
  // A whole number of a few digits is exact as it stands above.
  const isLong = text.length > (parts.length > 1 ? longestShown : 9);
  return (
    <div>
      <dt>{name}</dt>
      <dd>
        <span class="size-value">{children}</span>
        {!isLong && parts.length > 1 && <span class="size-fraction"> =&nbsp;{text}</span>}
        {isLong && (
          <details class="size-fraction">
            <summary>{parts.map((part) => formatCount(part.length)).join(" over ")} digits</summary>
            <code>{text}</code>
          </details>
        )}
      </dd>
    </div>
  );
}
