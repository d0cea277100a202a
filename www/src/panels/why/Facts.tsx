// What holds wherever runs go, and rules the target out.

import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { plural } from "../../base/ui";
import type { Fact, Proof } from "../../generated/cutoff";
import { isPrinting } from "../../state/panes";
import { lit } from "../../state/stage";
import { analysed } from "../../state/store";
import { type FoldedFact, foldFacts } from "./fold";
import { Streaks } from "./Streaks";
import { wordsOf } from "./wording";

export function Facts({ proof, size }: { proof: Proof; size: number }): JSX.Element {
  const { facts, every_size, inductive } = proof;
  const [wholeFor, setWholeFor] = useState<Proof | null>(null);
  useEffect(() => () => (lit.value = null), []);
  if (facts.length === 0) {
    return (
      <p>
        The target asks for more processes than can get there, or for a value that nobody writes.
      </p>
    );
  }
  const isWhole = wholeFor === proof || isPrinting.value;
  const lines = isWhole ? facts.map((fact) => ({ fact, alike: 0 })) : foldFacts(facts);
  const showAll = lines.length < facts.length && (
    <button type="button" class="link-button" onClick={() => setWholeFor(proof)}>
      Show all {facts.length}.
    </button>
  );
  if (lines.length === 0) {
    return (
      <p>
        It is proved, but by {plural(facts.length, "line")}: too many to be a reason. {showAll}
      </p>
    );
  }
  const network = every_size ? "any number of processes" : plural(size, "process");
  return (
    <>
      <p>At all times{!analysed.value?.leaders_only && `, with ${network}`}:</p>
      <ul class="why-facts" aria-label="What always holds">
        {lines.map((line, index) => (
          <Line key={index} {...line} />
        ))}
      </ul>
      <p>
        {showAll}{" "}
        {inductive
          ? "All this is true at the start, no step can be the first to break it, and it rules the target out."
          : "This was checked in every configuration that runs reach, and it rules the target out."}
      </p>
    </>
  );
}

function Line({ fact, alike }: FoldedFact): JSX.Element {
  return (
    <li
      onPointerEnter={() => (lit.value = { locations: locationsOf(fact) })}
      onPointerLeave={() => (lit.value = null)}
    >
      {wordsOf(fact).map((piece, index) =>
        typeof piece === "string" ? piece : <Streaks key={index} {...piece} />,
      )}
      {alike > 0 && <span class="muted"> ({alike} more with other numbers)</span>}
    </li>
  );
}

function locationsOf(fact: Fact): string[] {
  return fact.counts.flatMap((count) => count.locations);
}
