import { readFile } from "node:fs/promises";
import type { Locator, Page } from "@playwright/test";
import { wasm } from "../unit/module";
import { expect, test } from "./support/fixtures";

function mark(page: Page, name: string): Locator {
  return page.getByRole("button", { name, exact: true });
}

async function saved(page: Page, button: Locator): Promise<{ name: string; text: string }> {
  const arrival = page.waitForEvent("download");
  await button.click();
  const file = await arrival;
  return { name: file.suggestedFilename(), text: await readFile(await file.path(), "utf8") };
}

test("a verdict is marked as checked, and its certificate can be taken away", async ({
  app,
  page,
}) => {
  await app.open("example=counter&n=3");
  await expect(app.verdict).toContainText("Negative cut-off 11");
  await mark(page, "Checked").click();
  await expect(page.getByRole("dialog", { name: "Checked" })).toContainText("shares no code");
  await app.expectAccessible();
  const file = await saved(page, page.getByRole("button", { name: "Download the certificate" }));
  expect(file.name).toBe("counter-certificate.json");
  await page.keyboard.press("Escape");

  const protocol = new wasm.Protocol({ text: await app.text() });
  expect(wasm.verify(protocol, file.text).cutoff).toEqual({ kind: "negative", tight: 11 });
  await page.getByRole("button", { name: "Export" }).click();
  expect(await saved(page, page.getByRole("menuitem", { name: /Certificate/ }))).toEqual(file);
});

test("the mark is only ever about the text in the editor", async ({ app, page }) => {
  await app.open("example=filter");
  await expect(mark(page, "Checked")).toBeVisible();
  await app.setText("start a");
  await expect(app.verdict).toContainText("error");
  await expect(mark(page, "Checked")).toBeHidden();

  // This one's proof takes far longer than its verdict.
  await app.open("example=refill&n=7");
  await expect(app.verdict).toContainText("Positive cut-off 138");
  await mark(page, "Checking…").click();
  await page.getByRole("dialog").getByRole("button", { name: "Stop" }).click();
  await expect(mark(page, "Not checked")).toBeVisible();
  await expect(app.alert).toHaveCount(0);
  await page.getByRole("dialog").getByRole("button", { name: "Try harder" }).click();
  await expect(mark(page, "Checking…")).toBeVisible();
  await expect(app.verdict).toContainText("Positive cut-off 138");
});
