import { Name } from "../../base/ui";
import { tokens } from "../../state/stage";
import { index, runCopycats } from "../../state/store";
import type { Step } from "./step";

const example = "running";
const target = <Name name="qf" />;

export const running: readonly Step[] = [
  {
    title: "Many processes, one register",
    scene: { example, size: 2, run: "target", spotlight: "diagram" },
    body: (
      <>
        <p>
          Each dot is a process. They all run this same automaton, and have no names. All they share
          is one register.
        </p>
        <p>
          <code class="code-write">W(1)</code> writes 1 to it. <code class="code-read">R(1)</code>{" "}
          lets a process go on only while it holds 1. Who moves next is left to chance.
        </p>
      </>
    ),
  },
  {
    title: "Two can reach the target",
    scene: { example, size: 2, run: "target", spotlight: "panel" },
    body: (
      <p>
        To reach the target {target}, a process in <Name name="q2" /> has to read 2. But whoever
        writes 2 leaves <Name name="q2" />, so it takes a second process.
      </p>
    ),
    exercise: {
      text: "Play the run, or step through it.",
      isDone: () => tokens.value?.outcome === "target",
      remark: "So with two processes the target is possible.",
    },
  },
  {
    title: "Possible is not almost sure",
    scene: { example, size: 2, run: "lost", spotlight: "panel" },
    body: (
      <p>
        Play this other run. The same two end up <b>lost</b>: no way to {target} is left. One such
        run is enough to bring the probability below 1, and then we say that the size <b>fails</b>.
      </p>
    ),
    question: {
      text: "Would six processes be safe from this?",
      choices: ["Yes", "No"],
      answer: "No",
      reason: (
        <>
          One writes 1 while the other five are still in <Name name="q0" />, and they wait there for
          ever. The same goes for a million.
        </>
      ),
      proof: { size: 6 },
    },
  },
  {
    title: "The cut-off",
    scene: { example, size: 6, run: "lost", spotlight: "verdict" },
    body: (
      <>
        <p>
          The strip has the answer for every number of processes at once. A theorem says that from
          some size on, the <b>cut-off</b>, large networks all fail or all work.
        </p>
        <p>
          It is <b>negative</b> if they fail, as here, and <b>positive</b> if they reach the target
          with probability 1: <b>almost surely</b>.
        </p>
      </>
    ),
  },
  {
    title: "Why there is a cut-off",
    scene: { example, size: 2, run: "target", spotlight: "panel", detail: "copycat" },
    body: (
      <p>
        A read leaves the register as it is, and writing a value twice is like writing it once. So
        one more process can always shadow another, step for step, and nobody notices.
      </p>
    ),
    exercise: {
      text: "Press “Add a copycat” in the Why tab.",
      isDone: () => runCopycats.value.length > 0,
      remark: "What some processes can do, more can do too. The theorem is built on this.",
    },
  },
  {
    title: "All sizes in one graph",
    scene: { example, size: 2, run: "lost", tab: "graph", spotlight: "panel" },
    body: (
      <>
        <p>
          Thanks to copycats, a large network's counts matter little. So the paper's{" "}
          <b>symbolic graph</b> notes only which locations are occupied, and what the register
          holds.
        </p>
        <p>
          That forgets too much: it shows no lost node, although we saw a lost run. So the graph can
          also follow a few processes one by one. Their number is its <b>index</b>.
        </p>
      </>
    ),
    exercise: {
      text: "Raise the index to 1.",
      isDone: () => index.value > 0,
      remark:
        "Now there are lost nodes, with no path to the target. So all large networks can fail.",
    },
  },
];
