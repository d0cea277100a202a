import { Download, Shield, ShieldAlert, ShieldCheck, ShieldEllipsis } from "lucide-preact";
import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { Button, download, formatBytes, Popover, ProgressBar } from "../../base/ui";
import type { Certification, Source, Verdict } from "../../generated/cutoff";
import { dismissMessage, showMessage } from "../../state/messages";
import { documentName, isTyping } from "../../state/store";
import { type JobState, Task } from "../../workers/task";
import { claimOf } from "./claim";
import "./certificate.css";

/** The milliseconds before certifying starts, so that the tabs go first and typing starts nothing. */
const restAfterTyping = 700;
const usualRest = 100;

const looks = {
  checking: { words: "Checking…", icon: ShieldEllipsis },
  checked: { words: "Checked", icon: ShieldCheck },
  unchecked: { words: "Not checked", icon: Shield },
  fault: { words: "Check failed", icon: ShieldAlert },
};

interface Props {
  /** What a job needs to rebuild the protocol. */
  source: Source | undefined;
  /** Its verdict, or null while that is not known. The mark then keeps its room, and shows nothing. */
  verdict: Verdict | null;
  /** Stands for the protocol, so that an edit to a comment starts nothing. By default it is `source`. */
  identity?: string;
  /** Tells this verdict from others on the page, in the names of the mark and of its file. */
  name?: string;
}

/** Certifies a verdict in the background, and shows whether the checker has accepted the proof. */
export function CheckedMark({ source, verdict, identity, name }: Props): JSX.Element {
  const task = useMemo(() => new Task("certify"), []);
  const claim = verdict && claimOf(verdict);
  const question = source && claim ? { source, claim } : null;
  const key = question && JSON.stringify([identity ?? source, claim]);
  const askedKey = useRef<string | null>(null);

  useLayoutEffect(() => {
    if (question && key !== askedKey.current) {
      askedKey.current = key;
      const rest = isTyping.peek() ? restAfterTyping : usualRest;
      task.startLater({ ...question, isHard: false }, rest);
    } else if (!question && task.state.peek().status === "running") {
      // The next verdict must not have to share the processor.
      askedKey.current = null;
      task.cancel();
    }
  }, [key]);
  useLayoutEffect(() => () => task.cancel(), []);

  const state = task.state.value;
  const outcome = question && key === askedKey.current ? outcomeOf(state) : null;
  useFaultAlert(outcome);
  if (!question) return <span class="checked-mark" />;

  const kind = outcome?.kind ?? "checking";
  const { words, icon } = looks[kind];
  const fileName = `${[documentName.value, name, "certificate"].filter(Boolean).join("-")}.json`;
  return (
    <span class={`checked-mark checked-mark-${kind}`}>
      <Popover
        label={name ? `${words}: ${name}` : words}
        button={{ variant: "quiet", icon, children: words }}
      >
        <div class="checked-card">
          {outcome ? (
            <Explanation
              {...{ outcome, fileName }}
              onTryHarder={() => task.start({ ...question, isHard: true })}
            />
          ) : (
            <>
              <p>
                Cutoff is looking for a proof of this verdict, for a separate checker to confirm.
              </p>
              {state.isSlow && <ProgressBar progress={state.progress} onStop={() => task.stop()} />}
            </>
          )}
        </div>
      </Popover>
    </span>
  );
}

/** Null while the job runs. One that was stopped or has crashed says nothing about the verdict. */
function outcomeOf({ status, value }: JobState<Certification>): Certification | null {
  if (status === "running") return null;
  return status === "done" ? value : { kind: "unchecked" };
}

/** A verdict that is contradicted must not go unnoticed. */
function useFaultAlert(outcome: Certification | null): void {
  const reason = outcome?.kind === "fault" ? outcome.reason : null;
  useLayoutEffect(() => {
    if (reason === null) return;
    showMessage({ topic: "certificate", tone: "bad", text: faultText(reason) });
    return () => dismissMessage("certificate");
  }, [reason]);
}

function faultText(reason: string): string {
  return `Do not rely on this verdict: ${reason}. This is a fault in Cutoff. Share gives a link that reproduces it.`;
}

function Explanation(props: {
  outcome: Certification;
  fileName: string;
  onTryHarder: () => void;
}): JSX.Element {
  const { outcome, fileName, onTryHarder } = props;
  if (outcome.kind === "fault") return <p>{faultText(outcome.reason)}</p>;
  if (outcome.kind === "unchecked") {
    return (
      <>
        <p>
          No proof for the separate checker has been found so far. That says nothing against the
          verdict: proving one can take much longer than finding it.
        </p>
        <Button onClick={onTryHarder}>Try harder</Button>
      </>
    );
  }
  return (
    <>
      <p>
        A small checker, which shares no code with the engine, has confirmed a proof of this verdict
        for every size that it speaks of.
      </p>
      <Button icon={Download} onClick={() => download(fileName, outcome.file, "application/json")}>
        Download the certificate
      </Button>
      <p class="muted">
        It has {formatBytes(outcome.file.length)}, and <code>cutoff verify</code> checks it on any
        machine.
      </p>
    </>
  );
}
