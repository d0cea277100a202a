import { cp, mkdtemp, readFile, rm } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { test as base } from "@playwright/test";

const subPath = "/course/cutoff/";
const types: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".txt": "text/plain",
  ".svg": "image/svg+xml",
};

/** A plain static server over a copy of the built site, which a test may change or take away. */
export interface Host {
  readonly url: string;
  readonly folder: string;
  /** The path of every file that was sent, in order. */
  readonly sent: string[];
  /** While this is false, the server drops every connection. */
  isUp: boolean;
}

export const test = base.extend<{ host: Host }>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from it
  host: async ({}, use) => {
    const folder = await mkdtemp(join(tmpdir(), "cutoff-site-"));
    await cp(join(import.meta.dirname, "../../dist"), folder, { recursive: true });
    const host = { url: "", folder, sent: [] as string[], isUp: true };

    const server = createServer(async (request, response) => {
      if (!host.isUp) return void request.socket.destroy();
      const { pathname } = new URL(request.url ?? "", host.url);
      const path = pathname.slice(subPath.length) || "index.html";
      const content = await readFile(join(folder, path)).catch(() => null);
      if (!content || !pathname.startsWith(subPath)) return void response.writeHead(404).end();
      host.sent.push(path);
      const type = types[extname(path)] ?? "application/octet-stream";
      // Nothing may come from the browser's own cache, which would hide a missing file.
      response.writeHead(200, { "content-type": type, "cache-control": "no-store" }).end(content);
    });
    await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
    host.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}${subPath}`;

    await use(host);
    server.closeAllConnections();
    server.close();
    await rm(folder, { recursive: true });
  },
});
