// The warnings that the verdict may be about another protocol than the one that was meant.

import type { JSX } from "preact";
import { Button, Message, Notice } from "../../base/ui";
import type { Diagnostic, Verdict } from "../../generated/cutoff";
import { editText, revealSpan } from "../../state/editor/api";
import { useJob } from "../../state/hooks";
import { hasErrors, parsed, protocol, verdict } from "../../state/store";

const mostListed = 10;

export function Warnings(): JSX.Element | null {
  const reasons = useEmptyReasons();
  const { text = "", diagnostics = [] } = parsed.value ?? {};
  const doubts = diagnostics.filter(({ misleading }) => misleading);
  // What has a fix is mostly the cause of the rest.
  const [first, ...more] = [
    ...doubts.filter(({ suggestion }) => suggestion !== null),
    ...reasons,
    ...doubts.filter(({ suggestion }) => suggestion === null),
  ];
  if (!first) return null;

  const {
    suggestion,
    span_utf16: [from, to],
  } = first;
  const fix = suggestion !== null && (
    <Button onClick={() => editText([{ from, to, insert: suggestion }], text)}>
      Use <code>{suggestion}</code>
    </Button>
  );
  return (
    <Notice tone="warn" actions={fix}>
      <Warning warning={first} />
      {more.length > 0 && (
        <details class="verdict-more">
          <summary>{more.length} more</summary>
          <ul>
            {more.slice(0, mostListed).map((warning, index) => (
              <li key={index}>
                <Warning warning={warning} />
              </li>
            ))}
          </ul>
        </details>
      )}
    </Notice>
  );
}

function Warning({
  warning: { line, span_utf16, message, help },
}: {
  warning: Diagnostic;
}): JSX.Element {
  return (
    <>
      <button type="button" class="verdict-place" onClick={() => revealSpan(span_utf16)}>
        Line {line}
      </button>
      : <Message text={help ? `${message} — ${help}` : message} />
    </>
  );
}

/** They stay while an edit leaves the protocol as it is, so that the page holds still. */
function useEmptyReasons(): Diagnostic[] {
  const { value, freshness } = verdict.value;
  const { source, fingerprint = "" } = protocol.value ?? {};
  const isDue = source && value && freshness === "current" && isGood(value);
  const input = isDue ? { source, fingerprint, upto: value.checked_upto } : null;
  const job = useJob("emptyReasons", input, { rests: true });
  const isAbout = job.value?.fingerprint === fingerprint && !hasErrors.value;
  return isAbout && value && isGood(value) ? (job.value?.warnings ?? []) : [];
}

function isGood({ failing, cutoff, objective, stopped }: Verdict): boolean {
  return (
    !stopped && (failing.length === 0 || (cutoff?.kind === "positive" && objective !== "avoid"))
  );
}
