// The build step that writes the service worker, with the list of the files that it keeps.

import { createHash } from "node:crypto";
import { readdir, readFile, writeFile } from "node:fs/promises";
import { join, relative, sep } from "node:path";
import { type Plugin, transformWithOxc } from "vite";

const workerSource = join(import.meta.dirname, "service-worker.ts");
const workerFile = "service-worker.js";

export function offline(): Plugin {
  return {
    name: "cutoff-offline",
    apply: "build",
    writeBundle: ({ dir = "dist" }) => writeServiceWorker(dir),
  };
}

/** Writes the service worker for the site in `folder`. Any change to the site changes its bytes. */
export async function writeServiceWorker(folder: string): Promise<void> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  const files = entries
    .filter((entry) => entry.isFile() && entry.name !== workerFile)
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)).replaceAll(sep, "/"))
    .sort();

  const hash = createHash("sha256");
  for (const path of files) hash.update(path).update(await readFile(join(folder, path)));
  const html = await readFile(join(folder, "index.html"), "utf8");
  const script = /<script[^>]* src="\.\/([^"]+)"/.exec(html)?.[1];
  if (!script) throw new Error("index.html names no script of the site");

  const site = { version: hash.digest("hex").slice(0, 16), files, script };
  const { code } = await transformWithOxc(await readFile(workerSource, "utf8"), workerSource);
  await writeFile(join(folder, workerFile), `const site = ${JSON.stringify(site)};\n${code}`);
}
