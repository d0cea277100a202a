import type { Locator } from "@playwright/test";
import { type App, expect, test } from "./support/fixtures";

const argument = (app: App): Locator =>
  app.page.getByRole("region", { name: "The paper's argument" });
const rows = (app: App, name: string): Locator =>
  argument(app).getByRole("table", { name }).locator("tbody tr");

test("the running example has its lists, its breaking pair and its bounds", async ({ app }) => {
  await app.open("example=running");
  await expect(argument(app)).toContainText("The inclusion test fails, so the cut-off is negative");
  await expect(rows(app, "Minimal configurations θ")).toHaveCount(13);
  await expect(rows(app, "Minimal configurations η")).toHaveCount(11);
  await expect(
    rows(app, "Minimal configurations θ").filter({ hasText: "Breaks the test" }),
  ).toContainText("q0 q1");
  await expect(rows(app, "Bounds on the cut-off")).toHaveText([
    /negative1the tight one/,
    /negative2/,
    /negative3/,
    /negative9/,
  ]);
  await expect(argument(app)).toContainText("3 of them lost, so it says negative");
  await app.expectAccessible();

  await argument(app).getByRole("button", { name: "Show that graph" }).click();
  await expect(app.page.getByRole("spinbutton", { name: "Index" })).toHaveValue("8");
});

test("a filter passes the test", async ({ app }) => {
  await app.open("example=filter&n=3");
  await expect(argument(app)).toContainText("The inclusion test holds, so the cut-off is positive");
  await expect(rows(app, "Bounds on the cut-off").last()).toContainText("positive12the index");
});

test("lists that outgrow the budget claim nothing", async ({ app }) => {
  await app.open("example=filter&n=20");
  await expect(argument(app)).toContainText("the inclusion test has no answer", {
    timeout: 20_000,
  });
  await expect(argument(app).getByRole("button", { name: "Try harder" })).toBeVisible();
  await expect(rows(app, "Bounds on the cut-off")).toHaveCount(0);
});

test("it says where the argument does not apply", async ({ app }) => {
  await app.open("example=parity");
  await expect(argument(app)).toContainText("does not apply to a protocol with an atomic rule");
  await app.open("example=wakeup");
  await expect(argument(app)).toContainText("does not apply to the objective “all”");
});
