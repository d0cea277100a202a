import type { Locator } from "@playwright/test";
import { type App, expect, test } from "./support/fixtures";

function column(app: App, position: number): Locator {
  return app.page.getByRole("table", { name: "Sweep" }).locator(`td:nth-child(${position})`);
}

async function setField(app: App, name: string, value: number): Promise<void> {
  const field = app.page.getByRole("spinbutton", { name });
  await field.fill(String(value));
  await field.press("Enter");
}

/** How far the plotted line rises from each point to the next, in pixels. */
async function rises(app: App): Promise<number[]> {
  const path = (await app.panel.locator(".chart-line").getAttribute("d")) ?? "";
  const ys = [...path.matchAll(/[ML][\d.]+ ([\d.]+)/g)].map(([, y]) => Number(y));
  return ys.slice(1).map((y, position) => (ys[position] ?? 0) - y);
}

test("the filter's cut-off is a straight line, and a point moves the slider", async ({ app }) => {
  await app.open("example=filter");
  await app.showTab("Sweep");
  await setField(app, "Sweep step", 3);
  await expect(column(app, 3)).toHaveText(["1", "4", "7", "10"]);
  const steps = await rises(app);
  expect(steps).toHaveLength(3);
  expect(Math.max(...steps) - Math.min(...steps)).toBeLessThan(0.3);

  await app.page.getByRole("button", { name: "Set n to 7" }).click();
  await expect(app.verdict).toContainText("Positive cut-off 7");
  await expect(column(app, 1)).toHaveText(["1", "4", "7", "10"]);
  await app.expectAccessible();
});

test("the counter's cut-off is a curve that a log scale straightens, in a link too", async ({
  app,
}) => {
  await app.open("example=counter");
  await app.showTab("Sweep");
  await setField(app, "Sweep to", 6);
  await expect(column(app, 3)).toHaveText(["3", "6", "11", "20", "37", "70"]);
  const bend = async (): Promise<number> => {
    const steps = await rises(app);
    return Math.max(...steps) / Math.min(...steps);
  };
  expect(await bend()).toBeGreaterThan(10);
  await app.page.getByRole("checkbox", { name: "Log scale" }).check();
  await expect.poll(bend).toBeLessThan(1.3);

  const link = await app.share();
  await app.open("example=filter");
  await expect(column(app, 3)).toHaveCount(10);
  await app.page.goto(link);
  await expect(column(app, 3)).toHaveText(["3", "6", "11", "20", "37", "70"]);
  await expect(app.page.getByRole("checkbox", { name: "Log scale" })).toBeChecked();
});

test("points show while later ones are computed, and stay after Stop", async ({ app }) => {
  await app.open("example=counter");
  await app.showTab("Sweep");
  await setField(app, "Sweep to", 40);
  await expect(app.panel.getByText("Partial", { exact: true })).toBeVisible();
  await expect(column(app, 3).nth(4)).toHaveText("37");
  await app.stop.click();
  await expect(app.panel).toContainText("this result is partial");
  await expect(column(app, 3).nth(4)).toHaveText("37");
});

test("a value with an error is explained, and the others are plotted", async ({ app }) => {
  await app.openText(`param n = 1 in 1..3
    start a; register 0; target b
    a -> b : W(1 / (n - 2))`);
  await app.showTab("Sweep");
  await expect(column(app, 2)).toHaveText(["positive", "error", "positive"]);
  await expect(app.panel).toContainText("No cut-off is known at n = 2: on line 3");

  await app.setText("start");
  await expect(app.panel.getByText("Stale", { exact: true })).toBeVisible();
});

test("a protocol without parameters is offered one that has them", async ({ app }) => {
  await app.open("example=running");
  await app.showTab("Sweep");
  await app.page.getByRole("button", { name: "Sweep the filter" }).click();
  await expect(column(app, 3)).toHaveCount(10);
});

test("the three families are swept together, on a log scale", async ({ app }) => {
  await app.open("example=refill&n=5&tab=sweep&sweep=n&sweep.range=1,2,1");
  await expect(app.verdict).toContainText("Positive cut-off 40.");
  await app.page.getByRole("checkbox", { name: "Three families" }).check();
  const rows = app.page.getByRole("table", { name: "Families" }).locator("tbody tr");
  await expect(rows.nth(4).getByRole("cell")).toHaveText(["5", "5", "37", "40"]);
  await expect(app.page.getByRole("checkbox", { name: "Log scale" })).toBeChecked();
  await expect(app.panel.locator(".chart-line")).toHaveCount(3);
});

test("a period is named in place of a cut-off", async ({ app }) => {
  await app.openText(`param n = 2 in 2..3
    start alone; register 0; target alone == 0 and R(0)
    for i in 0..n-1 { alone -> gone : R(i) W((i + 1) % n) }`);
  await app.showTab("Sweep");
  await expect(column(app, 2)).toHaveText(["period 2", "period 3"]);
});

test("picking a point of the three families opens its protocol", async ({ app, page }) => {
  await app.open("example=running&tab=sweep&sweep.show=families&sweep.scale=log");
  await page.getByTitle("Open the counter with n = 3").click();
  await expect(app.verdict).toContainText("Negative cut-off 11.");

  // The refill's first point is the highest at the left edge.
  await expect(page.getByTitle("Open the refill with n = 1")).toBeVisible();
  await app.panel
    .getByRole("img", { name: /three families/ })
    .click({ position: { x: 30, y: 60 } });
  await expect(app.verdict).toContainText("Positive cut-off 6.");
});
