import type { Locator } from "@playwright/test";
import { type App, expect, test } from "./support/fixtures";

const text = `// 😀 two steps
start a
register 0
target c

a -> b : R(0)  // first
b -> c : W(1)
`;

const part = (app: App, name: string): Locator => app.diagram.getByRole("option", { name });
const field = (app: App, name: string): Locator =>
  app.diagram.getByRole("textbox", { name, exact: true });
const button = (app: App, name: string): Locator =>
  app.diagram.getByRole("button", { name, exact: true });

/** The text, read without taking the focus from the diagram. */
async function expectText(app: App, wanted: string | RegExp): Promise<void> {
  const lines = async () => (await app.editor.locator(".cm-line").allTextContents()).join("\n");
  if (typeof wanted === "string") await expect.poll(lines).toBe(wanted);
  else await expect.poll(lines).toMatch(wanted);
  await expect(app.diagram.locator("svg[data-export]")).toHaveAttribute("aria-busy", "false");
}

async function middle(locator: Locator): Promise<{ x: number; y: number }> {
  await expect(locator).toBeVisible();
  const { x = 0, y = 0, width = 0, height = 0 } = (await locator.boundingBox()) ?? {};
  return { x: x + width / 2, y: y + height / 2 };
}

async function drag(app: App, from: Locator, to: { x: number; y: number }): Promise<void> {
  await from.hover();
  await app.page.mouse.down();
  await app.page.mouse.move(to.x, to.y, { steps: 4 });
  await app.page.mouse.up();
}

test("the mouse moves, adds, joins and deletes, and each is one step to undo", async ({
  app,
  page,
}) => {
  await app.openText(text);
  await expect(app.verdict).toContainText("cut-off");
  const [a, b] = [await middle(part(app, "Location a")), await middle(part(app, "Location b"))];
  const unit = (b.x - a.x) / 100;

  await drag(app, part(app, "Location b"), { x: b.x, y: b.y + 50 * unit });
  const moved = `${text}\nplace b at 100, 50\n`;
  await expectText(app, moved);
  expect(await middle(part(app, "Location a"))).toEqual(a);

  await part(app, "Location c").hover();
  await drag(app, page.locator(".diagram-handle"), a);
  await field(app, "Label").fill("W(2)");
  await page.keyboard.press("Enter");
  const joined = moved.replace("W(1)\n", "W(1)\nc -> a : W(2)\n");
  await expectText(app, joined);

  const corner = await middle(part(app, "Location a"));
  await page.mouse.dblclick(corner.x - 100 * unit, corner.y);
  await expect(field(app, "Name")).toBeFocused();
  await page.keyboard.type("spare\n");
  const added = `${joined}place spare at -100, 0\n`;
  await expectText(app, added);

  await part(app, "Location b").click();
  await button(app, "Delete").click();
  await expectText(app, /target c\n\n\/\/ first\nc -> a : W\(2\)\n\nplace spare/);

  for (const earlier of [added, added.replace("spare", "q1"), joined, moved, text]) {
    await page.keyboard.press("ControlOrMeta+z");
    await expectText(app, earlier);
  }
});

test("the keyboard alone does it all", async ({ app, page }) => {
  await app.openText(text);
  await app.diagram.getByRole("listbox").focus();
  const press = async (...keys: string[]): Promise<void> => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press("ArrowDown", "ArrowDown");
  await expect(part(app, "a to b")).toHaveAttribute("aria-selected", "true");
  await press("Enter");
  await expect(field(app, "Label")).toBeFocused();
  await page.keyboard.type("R(0), W(3)\n");
  await expectText(app, text.replace("R(0)", "R(0), W(3)"));

  await press("ArrowDown", "t", "s", "Shift+ArrowDown", "Shift+ArrowDown");
  await expectText(app, /start b\nregister 0\ntarget c, b\n[\s\S]*place b at -?\d+, 40\n$/);
  await press("r");
  await expect(app.diagram.getByRole("combobox", { name: "To" })).toBeFocused();
  await page.keyboard.type("完了");
  await press("Tab");
  await page.keyboard.type("W(#)\n");
  await expectText(app, /b -> 完了 : W\(#\)\n[\s\S]*place 完了 at/);
  await press("Delete");
  await expectText(app, /W\(1\)\n\nplace b/);
});

test("after a press, letters go to the field, and a press picks a new rule's end", async ({
  app,
  page,
}) => {
  await app.openText(text);
  await part(app, "Location b").click();
  await expect(field(app, "Name")).toHaveValue("b");
  await page.keyboard.type("last\n");
  await expectText(app, text.replaceAll("b ", "last "));
  await button(app, "Add a rule").click();
  await part(app, "Location a").click();
  await expect(app.diagram.getByRole("combobox", { name: "To" })).toHaveValue("a");
});

test("a label or a name that will not do is refused, and the text stays", async ({ app, page }) => {
  await app.openText(text);
  await part(app, "a to b").locator("text").dblclick();
  await field(app, "Label").fill("R(0");
  await page.keyboard.press("Enter");
  await expect(app.diagram.getByRole("status")).toContainText("Expected )");
  await part(app, "Location c").click();
  await field(app, "Name").fill("b");
  await page.keyboard.press("Enter");
  await expect(app.diagram.getByRole("status")).toContainText("already a location b");
  await expectText(app, text);
});

test("what a loop made leads to its line, or goes on in a flat copy", async ({ app, page }) => {
  await app.open("example=filter&n=3");
  await part(app, "s2 to s0").locator("text").click();
  await expect(app.diagram.getByText(/a loop or a parameter, on line \d+/)).toBeVisible();
  await button(app, "Go to the line").click();
  await expect(app.editor).toBeFocused();
  expect(await page.evaluate(() => String(getSelection()))).toBe("s[i] -> s[0] : W(i)");

  await button(app, "Go on in a flat copy").click();
  await expect(field(app, "Label")).toHaveValue("W(2)");
  await expect(page.getByRole("slider", { name: "n", exact: true })).toHaveCount(0);
  await expect(app.verdict).toContainText("Positive cut-off 3");
  await page.goBack();
  await expect(page.getByRole("slider", { name: "n", exact: true })).toHaveValue("3");

  await part(app, "Location s1").click();
  await button(app, "Start").click();
  await button(app, "Go on in a flat copy").click();
  await expectText(app, /^\/\/ A flat copy of filter, n = 3.\ndata.*\nstart s1\n/);
});

test("a rename keeps both variants of Peterson's lock", async ({ app, page }) => {
  await app.open("example=peterson");
  const before = await app.text();
  await part(app, "Location wait0").dblclick();
  await page.keyboard.type("spin\n");
  await expect(part(app, "Location spin0")).toHaveAttribute("aria-selected", "true");
  expect(await app.text()).toBe(before.replaceAll("wait[", "spin["));
  await page.getByRole("slider", { name: "swapped" }).fill("1");
  await expect(app.verdict).toContainText("Unsafe");
});

test("a parameter's formula has no slider, and a sweep does not overwrite it", async ({
  app,
  page,
}) => {
  const computed = `param n = 2\nparam m = n + 1\n${text}`;
  await app.openText(computed);
  await page.getByRole("slider", { name: "n", exact: true }).fill("4");
  await expect(page.getByRole("button", { name: "m is n + 1, which is 5" })).toBeVisible();
  await expect(page.getByRole("slider", { name: "m", exact: true })).toHaveCount(0);
  await app.showTab("Sweep");
  await page.getByRole("radio", { name: "m", exact: true }).check();
  await page.getByRole("button", { name: "Set m to 2", exact: true }).click();
  await expect(page.getByText("follows the formula")).toBeVisible();
  expect(await app.text()).toBe(computed.replace("n = 2", "n = 4"));
});

test("a lock is drawn from New, and a double click adds one rule", async ({ app, page }) => {
  await app.open();
  await page.getByRole("button", { name: "New", exact: true }).click();
  await page.getByRole("menuitem", { name: "New protocol" }).click();
  await button(app, "Registers and goal").click();
  await field(app, "Registers").fill("lock = free");
  await field(app, "Target").fill("qf >= 2");
  await app.diagram.getByRole("combobox", { name: "Objective" }).selectOption("avoid");
  await app.expectAccessible();
  await button(app, "Apply").click();
  await expectText(app, /lock = free\ntarget +qf >= 2\nobjective avoid\n\nq0 -> q0 : W\(lock: 1\)/);

  await part(app, "q0 to q0").locator("text").click();
  await button(app, "Delete").click();
  await expect(part(app, "q0 to q0")).toHaveCount(0);
  await part(app, "q0 to qf").locator("text").click();
  await field(app, "Label").fill("R(lock: free) W(lock: held)");
  await button(app, "Apply").dblclick();
  await part(app, "Location qf").click();
  await button(app, "Add a rule").click();
  await page.keyboard.type("q0");
  await field(app, "Label").fill("W(lock: free)");
  await button(app, "Add").dblclick();
  await expectText(
    app,
    /avoid\n\nq0 -> qf : R\(lock: free\) W\(lock: held\)\nqf -> q0 : W\(lock: free\)\n$/,
  );
  await expect(app.verdict).toContainText("Safe");
});

test("leaders and named registers are drawn by hand, and a condition stays", async ({
  app,
  page,
}) => {
  await app.openText(text);
  await part(app, "Location b").click();
  await expect(button(app, "Leader")).toHaveCount(0);
  await button(app, "More").click();
  await page.getByRole("menuitem", { name: "Leader" }).click();
  await expectText(app, text.replace("start a\n", "start a\nleader b\n"));
  await button(app, "Leader").click();
  await expectText(app, text);

  const wide = "start a\nregister x = 1, y = 0\ntarget b >= 2\na -> b : W(x: 0)\n";
  await app.openText(wide);
  await expect(part(app, "Location c")).toHaveCount(0);
  await part(app, "Location b").click();
  await button(app, "Target").click();
  await expect(app.diagram.getByRole("status")).toContainText("is a condition");
  await button(app, "Add a rule").click();
  await page.keyboard.type("a");
  await expect(field(app, "Label")).toHaveValue("R(x: 1)");
  await field(app, "Label").fill("R(x: 0) R(y: 0) W(x: 1) W(y: 1)");
  await page.keyboard.press("Enter");
  await expectText(app, `${wide}b -> a : R(x: 0) R(y: 0) W(x: 1) W(y: 1)\n`);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

  test("a finger selects, moves and draws a rule", async ({ app, page }) => {
    await app.openText(text);
    await expect(app.verdict).toContainText("cut-off");
    const touch = await page.context().newCDPSession(page);
    const swipe = async (from: { x: number; y: number }, to: typeof from): Promise<void> => {
      await touch.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [from] });
      for (const share of [0.3, 0.6, 1]) {
        const point = { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
        await touch.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: [point] });
      }
      await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    };

    await part(app, "Location b").tap();
    const b = await middle(part(app, "Location b"));
    await swipe(b, { x: b.x, y: b.y + 60 });
    await expectText(app, /place b at 100, \d\d\n/);

    await swipe(
      await middle(page.locator(".diagram-handle")),
      await middle(part(app, "Location a")),
    );
    await button(app, "Add").tap();
    await expectText(app, /W\(1\)\nb -> a : R\(0\)\n/);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  });
});
