// The language on one screen. docs/language.md has all of it, with the grammar.

export interface Section {
  readonly title: string;
  /** A form, and what it means. In the meaning, code stands in backquotes. */
  readonly entries: readonly (readonly [form: string, meaning: string])[];
  readonly note?: string;
}

/** All that the paper's model needs. */
export const basics: readonly Section[] = [
  {
    title: "Every protocol has",
    entries: [
      ["start q0", "Where all processes begin."],
      ["register 0", "What the shared register holds at first."],
      ["target qf, qg", "The location to reach, or several."],
    ],
    note: "A statement ends at a line end or a `;`. Comments start with `//` or `#`.",
  },
  {
    title: "Rules",
    entries: [
      ["a -> b : R(0)", "Read: go on if the register holds 0, and wait otherwise."],
      ["a -> b : W(1)", "Write 1, and go on."],
      ["a -> b : W(1), W(0)", "Two rules on one arrow."],
      ["a -> b : R(0) W(1)", "Read and write in one atomic step."],
    ],
  },
  {
    title: "Sets of values",
    entries: [
      ["a -> b : R(x, y)", "Any of these."],
      ["a -> b : R(1..n)", "Any of a range. `R(f[0..n])` works too."],
      ["a -> b : R(*)", "Any value."],
      ["a -> b : R(not x, y)", "Any but these."],
      ["data x, y, 0..n", "Optional: lists the values, so that any other is an error."],
    ],
  },
  {
    title: "Objectives",
    entries: [
      ["objective reach", "Some process gets to a target. This is the default."],
      ["objective all", "All processes are in targets at the same time."],
      ["objective repeat", "Some process is in a target again and again."],
    ],
  },
  {
    title: "Families",
    entries: [
      ["param n = 4", "An integer with a slider."],
      ["param n = 4 in 1..30", "The same, with the slider’s range."],
      ["for i in 0..n-1 { }", "Repeats its block. Both ends count."],
      ["if i > 0 { } else { }", "Picks a block."],
      ["s[i] -> c[i][2] : W(i+1)", "With 1 for `i`, this is `s1 -> c1_2 : W(2)`."],
    ],
    note: "Operators: `+ - * / % ^ == != < <= > >= and or`. Division rounds down.",
  },
  {
    title: "Drawing",
    entries: [
      [
        "place q0 at 100, 0",
        "Fixes a location in the diagram. Dragging one writes this line for you.",
      ],
    ],
    note: "The second number grows downwards, and 100 is a usual gap. It works in loops too. With `if present` after it, it makes no location of its own.",
  },
  {
    title: "Watching a run",
    entries: [
      ["watch a, b", "Counts the processes in these locations while a run plays."],
      ["watch a, b <= size - 1", "The same, beside a bound. `when R(0)` limits it to some values."],
    ],
  },
  {
    title: "Names",
    entries: [
      ["état -> q' : W(⊥)", "Names may be in any script, and end in primes. Letter case counts."],
      ["a -> b : R(#)", "`#` is a value where one is due, and opens a comment elsewhere."],
    ],
    note: "A protocol may have 5,000 locations, 5,000 values and 200,000 rules.",
  },
];

/** The wider model. */
export const forAlgorithms: readonly Section[] = [
  {
    title: "Several registers",
    entries: [
      ["register x = 0, y = 0", "Named registers, with their first values."],
      ["register f[1..n] = down", "One for each index. Statements add up."],
      ["a -> b : R(x: 1, 2)", "Read one of them. `R(*)` needs no name."],
      ["a -> b : R(x: 0) W(y: 1)", "One step: all its reads, and then all its writes."],
    ],
    note: "A protocol may have 64 registers.",
  },
  {
    title: "Leaders",
    entries: [["leader a, b", "One more process starts in each. The size does not count them."]],
    note: "With leaders and no `start` there is no crowd, and the one size is 0.",
  },
  {
    title: "Conditions",
    entries: [
      ["target a, b >= 2", "These hold at least two together. A bare list means `>= 1`."],
      ["target a and b == 0", "Conditions combine, with `and`, `or`, `not` and brackets."],
      ["target not R(x: 1)", "A read asks what a register holds."],
    ],
    note: "`objective all` takes only a bare list.",
  },
  {
    title: "Guards",
    entries: [
      ["a -> b : W(1) when (b == 0)", "The rule fires only while the condition holds."],
      ["a -> b : when (a >= 2)", "A step that only waits. The counts include who moves."],
    ],
    note: "A guard belongs to the one rule before it, even where commas join several.",
  },
  {
    title: "Safety and stability",
    entries: [
      ["objective avoid", "The target is never met."],
      ["objective stay", "From some time on, the target is always met."],
    ],
  },
];
