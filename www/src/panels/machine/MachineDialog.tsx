// The hardness reduction: a user's Turing machine becomes a protocol in the editor.

import type { JSX } from "preact";
import { Button, Dialog, Message, Notice } from "../../base/ui";
import type { Diagnostic } from "../../generated/cutoff";
import { JobStatus } from "../../shared/JobStatus";
import { examples, openText } from "../../state/documents/open";
import { useJob } from "../../state/hooks";
import { draft, keep, putAside, replace } from "./kept";
import { MachineEditor } from "./MachineEditor";
import "./machine.css";

const mostProblems = 3;

export function MachineDialog({ onClose }: { onClose: () => void }): JSX.Element {
  const samples = examples.value.filter(({ machine }) => machine !== null);
  const text = draft.value ?? samples[0]?.machine ?? "";
  const show = (machine: string): void =>
    replace(
      machine,
      samples.some((sample) => sample.machine === text),
    );
  const job = useJob("reduceMachine", text);
  const reduction = job.freshness === "current" ? job.value : null;

  const open = (): void => {
    if (!reduction?.text) return;
    onClose();
    openText(reduction.text, "machine");
  };
  const actions = (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button variant="primary" disabled={!reduction?.text} onClick={open}>
        Open as a protocol
      </Button>
    </>
  );
  return (
    <Dialog title="From a Turing machine" size="large" actions={actions} onClose={onClose}>
      <div class="machine">
        <p class="lead">
          Any machine that stays on its tape becomes a protocol whose cut-off is negative exactly
          when the machine halts. So the question is PSPACE-hard.
        </p>
        <div class="stack">
          <MachineEditor text={text} diagnostics={reduction?.diagnostics ?? null} onChange={keep} />
          <JobStatus job={job} />
          <Problems diagnostics={job.value?.diagnostics ?? []} />
        </div>
        <div class="stack">
          <Syntax />
          <div class="row">
            {samples.map(({ name, title, machine }) => (
              <Button key={name} onClick={() => show(machine ?? "")}>
                {title}
              </Button>
            ))}
            {putAside.value.map((machine, index, all) => (
              <Button key={machine} title={machine.slice(0, 300)} onClick={() => show(machine)}>
                Your machine {all.length > 1 && index + 1}
              </Button>
            ))}
          </div>
        </div>
      </div>
    </Dialog>
  );
}

function Problems({ diagnostics }: { diagnostics: readonly Diagnostic[] }): JSX.Element {
  return (
    <div class="stack" role="status" aria-label="Problems of the machine">
      {diagnostics.slice(0, mostProblems).map(({ kind, line, message, help }, index) => (
        <Notice key={index} tone={kind === "warning" ? "warn" : "bad"}>
          <b>Line {line}:</b> <Message text={help ? `${message} — ${help}` : message} />
        </Notice>
      ))}
      {diagnostics.length > mostProblems && (
        <p class="muted">and {diagnostics.length - mostProblems} more</p>
      )}
    </div>
  );
}

const forms = [
  ["tape 0 1 1", "The cells, a word each. The head starts on the first."],
  ["start q", "The first state."],
  ["q, 0 -> r, 1, R", "In state `q` on a 0: go to `r`, write 1, and move `L`, `R` or `S` (stay)."],
  ["halt yes, no", "Halting states. One that is called `halt` needs no such line."],
] as const;

function Syntax(): JSX.Element {
  return (
    <>
      <dl class="machine-syntax">
        {forms.map(([form, meaning]) => (
          <div key={form}>
            <dt>
              <code>{form}</code>
            </dt>
            <dd>
              <Message text={meaning} />
            </dd>
          </div>
        ))}
      </dl>
      <p class="muted">
        A machine also halts where no transition applies. A move off the tape stays put.
      </p>
    </>
  );
}
