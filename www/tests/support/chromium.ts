import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

// The shell is Chromium without its window, which would be half the cost of opening a page.
const names = [
  "chromium-headless-shell",
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
];

/** The browser that CUTOFF_CHROMIUM names, else one on PATH, else none: Playwright uses its own. */
export function findChromium(): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const candidates = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  return process.env.CUTOFF_CHROMIUM || candidates.find((path) => existsSync(path));
}
