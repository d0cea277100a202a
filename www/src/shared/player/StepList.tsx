// The folded run, a line for each move or block. A block opens in place, and a line is a position.

import { ChevronDown, ChevronRight } from "lucide-preact";
import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { roomToFold, watchRoom } from "../../base/fold";
import { Badge, formatCount, plural } from "../../base/ui";
import { indexAfterKey } from "../../base/ui/keys";
import type { RunBlock, RunItem, RunReport } from "../../generated/cutoff";
import { Move } from "./Move";

/** A longer list shows the page that holds the position. */
const linesPerPage = 200;

interface Props {
  run: RunReport;
  position: number;
  onSeek: (position: number) => void;
}

export function StepList(props: Props): JSX.Element {
  const box = useRef<HTMLElement>(null);
  const { run, position } = props;
  const onSeek = useRef(props.onSeek);
  onSeek.current = props.onSeek;
  // Its parents render several times for each keystroke, and it may have hundreds of lines.
  const lines = useMemo(
    () => (
      <Lines
        {...{ run, position }}
        onSeek={(to) => onSeek.current(to)}
        items={run.items}
        start={0}
      />
    ),
    [run, position],
  );
  useLayoutEffect(() => {
    const list = box.current;
    if (!list) return;
    return watchRoom(list, () => {
      const room = `${Math.min(1000, Math.floor(roomToFold(list)) - 6)}px`;
      if (room === list.style.getPropertyValue("--room")) return;
      list.style.setProperty("--room", room);
      revealCurrent(list);
    });
  }, []);
  useLayoutEffect(() => revealCurrent(box.current), [props.position]);
  return (
    <section
      ref={box}
      class="steps"
      aria-label="Steps"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: one stop for Tab, and the arrows go on from it
      tabIndex={0}
      onKeyDown={moveFocus}
      style={{ "--digits": Math.min(2 * formatCount(props.run.length).length + 1, 9) }}
    >
      {lines}
    </section>
  );
}

function Lines(props: Props & { items: readonly RunItem[]; start: number }): JSX.Element {
  const { run, items, start, position, onSeek } = props;
  const offsets = useMemo(() => offsetsOf(run, items), [run, items]);
  const at = (line: number): number => start + (offsets[line] ?? 0);
  const current = countBelow(offsets, position - start) - 1;
  const first = Math.min(Math.max(current, 0), items.length - 1);
  const from = first - (first % linesPerPage);
  const to = Math.min(items.length, from + linesPerPage);
  const jump = (words: string, line: number): JSX.Element => (
    <li>
      <button type="button" class="step muted" tabIndex={-1} onClick={() => onSeek(at(line + 1))}>
        {words}
      </button>
    </li>
  );
  return (
    <ol>
      {from > 0 && jump(plural(from, "earlier line"), from - 1)}
      {items.slice(from, to).map((item, place) => (
        <Line
          key={from + place}
          {...{ run, position, onSeek, item }}
          start={at(from + place)}
          end={at(from + place + 1)}
        />
      ))}
      {to < items.length && jump(plural(items.length - to, "later line"), to)}
    </ol>
  );
}

function Line(props: Props & { item: RunItem; start: number; end: number }): JSX.Element {
  const { run, item, start, end, position, onSeek } = props;
  const [isOpen, setOpen] = useState(false);
  const block = item.kind === "block" ? run.blocks[item.index] : undefined;
  const move = item.kind === "move" ? run.moves[item.index] : undefined;
  const isCurrent = start < position && position <= end;
  const noReturn = run.no_return?.position ?? 0;
  const once = block?.length ?? 1;
  // The pass that is under way, or else the nearest.
  const pass = Math.min(Math.max(Math.ceil((position - start) / once), 1), item.times);
  const Chevron = isOpen ? ChevronDown : ChevronRight;

  return (
    <li>
      <div class="step-row">
        <button
          type="button"
          class="step"
          tabIndex={-1}
          aria-current={(isCurrent && !isOpen) || undefined}
          onClick={() => onSeek(end)}
        >
          <span class="step-number" title="The steps of the run that this line stands for">
            {end > start + 1 && `${formatCount(start + 1)}–`}
            {formatCount(end)}
          </span>{" "}
          <span class="step-what">
            {move && <Move move={move} />}
            {block && <BlockName block={block} />}
            {item.times > 1 && <b> ×{formatCount(item.times)}</b>}
            {start < noReturn && noReturn <= end && !isOpen && (
              <>
                {" "}
                <Badge tone="bad">
                  Point of no return{noReturn < end && ` at ${formatCount(noReturn)}`}
                </Badge>
              </>
            )}
            {isCurrent && position < end && (
              <span class="muted">
                {" · "}
                {formatCount(position - start)} of {formatCount(end - start)} done
              </span>
            )}
          </span>
        </button>
        {block && (
          <button
            type="button"
            class="step-fold"
            tabIndex={-1}
            aria-label={`Steps of block ${block.name}`}
            title="Show or hide its steps"
            aria-expanded={isOpen}
            onClick={() => setOpen(!isOpen)}
          >
            <Chevron aria-hidden="true" />
          </button>
        )}
      </div>
      {block && isOpen && (
        <Lines
          {...{ run, position, onSeek }}
          items={block.items}
          start={start + (pass - 1) * once}
        />
      )}
    </li>
  );
}

function BlockName({ block }: { block: RunBlock }): JSX.Element {
  return (
    <>
      <b>Block {block.name}</b>{" "}
      <span class="muted">(a stretch of {plural(block.length, "step")} that recurs)</span>
    </>
  );
}

/** Where each item starts, and then where the last one ends. */
function offsetsOf(run: RunReport, items: readonly RunItem[]): number[] {
  const offsets = [0];
  let offset = 0;
  for (const { kind, index, times } of items) {
    offset += times * (kind === "block" ? (run.blocks[index]?.length ?? 0) : 1);
    offsets.push(offset);
  }
  return offsets;
}

function countBelow(sorted: readonly number[], bound: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] ?? bound) < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Scrolls the list alone: `scrollIntoView` would move the page too. */
function revealCurrent(box: HTMLElement | null): void {
  if (!box) return;
  const line = box.querySelector("[aria-current]")?.getBoundingClientRect();
  const { top, bottom } = box.getBoundingClientRect();
  if (!line) box.scrollTop = 0;
  else {
    // The next line is in view too, if there is room for it.
    const margin = Math.max(0, Math.min(line.height, (bottom - top - line.height) / 2));
    if (line.top < top) box.scrollTop -= top - line.top + margin;
    else if (line.bottom + margin > bottom) box.scrollTop += line.bottom + margin - bottom;
  }
}

function moveFocus(event: KeyboardEvent): void {
  const box = event.currentTarget as HTMLElement;
  const buttons = [...box.querySelectorAll<HTMLElement>("button")];
  const from = event.target === box ? box.querySelector("[aria-current]") : event.target;
  const next = indexAfterKey(
    event.key,
    buttons.indexOf(from as HTMLElement),
    buttons.length,
    "vertical",
  );
  if (next === null) return;
  event.preventDefault();
  buttons[next]?.focus();
}
