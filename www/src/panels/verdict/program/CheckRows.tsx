// The answer about a program: a row for each check, with its strip of sizes.

import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { Badge, Button, Message, NumberField, ProgressBar } from "../../../base/ui";
import type { CheckReport, Diagnostic } from "../../../generated/cutoff";
import { CheckedMark } from "../../../shared/certificate/CheckedMark";
import { revealSpan } from "../../../state/editor/api";
import { analyseAgain } from "../../../state/pipeline";
import {
  type Column,
  checkedUpto,
  columnsOf,
  failsSomewhere,
  inOrder,
  isProvable,
} from "../../../state/programs/checks";
import { programVerdict, selectCell } from "../../../state/programs/selection";
import { check, chosenSize, hasErrors, parsed, program, programSize } from "../../../state/store";
import type { ProtocolSource } from "../../../workers/jobs/protocol";
import { stopSlowTasks } from "../../../workers/task";
import { Errors } from "../VerdictBand";
import { CheckStrip, looks } from "./CheckStrip";
import "./checks.css";

const noCrowd: readonly Column[] = [{ kind: "size", first: 0, last: 0 }];
/** From this size on, going further doubles it. Before, each size may cost many times the last. */
const cheapSize = 16;

export function CheckRows(): JSX.Element {
  const { value, freshness, status, error } = programVerdict.value;
  // The rows stay while the text has errors, so that the editor below them holds still.
  const last = useRef<readonly CheckReport[]>([]);
  if (value && !value.error) last.current = inOrder(value.checks);
  const reports = last.current;
  const isStale = freshness === "stale" || hasErrors.value;
  const hasCrowd = program.value?.crowd !== null;
  const columns = hasCrowd ? columnsOf(reports, programSize.value) : noCrowd;
  const range = reports.find(({ kind }) => kind === "range");
  // The other rows name the sizes themselves.
  const rangeFault = range?.meaning.replace(/^With \d+ \w+, on/, "On") ?? "";
  const isSettled = status !== "running" || programVerdict.value.isSlow;
  const hasTrouble = hasErrors.value || error !== null;

  return (
    <section class="verdict checks" aria-label="Answer">
      <ul class={`check-rows ${isStale ? "stale" : ""}`} aria-label="Checks">
        {reports.map((report) => (
          <Row key={report.name} {...{ report, columns, rangeFault, isStale }} />
        ))}
      </ul>
      <div class="checks-foot">
        <p
          role="status"
          aria-label="Verdict"
          aria-busy={!hasTrouble && (isStale || !isSettled)}
          class={hasTrouble ? "checks-trouble" : "visually-hidden"}
        >
          {hasErrors.value && <Errors diagnostics={parsed.value?.diagnostics ?? []} />}
          {!hasErrors.value && error && (
            <>
              <strong class="verdict-error">No verdict.</strong> <Message text={error.message} />
            </>
          )}
          {!hasTrouble && !isStale && isSettled && reports.map(spoken).join(" ")}
        </p>
        {!hasTrouble && <Sizes reports={reports} hasCrowd={hasCrowd} />}
        <Progress reports={reports} hasCrowd={hasCrowd} />
      </div>
    </section>
  );
}

function spoken({ name, headline }: CheckReport): string {
  return `${name}: ${headline.replaceAll("`", "")}`;
}

interface RowProps {
  report: CheckReport;
  columns: readonly Column[];
  rangeFault: string;
  isStale: boolean;
}

function Row({ report, columns, rangeFault, isStale }: RowProps): JSX.Element {
  const { name, headline, meaning, holding, unclaimed, is_final } = report;
  const source: ProtocolSource | undefined = program.value
    ? { ...program.value.source, check: name }
    : undefined;
  const isWorking = !is_final && programVerdict.value.status === "running";
  const isSound = holding.length > 0 && unclaimed.length === 0;
  const kind = failsSomewhere(report) ? "negative" : isSound ? "positive" : "open";
  // How far it has got is not worth saying while it goes on.
  const [said = "", ...more] = headline.split(/(?<=\.) /);
  const rest = unclaimed.length > 0 ? [...more, rangeFault] : [meaning, ...(isWorking ? [] : more)];
  return (
    <li
      class="check-row"
      data-check={name}
      data-chosen={check.value === name}
      data-whole={kind === "positive" && report.checked_upto === null}
    >
      <button type="button" class="check-name" onClick={() => selectCell(name, null, false)}>
        {name}
      </button>
      <CheckStrip {...{ report, columns, rangeFault }} />
      <p class="check-words" title={[said, ...rest].join(" ").replaceAll("`", "")}>
        <strong class={`verdict-${kind}`}>
          <Message text={said} />
        </strong>{" "}
        <span class="check-meaning">
          <Message text={rest.join(" ")} />
        </span>
        {isWorking && <span class="verdict-aside"> Going on…</span>}
      </p>
      <CheckedMark
        name={name}
        source={source}
        verdict={!isStale && isProvable(report) ? report : null}
      />
    </li>
  );
}

interface FootProps {
  reports: readonly CheckReport[];
  hasCrowd: boolean;
}

/** The selected size, and what keeps the checks from every size or else the key to the strips. */
function Sizes({ reports, hasCrowd }: FootProps): JSX.Element | null {
  if (reports.length === 0) return <p class="muted">Checking…</p>;
  if (!hasCrowd) return <p class="muted">The number of processes is fixed.</p>;
  const obstacle = reports.find((report) => report.obstacle)?.obstacle;
  const hasUnclaimed = reports.some(({ unclaimed }) => unclaimed.length > 0);
  const keys = [looks.holds, looks.fails, ...(hasUnclaimed ? [looks.unclaimed] : [])];
  return (
    <>
      <NumberField
        label="Selected size"
        caption="Size"
        value={programSize.value}
        min={1}
        max={2 ** 31}
        steppers={false}
        onChange={(chosen) => (chosenSize.value = chosen)}
      />
      <ul class="legend" aria-label="Key to the sizes">
        {keys.map(({ look, word }) => (
          <li key={word}>
            <span class={`legend-swatch ${look}`} />
            {word}
          </li>
        ))}
      </ul>
      {obstacle && <Obstacle {...obstacle} />}
      {!obstacle && reports.some(({ kind }) => kind === "fair") && (
        <p class="muted">
          <Message text="A `.fair` row is about every fair scheduler, and goes size by size. “Almost surely” is about a random one." />
        </p>
      )}
    </>
  );
}

function Obstacle({ line, message, help, span_utf16 }: Diagnostic): JSX.Element {
  return (
    <p class="muted">
      Size by size, because of{" "}
      <button type="button" class="verdict-place" onClick={() => revealSpan(span_utf16)}>
        line {line}
      </button>
      : <Message text={help ? `${message} (${help}).` : `${message}.`} />
    </p>
  );
}

function Progress({ reports, hasCrowd }: FootProps): JSX.Element {
  const { value, freshness, status, isSlow, progress, error } = programVerdict.value;
  const isCut = status === "stopped" || (freshness === "current" && Boolean(value?.stopped));
  const canGoOn = freshness === "current" && hasCrowd && !isCut && !hasErrors.value;
  const upto = canGoOn ? checkedUpto(reports) : null;
  const further = upto !== null && (upto >= cheapSize ? 2 * upto : upto + 1);
  return (
    <div class="checks-progress">
      {isSlow && <ProgressBar progress={progress} onStop={stopSlowTasks} />}
      {isCut && (
        <Badge tone="warn">{value?.stopped ? `At the ${value.stopped} limit` : "Stopped"}</Badge>
      )}
      {(status === "stopped" || error) && <Button onClick={() => analyseAgain()}>Run again</Button>}
      {further && <Button onClick={() => analyseAgain(further)}>Go further, to {further}</Button>}
    </div>
  );
}
