// The language of programs on one screen. docs/programs.md has all of it.

import type { Section } from "./sections";

export const forPrograms: readonly Section[] = [
  {
    title: "A program declares",
    entries: [
      ["shared x = 0 in 0..3", "A shared variable and its range."],
      ["shared flag[0..1] = false", "An array. `false` and `true` need no range."],
      ["shared s = free in {free, held}", "A variable that holds words."],
      ["process p { }", "The crowd: any number N of processes run this."],
      ["process p * 2 { }", "A fixed number of processes."],
      ["procedure f(a, b) { }", "Code that is written out at each call."],
      ["queue q", "Where processes sleep."],
      ["param k = 3 in 1..8", "A number with a slider."],
    ],
    note: "A text with a `process` in it is a program. Comments are `//`, `#` and `/* */`.",
  },
  {
    title: "Statements",
    entries: [
      ["x = e; x += e; skip", "As usual. `x += 1` is two steps: a read, and a write."],
      ["local t = e", "A variable of this process."],
      ["if e { } else { }", "Also `while e`, `loop` and `for i in a..b`."],
      ["break; continue; return", "As usual. `return` outside a procedure ends the process."],
      ["await e", "Wait until `e` holds."],
      ["atomic { }", "All in one step."],
      ["assert e", "Claim that `e` holds."],
      ["sleep(q); wake(q); wake_all(q)", "Wait to be woken; wake any one sleeper; wake all."],
      ["inside: x = 1", "A label. A process is in it until the statement is over."],
      ["idle await e", "Waiting here for ever is no deadlock."],
    ],
  },
  {
    title: "Expressions",
    entries: [
      ["maybe; any(0..3)", "Either truth value; any number of the range."],
      ["cas(x, old, new)", "Whether `x` held `old`. If so, it now holds `new`."],
      ["swap(x, e); fetch_add(x, e)", "Write or add in one step, and give what `x` held."],
      ["N; me", "The size of the crowd; the number of this process, from 0."],
    ],
    note: "With `me` in the crowd, or `N` anywhere but in a count of processes, checks go size by size.",
  },
  {
    title: "Checks",
    entries: [
      ["check mutex: avoid inside >= 2", "It never holds. A label counts the processes in it."],
      ["check end: reach running == 0", "It comes to hold. Also `repeat` and `stay`."],
      [
        "check entry: trying leads to inside",
        "Everybody gets there under a random scheduler. `entry.fair` asks it of every fair one.",
      ],
    ],
    note: "Every program also has `range`, `assert` and `deadlock`. Where `range` fails, the others claim nothing.",
  },
];
