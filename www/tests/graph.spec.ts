import type { Locator } from "@playwright/test";
import { type App, expect, test } from "./support/fixtures";

const figure = (app: App): Locator => app.page.getByRole("figure", { name: "Symbolic graph" });
const nodes = (app: App, name = /^Node /): Locator => figure(app).getByRole("button", { name });
const proves = (app: App): Locator =>
  app.page.getByRole("status", { name: "What this index proves" });
const inspector = (app: App): Locator => app.page.getByRole("region", { name: "Selected node" });
const indexField = (app: App): Locator => app.page.getByRole("spinbutton", { name: "Index" });
const least = (app: App): Locator =>
  app.page.getByRole("button", { name: "Least index with a lost node" });

async function setIndex(app: App, index: string): Promise<void> {
  await indexField(app).fill(index);
  await indexField(app).press("Enter");
}

test("index 0 of the running example is the paper's figure, and proves nothing", async ({
  app,
}) => {
  await app.open("example=running&tab=graph");
  await expect(nodes(app)).toHaveCount(13);
  await expect(nodes(app, /\(initial\)/)).toHaveCount(1);
  await expect(nodes(app, /lost/)).toHaveCount(0);
  await expect(nodes(app, /4 target nodes/)).toHaveCount(1);
  // The paper's 25, and two into the target.
  await expect(figure(app).locator(".drawn-edges > .drawn-edge")).toHaveCount(27);
  await expect(figure(app).locator(".drawn-edges title").first()).toHaveText(
    "q0 → q1 : R(0), some abstract",
  );
  await expect(proves(app)).toContainText("proves nothing");
  await expect(proves(app)).toContainText("K·|Q| = 8");
});

test("one click finds a lost node, whose path can be read and run", async ({ app }) => {
  await app.open("example=running&tab=graph");
  await least(app).click();
  await expect(indexField(app)).toHaveValue("1");
  await expect(proves(app)).toContainText("3 lost nodes, which proves a negative cut-off");
  await expect(nodes(app, /\(lost\)/)).toHaveCount(3);

  await nodes(app, /\(lost\)/)
    .first()
    .click();
  const path = inspector(app).getByRole("list", { name: "Path to the node" }).getByRole("listitem");
  await expect(path).toHaveCount(3);
  await expect(path.last()).toContainText("q1 → q1 : W(1) one concrete");
  await expect(app.diagram.locator("[data-lit]")).toHaveAttribute("data-lit", /q0.*q1|q1.*q0/);
  await app.expectAccessible();

  await expect(inspector(app).getByRole("button", { name: "Run with 2 processes" })).toBeVisible();
});

test("the keyboard moves among the nodes, and a selection lapses with its graph", async ({
  app,
  page,
}) => {
  await app.open("example=running&tab=graph");
  await nodes(app, /\(initial\)/).focus();
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("Enter");
  await expect(inspector(app)).toContainText("Shortest path, 1 edge");
  await setIndex(app, "1");
  await expect(nodes(app)).toHaveCount(41);
  await expect(inspector(app)).toBeHidden();
});

test("a positive cut-off is proved only from the decisive index on", async ({ app }) => {
  await app.open("example=filter&n=2&tab=graph&index=5");
  await expect(proves(app)).toContainText("proves nothing");
  await setIndex(app, "6");
  await expect(proves(app)).toContainText("proves a positive cut-off");
  await least(app).click();
  await expect(app.panel).toContainText("No index has a lost node");
  await expect(indexField(app)).toHaveValue("6");
});

test("a large graph is explored from the path to a lost node, or folded", async ({ app, page }) => {
  await app.open("example=counter&n=1&tab=graph&index=1");
  await expect(app.panel).toContainText("22,996 nodes");
  await expect(page.getByRole("radio", { name: "Whole" })).toBeDisabled();
  await expect(nodes(app, /\(lost\)/)).toHaveCount(1);
  const onPath = await nodes(app).count();
  expect(onPath).toBeLessThan(20);

  await nodes(app, /\(initial\)/).press("Enter");
  await inspector(app).getByRole("button", { name: "Show neighbours" }).click();
  await expect.poll(() => nodes(app).count()).toBeGreaterThan(onPath);

  await page.getByRole("radio", { name: "Folded" }).check();
  await expect(app.panel).toContainText(/Left out: [\d,]+ smaller components/);
  await expect(nodes(app, /target nodes$/)).toHaveCount(1);
  await expect(nodes(app, /lost/).first()).toBeAttached();
});

test("an index out of range and an atomic rule each get a message", async ({ app }) => {
  await app.open("example=running&tab=graph");
  await setIndex(app, "-1");
  await expect(app.alert).toHaveText("Give a whole number from 0 to 10,000.");
  await expect(nodes(app)).toHaveCount(13);
  await app.open("example=running&tab=graph&index=99999");
  await expect(app.panel).toContainText("The index 99999 is past the limit of 10000.");
  await expect(figure(app)).toBeHidden();
  await app.open("example=parity&tab=graph");
  await expect(app.panel).toContainText("A protocol with an atomic rule has no symbolic graph");
});

test("a spent budget says how far it got, and the next index works", async ({ app }) => {
  // Unused locations make each node large, so that the memory is soon full.
  const wide =
    "start a\nregister 0\ntarget z\na -> b : W(0)\nb -> c : W(0)\nc -> z : W(0)\nfor i in 1..2000 { place u[i] at i, 0 }";
  await app.open(`text=${encodeURIComponent(wide)}&tab=graph&index=10000`);
  await expect(app.panel).toContainText(/The memory limit was reached after \d+ nodes/, {
    timeout: 30_000,
  });
  await expect(app.panel.getByRole("button", { name: "Try with 1 GiB" })).toBeVisible();
  await setIndex(app, "0");
  await expect(nodes(app)).toHaveCount(7);
});

test("a name that every object has is shown like any other", async ({ app }) => {
  const text = "start __proto__\nregister 0\ntarget z\n__proto__ -> z : W(0)";
  await app.open(`text=${encodeURIComponent(text)}&tab=graph&index=2`);
  await expect(nodes(app, /concrete 2 in __proto__; abstract __proto__/)).toHaveCount(1);
});
