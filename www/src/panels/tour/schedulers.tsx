import { runPosition } from "../../state/store";
import type { Step } from "./step";

const example = "test-and-set";

export const schedulers: readonly Step[] = [
  {
    title: "Two schedulers",
    scene: { example, check: "entry.fair", size: 2, run: "lost", spotlight: "panel" },
    body: (
      <>
        <p>
          An algorithm can also be written as code, and each question about it gets a row. Under the
          random scheduler everybody gets into this lock: whoever keeps trying is lucky in the end.
          That is <code>entry</code>.
        </p>
        <p>
          A <em>fair</em> scheduler only has to let each process step again and again. It may do so
          at the worst moments, and <code>entry.fair</code> shows how that starves one.
        </p>
        <p>
          Now it is your turn. Change any line, and the verdict follows as you type. The gallery has
          more locks, barriers and a Turing machine.
        </p>
      </>
    ),
    exercise: {
      text: "Play the run into its loop.",
      isDone: () => runPosition.value >= 8,
      remark: "The ringed process keeps its turns, but gets each while the lock is held.",
    },
  },
];
