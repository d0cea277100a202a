import type { Page } from "@playwright/test";
import { expect, test } from "./support/fixtures";
import { pair, stuck, tooHard, undecided } from "./support/protocols";

const strip = (page: Page) => page.getByRole("toolbar", { name: "Sizes" });

test("the page opens on an example, drawn, with its verdict", async ({ app }) => {
  await app.open();
  await expect(app.verdict).toHaveText(
    "Positive cut-off 4. With 4 or more processes, s4 is reached almost surely.",
  );
  await expect(app.diagram.locator("svg").first()).toBeVisible();
});

test("the counter's slider edits the text, and one drag is one step to undo", async ({
  app,
  page,
}) => {
  await app.open();
  await page.getByRole("button", { name: "Examples" }).click();
  await page.getByRole("menuitem", { name: "The counter" }).click();
  await expect(app.verdict).toContainText("Negative cut-off 6");
  await page
    .getByRole("slider", { name: "n", exact: true })
    .evaluate((slider: HTMLInputElement) => {
      for (const value of ["3", "12", "9", "5"]) {
        slider.value = value;
        slider.dispatchEvent(new Event("input"));
      }
    });
  await expect(app.verdict).toContainText("Negative cut-off 37");
  await expect(app.editor).toContainText("param n = 5 in");
  await expect(page).toHaveURL(/#example=counter&n=5$/);
  await page.getByRole("button", { name: "Undo" }).click();
  await expect(app.verdict).toContainText("Negative cut-off 6");
});

test("the strip names each size's fate, and the sentence has its aside", async ({ app, page }) => {
  await app.open("example=counter&n=2");
  await expect(app.verdict).toContainText("probability. Success is almost sure with fewer.");
  await expect(page.getByRole("button", { name: /^5 processes: almost surely/ })).toBeVisible();
  await expect(page.getByRole("button", { name: /^6 processes: sometimes/ })).toBeVisible();
  await app.setText(`${stuck}objective repeat`);
  await expect(
    strip(page)
      .getByRole("button", { name: /can be occupied/ })
      .first(),
  ).toBeVisible();
});

test("a size is selected by pointer, arrows or number, and a bad number is refused", async ({
  app,
  page,
}) => {
  const selected = strip(page).getByRole("button", { pressed: true });
  await app.open("example=filter&n=5");
  await expect(selected).toHaveText("5");
  await page.getByRole("button", { name: "3 processes: never" }).click();
  await page.keyboard.press("ArrowRight");
  await expect(selected).toHaveText("4");
  await expect(selected).toBeFocused();
  await app.selectSize(500);
  await expect(selected).toHaveAccessibleName("500 processes: almost surely");
  await app.selectSize(0);
  await expect(app.alert).toContainText("Give a whole number from 1");
  await expect(selected).toHaveText("500");
});

test("a verdict leaves the status with the first keystroke, and a new one follows", async ({
  app,
  page,
}) => {
  await app.openText(pair);
  await expect(app.verdict).toContainText("Positive cut-off 2");
  await app.editor.focus();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.type("idle -> done : R(0)");
  await expect(app.verdict).toContainText("Positive cut-off 1");

  // The key is pressed and the status read within one task, before any worker can answer.
  const status = await app.editor.evaluate(async (editor) => {
    editor.dispatchEvent(new KeyboardEvent("keydown", { key: "Backspace", cancelable: true }));
    for (let turn = 0; turn < 10; turn++) await Promise.resolve();
    return document.querySelector("[aria-label=Verdict]")?.textContent;
  });
  expect(status).toBe("");
});

test("bad text is kept and gets its line, while the last drawing stays as stale", async ({
  app,
  page,
}) => {
  await app.openText(pair);
  await expect(app.diagram).toContainText("half");
  const broken = pair.replace("R(1)", "R(1");
  await app.setText(broken);
  await expect(app.verdict).toContainText("Line 8");
  await expect(app.verdict).not.toContainText("cut-off");
  await expect(app.diagram).toContainText("half");
  await expect(page.getByRole("region", { name: "Drawing" })).toContainText(/stale/i);
  expect(await app.text()).toBe(broken);

  await app.setText(`${pair}for i in 0..999999999999 { a[i] -> done : R(0) }`);
  await expect(app.verdict).toContainText(/Line 9.*limit/);
  await app.setText(pair);
  await expect(app.verdict).toContainText("Positive cut-off 2");
});

test("reopening a protocol that is too hard leaves the page responsive, with Stop", async ({
  app,
  page,
}) => {
  await app.open(tooHard);
  await expect(app.stop).toBeVisible();
  await app.editor.focus();
  await page.keyboard.type("// mine\n");
  await page.reload();
  await expect(app.editor).toContainText("// mine");
  await app.stop.click();
  await expect(app.verdict).toContainText("Stopped");
  await expect(app.verdict).not.toContainText(/(Positive|Negative) cut-off/);

  await page
    .getByRole("region", { name: "Answer" })
    .getByRole("button", { name: "Run again" })
    .click();
  await expect(app.stop).toBeVisible();
  await page.emulateMedia({ reducedMotion: "reduce" });
  await expect.poll(() => page.evaluate(() => document.getAnimations().length)).toBe(0);
  await app.setText(pair);
  await expect(app.verdict).toContainText("Positive cut-off 2");
  await expect(app.stop).toBeHidden();
});

const faults = [
  ["traps", 'new WebAssembly.RuntimeError("unreachable")', "crashed"],
  ["runs out of memory", 'new RangeError("Out of memory")', "ran out of memory"],
];
for (const [what, error, words = ""] of faults) {
  test(`when a worker ${what} the page says so, and the next edit works`, async ({
    app,
    context,
  }) => {
    // Every analysis begins by writing its source as JSON, so the fault is planted there.
    await context.route(/assets\/worker-/, async (route) => {
      const fault = `{ const stringify = JSON.stringify;
        JSON.stringify = (value) => { if (value?.text?.includes("doom")) throw ${error}; return stringify(value); }; }`;
      const response = await route.fetch();
      await route.fulfill({ response, body: fault + (await response.text()) });
    });
    await app.openText(`// doom\n${pair}`);
    await expect(app.verdict).toContainText(words);
    await expect(app.editor).toContainText("// doom");
    await app.setText(pair);
    await expect(app.verdict).toContainText("Positive cut-off 2");
  });
}

test("when the engine cannot be fetched the page says so, and recovers", async ({
  app,
  context,
}) => {
  await context.route(/\.wasm$/, (route) => route.abort());
  await app.openText(pair);
  await expect(app.alert).toContainText("the engine could not be loaded");
  await context.unroute(/\.wasm$/);
  await app.setText(stuck);
  await expect(app.verdict).toContainText("Negative cut-off 1");
});

test("a period is a verdict for every size", async ({ app, page }) => {
  await app.open("example=parity&size=1001");
  await expect(app.verdict).toContainText("No cut-off. For exactly the odd sizes");
  const selected = strip(page).getByRole("button", { pressed: true });
  await expect(selected).toHaveAccessibleName("1,001 processes: almost surely");
  await expect(strip(page)).toContainText("repeats every 2");
  await expect(page.getByRole("button", { name: "Check up to" })).toBeHidden();
});

test("a protocol that is not decided is checked further on request", async ({ app, page }) => {
  await app.open(`text=${encodeURIComponent(undecided)}&size=21`);
  const selected = strip(page).getByRole("button", { pressed: true });
  await expect(selected).toHaveAccessibleName("21 processes: not checked");
  await page.getByRole("button", { name: "Check up to 32" }).click();
  await expect(app.verdict).toContainText("Nothing is claimed beyond 32.");
  await expect(selected).not.toHaveAccessibleName(/not checked/);
});

test("the ticket lock is safe up to 3, and its run lights the registers", async ({ app, page }) => {
  await app.open("example=running");
  await expect(page.getByRole("list", { name: "Key to the sizes" })).toContainText("never");
  await app.setText(`param k = 3
start idle; register next = 0, serving = 0; target inside[0..k-1] >= 2; objective avoid
for t in 0..k-1 {
  idle -> wait[t] : R(next: t) W(next: (t+1) % k)
  wait[t] -> inside[t] : R(serving: t)
  inside[t] -> idle : W(serving: (t+1) % k)
}`);
  await expect(app.verdict).toContainText("Safe for up to 3 processes, and unsafe from 4 on");
  await expect(page.getByRole("list", { name: "Key to the sizes" })).toHaveText("unsafesafe");
  await expect(app.diagram).toContainText("Avoid inside0, inside1, inside2 ≥ 2");
  await expect(app.diagram.getByRole("option", { name: "counted by the target" })).toHaveCount(3);

  await expect(app.panel).toContainText("With 4 processes");
  await app.panel.getByRole("button", { name: "Step", exact: true }).click();
  await expect(app.diagram.locator("[data-touched]")).toHaveText(["next 1"]);
  await app.panel.getByRole("button", { name: "To the end" }).click();
  await expect(app.diagram.locator("[data-touched=read]")).toHaveText(["serving 0"]);
  await expect(app.diagram.locator("[data-met]")).toBeVisible();

  await app.open("example=peterson&swapped=1&position=1");
  await expect(app.diagram.locator(".diagram-tokens .diagram-leader")).toHaveCount(2);
  await app.showTab("Sweep");
  await expect(app.diagram.locator(".diagram-resting .diagram-leader")).toHaveCount(2);
});
