import type { Locator, Page } from "@playwright/test";
import { expect, test } from "./support/fixtures";

test.use({ viewport: { width: 1280, height: 720 }, contextOptions: { reducedMotion: "reduce" } });

const whole = { ratio: 1 };

function overflow(page: Page): Promise<number> {
  return page.locator("html").evaluate((it) => {
    return Math.max(it.scrollWidth - it.clientWidth, it.scrollHeight - it.clientHeight);
  });
}

/** The height on the screen of the smallest type among these SVG texts. */
function leastType(texts: Locator): Promise<number> {
  return texts.evaluateAll((all: SVGTextElement[]) => {
    const size = (it: SVGTextElement): number =>
      Number.parseFloat(getComputedStyle(it).fontSize) * (it.getScreenCTM()?.a ?? 0);
    return all.length > 0 ? Math.min(...all.map(size)) : 0;
  });
}

for (const [zoom, colorScheme] of [
  [1, "light"],
  [1, "dark"],
  [1.5, "light"],
  [1.5, "dark"],
] as const) {
  test(`a room can read it all, at ${100 * zoom}% in ${colorScheme}`, async ({ app, page }) => {
    await page.emulateMedia({ colorScheme });
    await page.addInitScript((value) => {
      localStorage.setItem("cutoff.v1.preference.zoom", String(value));
    }, zoom);

    await app.open("example=running&tab=graph");
    const nodes = page.getByRole("figure", { name: "Symbolic graph" }).locator(".drawn-node");
    await expect(nodes).toHaveCount(14);
    for (const node of await nodes.all()) await expect(node).toBeInViewport(whole);
    expect(await leastType(nodes.locator("text"))).toBeGreaterThan(10);

    for (const [view, chart] of [
      ["running&tab=size", "Probability against N"],
      ["running&tab=simulate", "Counts over time"],
      ["running&tab=simulate&simulate=many", "Hitting times"],
      ["filter&tab=sweep", "Cut-off against n"],
    ] as const) {
      await app.open(`example=${view}`);
      await expect(app.panel.getByRole("img", { name: chart }), view).toBeInViewport({
        ratio: 0.99,
      });
    }

    for (const [view, verdict, end] of [
      ["filter&n=4", "Positive cut-off 4", "s4"],
      ["counter&n=3", "Negative cut-off 11", null],
    ] as const) {
      await app.open(`example=${view}&present`);
      const now = page.locator(".player-now");
      await expect(app.verdict).toContainText(verdict);
      await expect(now).toContainText("Start");
      await expect(app.diagram.locator(".diagram")).toHaveAttribute("aria-busy", "false");
      for (const key of ["PageDown", "End"]) {
        expect(await leastType(app.diagram.locator(".diagram-name"))).toBeGreaterThanOrEqual(14);
        expect(await leastType(app.diagram.locator(".diagram-label"))).toBeGreaterThanOrEqual(12);
        await page.keyboard.press(key);
        await expect(now).toContainText(key === "End" ? /Target|Lost/ : "Step 1 of");
      }
      for (const part of [
        app.verdict,
        app.diagram,
        now,
        page.getByRole("slider", { name: "n", exact: true }),
      ])
        await expect(part).toBeInViewport(whole);
      if (end) await expect(app.diagram.locator(`[data-tokens=${end}]`)).toBeInViewport(whole);
      expect(await overflow(page)).toBe(0);
    }
    if (zoom > 1) await app.expectAccessible();
  });
}

test("a clicker steps through a run, and the picture follows it", async ({ app, page }) => {
  const now = page.locator(".player-now");
  await app.open("example=refill&n=6");
  await page.getByRole("button", { name: "Present" }).click();
  await expect(app.editor).toBeHidden();
  await expect(page.getByRole("region", { name: "Controls of the run" })).toContainText("Start");
  await expect(app.diagram.getByRole("option", { name: "Location goal" })).not.toBeInViewport();
  await page.keyboard.press("End");
  await expect(app.diagram.locator("[data-tokens=goal]")).toBeInViewport(whole);

  // A slider that the pointer has moved does not keep the arrows.
  await page.getByRole("slider", { name: "n", exact: true }).click({ position: { x: 20, y: 10 } });
  await expect(app.verdict).toContainText(/cut-off \d\./);
  await expect(now).toContainText("Start");
  for (const [key, words] of [
    ["ArrowRight", "Step 1 of"],
    ["PageDown", "Step 2 of"],
    ["PageUp", "Step 1 of"],
    ["ArrowLeft", "Start"],
  ] as const) {
    await page.keyboard.press(key);
    await expect(now).toContainText(words);
  }

  await page.getByRole("button", { name: "Notes" }).click();
  await expect(app.panel).toContainText("this run of");
  await page.keyboard.press("Escape");
  await expect(app.editor).toBeVisible();
  await expect(app.panel.getByRole("button", { name: "Play" })).toBeInViewport();
});

test("the first screen says what the model is, and New gives a text that reads", async ({
  app,
  page,
}) => {
  await app.open();
  await expect(page.getByRole("region", { name: "The model" })).toBeInViewport(whole);
  await expect(page.locator(".player-now")).toContainText("Start");
  await expect(page.locator(".player-now")).toBeInViewport(whole);

  await app.panel.getByRole("button", { name: "To the end" }).click();
  await expect(app.panel.locator(".step[aria-current]")).toBeInViewport({ ratio: 0.9 });

  // The gallery's comments are no longer than this.
  await app.setText(`//${"-".repeat(58)}\nstart a`);
  const heights = await app.editor
    .locator(".cm-line")
    .evaluateAll((lines) => lines.map((line) => line.clientHeight));
  expect(heights[0]).toBe(heights[1]);

  await page.getByRole("button", { name: "New" }).click();
  await page.getByRole("menuitem", { name: "New protocol" }).click();
  await expect(app.verdict).toContainText("Positive cut-off 1");
  await app.open("example=refill&n=5");
  await expect(app.verdict).toContainText("Positive cut-off 40");
});

test("it prints as a handout, with the whole text and the whole diagram", async ({ app, page }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await app.open("example=counter&n=3&position=20");
  await expect(app.diagram.locator("[data-tokens=sent]")).toBeAttached();
  await page.emulateMedia({ media: "print" });
  await expect(page.locator(".listing")).toContainText(/The counter:.*place qf/s);
  await expect(page.getByRole("toolbar", { name: "Sizes" })).toBeVisible();
  await expect(page.getByRole("button", { name: /Share|Play|Zoom|Enlarge/ })).toHaveCount(0);
  await expect(page.locator("body")).toHaveCSS("color", "rgb(28, 32, 42)");
  const cutOff = await app.diagram.locator("svg.diagram").evaluate((svg) => {
    const frame = svg.getBoundingClientRect();
    return [...svg.querySelectorAll("text")].filter((text) => {
      const { left, right, top, bottom } = text.getBoundingClientRect();
      return left < frame.left || right > frame.right || top < frame.top || bottom > frame.bottom;
    }).length;
  });
  expect(cutOff).toBe(0);
});

test("the reasons scroll with their tab, and the run's controls stay", async ({ app }) => {
  await app.open("example=filter");
  const watches = app.panel.getByRole("region", { name: "Watched counts" });
  await expect(watches).toBeAttached();
  const scrollers = await watches.evaluate((element) => {
    const found = [];
    for (let box = element.parentElement; box; box = box.parentElement)
      if (box.scrollHeight > box.clientHeight && getComputedStyle(box).overflowY === "auto")
        found.push(box.role);
    return found;
  });
  expect(scrollers).toEqual(["tabpanel"]);
  await app.panel.evaluate((panel) => panel.scrollBy(0, 100));
  await expect(app.panel.getByRole("button", { name: "Play" })).toBeInViewport(whole);
});

test("a long graph opens whole, and says so when a part is in view", async ({ app, page }) => {
  const nodes = page.getByRole("figure", { name: "Symbolic graph" }).locator(".drawn-node");
  await app.open("example=peterson&swapped=1&tab=graph");
  await expect(nodes).toHaveCount(31);
  for (const node of await nodes.all()) await expect(node).toBeInViewport({ ratio: 0.99 });
  await page.getByRole("button", { name: "Zoom to read" }).click();
  expect(await leastType(nodes.locator("text"))).toBeGreaterThan(9);
  await page.getByRole("button", { name: /^\d+ of 31 in view/ }).click();
  await expect(nodes.first()).toBeInViewport({ ratio: 0.99 });
});
