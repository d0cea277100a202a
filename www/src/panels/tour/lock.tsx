import { Name } from "../../base/ui";
import { tokens } from "../../state/stage";
import type { Step } from "./step";

const example = "lock";
const inside = <Name name="inside" />;

export const lock: readonly Step[] = [
  {
    title: "A lock with a race",
    scene: { example, set: { atomic: 0 }, size: 2, run: "target", spotlight: "panel" },
    body: (
      <p>
        Algorithms can be checked too. A process looks whether the lock is free, and then takes it.
        The objective is <code>avoid</code>: the target, two processes in {inside}, must never be
        met.
      </p>
    ),
    exercise: {
      text: "Play the run.",
      isDone: () => tokens.value?.outcome !== undefined,
      remark: "Both looked before either took the lock. It is unsafe.",
    },
  },
  {
    title: "A lock that is proved",
    scene: {
      example,
      set: { atomic: 1 },
      size: 2,
      run: "target",
      spotlight: "panel",
      detail: "proof",
    },
    body: (
      <p>
        Now looking and taking are one atomic step, in one frame, and the lock is safe for any
        number of processes. The Why tab has the proof in two lines: no step can break either.
      </p>
    ),
  },
];
