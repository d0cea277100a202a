import type { Locator, Page } from "@playwright/test";
import { expect, test } from "./support/fixtures";

test.use({ viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true });

/** Each two controls that overlap, and any that sticks out of the screen. */
function collisions(page: Page): Promise<string[]> {
  return page.evaluate(() => {
    const controls = [...document.querySelectorAll("button, input, select, a")]
      .filter((it) => it.checkVisibility() && !it.closest(".steps, .strip, .table"))
      .map((it) => ({ name: it.ariaLabel ?? it.textContent, box: it.getBoundingClientRect() }));
    const meet = (a: DOMRect, b: DOMRect): boolean =>
      Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
      Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
    return controls.flatMap(({ name, box }, index) => [
      ...(box.right > document.documentElement.clientWidth ? [`${name} sticks out`] : []),
      ...controls
        .slice(0, index)
        .filter((other) => meet(box, other.box))
        .map((other) => `${name} covers ${other.name}`),
    ]);
  });
}

test("no control covers another, from 360 to 412 px", async ({ app, page }) => {
  const check = async (what: string): Promise<void> => {
    for (const width of [412, 360]) {
      await page.setViewportSize({ width, height: 740 });
      await expect.poll(() => collisions(page), `${what} at ${width}`).toEqual([]);
    }
  };
  await app.open("example=readers&hasty=1");
  await expect(page.locator(".player-now")).toContainText("Start");
  await check("at rest");
  await app.diagram.getByRole("option", { name: "Location counted" }).tap();
  await expect(page.locator(".diagram-form")).toBeVisible();
  await check("a location's form");
  await app.diagram.getByRole("listbox").press("ArrowDown");
  await check("the next form");

  await app.open("example=running&tab=graph");
  await page.locator(".drawn-node").first().dispatchEvent("click");
  await expect(page.getByRole("region", { name: "Selected node" })).toBeVisible();
  await check("the graph");

  await app.open("example=counter&n=3&present");
  await expect(page.locator(".lectern")).toContainText("Start");
  await check("presenting");
  for (const part of [app.verdict, app.diagram, page.locator(".player-now")])
    await expect(part).toBeInViewport({ ratio: 1 });
});

test("the first screen leads into the tour", async ({ app, page }) => {
  await app.open();
  const way = page.getByRole("button", { name: "Show me" });
  await expect(way).toBeInViewport();
  await way.tap();
  await expect(page.getByRole("complementary", { name: "Tour" })).toBeInViewport();
});

test("the tour's sheet leaves in view what each stop is about", async ({ app, page }) => {
  await page.setViewportSize({ width: 360, height: 640 });
  const tour = page.getByRole("complementary", { name: "Tour" });
  const expectUncovered = async (part: Locator): Promise<void> => {
    await expect(part).toBeInViewport({ ratio: 0.98 });
    const overlap = async (): Promise<number> => {
      const [box, sheet] = [await part.boundingBox(), await tour.boundingBox()];
      return (box?.y ?? 0) + (box?.height ?? 0) - (sheet?.y ?? 0);
    };
    await expect.poll(overlap).toBeLessThan(1);
  };
  const goOn = (): Promise<void> => tour.getByRole("button", { name: "Continue" }).tap();
  await app.open();
  await page.getByRole("button", { name: "Show me" }).tap();
  await expectUncovered(app.diagram);
  await goOn();
  await expect(tour.getByRole("button", { name: "Play" })).toBeInViewport({ ratio: 1 });
  await expectUncovered(app.diagram);
  await goOn();
  await expect(tour.getByRole("button", { name: "No", exact: true })).toBeInViewport({ ratio: 1 });
  await goOn();
  await expectUncovered(app.verdict);
  await goOn();
  await expectUncovered(page.getByRole("button", { name: "Add a copycat" }));
});

test("with the largest type the page is as wide as the screen", async ({ app, page }) => {
  await page.addInitScript(() => localStorage.setItem("cutoff.v1.preference.zoom", "1.75"));
  for (const [view, part] of [
    ["readers&hasty=1", ".steps"],
    ["filter&tab=graph", ".drawn-node"],
    ["filter&tab=sweep", ".sweep-value"],
    ["filter&present", ".transport"],
  ] as const) {
    await app.open(`example=${view}`);
    await expect(page.locator(part).first()).toBeVisible();
    expect(await page.locator("html").evaluate((it) => it.scrollWidth), view).toBe(360);
    await expect.poll(() => collisions(page), view).toEqual([]);
  }
});
