// How long a run takes, from when the runs were seen to end.

/** At this time, in milliseconds, so many runs had ended. */
export type Sighting = readonly [time: number, runs: number];

/**
 * The seconds for one run, or null if too few were seen to end. It goes by the later half, since
 * an early run also pays for finding out, once, which configurations are lost.
 */
export function paceOf(sightings: readonly Sighting[]): number | null {
  const most = sightings.at(-1)?.[1] ?? 0;
  const firstWith = (least: number): Sighting | undefined =>
    sightings.find(([, runs]) => runs >= least);
  const [from, to] = [firstWith(Math.max(1, Math.floor(most / 2))), firstWith(most)];
  if (!from || !to || to[1] <= from[1]) return null;
  return (to[0] - from[0]) / (to[1] - from[1]) / 1000;
}
