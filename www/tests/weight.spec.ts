import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect } from "@playwright/test";
import { test } from "./support/host";

test.use({ serviceWorkers: "allow" });

test("under 750 KB, compressed, is fetched before the first verdict", async ({ page, host }) => {
  // The page itself says when: polling from outside would count what is fetched just after.
  const marker = "icon.svg?verdict";
  await page.addInitScript((path) => {
    const observer = new MutationObserver(() => {
      const verdict = document.querySelector("[role=status][aria-label=Verdict]");
      if (!verdict?.textContent?.includes("cut-off")) return;
      observer.disconnect();
      void fetch(path);
    });
    observer.observe(document, { childList: true, subtree: true, characterData: true });
  }, marker);
  const shown = page.waitForResponse((response) => response.url().endsWith(marker));
  await page.goto(host.url);
  await shown;

  const before = new Set(host.sent.slice(0, host.sent.lastIndexOf("icon.svg")));
  const sizes = [...before].map((path) => ({
    path,
    bytes: gzipSync(readFileSync(join(host.folder, path))).length,
  }));
  const total = sizes.reduce((sum, { bytes }) => sum + bytes, 0);
  const list = sizes.map(({ path, bytes }) => `${bytes} ${path}`).join("\n");
  expect(list).toMatch(/\.wasm/);
  expect(total, list).toBeLessThan(750_000);
  console.log(`${Math.round(total / 1000)} KB before the first verdict`);
});
