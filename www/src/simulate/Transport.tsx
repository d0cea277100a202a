// Play, pause, step, speed and a scrubber, for a run of known length.

import { signal } from "@preact/signals";
import { ChevronLeft, ChevronRight, Pause, Play, SkipBack } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { formatCount, IconButton } from "../ui";

const speeds = [1, 2, 5, 20, 100, 1000, 20_000];
/** In steps a second. */
export const speed = signal(2);

interface Props {
  position: number;
  length: number;
  onSeek: (position: number) => void;
}

export function Transport(props: Props): JSX.Element {
  const { position, length, onSeek } = props;
  const [isPlaying, setPlaying] = useState(false);
  const latest = useRef(props);
  latest.current = props;

  useEffect(() => {
    if (!isPlaying) return;
    // The first step is due at once.
    let [due, before] = [1, performance.now()];
    let frame = requestAnimationFrame(function advance() {
      const { position, length, onSeek } = latest.current;
      const now = performance.now();
      // A tab that was hidden does not catch up.
      due += (Math.min(now - before, 250) / 1000) * speed.peek();
      before = now;
      const next = Math.min(length, position + Math.floor(due));
      due %= 1;
      if (next !== position) onSeek(next);
      if (next === length) setPlaying(false);
      else frame = requestAnimationFrame(advance);
    });
    return () => cancelAnimationFrame(frame);
  }, [isPlaying]);

  const seek = (to: number): void => {
    setPlaying(false);
    onSeek(Math.min(length, Math.max(0, to)));
  };
  const toggle = (): void => {
    if (!isPlaying && position === length) onSeek(0);
    setPlaying(!isPlaying);
  };
  return (
    <div class="simulate-transport">
      <IconButton icon={SkipBack} label="Restart" onClick={() => seek(0)} />
      <IconButton icon={ChevronLeft} label="Back" onClick={() => seek(position - 1)} />
      <IconButton
        icon={isPlaying ? Pause : Play}
        label={isPlaying ? "Pause" : "Play"}
        variant="primary"
        disabled={length === 0}
        onClick={toggle}
      />
      <IconButton icon={ChevronRight} label="Step" onClick={() => seek(position + 1)} />
      <input
        type="range"
        aria-label="Position in the run"
        min={0}
        max={length}
        value={position}
        onInput={(event) => seek(event.currentTarget.valueAsNumber)}
      />
      <select
        class="input"
        aria-label="Speed"
        value={speed.value}
        onChange={(event) => (speed.value = Number(event.currentTarget.value))}
      >
        {speeds.map((option) => (
          <option key={option} value={option}>
            {formatCount(option)} {option === 1 ? "step" : "steps"}/s
          </option>
        ))}
      </select>
    </div>
  );
}
