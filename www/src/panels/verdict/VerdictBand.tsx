import type { JSX, RefObject } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Badge, Button, Message, NumberField, ProgressBar, plural } from "../../base/ui";
import type { Diagnostic } from "../../generated/cutoff";
import { CheckedMark } from "../../shared/certificate/CheckedMark";
import { revealSpan } from "../../state/editor/api";
import { analyseAgain, parseTask } from "../../state/pipeline";
import {
  chosenSize,
  hasErrors,
  isCurrent,
  isTyping,
  largestSize,
  parsed,
  protocol,
  size,
  verdict,
} from "../../state/store";
import { stopSlowTasks } from "../../workers/task";
import { Sentence } from "./Sentence";
import { Leaders, Legend, Strip } from "./Strip";
import { Warnings } from "./Warnings";
import "./verdict.css";

/** The answer: a sentence, and the strip of sizes. */
export function VerdictBand(): JSX.Element {
  const { value, freshness, status, isSlow, progress, error } = verdict.value;
  const reading = parseTask.state.value;
  const sentence = currentSentence();
  // Between a keystroke and its verdict the old words fade in place, outside the status.
  const lastSentence = useRef(sentence);
  if (sentence) lastSentence.current = sentence;

  const line = useSteadyHeight();
  const isBusy = isSlow || reading.isSlow;
  const wasStopped = (isCurrent.value && status === "stopped") || reading.status === "stopped";
  const canRetry = wasStopped || error !== null || reading.error !== null;
  const isPartial = freshness === "partial" || (freshness === "current" && value?.stopped != null);
  const isStale = freshness === "stale";
  const canGoOn =
    freshness === "current" && value && !(value.cutoff || value.repeats || value.stopped);
  const further = canGoOn ? 2 * (value.checked_upto ?? 0) : 0;

  return (
    <section class="verdict" aria-label="Answer">
      <div ref={line} class="verdict-line">
        <div class="verdict-words">
          <p role="status" aria-label="Verdict" aria-busy={!sentence}>
            {sentence}
          </p>
          {!sentence && (
            <p class="verdict-ghost" aria-hidden="true" inert>
              {lastSentence.current ?? "Starting…"}
            </p>
          )}
        </div>
        {isBusy && <ProgressBar progress={progress} onStop={stopSlowTasks} />}
        {canRetry && !isBusy && <Button onClick={() => analyseAgain()}>Run again</Button>}
        <CheckedMark
          source={protocol.value?.source}
          identity={protocol.value?.fingerprint}
          verdict={freshness === "current" && !isPartial ? value : null}
        />
      </div>
      <Warnings />
      <div class="verdict-sizes">
        {value?.sentence.leaders && (
          <div class={`verdict-strip ${isStale ? "stale" : ""}`}>
            <Leaders verdict={value} />
          </div>
        )}
        {value && !value.sentence.leaders && (
          <>
            <NumberField
              label="Selected size"
              caption="Size"
              value={size.value}
              min={1}
              max={largestSize.value}
              steppers={false}
              onChange={(chosen) => (chosenSize.value = chosen)}
            />
            <div class={`verdict-strip ${isStale ? "stale" : ""}`}>
              <Strip verdict={value} />
            </div>
            <div class="verdict-key">
              {further > 0 && (
                <Button onClick={() => analyseAgain(further)}>Check up to {further}</Button>
              )}
              {isStale && sentence && <Badge tone="warn">Stale</Badge>}
              {isPartial && <Badge tone="warn">Partial</Badge>}
              <Legend verdict={value} />
            </div>
          </>
        )}
      </div>
    </section>
  );
}

/** Keeps a box from shrinking under typing, so that the editor below it holds still. */
function useSteadyHeight(): RefObject<HTMLDivElement | null> {
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = box.current;
    if (element) element.style.minHeight = isTyping.peek() ? `${element.offsetHeight}px` : "";
  });
  return box;
}

/** What is true of the text now in the editor, or null for the moment in which nothing is known. */
function currentSentence(): JSX.Element | null {
  if (hasErrors.value) return <Errors diagnostics={parsed.value?.diagnostics ?? []} />;

  const state = isCurrent.value ? verdict.value : { ...parseTask.state.value, value: null };
  const { value, freshness, status, isSlow, error } = state;
  if (error) {
    return (
      <>
        <strong class="verdict-error">No verdict.</strong> <Message text={error.message} />
      </>
    );
  }
  if (status === "running" && !isSlow) return null;
  if (value && freshness !== "stale") {
    const interim =
      status === "running" ? "Analysing…" : status === "stopped" ? "Stopped." : undefined;
    return <Sentence verdict={value} interim={interim} />;
  }
  if (status === "running") return <strong>Analysing…</strong>;
  return status === "stopped" ? <strong>Stopped before any size was settled.</strong> : null;
}

export function Errors({
  diagnostics,
}: {
  diagnostics: readonly Diagnostic[];
}): JSX.Element | null {
  const errors = diagnostics.filter(({ kind }) => kind !== "warning");
  const [first] = errors;
  if (!first) return null;
  return (
    <>
      <strong class="verdict-error">
        {first.kind === "limit" ? "Too large" : plural(errors.length, "error")}.
      </strong>{" "}
      <button type="button" class="verdict-place" onClick={() => revealSpan(first.span_utf16)}>
        Line {first.line}
      </button>
      : <Message text={first.message} />.
    </>
  );
}
