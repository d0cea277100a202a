// How long the page takes from a verdict to its mark "Checked". Each row is a fresh page.

import { expect, test } from "../tests/support/fixtures";
import { wasm } from "../unit/module";

test("from a verdict to its mark", async ({ app, page }) => {
  const defaults = wasm.gallery().map(({ name }) => name);
  const larger = ["filter&n=30", "counter&n=5", "counter&n=8", "refill&n=4"];
  console.log("\n| Example | Mark | Time after the verdict |\n|---|---|---|");
  for (const example of [...defaults, ...larger]) {
    await page.goto("about:blank");
    await app.open(`example=${example}`);
    const marks = page.locator(".checked-mark > .button");
    await marks.first().waitFor();
    const began = performance.now();
    await page.waitForFunction(() => !document.querySelector(".checked-mark-checking"));
    const time = performance.now() - began;
    const words = [...new Set(await marks.allInnerTexts())];
    expect(words).not.toContain("Check failed");
    console.log(`| ${example} | ${words.join(", ")} | ${time.toFixed(0)} ms |`);
  }
});
