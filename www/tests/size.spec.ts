import type { Locator } from "@playwright/test";
import { type App, expect, test } from "./support/fixtures";

async function openSize(app: App, example: string, size: number): Promise<void> {
  await app.open(`example=${example}&tab=size&size=${size}`);
}

function figure(app: App, name: string): Locator {
  const term = app.page.getByText(name, { exact: true });
  return app.panel.locator("dl > div").filter({ has: term }).locator("dd");
}

test("a size has its four numbers, and their fractions on request", async ({ app }) => {
  await openSize(app, "parity", 4);
  await expect(figure(app, "Probability")).toHaveText("0.888889");
  await expect(figure(app, "Expected steps")).toHaveText("infinite");
  await expect(figure(app, "Configurations")).toHaveText("9");

  await app.panel.getByLabel("Exact fractions").check();
  await expect(figure(app, "Probability of failing")).toHaveText("0.111111 = 1/9");
  await app.selectSize(3);
  await expect(figure(app, "Expected steps")).toHaveText("4.33333 = 13/3");
  await expect(app.panel).toContainText("With 3 processes, the target is reached almost surely.");
  await app.expectAccessible();
});

test("a chance of failing that no float holds is not shown as 0", async ({ app }) => {
  await openSize(app, "parity", 2000);
  await expect(figure(app, "Probability of failing")).toHaveText(/^7\.56389 × 10.*−478$/);
  await expect(figure(app, "Probability")).toHaveText(/^1 − 7\.56 × 10.*−478$/);
});

test("the plots and the table follow the sizes, and a click selects one", async ({ app }) => {
  await openSize(app, "filter&n=3", 4);
  await expect(app.panel.getByRole("img", { name: "Expected steps against N" })).toBeVisible();
  const plot = app.panel.getByRole("img", { name: "Probability against N" });
  await expect(plot.locator(".chart-line")).toHaveAttribute("d", /^M[^L]+(L[^L]+){9}$/);
  await plot.click({ position: { x: 1, y: 60 } });
  await expect(app.panel).toContainText("With 1 process, the target is never reached.");

  await app.panel.getByText("Table", { exact: true }).click();
  const rows = app.panel.getByRole("table", { name: "Numbers by size" }).locator("tbody tr");
  await expect(rows).toHaveCount(10);
  await expect(rows.nth(2).getByRole("cell").nth(3)).toHaveText("893.773");
});

test("a small chain is drawn with its chances and its lost configurations", async ({ app }) => {
  await openSize(app, "parity", 2);
  await app.panel.getByText("Markov chain", { exact: true }).click();
  const chain = app.panel.getByRole("figure", { name: "Markov chain" });
  await expect(chain.getByRole("button", { name: /register/ })).toHaveCount(5);
  await expect(chain.getByRole("button", { name: /, lost$/ })).toHaveCount(2);
  await expect(chain.getByText("1/2")).toHaveCount(6);
  await chain.getByRole("button", { name: "q0 q1, register 1" }).click();
  await expect(app.panel).toContainText(
    "From here, the probability of reaching the target is 0.3333333333.",
  );
  await app.expectAccessible();

  await app.selectSize(100);
  await expect(app.panel).toContainText("This chain is too large to draw.");
});

test("a size that would grind is estimated first", async ({ app }) => {
  await openSize(app, "counter&n=3", 11);
  await expect(app.panel).toContainText(/too large to solve at once.*this one has roughly/);
  await app.panel.getByRole("button", { name: "Solve it anyway" }).click();
  await expect(app.stop).toBeVisible();
});

test("a size past the budget offers simulation", async ({ app }) => {
  await openSize(app, "running", 1_000_000);
  await expect(app.panel).toContainText("at least 1.0e12 configurations");
  await app.panel.getByRole("button", { name: "Simulate this size" }).click();
  await expect(app.panel.getByRole("button", { name: "Play" })).toBeVisible();
});
