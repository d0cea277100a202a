import type { JSX } from "preact";
import type { WordedVerdict } from "../../generated/cutoff";
import { FaultNotice } from "../../shared/FaultNotice";
import { Worded } from "../../shared/Worded";
import { fateOf } from "../../state/sizes";

interface Props {
  verdict: WordedVerdict;
  /** What to say in place of a headline that the analysis has not got to. */
  interim: string | undefined;
}

/** The core's words for a verdict, with their names and conditions typeset. */
export function Sentence({ verdict, interim }: Props): JSX.Element {
  const { headline, claim, aside, caveat } = verdict.sentence;
  if (verdict.fault) return <FaultNotice fault={verdict.fault} />;
  const kind = kindOf(verdict);
  const rest = [aside, caveat].filter(Boolean).join(" ");
  return (
    <>
      <strong class={kind && `verdict-${kind}`}>
        {(!kind && !verdict.repeats && interim) || headline}
      </strong>{" "}
      <Worded text={claim} />
      {rest && (
        <span class="verdict-aside">
          {" "}
          <Worded text={rest} />
        </span>
      )}
    </>
  );
}

/** Where the size makes no difference, one size that is settled tells it. */
function kindOf(verdict: WordedVerdict): "positive" | "negative" | undefined {
  if (verdict.cutoff || !verdict.sentence.leaders) return verdict.cutoff?.kind;
  return fateOf(verdict, 1) === "surely" ? "positive" : "negative";
}
