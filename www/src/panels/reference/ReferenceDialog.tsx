import type { Language } from "@codemirror/language";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Dialog, Message, Segmented } from "../../base/ui";
import { Code } from "../../shared/Code";
import { programSyntax } from "../../state/editor/programLanguage";
import { parsed } from "../../state/store";
import { forPrograms } from "./programs";
import { basics, forAlgorithms, type Section } from "./sections";
import "./reference.css";

const forms = [
  { value: "protocol", label: "Protocols" },
  { value: "program", label: "Programs" },
];

export function ReferenceDialog({ onClose }: { onClose: () => void }): JSX.Element {
  const [form, setForm] = useState(parsed.value?.is_program ? "program" : "protocol");
  return (
    <Dialog title="Language reference" size="large" onClose={onClose}>
      <div class="reference-forms">
        <Segmented label="Form of the text" value={form} options={forms} onChange={setForm} />
      </div>
      {form === "program" ? (
        <Sections sections={forPrograms} Heading="h3" syntax={programSyntax} />
      ) : (
        <>
          <Sections sections={basics} Heading="h3" />
          <h3 class="reference-part">For algorithms: locks, elections, barriers</h3>
          <Sections sections={forAlgorithms} Heading="h4" />
        </>
      )}
    </Dialog>
  );
}

interface SectionsProps {
  sections: readonly Section[];
  Heading: "h3" | "h4";
  syntax?: Language;
}

function Sections({ sections, Heading, syntax }: SectionsProps): JSX.Element {
  return (
    <div class="reference">
      {sections.map(({ title, entries, note }) => (
        <section key={title}>
          <Heading>{title}</Heading>
          <dl>
            {entries.map(([form, meaning]) => (
              <div key={form}>
                <dt>
                  <Code text={form} syntax={syntax} />
                </dt>
                <dd>
                  <Message text={meaning} />
                </dd>
              </div>
            ))}
          </dl>
          {note && (
            <p class="muted">
              <Message text={note} />
            </p>
          )}
        </section>
      ))}
    </div>
  );
}
