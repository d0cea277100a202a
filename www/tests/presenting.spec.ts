import type { Page } from "@playwright/test";
import { expect, test } from "./support/fixtures";

test.use({ viewport: { width: 1280, height: 720 }, contextOptions: { reducedMotion: "reduce" } });

const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });

test("Space and the arrows play the run, whatever was clicked last", async ({ app, page }) => {
  const [now, n] = [page.locator(".player-now"), page.getByRole("spinbutton", { name: "of n" })];
  await app.open("example=filter&n=3&present");
  await button(page, "Increase Value of n").click();
  await expect(now).toContainText("s0×4");
  await page.keyboard.press("Space");
  await expect(button(page, "Pause")).toBeVisible();

  for (const control of [n, button(page, "Notes"), button(page, "Zoom in"), app.diagram]) {
    await button(page, "Restart").click();
    await control.click();
    await page.keyboard.press("ArrowDown");
    await expect(now).toContainText("Step 1 of");
    await page.keyboard.press("Space");
    await expect(button(page, "Pause")).toBeVisible();
  }
  await expect(n).toHaveValue("4");
  await expect(button(page, "Notes")).toHaveAttribute("aria-pressed", "true");

  // The keyboard can still work every control.
  await page.getByRole("slider", { name: "n", exact: true }).focus();
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowUp");
  await expect(n).toHaveValue("5");
});

test("the talk goes on when the browser ends the full screen for a menu", async ({ app, page }) => {
  await page.addInitScript(() => {
    navigator.storage.persist = async () => Boolean(document.body.setAttribute("data-asked", ""));
  });
  const endFullScreen = async (): Promise<void> => {
    await expect(button(page, "Full screen")).toBeHidden();
    await page.evaluate(() => document.exitFullscreen());
  };
  await app.open("example=running");
  await button(page, "Present").click();
  await expect(page.locator(".player-now")).toContainText("Start");
  await button(page, "Examples").click();
  await endFullScreen();
  await expect(page.getByRole("menu", { name: "Examples" })).toBeHidden();
  await button(page, "Full screen").click();

  // Firefox would leave the full screen to ask whether drafts may be kept.
  await button(page, "Text").click();
  await app.setText("start mine\nregister 0\ntarget mine");
  await page.waitForFunction(() => Object.keys(localStorage).some((key) => key.includes("draft")));
  await expect(page.locator("[data-asked]")).toHaveCount(0);
  await button(page, "Leave the presentation").click();
  await expect(page.locator("[data-asked]")).toHaveCount(1);
});

test("the current step is never cut off, and the notes close", async ({ app, page }) => {
  const step = page.locator(".lectern .player-crowds");
  const long = `leader resting_quietly; start s; register first_register = 0, second_register = 0
    target working; resting_quietly -> working : R(first_register: 0) R(second_register: 0) W(first_register: 1) W(second_register: 1)`;
  for (const view of [
    "example=cas-election",
    "example=producer",
    `text=${encodeURIComponent(long)}`,
  ]) {
    await app.open(`${view}&present&position=1`);
    await expect(app.diagram.locator(".diagram")).toHaveAttribute("aria-busy", "false");
    await expect(step).toContainText("→");
    expect(await step.evaluate((it) => it.scrollWidth - it.clientWidth), view).toBe(0);
    await expect(step).toBeInViewport({ ratio: 1 });
  }

  await app.open("example=lock&present");
  await expect(button(page, "Notes")).toHaveAttribute("aria-pressed", "true");
  await expect(app.panel).toBeVisible();
  await button(page, "Notes").click();
  await expect(app.panel).toBeHidden();
});

test("the first size that works shows how it saves a run, and a link keeps that", async ({
  app,
  page,
}) => {
  const now = page.locator(".player-now");
  await app.open("example=refill&present");
  await expect(now).toContainText("init×9");
  await page.keyboard.press("End");
  await expect(now).toContainText("e → goal");
  await expect(app.diagram.locator("[data-tokens=sent]")).toBeAttached();

  await page.keyboard.press("Escape");
  const link = await app.share();
  // A link with a position alone is about the shortest way.
  await app.open("example=refill&size=9&position=7");
  await expect(now).toContainText("Step 7 of 7");
  await page.goto(link);
  await expect(now).toContainText(/Step (\d\d) of \1/);
});
