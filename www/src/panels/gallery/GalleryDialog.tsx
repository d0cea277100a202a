import type { JSX } from "preact";
import { useId } from "preact/hooks";
import { Dialog } from "../../base/ui";
import type { Example } from "../../generated/cutoff";
import { Code } from "../../shared/Code";
import { Thumbnail } from "../../shared/diagram/Thumbnail";
import { openExample, shelves } from "../../state/documents/open";
import { programSyntax } from "../../state/editor/programLanguage";
import { useJob } from "../../state/hooks";
import { bodyLines } from "../../state/programs/listing";
import "./gallery.css";

/** Every example, with its picture and its lesson. */
export function GalleryDialog({ onClose }: { onClose: () => void }): JSX.Element {
  const open = (name: string): void => {
    onClose();
    void openExample(name);
  };
  return (
    <Dialog title="Gallery" size="large" onClose={onClose}>
      {shelves().map(({ title, examples }) => (
        <section key={title} class="gallery-shelf">
          <h3>{title}</h3>
          <ul class="gallery">
            {examples.map((example) => (
              <Card key={example.name} example={example} onOpen={() => open(example.name)} />
            ))}
          </ul>
        </section>
      ))}
    </Dialog>
  );
}

function Card({ example, onOpen }: { example: Example; onOpen: () => void }): JSX.Element {
  const lesson = useId();
  const source = { text: example.text };
  const traits = useJob("galleryTraits", source).value ?? [];
  return (
    <li class="gallery-card">
      <div class="gallery-picture" aria-hidden="true">
        {example.shelf === "programs" ? (
          <Excerpt text={example.text} />
        ) : (
          <Thumbnail source={source} />
        )}
      </div>
      <h4>
        <button type="button" aria-describedby={lesson} onClick={onOpen}>
          {example.title}
        </button>
      </h4>
      <p id={lesson}>{example.lesson}</p>
      <p class="gallery-traits">
        {traits.map((trait) => (
          <code key={trait}>{trait}</code>
        ))}
      </p>
    </li>
  );
}

/** The picture of a program is its code. */
function Excerpt({ text }: { text: string }): JSX.Element {
  const lines = text.split("\n");
  const body = bodyLines(text).map((number) => lines[number - 1]);
  return (
    <pre>
      <Code text={body.join("\n")} syntax={programSyntax} />
    </pre>
  );
}
