// A small Markov chain, drawn. Selecting a configuration puts it on the protocol diagram.

import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { capitalised, EmptyState, formatCount } from "../../base/ui";
import type { Chain, ChainState, Solution } from "../../generated/cutoff";
import { Amount } from "../../shared/Amount";
import {
  type DrawnEdge,
  type DrawnNode,
  GraphDrawing,
} from "../../shared/graph-drawing/GraphDrawing";
import { tokens } from "../../state/stage";
import { words } from "../../state/words";

/** With more configurations the drawing is no longer read. */
export const mostDrawn = 80;

interface Props {
  solution: Solution;
  isStale: boolean;
}

export function ChainView({ solution, isStale }: Props): JSX.Element {
  if (solution.chain) return <Drawing chain={solution.chain} isStale={isStale} />;
  return (
    <div class="size-view stack">
      <EmptyState title="This chain is too large to draw.">
        It has {formatCount(solution.configurations)} configurations, and up to {mostDrawn} are
        drawn. Select a smaller size, or export the chain for PRISM.
      </EmptyState>
    </div>
  );
}

function Drawing({ chain, isStale }: { chain: Chain; isStale: boolean }): JSX.Element {
  const nodes = useMemo(() => chain.states.map(nodeOf), [chain]);
  const edges = useMemo(() => chain.states.flatMap(edgesOf), [chain]);
  const [choice, setChoice] = useState<{ chain: Chain; id: string } | null>(null);
  const selected = choice?.chain === chain && !isStale ? choice.id : null;
  const state = selected === null ? undefined : chain.states[Number(selected)];

  useEffect(() => {
    if (!state) return;
    tokens.value = { ...state.configuration, outcome: toneOf(state) };
    return () => {
      tokens.value = null;
    };
  }, [state]);

  return (
    <div class={`size-view stack ${isStale ? "stale" : ""}`}>
      <div class="size-chain">
        <GraphDrawing
          label="Markov chain"
          nodes={nodes}
          edges={edges}
          selected={selected}
          onSelect={(id) => setChoice(id === selected ? null : { chain, id })}
        />
      </div>
      <p class="muted" aria-live="polite">
        {state ? (
          <Prospects state={state} />
        ) : (
          `A box shows the processes, then the register${chain.states[0]?.configuration.registers ? "s" : ""}. Select one for its own numbers.`
        )}
      </p>
    </div>
  );
}

function Prospects({ state }: { state: ChainState }): JSX.Element {
  const { lost, won, aim, steps } = words.value;
  const end = state.lost ? lost : state.settled || state.edges.length === 0 ? won : null;
  if (end) {
    return (
      <>
        {capitalised(end.name)}: in this configuration, {end.meaning}.
      </>
    );
  }
  if (steps && state.expected_steps !== null) {
    return (
      <>
        From here, {aim} takes <Amount value={state.expected_steps} /> steps on average.
      </>
    );
  }
  return (
    <>
      From here, the probability of {aim} is <Amount value={state.probability} digits={10} />.
    </>
  );
}

function toneOf({ lost, target }: ChainState): "lost" | "target" | undefined {
  if (lost) return "lost";
  return target ? "target" : undefined;
}

function nodeOf(state: ChainState, index: number): DrawnNode {
  const counts = Object.entries(state.configuration.counts);
  const times = (count: number): string => (count > 1 ? `×${count}` : "");
  const processes = counts.flatMap(([name, count], place) => [
    place > 0 ? " " : "",
    { name },
    times(count),
  ]);
  const spelt = counts.map(([name, count]) => name + times(count)).join(" ");
  const { register, registers } = state.configuration;
  const tone = toneOf(state);
  const kind = tone === "lost" ? words.peek().lost.name : tone;
  return {
    id: String(index),
    cells: [processes, [registers ? register : { name: register }]],
    initial: index === 0,
    title: `${spelt}, ${registers ? "" : "register "}${register}${kind ? `, ${kind}` : ""}`,
    ...(tone && { tone }),
  };
}

function edgesOf({ edges }: ChainState, index: number): DrawnEdge[] {
  return edges.map(({ to, step }) => ({
    from: String(index),
    to: String(to),
    label: [edges.length === 1 ? "1" : `1/${edges.length}`],
    title: step.rule === null ? "idle" : `${step.from} → ${step.to} : ${step.action}`,
  }));
}
