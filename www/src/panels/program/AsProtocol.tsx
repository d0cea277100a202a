// The way from a check to the protocol that it compiles to.

import { Workflow } from "lucide-preact";
import type { JSX } from "preact";
import { Button, Message, Notice, plural } from "../../base/ui";
import { openText, reportFailure } from "../../state/documents/open";
import { parentOf } from "../../state/programs/checks";
import { compileTask, standing } from "../../state/programs/selection";
import { check, documentName, isCurrent, program, programSize, tab } from "../../state/store";
import { callJob } from "../../workers/call";
import "./run.css";

export function AsProtocol(): JSX.Element {
  const name = parentOf(check.value ?? "");
  return (
    <Button
      variant="quiet"
      icon={Workflow}
      title={`Open the rules that ${name} compiles to`}
      disabled={!isCurrent.value}
      onClick={() => openProtocol(name).catch((error) => reportFailure("The protocol", error))}
    >
      As a protocol
    </Button>
  );
}

async function openProtocol(name: string): Promise<void> {
  const source = program.peek()?.source;
  if (!source) return;
  const file = documentName.peek();
  const { text, size } = await callJob("compileCheck", {
    source,
    check: name,
    size: programSize.peek(),
  });
  if (program.peek()?.source !== source) return;
  const where = size ? `, for ${plural(size, "process")}` : "";
  const heading = `// The rules of the check ${name}${where}.\n// The browser's Back leads to the program.\n`;
  openText(heading + text, `${file}-${name}`);
}

/** Says what the tabs beside Why are about, for a program. */
export function CompiledNote(): JSX.Element {
  const name = parentOf(check.value ?? "");
  const { value, error } = compileTask.state.value;
  if (tab.value === "sweep") {
    return (
      <p class="muted">
        <Message
          text={`This is about the check \`${check.value}\`. Press another row to change that.`}
        />
      </p>
    );
  }
  if (error) {
    return (
      <Notice tone="warn" role="status">
        <Message text={`This tab needs \`${name}\` as a protocol. ${error.message}`} />
      </Notice>
    );
  }
  const sentences = [
    `This is about the protocol that \`${name}\` compiles to, under the random scheduler.`,
    value?.size && `It is for the size ${value.size} alone, and calls each process a leader.`,
    "It joins some steps, so its chances and times may not be the program’s.",
  ];
  return (
    <>
      <div class="program-run-head">
        <p class="muted">
          <Message text={sentences.filter(Boolean).join(" ")} />
        </p>
        <AsProtocol />
      </div>
      {standing.value === "unclaimed" && (
        <Notice tone="warn">
          <Message text="`range` fails at this size, so what follows says nothing about the program." />
        </Notice>
      )}
    </>
  );
}
