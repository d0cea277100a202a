import type { Locator } from "@playwright/test";
import { type App, expect, test } from "./support/fixtures";
import { pair } from "./support/protocols";

const runOf = (app: App): Locator => app.page.getByRole("region", { name: "Run", exact: true });
const scrubber = (app: App): Locator =>
  app.panel.getByRole("slider", { name: "Position in the run" });
const press = (app: App, name: string): Promise<void> =>
  app.panel.getByRole("button", { name, exact: true }).click();
const steps = (app: App): Locator => app.panel.getByRole("region", { name: "Steps" });

async function expectTokens(app: App, counts: Record<string, number>): Promise<void> {
  const drawn = (): Promise<unknown> =>
    app.diagram.locator("[data-tokens]").evaluateAll((groups) => {
      const entries = groups.map(({ dataset }) => [dataset.tokens, Number(dataset.count)]);
      return Object.fromEntries(entries);
    });
  await expect.poll(drawn).toEqual(counts);
}

test("a failing size opens on a run that ends lost, with the reason", async ({ app }) => {
  await app.open("example=running");
  const run = runOf(app);
  await expect(run).toContainText("With 2 processes, this run of 2 steps ends lost");
  await expect(run).toContainText("can hold only 1 or 2");
  await expect(run).toContainText("can be only in q0, q1 or q2");
  await expect(run).toContainText("never there while a process is in q2");
  await expectTokens(app, { q0: 2 });

  await press(app, "Step");
  await expectTokens(app, { q0: 1, q1: 1 });
  await press(app, "Step");
  await expect(run).toContainText(/Step 2 of 2.*Lost register 1/);
  await expect(steps(app).locator("[aria-current]")).toContainText("q1 → q1 W(1)");
  await press(app, "Back");
  await expect(run).toContainText(/Step 1 of 2.*register 0/);

  await app.showTab("Sweep");
  await expectTokens(app, {});
});

test("the filter plays to its target with its invariant in view", async ({ app }) => {
  await app.open("example=filter&n=3");
  const stage = (name: string): Locator => app.panel.getByRole("meter", { name, exact: true });
  await expect(stage("s1 to s3")).toHaveAttribute("aria-valuetext", "0 ≤ 3");
  await expect(stage("s2 and s3")).toHaveAttribute("aria-valuetext", "0 ≤ 2");

  await app.panel.getByRole("combobox", { name: "Speed" }).selectOption("20");
  await press(app, "Play");
  await expect(runOf(app)).toContainText(/Step 8 of 8.*Target/);
  await expectTokens(app, { s0: 2, s3: 1 });
  await expect(stage("s3")).toHaveAttribute("aria-valuetext", "1 ≤ 1");
  await expect(app.panel.getByRole("button", { name: "Play" })).toBeVisible();

  await press(app, "Compare with 2 processes");
  await expect(runOf(app)).toContainText("With 2 processes, the start is already lost");
  await expect(stage("s3")).toHaveAttribute("aria-valuetext", "0 ≤ 0");
});

test("the filter says why n are enough, and why one fewer are not", async ({ app, page }) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  await app.open("example=filter&n=4");
  await press(app, "s0 to s1, R(0)");
  await press(app, "s1 to s0, W(1)");
  await expect(runOf(app)).toContainText("s4 can still be reached, 14 steps after yours");
  await expectTokens(app, { s0: 4 });
  await expect(steps(app).locator("[aria-current]")).toBeInViewport({ ratio: 1 });
  await expect(scrubber(app)).toBeInViewport({ ratio: 1 });

  await page.goto(await app.share());
  await page.reload();
  await expect(runOf(app)).toContainText(/14 steps after yours.*Step 2 of 16/);
  await press(app, "Undo my step");
  await expect(runOf(app)).toContainText("Step 1 of 13");

  await expect(runOf(app)).toContainText("With 3, s3 → s4 R(3) never fires.");
  await press(app, "Compare with 3 processes");
  await expect(app.diagram.locator("[data-shut]")).toHaveAttribute("data-shut", "s3 s4");
  await expect(runOf(app)).toContainText("there are never two in s3");
  await expect(runOf(app)).toContainText("While the register holds 3, s3 is empty.");
  await app.expectAccessible();
  await app.selectSize(4);
  await expect(app.diagram.locator("[data-shut]")).toHaveCount(0);
});

test("a lock says what always holds, and an election can be steered", async ({ app }) => {
  await app.open("example=lock");
  const facts = app.panel.getByRole("list", { name: "What always holds" }).getByRole("listitem");
  await expect(facts).toHaveText([
    "inside holds at most 1.",
    "While lock is free, inside is empty.",
  ]);
  await press(app, "idle to inside, R(lock: free) W(lock: held)");
  await expectTokens(app, { idle: 2, inside: 1 });
  await expect(facts).toHaveCount(2);

  await app.open("example=cas-election&cas=0&size=2&run=target");
  await expect(runOf(app)).toContainText("this run of 3 steps settles");
  await press(app, "hopeful to looked, R(seat: empty)");
  await expect(runOf(app)).toContainText("it can still settle, 2 steps after yours");
  await expectTokens(app, { hopeful: 1, looked: 1 });
  await press(app, "hopeful to looked, R(seat: empty)");
  await expect(runOf(app)).toContainText("it is lost after your step: it can never settle");
});

test("a false bound is shown to be exceeded, and can be checked for all runs", async ({ app }) => {
  await app.openText(`${pair}watch half <= size - 1`);
  await steps(app).getByRole("button", { name: "×2" }).click();
  await expect(app.panel.getByRole("meter")).toHaveAttribute("aria-valuetext", "2 > 1");
  await expect(runOf(app)).toContainText("A bound is exceeded");

  await press(app, "Check them for all runs");
  await expect(runOf(app)).toContainText("a run of 2 processes exceeds a bound after 2 steps");
  await press(app, "Open as an avoid target");
  await expect(runOf(app)).toContainText("this run of 2 steps meets the target: it is unsafe");
});

test("the keyboard steps, plays, and moves among the lines", async ({ app, page }) => {
  await app.open("example=filter&n=3");
  await scrubber(app).press("ArrowRight");
  await expectTokens(app, { s0: 2, s1: 1 });
  await scrubber(app).press("End");
  await expect(scrubber(app)).toHaveAttribute("aria-valuetext", "Step 8 of 8");
  await scrubber(app).press("Home");
  await steps(app).press("ArrowDown");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await expect(scrubber(app)).toHaveValue("4");
  await scrubber(app).press("Space");
  await expect(scrubber(app)).toHaveValue("8");
});

test("a copycat is marked, and the new end is judged anew", async ({ app, page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await app.open("example=running");
  await press(app, "Add a copycat");
  await expect(runOf(app)).toContainText(
    "2 processes and a copycat, this run of 2 steps still ends lost",
  );
  await expect(app.panel.getByRole("button", { name: "Add a copycat" })).toBeFocused();
  await press(app, "Remove the last copycat");
  await expect(runOf(app)).toContainText("With 2 processes, this run");

  await app.panel.getByRole("combobox", { name: "that ends in" }).selectOption("q1");
  await press(app, "Add a copycat");
  await expect(runOf(app)).toContainText("this run of 4 steps is not lost");
  await expect(runOf(app)).toContainText("But 3 processes can still fail, by another run.");
  await expect(steps(app).getByRole("button", { name: "copycat" })).toHaveCount(2);
  await expect(app.panel.getByRole("button", { name: "Play" })).toBeVisible();
  await expect(scrubber(app)).toHaveValue("0");

  await page.emulateMedia({ reducedMotion: "no-preference" });
  await press(app, "Add a copycat");
  await expect(scrubber(app)).toHaveValue("6");
  await expectTokens(app, { q0: 1, q1: 3 });
});

test("an atomic protocol has runs, and says why it has no copycats", async ({ app }) => {
  await app.open("example=parity&size=2");
  await expect(steps(app)).toContainText("R(0) W(1)");
  await expect(app.panel.getByRole("button", { name: "Add a copycat" })).toBeDisabled();
  await expect(runOf(app)).toContainText("cannot follow an atomic rule");
});

test("the counter's run is folded into blocks that open, even for a million", async ({ app }) => {
  await app.open("example=counter&n=5");
  await expect(runOf(app)).toContainText(
    /With 37 processes, this run of \d+ steps is lost at step/,
  );
  await expect(runOf(app)).toContainText("can hold only f0 to f5,");
  const lines = steps(app).getByRole("listitem");
  const folded = await lines.count();
  expect(folded).toBeLessThan(30);
  await steps(app).getByRole("button", { name: "Steps of block" }).first().click();
  await expect.poll(() => lines.count()).toBeGreaterThan(folded);

  await press(app, "Step");
  await app.selectSize(1_000_000);
  await expect(runOf(app)).toContainText("With 1,000,000 processes");
  await expect(scrubber(app)).toHaveValue("0");
  await expectTokens(app, { init: 1_000_000 });
  await press(app, "To the end");
  await expect(runOf(app)).toContainText(/Lost register/);
});

test("a size with no such run says so", async ({ app }) => {
  await app.open("example=filter&n=3");
  await expect(scrubber(app)).toBeVisible();
  await app.panel.getByText("To a lost end").click();
  await expect(runOf(app)).toContainText(
    "With 3 processes, there is no run to a lost configuration",
  );
  await expectTokens(app, {});
  await press(app, "Show a way");
  await expect(runOf(app)).toContainText("this run of 8 steps reaches s3");
});

test("a link holds the run, its copycats and the position", async ({ app, page }) => {
  await app.open("example=running&size=2&run=lost&copycat=q1&position=1");
  await expect(runOf(app)).toContainText("Step 1 of 4");
  await press(app, "Step");
  const link = await app.share();
  await app.open("example=filter&n=3");
  await expect(runOf(app)).toContainText("With 3 processes");

  await page.goto(link);
  await expect(runOf(app)).toContainText(/and a copycat.*Step 2 of 4/);
  await expect(app.alert).toHaveCount(0);
  await page.reload();
  await expect(runOf(app)).toContainText(/and a copycat.*Step 2 of 4/);

  await app.showTab("Sweep");
  await app.selectSize(3);
  await app.showTab("Why");
  await expect(runOf(app)).toContainText("With 3 processes, this run");
  await expect(scrubber(app)).toHaveValue("0");
});

test("a link whose run does not fit opens without it, and names the cause", async ({ app }) => {
  const misfits = [
    ["size=1&run=target", "with 1 process there is no run to the target"],
    ["size=2&position=3", "it is at step 3, and the run has 2 steps"],
    ["size=2&turn=0-7", "there is no such choice after step 0"],
    ["size=2&turn=x", "each of the form 3-1"],
    ["size=2&copycat=qf", "no process ends this run in qf"],
  ];
  for (const [fields, cause = ""] of misfits) {
    await app.open(`example=running&${fields}`);
    await expect(app.alert).toContainText(cause);
    await expect(runOf(app)).toContainText(/ends lost|is already lost/);
  }
});

test("a size out of range is refused, and the run stays", async ({ app }) => {
  await app.open("example=running");
  await expect(scrubber(app)).toBeVisible();
  for (const size of [0, 2 ** 32]) {
    await app.selectSize(size);
    await expect(app.alert).toContainText("from 1 to 4,294,967,295");
  }
  await expect(runOf(app)).toContainText("With 2 processes");
});

test("a spent budget is said, and the next size works", async ({ app, context }) => {
  // Filling the page's own GiB would take minutes, so the module is told that it has a MiB.
  await context.route(/\/worker-[^/]*\.js$/, async (route) => {
    const script = await (await route.fetch()).text();
    const stingy =
      'addEventListener("message", ({ data }) => { if (data.budget) data.budget = 2 ** 20; });';
    await route.fulfill({ contentType: "text/javascript", body: stingy + script });
  });
  await app.open("example=parity&size=100000");
  await expect(runOf(app)).toContainText("The memory limit was reached before a run was found.");
  await expect(scrubber(app)).toBeHidden();
  await app.selectSize(3);
  await expect(runOf(app)).toContainText("With 3 processes, this run");
});

test("the symbolic graph plays a run along the path to a node", async ({ app }) => {
  await app.open("example=running&tab=graph&index=1");
  await app.panel
    .getByRole("figure")
    .getByRole("button", { name: /^Node .*lost/i })
    .first()
    .click();
  await app.panel.getByRole("button", { name: /^Run with/ }).click();
  await expect(app.panel).toContainText(/Step (\d+) of \1.*Lost register/);
  await expect(app.diagram.locator("[data-outcome=lost]")).toHaveCount(1);
});
