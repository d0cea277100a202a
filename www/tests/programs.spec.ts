import { readFileSync } from "node:fs";
import type { Locator, Page } from "@playwright/test";
import { expect, test } from "./support/fixtures";

const ticket = readFileSync(
  new URL("../../crates/cutoff-core/tests/programs/ticket.rp", import.meta.url),
  "utf8",
);

const rowsOf = (page: Page): Locator =>
  page.getByRole("list", { name: "Checks" }).getByRole("listitem");
const rowOf = (page: Page, name: string): Locator => page.locator(`[data-check="${name}"]`);
const press = (page: Page, name: string | RegExp): Promise<void> =>
  page.getByRole("button", { name, exact: true }).click();
const outcomeOf = (page: Page): Locator => page.getByRole("status", { name: "Outcome" });
const stepsOf = (page: Page): Locator => page.getByRole("table", { name: "Steps" });

test("a ticket lock that is typed in fails from 4 on, and a failing cell plays on the lines", async ({
  app,
  page,
}) => {
  await app.open("example=running");
  await expect(app.verdict).toContainText("cut-off");
  await app.setText(ticket);
  for (const name of ["mutex", "deadlock"])
    await expect(rowOf(page, name)).toContainText(
      "Holds for up to 3 processes, and fails from 4 on.",
    );
  await expect(rowsOf(page).first()).toHaveAttribute("data-check", "mutex");
  await expect(rowsOf(page).last()).toHaveAttribute("data-check", "assert");

  await page.getByRole("combobox", { name: "Speed" }).selectOption("20");
  await press(page, "mutex, 5 processes: fails");
  await expect(outcomeOf(page)).toContainText("Now inside >= 2 holds.");
  await expect(page.getByRole("button", { name: /^worker \d, at line 11$/ })).toHaveCount(2);
  await expect(stepsOf(page).getByRole("columnheader", { name: /worker/ })).toHaveCount(5);
  await app.expectAccessible();

  await press(page, "deadlock, 4 processes: fails");
  const waits = page.getByRole("list", { name: "Who waits for what" });
  await expect(waits).toContainText(
    /waits on line 10, at await serving == ticket, while serving is \d/,
  );

  await press(page, "As a protocol");
  await expect(app.diagram).toBeVisible();
  await expect(app.editor).toContainText("The rules of the check deadlock");
  await page.goBack();
  await expect(rowOf(page, "deadlock")).toHaveAttribute("data-chosen", "true");
});

test("the futex never deadlocks unless it forgets, and the blocking queue does from five threads on", async ({
  app,
  page,
}) => {
  await app.open("example=futex");
  await expect(rowOf(page, "deadlock")).toContainText("Holds for any number of processes.");
  await expect(page.getByRole("button", { name: "Checked: deadlock" })).toBeVisible();
  await expect(page.getByRole("region", { name: "What always holds" })).toContainText(
    "At most 1 process is in inside.",
  );
  await page.getByRole("slider", { name: "forgetful" }).fill("1");
  await expect(rowOf(page, "deadlock")).toContainText("up to 2 processes, and fails from 3 on.");
  await press(page, "deadlock");
  await expect(app.panel).toContainText("With 3 processes, deadlock fails");
  await expect(stepsOf(page)).toContainText("sleeps in kernel");
  await press(page, "To the end");
  await expect(outcomeOf(page)).toContainText("is asleep in kernel");
  await expect(page.getByRole("img", { name: /^asleep: worker \d$/ })).toBeVisible();

  // The producer and the consumer are the two threads beside the crowd.
  await app.open("example=blocking-queue&slots=2");
  await expect(app.panel).toContainText("With 3 processes of other beside the fixed ones");
  await expect(rowOf(page, "deadlock")).toContainText("up to 2 processes, and fails from 3 on.");
  await expect(
    stepsOf(page).getByRole("columnheader", { name: /producer|consumer|other/ }),
  ).toHaveCount(5);
});

test("test-and-set lets everybody in by luck, and a fair scheduler's loop starves one", async ({
  app,
  page,
}) => {
  await app.open("example=test-and-set&present");
  await expect(rowsOf(page).nth(0)).toContainText("gets to inside, almost surely.");
  await expect(rowsOf(page).nth(1)).toContainText(
    /fails for 2 to \d+\. A fair scheduler can starve/,
  );
  await page.getByRole("combobox", { name: "Speed" }).selectOption("20");
  await press(page, "entry.fair, 2 processes: fails");
  await expect(page.getByText("round 3 of the loop")).toBeVisible();
  await expect(outcomeOf(page)).toContainText("The loop repeats for ever.");
  await expect(stepsOf(page)).toContainText("These steps repeat for ever");
  const code = page.getByRole("region", { name: "Code" });
  await expect(code.getByRole("button", { name: /starved/ })).toBeInViewport();
  await expect(page.getByRole("button", { name: "Checked: entry", exact: true })).toBeVisible();
  await expect(page.getByRole("button", { name: /heck.*: entry\.fair/ })).toHaveCount(0);
  await expect(page.getByRole("region", { name: "The two schedulers" })).toBeAttached();
  await app.expectAccessible();
});

test("pressing tokens loses an update, and a link keeps those steps", async ({ app, page }) => {
  await app.open("example=lost-update&size=2&check=deadlock");
  for (const process of [1, 0, 1, 0, 0, 1])
    await press(page, new RegExp(`^worker ${process}, at line`));
  const steps = stepsOf(page).locator(".deed");
  await expect(steps).toHaveText([
    /if careful/,
    /if careful/,
    /reads total\s=\s0/,
    /reads total\s=\s0/,
    /writes total\s=\s1/,
    /writes total\s=\s1/,
  ]);
  await expect(outcomeOf(page)).toHaveText("This is what sum was to avoid.");

  const link = await app.share();
  await page.goto("about:blank");
  await page.goto(`${link}&embed`);
  await expect(outcomeOf(page)).toHaveText("This is what sum was to avoid.");
  await expect(steps).toHaveCount(6);

  await page.goto("about:blank");
  await app.open("example=lost-update&size=2&turn=0-7");
  await expect(page.getByText("The link's run does not fit")).toBeVisible();
});

test("every row says where a count overflows, and a phone has room for it", async ({
  app,
  page,
}) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await app.open("example=overflow");
  await expect(rowsOf(page).first()).toHaveAttribute("data-check", "range");
  await expect(rowOf(page, "end")).toContainText(/Claims nothing from 4 on.*line 6.*count/);
  await press(page, /^end, 4 processes: out of range.*line 6.*count/);
  await expect(outcomeOf(page)).toContainText("In the next step");
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  await app.expectAccessible();
});

test("a program that goes size by size names the line, goes further, and works in the other tabs", async ({
  app,
  page,
}) => {
  await app.open("example=lost-update");
  const answer = page.getByRole("region", { name: "Answer" });
  await expect(answer).toContainText(/Size by size, because of line \d/);
  const further = page.getByRole("button", { name: /^Go further/ });
  const next = (await further.textContent())?.match(/\d+/)?.[0];
  await further.click();
  await expect(rowOf(page, "sum")).toContainText(`fails for 2 to ${next}.`);
  await expect(rowOf(page, "sum").getByRole("button", { name: /^Check/ })).toHaveCount(0);

  await app.showTab("One size");
  await expect(app.panel).toContainText("the protocol that sum compiles to");
  await expect(app.panel.locator(".lead")).toBeVisible();
  await app.showTab("Simulate");
  await expect(page.locator(".token-count")).toHaveText("×2");

  await app.open("example=double-checked&tab=sweep&check=assert");
  await expect(app.panel.getByRole("table", { name: "Sweep" }).getByRole("row")).toHaveCount(3);
});

test("New offers a program, whose editor completes, warns and keeps the rows through an error", async ({
  app,
  page,
}) => {
  await app.open("example=running");
  await press(page, "New");
  await page.getByRole("menuitem", { name: "New program" }).click();
  await expect(rowOf(page, "mutex")).toContainText("Holds for any number of processes.");
  await expect(app.editor.locator(".code-label")).toHaveText(["trying", "inside"]);

  await page.keyboard.press("Escape");
  await app.editor.focus();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.type("check entry: trying leads to insi");
  await expect(app.verdict).toContainText("1 error.");
  await expect(rowOf(page, "mutex")).toBeVisible();
  await expect(page.getByRole("option", { name: /inside/ })).toBeVisible();
  await page.keyboard.press("Tab");
  await expect(rowOf(page, "entry.fair")).toBeVisible();

  await app.setText("shared x = false\nprocess p {\n  await x\n  x = false\n}");
  await expect(page.getByRole("list", { name: "Problems" })).toContainText("Line 4:");
  await press(page, "Reference");
  await expect(page.getByRole("dialog")).toContainText("wake_all(q)");
});
