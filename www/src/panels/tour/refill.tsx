import { Name } from "../../base/ui";
import type { Step } from "./step";

const scene = { example: "refill", set: { n: 1 }, size: 6, run: "hard" } as const;
const power = (
  <>
    2
    <sup>
      <var>n</var>
    </sup>
  </>
);

export const refill: readonly Step[] = [
  {
    title: "It can take very many to be sure",
    scene: { ...scene, spotlight: "diagram", lit: { locations: ["tok", "sent", "e"] } },
    body: (
      <>
        <p>
          The counter needs exponentially many processes to fail. The paper asks whether a protocol
          can need as many to <i>work</i>. This one does.
        </p>
        <p>
          Tokens drive <var>n</var> bits again. One more process is a judge, which wins from{" "}
          <Name name="e" /> on its third carry. Tokens can be refilled, but only before the judge
          begins. So what they and the bits hold then must pay for all three. Play the run to see
          four tokens do it.
        </p>
      </>
    ),
    question: {
      text: (
        <>
          That takes {power} + 2 tokens, <var>n</var> bits and the judge. What is the cut-off with
          five bits?
        </>
      ),
      choices: ["32", "37", "40"],
      answer: "40",
      reason: "There are 34 tokens, five bits and the judge. With 39, a run can get lost.",
      proof: { set: { n: 5 }, size: 40, spotlight: "verdict" },
    },
  },
  {
    title: "Three ways to grow",
    scene: { ...scene, tab: "sweep", families: true, spotlight: "panel" },
    body: (
      <>
        <p>
          Sweep finds the cut-off for each <var>n</var>. On this logarithmic axis, a straight line
          is exponential growth.
        </p>
        <p>
          The filter's cut-off grows like <var>n</var>, so its line flattens. The counter's negative
          one and the refill's positive one both grow like {power}.
        </p>
      </>
    ),
  },
];
