import { Name } from "../../base/ui";
import { tokens } from "../../state/stage";
import { runTurns, verdict } from "../../state/store";
import type { Step } from "./step";

const scene = { example: "filter", set: { n: 4 }, size: 4, run: "target" } as const;

export const filter: readonly Step[] = [
  {
    title: "Each stage costs a process",
    scene: {
      ...scene,
      spotlight: "diagram",
      lit: {
        locations: ["s2"],
        arrows: [
          ["s2", "s3"],
          ["s2", "s0"],
        ],
      },
    },
    body: (
      <p>
        This protocol tells whether there are enough processes. To get past <Name name="s2" /> you
        must read 2, and the only way to write 2 is to fall back from <Name name="s2" /> to the
        start. Someone has to give way.
      </p>
    ),
    question: {
      text: "How far can three processes get?",
      choices: ["Stage 2", "Stage 3", "Stage 4"],
      answer: "Stage 3",
      reason: (
        <>
          Three reach <Name name="s1" />, two <Name name="s2" /> and one <Name name="s3" />, where
          nobody is left to give way. So the crossed rule never fires.
        </>
      ),
      proof: { size: 3, run: "lost", spotlight: "panel", lit: {} },
    },
  },
  {
    title: "Four get one through",
    scene: { ...scene, spotlight: "panel" },
    body: <p>With one more process, there is someone to give way at every stage.</p>,
    exercise: {
      text: "Play the run, and watch the group shrink by one at each stage.",
      isDone: () => tokens.value?.outcome === "target",
      remark: "That took great luck. But luck is all that it takes.",
    },
  },
  {
    title: "Nobody is ever lost",
    scene: { ...scene, spotlight: "panel", detail: "choices" },
    body: (
      <p>
        Now you are the scheduler. Try to bring the four to where <Name name="s4" /> is out of
        reach. After each step of yours, the page shows a way on.
      </p>
    ),
    exercise: {
      text: "Take three steps yourself, in the Why tab.",
      isDone: () => runTurns.value.length >= 3,
      remark: (
        <>
          It cannot be done: everyone can always fall back to <Name name="s0" /> and try again. With
          endless tries the lucky run is bound to come.
        </>
      ),
    },
  },
  {
    title: "Sure, but slow",
    scene: { ...scene, tab: "simulate", spotlight: "panel" },
    body: (
      <p>
        In Simulate, chance picks the steps. The shortest way has 13, but chance takes tens of
        thousands. “Almost surely” says nothing about when.
      </p>
    ),
    exercise: {
      text: "Go to the end of this random run.",
      isDone: () => tokens.value?.outcome === "target",
      remark:
        "It got there. With eight stages it would take over a billion billion steps on average.",
    },
  },
  {
    title: "The cut-off is the number of stages",
    scene: { ...scene, size: undefined, spotlight: "sliders" },
    body: (
      <p>
        Each stage costs a process, so <var>n</var> are needed. With that many nobody is ever lost,
        so they are enough. That is a positive cut-off.
      </p>
    ),
    exercise: {
      text: (
        <>
          Raise <var>n</var> to 7, with the slider or its + button.
        </>
      ),
      isDone: () => {
        const { value, freshness } = verdict.value;
        return freshness === "current" && (value?.cutoff?.tight ?? 0) >= 7;
      },
      remark: "The cut-off follows. The counter will use a filter to tell few from many.",
    },
  },
];
