// What each process can do next, for the user to pick from, or else what it waits for.

import type { JSX } from "preact";
import { Button, Message } from "../../base/ui";
import type { ProgramChoice, Prospect } from "../../generated/cutoff";
import { Deed } from "./StepTable";
import type { Actor, Scene } from "./scene";
import { Badge } from "./Tokens";

export function Prospects({ shown }: { shown: Scene }): JSX.Element {
  const { actors, situation, isReady, take } = shown;
  return (
    <section class="prospects" aria-label="Processes">
      <p class="muted">Be the scheduler: press a token, or pick a step here.</p>
      <ul>
        {actors.map((actor) => {
          const prospect = situation?.prospects[actor.number];
          return (
            <li key={actor.number}>
              <Badge actor={actor} />
              <span class="visually-hidden">{actor.name} </span>
              <div>
                {prospect?.choices.map((choice, way) => (
                  <Offer
                    key={way}
                    {...{ choice, isReady }}
                    hasOthers={prospect.choices.length > 1}
                    onPick={() => take(actor.number, way)}
                  />
                ))}
                <span>
                  <Message text={(prospect && waitOf(actor, prospect, shown)) ?? ""} />
                </span>
                <code class="muted">{localsOf(actor.locals)}</code>
              </div>
            </li>
          );
        })}
      </ul>
    </section>
  );
}

interface OfferProps {
  choice: ProgramChoice;
  isReady: boolean;
  hasOthers: boolean;
  onPick: () => void;
}

function Offer({ choice: { step, fault }, isReady, hasOthers, onPick }: OfferProps): JSX.Element {
  if (!step) {
    return (
      <span class="verdict-error">
        <Message text={`on line ${fault?.line}, ${fault?.message}`} />
      </span>
    );
  }
  const { line, locals } = step.after;
  return (
    <Button aria-disabled={!isReady} onClick={onPick}>
      <Deed step={step} />
      {hasOthers && line !== null && (
        <span class="muted">
          to line {line} {localsOf(locals)}
        </span>
      )}
    </Button>
  );
}

function localsOf(locals: Actor["locals"]): string {
  return Object.entries(locals)
    .map(([name, value]) => `${name} = ${value}`)
    .join(", ");
}

/** Why a process gets nowhere, as the rest of a sentence about it. It is null for one that gets on. */
function waitOf(actor: Actor, prospect: Prospect, { variables }: Scene): string | null {
  const { line, statement, call, asleep_in, is_idle } = actor;
  const called = call ? `, in \`${call.statement}\` of line ${call.line}` : "";
  if (line === null) return "has ended";
  if (asleep_in !== null)
    return `is asleep in \`${asleep_in}\` on line ${line}${called}, until somebody wakes it`;
  if (prospect.choices.length > 0 && !prospect.is_spinning) return null;
  const cells = variables.flatMap(({ cells }) => cells);
  const watched = cells.filter(({ name }) => prospect.watched.includes(name));
  const held = watched.map(({ name, value }) => `\`${name}\` is ${value}`).join(" and ");
  const doing = prospect.is_spinning ? "spins" : is_idle ? "is idle" : "waits";
  return `${doing} on line ${line}${called}, at \`${statement}\`${held && `, while ${held}`}`;
}

/** Who waits for what, in a deadlock. */
export function Waits({ shown }: { shown: Scene }): JSX.Element {
  const waiting = shown.actors.flatMap((actor) => {
    const prospect = shown.situation?.prospects[actor.number];
    const wait = prospect && actor.line !== null && waitOf(actor, prospect, shown);
    return wait ? [{ actor, wait, locals: localsOf(actor.locals) }] : [];
  });
  return (
    <ul class="waits" aria-label="Who waits for what">
      {waiting.map(({ actor, wait, locals }) => (
        <li key={actor.number}>
          <Badge actor={actor} />{" "}
          <Message text={`${actor.name}${locals && `, with \`${locals}\`,`} ${wait}.`} />
        </li>
      ))}
    </ul>
  );
}
