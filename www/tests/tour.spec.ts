import type { Locator, Page } from "@playwright/test";
import { expect, test } from "./support/fixtures";

async function startTour(page: Page): Promise<Locator> {
  await page.getByRole("button", { name: "Examples" }).click();
  await page.getByRole("menuitem", { name: "Take the tour" }).click();
  return page.getByRole("complementary", { name: "Tour" });
}

test("the tour drives the page, and the page bears out what it says", async ({ app, page }) => {
  await app.open("example=gap");
  const tour = await startTour(page);
  const size = page.getByRole("spinbutton", { name: "Selected size" });
  const press = (name: string): Promise<void> =>
    tour.getByRole("button", { name, exact: true }).click();
  const goOn = async (title: string): Promise<void> => {
    await press("Continue");
    await expect(tour.getByRole("heading", { name: title })).toBeFocused();
  };
  const playRun = async (): Promise<void> => {
    const done = tour.getByRole("img", { name: "Done" });
    await expect(done).toBeHidden();
    await expect(app.panel.locator("[aria-busy=false]")).toBeVisible();
    await app.panel.getByRole("button", { name: "To the end" }).click();
    await expect(done).toBeVisible();
  };
  const expectTokens = (location: string, count: number): Promise<void> =>
    expect(page.locator(`[data-tokens="${location}"]`)).toHaveAttribute("data-count", `${count}`);

  await expect(app.verdict).toContainText("Negative cut-off 1.");
  await expectTokens("q0", 2);
  await goOn("Two can reach the target");
  await playRun();
  await goOn("Possible is not almost sure");
  await press("Yes");
  await expect(tour).toContainText("The answer is “No”.");
  await expectTokens("q0", 6);
  await app.expectAccessible();
  await goOn("The cut-off");

  await goOn("Each stage costs a process");
  await expect(app.verdict).toContainText("Positive cut-off 4.");
  await press("Stage 3");
  await expect(tour).toContainText("Right.");
  await expect(size).toHaveValue("3");
  await goOn("Four get one through");
  await expectTokens("s0", 4);
  await playRun();
  await goOn("Nobody is ever lost");
  await page.getByRole("slider", { name: "n", exact: true }).fill("7");
  await expect(tour).toContainText("The cut-off follows.");

  await goOn("A protocol that is hard to lose");
  await expect(app.verdict).toContainText("Negative cut-off 6.");
  await expect(page.locator("[data-lit]")).toHaveAttribute("data-lit", /tok/);
  await goOn("The other rows are bits");
  await goOn("The filter stops cheating");
  await expectTokens("init", 6);
  await playRun();
  await goOn("Small sizes can mislead");
  await press("37");
  await expect(app.verdict).toContainText("Negative cut-off 37.");

  await goOn("Atomic steps change everything");
  await expectTokens("q0", 4);
  await playRun();
  await expectTokens("q2", 4);
  await goOn("No cut-off at all");
  await press("Open the gallery");
  await expect(page.getByRole("dialog", { name: "Gallery" })).toBeVisible();
  await expect(tour).toBeHidden();
});

test("on a phone the tour can be left and resumed, and it loses no work", async ({ app, page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await app.open("example=gap");
  await expect(app.verdict).toContainText("Positive cut-off 4.");
  await app.setText("start mine\nregister 0\ntarget mine");
  const tour = await startTour(page);
  await expect(app.verdict).toContainText("Negative cut-off 1.");
  await page.goBack();
  await expect(app.editor).toContainText("start mine");

  await tour.getByRole("button", { name: "Counter" }).click();
  await expect(app.verdict).toContainText("Negative cut-off 6.");
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  await page.keyboard.press("Escape");
  await expect(tour).toBeHidden();
  await expect(page.locator("[data-spotlight]")).toHaveCount(0);

  await startTour(page);
  await expect(tour.getByRole("heading")).toHaveText("A protocol that is hard to lose");
});
