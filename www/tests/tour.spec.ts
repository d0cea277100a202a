// The tour drives the real page, so these tests also hold its words to what the page computes.

import type { Locator, Page } from "@playwright/test";
import { type App, expect, test } from "./support/fixtures";

class Tour {
  readonly card: Locator;

  constructor(readonly page: Page) {
    this.card = page.getByRole("complementary", { name: "Tour" });
  }

  static async at(chapter: string, app: App): Promise<Tour> {
    await app.open("example=wakeup");
    await expect(app.verdict).toContainText("cut-off");
    const tour = new Tour(app.page);
    await app.page.getByRole("button", { name: "Tour", exact: true }).click();
    await tour.press(chapter);
    return tour;
  }

  async press(name: string): Promise<void> {
    await this.card.getByRole("button", { name, exact: true }).click();
  }

  async goOn(title: string): Promise<void> {
    await this.press("Continue");
    await expect(this.card.getByRole("heading", { name: title })).toBeFocused();
  }

  /** Does the step's exercise, which is one press of a button of the Why tab. */
  async exercise(button: string): Promise<void> {
    const [done, panel] = [
      this.card.getByRole("img", { name: "Done" }),
      this.page.getByRole("tabpanel"),
    ];
    await expect(done).toBeHidden();
    await expect(panel.locator("[aria-busy=false]")).toBeVisible();
    await panel.getByRole("button", { name: button }).click();
    await expect(done).toBeVisible();
  }

  async expectTokens(location: string, count: number): Promise<void> {
    const tokens = this.page.locator(`[data-tokens="${location}"]`);
    await expect(tokens).toHaveAttribute("data-count", String(count));
  }
}

test("the tour shows a run, a lost run and a copycat of the running example", async ({ app }) => {
  const tour = await Tour.at("Basics", app);
  await expect(app.verdict).toContainText("Negative cut-off 1.");
  await tour.expectTokens("q0", 2);
  await tour.goOn("Two can reach the target");
  await tour.exercise("To the end");
  await tour.goOn("Possible is not almost sure");
  await tour.press("Yes");
  await expect(tour.card).toContainText("The answer is “No”.");
  await tour.expectTokens("q0", 6);
  await app.expectAccessible();
  await tour.goOn("The cut-off");
  await tour.goOn("Why there is a cut-off");
  await tour.expectTokens("q0", 2);
  await tour.exercise("Add a copycat");
  await tour.goOn("All sizes in one graph");
  const nodes = app.panel.getByRole("button", { name: /^Node / });
  const lost = app.panel.getByRole("button", { name: /^Node .*lost/i });
  await expect(nodes.first()).toBeVisible();
  await expect(lost).toHaveCount(0);
  await app.panel.getByRole("spinbutton", { name: "Index" }).press("ArrowUp");
  await expect(lost.first()).toBeVisible();
  await expect(tour.card).toContainText("Now there are lost nodes");
});

test("the tour shows that the filter's cut-off follows n", async ({ app, page }) => {
  const tour = await Tour.at("Filter", app);
  await tour.expectTokens("s0", 4);
  await tour.press("Stage 3");
  await expect(tour.card).toContainText("Right.");
  await tour.expectTokens("s0", 3);
  await tour.goOn("Four get one through");
  await tour.expectTokens("s0", 4);
  await tour.exercise("To the end");
  await tour.goOn("Nobody is ever lost");
  for (const left of [4, 3, 2]) {
    await tour.expectTokens("s0", left);
    await app.panel.getByRole("button", { name: "s0 to s1, R(0)" }).click();
  }
  await expect(tour.card).toContainText("It cannot be done");
  await tour.goOn("Sure, but slow");
  await expect(app.panel).toContainText("73,621 steps on average");
  await expect(app.panel.getByRole("slider")).not.toHaveAttribute("max", "10000");
  await app.panel.getByRole("button", { name: "To the end" }).click();
  await expect(tour.card).toContainText("It got there.");
  await tour.goOn("The cut-off is the number of stages");
  await page.getByRole("slider", { name: "n", exact: true }).fill("7");
  await expect(tour.card).toContainText("The cut-off follows.");
  await tour.expectTokens("s0", 7);
  await expect(app.panel.getByText("Lost", { exact: true })).toHaveCount(0);
});

test("the tour shows the counter count, and goes on to the refill, parity, a lock and code", async ({
  app,
  page,
}) => {
  const tour = await Tour.at("Counter", app);
  await expect(app.verdict).toContainText("Negative cut-off 6.");
  await expect(page.locator("[data-lit]")).toHaveAttribute("data-lit", /tok/);
  await tour.goOn("The other rows are bits");
  await tour.goOn("The filter stops cheating");
  await tour.expectTokens("init", 6);
  await tour.exercise("To the end");
  await tour.expectTokens("sink", 4);
  await tour.goOn("Failing can be very rare");
  await expect(app.panel).toContainText(/Probability of failing[\d.]+ × 10/);
  await tour.goOn("Small sizes can mislead");
  await tour.press("37");
  await expect(app.verdict).toContainText("Negative cut-off 37.");

  await tour.goOn("It can take very many to be sure");
  await tour.expectTokens("init", 6);
  await expect(app.panel.getByRole("region", { name: "Steps" })).toContainText(
    /init → tok.*e → goal/,
  );
  await tour.press("40");
  await expect(app.verdict).toContainText("Positive cut-off 40.");
  await tour.goOn("Three ways to grow");
  await expect(app.panel).toContainText("refill (positive)");

  await tour.goOn("Atomic steps change everything");
  await tour.expectTokens("q0", 4);
  await tour.exercise("To the end");
  await tour.goOn("No cut-off at all");
  await expect(app.verdict).toContainText("No cut-off.");
  await tour.goOn("A lock with a race");
  await tour.expectTokens("idle", 2);
  await tour.exercise("To the end");
  await tour.goOn("A lock that is proved");
  const facts = app.panel.getByRole("list", { name: "What always holds" });
  await expect(facts.getByRole("listitem")).toHaveCount(2);
  await tour.goOn("Two schedulers");
  await expect(app.panel).toContainText("These steps repeat for ever");
  await app.panel.getByRole("button", { name: "To the end" }).click();
  await expect(tour.card.getByRole("img", { name: "Done" })).toBeVisible();
  await tour.press("Open the gallery");
  await expect(page.getByRole("dialog", { name: "Gallery" })).toBeVisible();
  await expect(tour.card).toBeHidden();
});

test("on a phone the tour can be left and resumed, and it loses no work", async ({ app, page }) => {
  const tour = new Tour(page);
  const start = async (): Promise<void> => {
    await page.getByRole("button", { name: "Examples" }).click();
    await page.getByRole("menuitem", { name: "Take the tour" }).click();
  };
  await page.setViewportSize({ width: 390, height: 844 });
  await app.open("example=gap");
  await expect(app.verdict).toContainText("Positive cut-off 4.");
  await app.setText("start mine\nregister 0\ntarget mine");
  await start();
  await expect(app.verdict).toContainText("Negative cut-off 1.");
  await page.goBack();
  await expect(app.editor).toContainText("start mine");

  await tour.goOn("Two can reach the target");
  await expect(app.verdict).toContainText("Negative cut-off 1.");
  await expect(app.diagram).toBeInViewport({ ratio: 1 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  await page.keyboard.press("Escape");
  await expect(tour.card).toBeHidden();
  await expect(page.locator("[data-spotlight]")).toHaveCount(0);

  await start();
  await expect(tour.card.getByRole("heading")).toHaveText("Two can reach the target");
});
