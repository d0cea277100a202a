import { expect, test } from "./support/fixtures";

test("a slip is told beside the verdict, and its fix gives the true one", async ({ app, page }) => {
  await app.openText("start a; register ok; target R(eror); objective avoid\na -> b : W(error)");
  const answer = page.getByRole("region", { name: "Answer" });
  await expect(answer).toContainText("Line 1: eror is read, but the register never holds it");
  await app.expectAccessible();
  await answer.getByRole("button", { name: "Use error" }).click();
  await expect(app.verdict).toContainText("Negative cut-off");
  await expect(answer).not.toContainText("Line 1");
});

test("a lock that lets nobody in is safe for an empty reason, in a sweep too", async ({
  app,
  page,
}) => {
  const text = `param open = 0 in 0..1
start a; register x = 0, y = 0; target c >= 2; objective avoid
a -> b : R(x: 0) W(x: 1) W(y: 1)
b -> c : R(x: open) R(y: 1)`;
  await app.openText(text);
  const answer = page.getByRole("region", { name: "Answer" });
  await expect(answer).toContainText("an empty reason: nobody ever gets to c");
  await page.getByRole("slider", { name: "open" }).fill("1");
  await expect(answer).not.toContainText("empty reason");
  await app.showTab("Sweep");
  await expect(app.panel).toContainText(
    "At open = 0, line 2: the verdict holds for an empty reason",
  );
});
