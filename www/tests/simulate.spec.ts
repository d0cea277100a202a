import type { Locator } from "@playwright/test";
import { type App, expect, test } from "./support/fixtures";

const button = (app: App, name: string): Locator =>
  app.panel.getByRole("button", { name, exact: true });
const ending = (app: App): Locator => app.panel.getByRole("status", { name: "End of the run" });
const state = (app: App): Locator => app.panel.getByText(/^Step [\d,]+, register/);
const count = (app: App, name: string): Locator =>
  app.panel.getByRole("row", { name }).getByRole("cell").first();

async function fill(app: App, name: string, value: string): Promise<void> {
  const field = app.panel.getByRole("spinbutton", { name });
  await field.fill(value);
  await field.press("Enter");
}

test("the user schedules a run into a lost configuration, and takes it back", async ({ app }) => {
  await app.open("example=running&tab=simulate&size=2");
  await button(app, "q0 to q1, R(0)").click();
  await expect(state(app)).toHaveText("Step 1, register 0");
  await button(app, "q1 to q1, W(1)").click();
  await expect(ending(app)).toContainText("Lost After 2 steps");
  await app.expectAccessible();

  await button(app, "Back").click();
  await expect(ending(app)).toBeEmpty();
  const steps = ["q0 to q1, R(0)", "q1 to q1, W(1)", "q1 to q2, R(1)", "q1 to q2, R(1)"];
  for (const [taken, step] of [...steps, "q2 to q1, W(2)", "q2 to qf, R(2)"].entries()) {
    await button(app, step).click();
    await expect(state(app)).toContainText(`Step ${taken + 2},`);
  }
  await expect(ending(app)).toContainText("Reached After 7 steps, the run meets the target.");
});

test("a run plays, pauses and moves the tokens on the diagram", async ({ app }) => {
  await app.open("example=filter&n=6&tab=simulate&size=6");
  await expect(state(app)).toHaveText("Step 0, register 0");
  const atStart = app.diagram.locator('[data-tokens="s0"]');
  await expect(atStart).toHaveAttribute("data-count", "6");
  await button(app, "s0 to s1, R(0)").click();
  await expect(atStart).toHaveAttribute("data-count", "5");
  await app.panel.getByRole("combobox", { name: "Speed" }).selectOption("100");
  await button(app, "Play").click();
  await expect(state(app)).toHaveText(/^Step \d\d+,/);
  await button(app, "Pause").click();
  const paused = Number(await app.panel.getByRole("slider").inputValue());
  await button(app, "Step").click();
  await expect(state(app)).toContainText(`Step ${(paused + 1).toLocaleString("en")},`);
  await expect(app.panel.getByRole("img", { name: "Counts over time" })).toBeVisible();

  await app.panel.getByRole("slider").press("End");
  await expect(ending(app)).toContainText("10,000 steps. The target can still be reached.");
  await button(app, "Follow it further").click();
  await expect(ending(app)).toBeEmpty();
  await app.showTab("One size");
  await expect(atStart).toHaveCount(0);
});

test("a slow protocol does not seem to refute its verdict", async ({ app }) => {
  await app.open("example=filter&n=4&tab=simulate");
  await expect(app.panel).toContainText("after 73,621 steps on average");
  await expect(app.panel.getByRole("slider")).not.toHaveAttribute("max", "10000");
  await button(app, "To the end").click();
  await expect(ending(app)).toContainText("Reached");

  await app.open("example=filter&n=8&tab=simulate&simulate=many");
  await expect(button(app, "Make them all")).toBeVisible();
  await expect(app.panel).toContainText("of reaching the target is exactly 1");
  await expect(count(app, "Reached")).toHaveText("0");
});

test("runs end in the words of their objective", async ({ app }) => {
  await app.open("example=cas-election&size=3&tab=simulate");
  await button(app, "To the end").click();
  await expect(ending(app)).toHaveText(/^Settled After \d+ steps, no run leaves the target\.$/);
  await app.open("example=lock&atomic=0&tab=simulate&simulate=many");
  await expect(count(app, "Unsafe")).toHaveText("1,000");
});

test("a seed gives the runs that it gives natively", async ({ app }) => {
  await app.open("example=running&tab=simulate&size=3");
  await app.panel.getByText("Many runs").click();
  await fill(app, "Seed", "7");
  // The core's own tests have these counts too.
  await expect(count(app, "Reached")).toHaveText("505");
  await expect(count(app, "Lost")).toHaveText("495");
  await expect(app.panel).toContainText("With 95% confidence it is between 0.474 and 0.536.");
  await expect(app.panel.getByRole("img", { name: "Hitting times" })).toBeVisible();
  await app.expectAccessible();

  await fill(app, "Step limit", "3");
  await expect(count(app, "Reached")).toHaveText("0");
  await expect(app.panel).toContainText("however the unfinished runs go on");
  await fill(app, "Seed", "-1");
  await expect(app.alert).toHaveText("Give a whole number from 0 to 4,294,967,295.");
});

test("a link holds the seed, the picks and the step", async ({ app }) => {
  await app.open("example=running&tab=simulate&size=2");
  await fill(app, "Seed", "12");
  await button(app, "q0 to q1, R(0)").click();
  await expect(state(app)).toContainText("Step 1,");
  await button(app, "q1 to q1, W(1)").click();
  await expect(ending(app)).toContainText("Lost");
  const link = await app.share();

  await app.page.goto("about:blank");
  await app.page.goto(link);
  await expect(ending(app)).toContainText("Lost After 2 steps");
  await expect(app.panel.getByRole("spinbutton", { name: "Seed" })).toHaveValue("12");

  // With one process this run does not exist.
  await app.page.goto(`${link}&size=1`);
  await expect(app.alert).toContainText("does not fit its protocol: it has 0 steps");
  await expect(state(app)).toContainText("Step 0,");
});
