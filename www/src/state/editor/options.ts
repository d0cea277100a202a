// What completion offers, from the start of a statement and the names that the text has.

import { type Completion, snippetCompletion } from "@codemirror/autocomplete";
import type { Parsed } from "../../generated/cutoff";

const statements: Completion[] = [
  { label: "start", apply: "start ", detail: "where every process begins" },
  { label: "register", apply: "register ", detail: "its first value" },
  { label: "target", apply: "target ", detail: "the locations to reach" },
  { label: "objective", apply: "objective ", detail: "what a run has to do" },
  { label: "data", apply: "data ", detail: "every value" },
  snippetCompletion("param #{n} = #{4}", { label: "param", detail: "a number with a slider" }),
  snippetCompletion("for #{i} in #{0}..#{n} {\n\t#{}\n}", { label: "for", detail: "a loop" }),
  snippetCompletion("if #{i > 0} {\n\t#{}\n}", {
    label: "if",
    detail: "a block that depends on numbers",
  }),
  snippetCompletion("place #{q0} at #{x}, #{y}", {
    label: "place",
    detail: "where to draw a location",
  }),
  snippetCompletion("watch #{q1} <= #{size - 1}", {
    label: "watch",
    detail: "a count to show during a run",
  }),
];

const labels: Completion[] = [
  snippetCompletion("R(#{})", { label: "R", detail: "read a value" }),
  snippetCompletion("W(#{})", { label: "W", detail: "write a value" }),
];

const objectives: Completion[] = [
  { label: "reach", detail: "some process is in a target at some time" },
  { label: "all", detail: "all processes are in targets at once" },
  { label: "repeat", detail: "a target is visited infinitely often" },
];

// The forms beyond the paper's model.
const leader: Completion = {
  label: "leader",
  apply: "leader ",
  detail: "one more process, which starts elsewhere",
};
const widerObjectives: Completion[] = [
  { label: "avoid", detail: "the target is never met" },
  { label: "stay", detail: "in the end the target is always met" },
];
const negation: Completion = { label: "not", apply: "not ", detail: "a condition fails" };
const connectives: Completion[] = [
  { label: "and", apply: "and ", detail: "both conditions hold" },
  { label: "or", apply: "or ", detail: "either condition holds" },
];
const question = snippetCompletion("R(#{})", { label: "R", detail: "what a register holds" });
const guard = snippetCompletion("when (#{})", {
  label: "when",
  detail: "a condition that the rule needs",
});

/** What a text has named so far. */
export interface Known {
  readonly protocol: Parsed["protocol"] | undefined;
  readonly parameters: readonly string[];
}

/** What may stand after `before`, the start of a statement, where `typed` has been typed. */
export function optionsAfter(before: string, typed: string, known: Known): Completion[] {
  const named = (names: readonly string[] | undefined, detail: string): Completion[] =>
    names?.map((label) => ({ label, detail })) ?? [];
  const locations = named(known.protocol?.locations, "location");
  const values = named(known.protocol?.values, "value");
  const parameters = named(known.parameters, "parameter");
  const registers = (known.protocol?.registers ?? []).map(
    ([label]): Completion => ({ label, apply: `${label}: `, detail: "register" }),
  );
  // A text that keeps to the paper's model is offered a wider form only as it is being spelt out.
  const wider = (...options: Completion[]): Completion[] =>
    options.filter(
      ({ label }) => isWide(known) || (typed.length > 1 && label.startsWith(typed.toLowerCase())),
    );

  const condition = (): Completion[] => {
    if (/^target\s*[:=]?$|([\s(](and|or|not)|[(&|])$/i.test(before))
      return [...locations, ...wider(negation, question)];
    if (before.endsWith(",")) return locations;
    return /[-+*<>=≤≥≠]$/.test(before) ? parameters : wider(...connectives);
  };

  if (before === "") return [...statements, ...wider(leader), ...locations];
  if (/\[[^\]]*$/.test(before)) return parameters;
  if (/(->|→)$/.test(before)) return locations;
  const access = /(?:^|[\s:,()])(?:r|w|read|write)\s*\(((?:[^()]|\([^()]*\))*)(?:\([^()]*)?$/i;
  const inside = access.exec(before)?.[1];
  if (inside !== undefined)
    return registers.length > 0 && !inside.includes(":") ? registers : [...values, ...parameters];
  if (isInGuard(before)) return condition();
  if (/(->|→).*:/.test(before)) return [...labels, ...wider(guard)];
  if (/^objective\b/i.test(before)) return [...objectives, ...wider(...widerObjectives)];
  if (/^register\b.*=$/i.test(before)) return [...values, ...parameters];
  if (/^register\b/i.test(before)) return registers.length > 0 ? [] : values;
  if (/^data\b/i.test(before)) return values;
  if (/^target\b/i.test(before)) return condition();
  if (/^(start|leader)\b|^place$|^watch\b[^<≤]*$/i.test(before)) return locations;
  return parameters;
}

/** Whether the brackets of the last `when` are still open. */
function isInGuard(before: string): boolean {
  const rest = /(?:->|→).*\bwhen\s*(\(.*)$/i.exec(before)?.[1] ?? "";
  let open = 0;
  for (const character of rest) {
    if (character === "(") open++;
    if (character === ")" && --open === 0) break;
  }
  return open > 0;
}

function isWide({ protocol }: Known): boolean {
  if (!protocol) return false;
  const { registers, leaders, condition, objective, has_guards } = protocol;
  if (has_guards) return true;
  const isWiderObjective = widerObjectives.some(({ label }) => label === objective);
  return registers.length > 0 || leaders.length > 0 || condition !== null || isWiderObjective;
}
