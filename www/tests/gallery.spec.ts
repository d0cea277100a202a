import { expect, test } from "./support/fixtures";

test("the gallery shows each protocol with a picture and a lesson, and opens it", async ({
  app,
  page,
}) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await app.open("example=running");
  await page.getByRole("button", { name: "Examples" }).click();
  await page.getByRole("menuitem", { name: "Browse the gallery" }).click();
  const gallery = page.getByRole("dialog", { name: "Gallery" });
  const cards = gallery.getByRole("listitem");
  await expect(cards.nth(22)).toBeAttached();
  for (const card of await cards.all()) {
    await card.scrollIntoViewIfNeeded();
    await expect(card.locator("svg path, pre").first()).toBeAttached();
    await expect(card.getByRole("button")).toHaveAccessibleDescription(/\w.*\.$/);
  }
  await expect(cards.filter({ hasText: "Parity" })).toContainText("atomic");
  await expect(cards.filter({ hasText: "Peterson’s lock" })).toContainText("leader");
  expect(
    await gallery.locator(".dialog-body").evaluate((it) => it.scrollWidth - it.clientWidth),
  ).toBe(0);
  await app.expectAccessible();

  await cards.filter({ hasText: "A gap" }).click();
  await expect(gallery).toBeHidden();
  await expect(app.verdict).toContainText("Positive cut-off 4");
});
