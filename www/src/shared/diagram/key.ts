// What a drawing needs in words, under it on the page and in its exports.

import type { Drawing, Objective } from "../../generated/cutoff";

/** The target, unless the rings say it all: they stand for a list of locations to reach. */
export function aimText({ condition, locations }: Drawing, objective: Objective): string | null {
  if (condition !== null || objective === "reach") return condition;
  const targets = locations.filter(({ target }) => target);
  return targets.map(({ name }) => name).join(", ");
}

export function hasLeaders({ locations }: Drawing): boolean {
  return locations.some(({ leaders }) => leaders > 0);
}

export function hasFrames({ arrows }: Drawing): boolean {
  return arrows.some(({ label }) => label?.blocks.some(({ framed }) => framed));
}

/** Writes four or more names that count up as `a1, …, a4`, so that what follows stays in view. */
export function abridged(text: string): string {
  return text.replace(/[^\s(),]+(?:, [^\s(),]+){3,}/g, (list) => {
    const streaks: string[][] = [];
    for (const name of list.split(", ")) {
      const streak = streaks.at(-1);
      if (streak && name === nextName(streak.at(-1) ?? "")) streak.push(name);
      else streaks.push([name]);
    }
    const short = streaks.flatMap((names) =>
      names.length < 4 ? names : [names[0], "…", names.at(-1)],
    );
    return short.join(", ");
  });
}

function nextName(name: string): string {
  return name.replace(/(?<!\d)(0|[1-9]\d{0,14})$/, (index) => String(Number(index) + 1));
}
