// The growth of the gallery's three families, side by side. Every point is computed here,
// and picking one opens its protocol.

import type { JSX } from "preact";
import { LineChart, type Series } from "../../base/chart/LineChart";
import { type Column, formatCount, Table } from "../../base/ui";
import { JobStatus } from "../../shared/JobStatus";
import { openExample } from "../../state/documents/open";
import { useJob } from "../../state/hooks";
import { isLog, showsFamilies } from "../../state/sweep";
import { useTableExport } from "../../state/tables";
import type { SweepRow } from "../../workers/jobs/sweep";

const examples = ["filter", "counter", "refill"];
const parameter = "n";
const last = 8;
const values = Array.from({ length: last }, (_, index) => index + 1);

async function pick(value: number, family: number): Promise<void> {
  const wasLog = isLog.peek();
  await openExample(examples[family] ?? "", [[parameter, value]]);
  showsFamilies.value = true;
  isLog.value = wasLog;
}

export function Families(): JSX.Element {
  const job = useJob("sweepExamples", { examples, parameter, values });
  const rows = job.value ?? [];
  const tight = (row: SweepRow, index: number): number | null => row.cutoffs[index]?.tight ?? null;
  useTableExport("Families", () => [
    [parameter, ...examples],
    ...rows.map((row) => [row.value, ...examples.map((_, index) => tight(row, index))]),
  ]);

  const series = examples.map((name, index): Series => {
    const kind = rows.at(-1)?.cutoffs[index]?.kind;
    const points = rows.map((row) => ({ x: row.value, y: tight(row, index) }));
    return { name: kind ? `${name} (${kind})` : name, points };
  });
  const columns: Column<SweepRow>[] = [
    { header: <var>{parameter}</var>, numeric: true, cell: (row) => row.value },
    ...examples.map((header, index) => ({
      header,
      numeric: true,
      cell: (row: SweepRow) => {
        const cutoff = tight(row, index);
        return (
          <button
            type="button"
            class="sweep-value"
            title={`Open the ${header} with ${parameter} = ${row.value}`}
            onClick={() => void pick(row.value, index)}
          >
            {cutoff === null ? "–" : formatCount(cutoff)}
          </button>
        );
      },
    })),
  ];
  return (
    <>
      <div class="sweep-result">
        <LineChart
          label="Cut-offs of three families"
          xLabel={parameter}
          yLabel="cut-off"
          series={series}
          height="fill"
          log={isLog.value}
          xDomain={[1, last]}
          onSelect={(value, family) => void pick(value, family)}
        />
        <Table label="Families" columns={columns} rows={rows} />
      </div>
      <JobStatus job={job} />
    </>
  );
}
