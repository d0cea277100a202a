import type { Page } from "@playwright/test";
import { type App, expect, test } from "./support/fixtures";
import { pair } from "./support/protocols";

/** What each tab says once its result is in, for the running example. */
const tabs = {
  Why: /lost/i,
  "Symbolic graph": /nodes/,
  "One size": /configurations/i,
  Simulate: /step/i,
  Sweep: /parameter/i,
};

async function inEveryTab(app: App, check: () => Promise<void>): Promise<void> {
  for (const [name, words] of Object.entries(tabs)) {
    await app.showTab(name);
    await expect(app.panel).toContainText(words);
    await test.step(name, check);
  }
}

/** By how many pixels the page, or a part that should not scroll sideways, is too wide. */
function overflow(page: Page): Promise<number> {
  return page.evaluate(() => {
    const boxes = [
      ...document.querySelectorAll("html, [role=tabpanel], .dialog-body, :popover-open"),
    ];
    return Math.max(...boxes.map((box) => box.scrollWidth - box.clientWidth));
  });
}

for (const colorScheme of ["light", "dark"] as const) {
  test(`axe finds nothing serious in any tab, in ${colorScheme}`, async ({ app, page }) => {
    test.slow();
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    await app.open("example=running");
    await expect(app.diagram).toBeVisible();
    await inEveryTab(app, () => app.expectAccessible());

    await app.setText(`param n = 2\n${pair}oops`);
    await expect(app.verdict).toContainText("error");
    await page.getByRole("button", { name: "Share" }).click();
    await expect(page.getByRole("textbox", { name: "Link" })).toBeVisible();
    await app.expectAccessible();
    await page.getByRole("button", { name: "Drafts" }).click();
    await expect(page.getByRole("list", { name: "Drafts" })).toBeVisible();
    await app.expectAccessible();
  });
}

test("nothing overflows sideways at 390 px", async ({ app, page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await app.open("example=running");
  await inEveryTab(app, async () => expect(await overflow(page)).toBe(0));

  const long = "a_very_long_name".repeat(8);
  await app.setText(`param ${long} = 3\n${pair.replaceAll("done", long)}`);
  await expect(app.verdict).toContainText(long);
  for (const name of ["Examples", "File", "Export", "Display", "Share"]) {
    await page.getByRole("button", { name, exact: true }).click();
    await expect(page.locator(":popover-open")).toBeInViewport({ ratio: 1 });
    expect(await overflow(page), name).toBe(0);
    await page.keyboard.press("Escape");
  }
});

test("the menus, sliders, tabs and panes work by keyboard alone", async ({ app, page }) => {
  const press = async (...keys: string[]): Promise<void> => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await app.open();
  await expect(app.verdict).toContainText("Positive cut-off 4");
  await press("Tab", "Enter");
  await expect(page.getByRole("menuitem").first()).toBeFocused();
  await press("ArrowDown", "ArrowDown", "Enter");
  await expect(app.verdict).toContainText("Negative cut-off 6");
  await expect(page.getByRole("button", { name: "Examples" })).toBeFocused();
  await press("Tab", "ArrowRight");
  await expect(app.verdict).toContainText("Negative cut-off 11");

  await app.editor.focus();
  await press("Tab");
  const splitter = page.getByRole("separator", { name: "Width of the editor" });
  await expect(splitter).toBeFocused();
  const before = await splitter.boundingBox();
  await press("ArrowRight");
  await expect
    .poll(async () => (await splitter.boundingBox())?.x)
    .toBeGreaterThan((before?.x ?? 0) + 40);

  await page.getByRole("tab", { name: "Why" }).focus();
  await press("ArrowRight");
  await expect(page.getByRole("tab", { name: "Symbolic graph", selected: true })).toBeFocused();

  await page.getByRole("button", { name: "Help" }).focus();
  await press("Enter");
  await expect(page.getByRole("dialog", { name: "About Cutoff" })).toBeVisible();
  await press("Escape");
  await expect(page.getByRole("button", { name: "Help" })).toBeFocused();
});

test("for a projector, the type and a pane can be enlarged, and the theme is remembered", async ({
  app,
  page,
}) => {
  await app.open();
  await expect(app.diagram).toBeVisible();
  await page.getByRole("button", { name: "Enlarge the diagram" }).click();
  await expect(app.editor).toBeHidden();
  expect((await app.diagram.boundingBox())?.height).toBeGreaterThan(600);

  await page.getByRole("button", { name: "Display" }).click();
  await page.getByRole("radio", { name: "Dark" }).check();
  await page.getByRole("radio", { name: "150%" }).check();
  await page.reload();
  await expect(page.getByRole("button", { name: "Restore the panes" })).toBeVisible();
  await expect(page.locator("html")).toHaveCSS("font-size", "24px");
  await expect(page.locator("body")).toHaveCSS("background-color", "rgb(17, 19, 24)");
  expect(await overflow(page)).toBe(0);
});
