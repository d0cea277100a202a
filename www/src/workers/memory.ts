// How much memory an analysis may use on this device. A phone ends a page that takes too much, and
// gives no error to catch.

const mebibyte = 2 ** 20;

export interface Device {
  readonly userAgent: string;
  readonly maxTouchPoints: number;
  /** In GiB, rounded down. Only Chromium tells. */
  readonly deviceMemory?: number;
}

/** In bytes. */
export function memoryFor({ userAgent, maxTouchPoints, deviceMemory = 8 }: Device): number {
  // An iPad says that it is a Mac.
  const isTablet = userAgent.includes("Macintosh") && maxTouchPoints > 1;
  const isHandheld = isTablet || /Android|iPhone|iPad|Mobile/.test(userAgent);
  const quarter = deviceMemory * 256;
  return Math.min(isHandheld ? 256 : 1024, quarter) * mebibyte;
}
