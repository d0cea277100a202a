import type { Locator, Page } from "@playwright/test";
import { expect, test } from "./support/fixtures";

async function openDialog(page: Page): Promise<Locator> {
  await page.getByRole("button", { name: "Examples" }).click();
  await page.getByRole("menuitem", { name: "From a Turing machine" }).click();
  return page.getByRole("dialog", { name: "From a Turing machine" });
}

test("a machine that halts gives a negative cut-off, and one that loops does not", async ({
  app,
  page,
}) => {
  await app.open("example=running");
  const dialog = await openDialog(page);
  const open = dialog.getByRole("button", { name: "Open as a protocol" });
  await dialog.getByRole("textbox", { name: "Machine" }).fill("tape 1 1 0; start q; q 1 -> q 0 R");
  await open.click();
  await expect(app.verdict).toContainText("Negative cut-off 3");

  await openDialog(page);
  await dialog.getByRole("button", { name: "A machine that loops" }).click();
  await open.click();
  await expect(app.verdict).toContainText("Positive cut-off 1");
});

test("a sample does not overwrite the user's machine", async ({ app, page }) => {
  await app.open("example=running");
  const dialog = await openDialog(page);
  const editor = dialog.getByRole("textbox", { name: "Machine" });
  await editor.fill("tape mine");
  await dialog.getByRole("button", { name: "A machine that loops" }).click();
  await expect(editor).not.toContainText("mine");
  await editor.fill("tape second");

  await page.reload();
  await openDialog(page);
  await dialog.getByRole("button", { name: "Your machine" }).click();
  await expect(editor).toHaveText("tape mine");
  await dialog.getByRole("button", { name: "Your machine" }).click();
  await expect(editor).toHaveText("tape second");
});

test("a malformed machine gets its line and cause, and is kept", async ({ app, page }) => {
  await app.open("example=running");
  const dialog = await openDialog(page);
  const editor = dialog.getByRole("textbox", { name: "Machine" });
  await editor.fill("tape 🙂\nstart q\nq 🙂 -> q 1 up");
  await expect(dialog.getByRole("status")).toContainText("Line 3: expected a move");
  await expect(editor.locator(".cm-lintRange-error")).toHaveText("up");
  await expect(dialog.getByRole("button", { name: "Open as a protocol" })).toBeDisabled();
  await app.expectAccessible();

  await page.reload();
  await openDialog(page);
  await expect(editor).toContainText("q 1 up");
});
