import type { JSX } from "preact";
import { Message } from "../base/ui";
import type { Fault } from "../generated/cutoff";

/** In place of a verdict that failed Cutoff's own checks. */
export function FaultNotice({ fault }: { fault: Fault }): JSX.Element {
  return (
    <>
      <strong class="verdict-error">No verdict, because of a fault in Cutoff.</strong> Your text is
      not to blame: <Message text={fault.what} />. Please report it, with{" "}
      {fault.link ? (
        <a href={fault.link} target="_blank" rel="noreferrer">
          this link, which shows it again
        </a>
      ) : (
        "the text"
      )}
      .
    </>
  );
}
