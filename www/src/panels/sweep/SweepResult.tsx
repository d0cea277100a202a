// A sweep's points, as a chart and a table. Picking one moves the parameter there.

import type { JSX } from "preact";
import { LineChart, type Series } from "../../base/chart/LineChart";
import type { Domain } from "../../base/chart/scale";
import { type Column, formatCount, Message, Notice, Table } from "../../base/ui";
import type { CutoffKind, SweepPoint } from "../../generated/cutoff";
import { vocabulary } from "../../generated/vocabulary";
import { parameters, setParameter } from "../../state/editor/parameters";
import { protocol } from "../../state/store";
import { isLog } from "../../state/sweep";
import { useTableExport } from "../../state/tables";
import type { Sweep } from "../../workers/jobs/sweep";

interface Props {
  sweep: Sweep;
  /** The values that are asked for, some of which may be yet to come. */
  domain: Domain | undefined;
  isStale: boolean;
}

const kinds: { kind: CutoffKind; colour: number }[] = [
  { kind: "positive", colour: 3 },
  { kind: "negative", colour: 2 },
];

export function SweepResult({ sweep: { parameter, points }, domain, isStale }: Props): JSX.Element {
  const selected = parameters.value.find(({ name }) => name === parameter)?.value;
  const select = (value: number): void => setParameter(parameter, value);
  useTableExport("Sweep", () => [
    [parameter, "kind", "cut-off", "locations", "rules", "note"],
    ...points.map((point) => {
      const { kind = null, tight = null } = point.verdict?.cutoff ?? {};
      return [point.value, kind, tight, point.locations, point.rules, whyNoCutoff(point)];
    }),
  ]);

  const columns: Column<SweepPoint>[] = [
    {
      header: <var>{parameter}</var>,
      numeric: true,
      cell: ({ value }) => (
        <button
          type="button"
          class="sweep-value"
          aria-label={`Set ${parameter} to ${value}`}
          onClick={() => select(value)}
        >
          {value}
        </button>
      ),
    },
    { header: "Kind", cell: kindOf },
    { header: "Cut-off", numeric: true, cell: ({ verdict }) => count(verdict?.cutoff?.tight) },
    { header: "Locations", numeric: true, cell: ({ locations }) => count(locations) },
  ];
  const series = seriesOf(points);
  const gap = points.findLast((point) => !point.verdict?.cutoff);
  const doubted = points.find(({ warnings }) => warnings.some(({ misleading }) => misleading));
  const doubt = doubted?.warnings.find(({ misleading }) => misleading);
  return (
    <>
      <div class={`sweep-result ${isStale ? "stale" : ""}`}>
        <LineChart
          label={`Cut-off against ${parameter}`}
          xLabel={parameter}
          yLabel={(series.length === 1 && series[0]?.name) || "cut-off"}
          series={series}
          height="fill"
          log={isLog.value}
          xDomain={domain}
          selected={selected}
          onSelect={select}
        />
        <Table
          label="Sweep"
          columns={columns}
          rows={points}
          isSelected={({ value }) => value === selected}
        />
      </div>
      {protocol.value?.leaders_only && (
        <p class="muted">Only the leaders move, so the size makes no difference here.</p>
      )}
      {doubted && doubt && !isStale && (
        <Notice tone="warn">
          At <var>{parameter}</var> = {doubted.value}, line {doubt.line}:{" "}
          <Message text={doubt.help ? `${doubt.message} — ${doubt.help}` : doubt.message} />
        </Notice>
      )}
      {gap && !isStale && (
        <Notice tone="warn" role="status">
          No cut-off {!gap.verdict?.repeats && "is known "}at <var>{parameter}</var> = {gap.value}:{" "}
          <Message text={whyNoCutoff(gap) ?? ""} />.
        </Notice>
      )}
    </>
  );
}

/** A line for each kind that occurs, broken wherever the kind is another. */
function seriesOf(points: readonly SweepPoint[]): Series[] {
  const objectives = new Set(points.flatMap(({ verdict }) => verdict?.objective ?? []));
  const [objective = "reach"] = objectives.size === 1 ? objectives : [];
  const lines = kinds.map(({ kind, colour }) => ({
    name: vocabulary[objective][kind],
    colour,
    points: points.map(({ value, verdict }) => ({
      x: value,
      y: verdict?.cutoff?.kind === kind ? verdict.cutoff.tight : null,
    })),
  }));
  return lines.filter((line) => line.points.some(({ y }) => y !== null));
}

function count(number: number | null | undefined): string {
  return typeof number === "number" ? formatCount(number) : "–";
}

function kindOf({ error, verdict }: SweepPoint): string {
  if (verdict?.cutoff) {
    const { sure, possible } = vocabulary[verdict.objective].legend;
    const { kind, tight } = verdict.cutoff;
    if (verdict.objective === "avoid") return kind === "positive" ? sure : possible;
    // With no crowd, the one size holds or fails.
    return tight > 0 ? kind : kind === "positive" ? "holds" : "fails";
  }
  if (error) return error.kind === "limit" ? "too large" : "error";
  return verdict?.repeats ? `period ${verdict.repeats.period}` : "unknown";
}

function whyNoCutoff({ error, verdict, unclaimed }: SweepPoint): string | null {
  if (error) return `on line ${error.line}, ${error.message}`;
  if (verdict?.stopped) return `the ${verdict.stopped} limit was reached, so the sweep ends here`;
  if (!verdict || verdict.cutoff) return null;
  if (unclaimed?.length) return "`range` fails at some sizes, and there the check claims nothing";
  const { repeats, checked_upto } = verdict;
  if (repeats)
    return `from size ${repeats.from} on, the answer repeats with period ${repeats.period}`;
  return `none was found, and only the sizes up to ${checked_upto} were checked`;
}
