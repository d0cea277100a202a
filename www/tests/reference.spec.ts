import { expect, test } from "./support/fixtures";

test("the reference is one click from the editor, and each of its forms is valid", async ({
  app,
  page,
}) => {
  await app.open("example=filter");
  await page.getByRole("button", { name: "Reference" }).click();
  const reference = page.getByRole("dialog", { name: "Language reference" });
  await expect(reference).toContainText("one atomic step");
  await app.expectAccessible();
  const forms = await reference.getByRole("term").allTextContents();
  await page.keyboard.press("Escape");
  await expect(reference).toBeHidden();

  // Declarations cannot be repeated, so the forms stand where they are read but not run.
  expect(forms.length).toBeGreaterThan(20);
  const parameter = forms.findLast((form) => form.startsWith("param"));
  const rest = forms.filter((form) => !form.startsWith("param")).join("\n");
  await app.setText(`${parameter}\nstart a\nregister 0\ntarget a\nif 0 {\n${rest}\n}`);
  await expect(app.verdict).toContainText("Positive cut-off 1");
});
