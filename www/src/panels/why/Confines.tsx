// What no run of a size ever does: the reason why it is safe, or why it is hopeless.

import { type ComponentChildren, Fragment, type JSX } from "preact";
import { useState } from "preact/hooks";
import { formatCount, Name, plural } from "../../base/ui";
import type { Confines, DeadRule } from "../../generated/cutoff";
import { Arrow } from "../../shared/player/Move";
import { Worded } from "../../shared/Worded";
import { useAnalysis } from "../../state/hooks";
import { entryFor } from "../../state/stage";
import { chosenSize } from "../../state/store";
import { words } from "../../state/words";
import { Facts } from "./Facts";
import { useShut } from "./useShut";

const mostDead = 2;

/** Undefined until it is known, and null if it was not asked for or could not be found. */
export function useConfines(size: number | null): Confines | null | undefined {
  const job = useAnalysis("whyConfines", size === null ? null : { size });
  if (size === null || job.status === "failed" || job.status === "stopped") return null;
  return job.status === "done" && job.value?.size === size ? job.value : undefined;
}

export function WhySafe({ found }: { found: Confines | null | undefined }): JSX.Element {
  const shortage =
    found?.proof?.every_size && found.proof.facts.length > 0 ? null : found?.shortage;
  return (
    <section class="why-note" aria-label="Why it is safe" aria-busy={found === undefined}>
      <b>Why it is safe. </b>
      {found === undefined && <p>Looking for what always holds…</p>}
      {shortage && (
        <p>
          <Worded text={shortage} />
        </p>
      )}
      {!shortage && found?.proof && <Facts proof={found.proof} size={found.size} />}
      {!shortage && found !== undefined && !found?.proof && (
        <p>Every run was taken into account, but no short reason was found.</p>
      )}
    </section>
  );
}

/** For a size that never meets the target. */
export function WhyNever(props: {
  found: Confines;
  isLive: boolean;
  children: ComponentChildren;
}): JSX.Element {
  const { found, isLive, children } = props;
  const dead = found.dead.slice(0, mostDead);
  useShut(isLive ? dead.filter((rule) => rule.shuts_arrow) : []);
  const more = found.dead.length - dead.length;
  return (
    <>
      {(found.shortage || dead.length > 0) && (
        <section class="why-note" aria-label="What goes wrong">
          <b>What goes wrong. </b>
          {found.shortage && (
            <p>
              <Worded text={found.shortage} />
            </p>
          )}
          {dead.map((rule, index) => (
            <p key={index}>
              <Dead rule={rule} found={found} />
            </p>
          ))}
          {more > 0 && (
            <p class="muted">{plural(more, "more rule is", "more rules are")} in the way too.</p>
          )}
        </section>
      )}
      {children}
      {found.proof && !found.shortage && (
        <section class="why-note" aria-label="Why it is out of reach">
          <b>Why no luck helps. </b>
          <Facts proof={found.proof} size={found.size} />
        </section>
      )}
    </>
  );
}

/** For a size that works where one fewer fails. The rule is marked while it is pointed at: here it does fire. */
export function OneFewer(props: { size: number; title: string; isNever: boolean }): JSX.Element {
  const { size, title, isNever } = props;
  const found = useConfines(isNever ? size : null);
  const rule = found?.dead[0];
  const [isPointed, setPointed] = useState(false);
  useShut(isPointed && rule?.shuts_arrow ? [rule] : []);
  return (
    <section
      class="why-note"
      aria-label="With one process fewer"
      onPointerEnter={() => setPointed(true)}
      onPointerLeave={() => setPointed(false)}
    >
      <b>{title} </b>
      <p>
        {found?.shortage && <Worded text={found.shortage} />}
        {found && rule && (
          <>
            With {formatCount(size)}, <Dead rule={rule} found={found} />
          </>
        )}
        {!found?.shortage &&
          !rule &&
          (isNever
            ? `From the start, ${words.value.lost.meaning}.`
            : "Some run of theirs gets lost.")}{" "}
        <Compare size={size} />
      </p>
    </section>
  );
}

export function Compare({ size }: { size: number }): JSX.Element {
  return (
    <button type="button" class="link-button" onClick={() => (chosenSize.value = size)}>
      Compare with {plural(size, "process")}
    </button>
  );
}

function Dead({ rule, found }: { rule: DeadRule; found: Confines }): JSX.Element {
  const { from, writers } = rule;
  const takesTheOnlyOne =
    entryFor(found.most ?? undefined, from) === 1 &&
    writers.every(([source, target]) => source === from && target !== from);
  const place = <Name name={from} />;
  return (
    <>
      <Arrow {...rule} /> never fires. {writers.length > 0 && "What it reads is written only by "}
      {writers.map(([from, to, label], index) => (
        <Fragment key={index}>
          {index > 0 && " and "}
          <Arrow {...{ from, to, label }} />
        </Fragment>
      ))}
      {writers.length === 0 && (
        <>
          {rule.guarded ? "It is never enabled" : "What it reads is never there"} while a process is
          in {place}.
        </>
      )}
      {writers.length > 0 &&
        (takesTheOnlyOne ? (
          <>
            . So one process would have to write it while another waits in {place}, and there are
            never two in {place}.
          </>
        ) : (
          <>, and is never there while a process is in {place}.</>
        ))}
    </>
  );
}
