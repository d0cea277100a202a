import type { JSX } from "preact";
import { Formula } from "./Formula";

/** Words of the core, with the names and conditions that stand in backquotes typeset. */
export function Worded({ text }: { text: string }): JSX.Element {
  return (
    <>
      {text
        .split("`")
        .map((part, index) => (index % 2 ? <Quoted key={index} text={part} /> : part))}
    </>
  );
}

/** A condition has words such as "and" in it, so it is set off from the sentence around it. */
function Quoted({ text }: { text: string }): JSX.Element {
  return (
    <span class={text.includes(" ") ? "verdict-condition" : undefined}>
      <Formula text={text} />
    </span>
  );
}
