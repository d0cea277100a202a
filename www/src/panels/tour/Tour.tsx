// A card beside the real page, which it drives. It is not modal: everything stays in reach.

import { signal } from "@preact/signals";
import { ArrowLeft, ArrowRight, X } from "lucide-preact";
import type { JSX, RefObject } from "preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { Button, IconButton } from "../../base/ui";
import { dock, isPresenting, screen } from "../../state/panes";
import { dialog, isTouring } from "../../state/store";
import { counter } from "./counter";
import { filter } from "./filter";
import { lock } from "./lock";
import { ExercisePrompt, QuestionPrompt } from "./Prompts";
import { parity } from "./parity";
import { refill } from "./refill";
import { running } from "./running";
import { schedulers } from "./schedulers";
import { clearScene, type Step, show } from "./step";
import "./tour.css";

const chapters: readonly (readonly [title: string, steps: readonly Step[]])[] = [
  ["Basics", running],
  ["Filter", filter],
  ["Counter", counter],
  ["Refill", refill],
  ["Parity", parity],
  ["Lock", lock],
  ["Code", schedulers],
];
const steps = chapters.flatMap(([, steps]) => steps);

/** It outlives the card, so a tour that was left goes on where it was. */
const position = signal(0);

export function Tour(): JSX.Element | null {
  const step = steps[position.value];
  const heading = useRef<HTMLHeadingElement>(null);

  useLayoutEffect(() => {
    heading.current?.focus({ preventScroll: true });
    if (step) void show(step.scene);
  }, [step]);
  useEffect(() => clearScene, []);
  const card = useSheetHeight();

  if (!step) return null;
  const { title, scene, body, question, exercise } = step;
  return (
    <aside
      ref={card}
      class="tour"
      aria-label="Tour"
      onKeyDown={({ key }) => key === "Escape" && leave()}
    >
      <div class="tour-head">
        <Chapters current={step} />
        <IconButton icon={X} label="Leave the tour" onClick={leave} />
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <div key={title} class="tour-body" tabIndex={0}>
        <h2 ref={heading} tabIndex={-1}>
          {title}
        </h2>
        {body}
        {question && (
          <QuestionPrompt
            question={question}
            onAnswer={() => void show({ ...scene, ...question.proof })}
          />
        )}
        {exercise && <ExercisePrompt exercise={exercise} />}
      </div>
      {screen.value.isNarrow && !isPresenting.value && <Controls />}
      <Turning />
    </aside>
  );
}

/** Tells the styles how much of a phone's screen the card takes. */
function useSheetHeight(): RefObject<HTMLElement | null> {
  const card = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    const { style } = document.documentElement;
    const observer = new ResizeObserver(() =>
      style.setProperty("--tour-height", `${card.current?.offsetHeight}px`),
    );
    if (card.current) observer.observe(card.current);
    return () => observer.disconnect();
  }, []);
  return card;
}

/** On a phone the card would cover the controls of a run, so it holds them. */
function Controls(): JSX.Element {
  const bar = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    const element = bar.current;
    dock.value = element;
    return () => {
      if (dock.peek() === element) dock.value = null;
    };
  }, []);
  return <section ref={bar} class="tour-controls" aria-label="Controls of the run" />;
}

function Chapters({ current }: { current: Step }): JSX.Element {
  return (
    <nav class="tour-chapters" aria-label="Chapters">
      {chapters.map(([title, chapter]) => {
        const first = steps.findIndex((step) => chapter.includes(step));
        const done = Math.min(1, Math.max(0, (position.value - first + 1) / chapter.length));
        return (
          <button
            key={title}
            type="button"
            aria-current={chapter.includes(current) ? "step" : undefined}
            style={{ "--done": `${100 * done}%` }}
            onClick={() => (position.value = first)}
          >
            {title}
          </button>
        );
      })}
    </nav>
  );
}

function Turning(): JSX.Element {
  const isLast = position.value === steps.length - 1;
  return (
    <div class="tour-foot">
      <span class="muted">
        {position.value + 1} of {steps.length}
      </span>
      {position.value > 0 && (
        <Button variant="quiet" icon={ArrowLeft} onClick={() => position.value--}>
          Previous
        </Button>
      )}
      {isLast ? (
        <Button variant="primary" onClick={finish}>
          Open the gallery
        </Button>
      ) : (
        <Button variant="primary" onClick={() => position.value++}>
          Continue
          <ArrowRight aria-hidden="true" />
        </Button>
      )}
    </div>
  );
}

function leave(): void {
  // The focus would otherwise fall to the top of the page when the card goes.
  document.querySelector<HTMLElement>("[role=tab][aria-selected=true]")?.focus({
    preventScroll: true,
  });
  isTouring.value = false;
  if (position.value === steps.length - 1) position.value = 0;
}

function finish(): void {
  leave();
  dialog.value = "gallery";
}
