import { expect, test } from "./support/fixtures";
import { pair } from "./support/protocols";

test("the diagram lists its parts, follows the text, and stays as stale on an error", async ({
  app,
  page,
}) => {
  await app.openText(pair);
  const names = () =>
    app.diagram.getByRole("option").evaluateAll((all) => all.map((it) => it.ariaLabel));
  await expect
    .poll(names)
    .toEqual([
      "Location idle, start",
      "idle to idle: W(0)",
      "idle to half: R(0)",
      "Location half",
      "half to idle: W(1)",
      "half to done: R(1)",
      "Location done, target",
    ]);
  await app.diagram.getByRole("checkbox", { name: "Idle reads" }).check();
  await expect.poll(names).toContain("done idles on R(*)");

  await app.setText(`${pair}half -> done : W(0)`);
  await expect.poll(names).toContain("half to done: R(1) or W(0)");
  await app.setText(`${pair}half ->`);
  await expect(app.diagram.getByText("Stale")).toBeVisible();
  expect(await names()).toContain("half to done: R(1) or W(0)");

  await page.locator('[data-part="half"]').click();
  await app.diagram.getByRole("button", { name: "Start" }).click();
  await expect(app.diagram.getByRole("status")).toContainText("The text has errors");
  await app.expectAccessible();
});

test("it pans, zooms and fits", async ({ app, page }) => {
  await app.openText(pair);
  const half = app.diagram.getByRole("option", { name: "Location half" });
  const box = async () => (await half.boundingBox()) ?? { x: 0, y: 0, width: 0, height: 0 };
  await expect(half).toBeVisible();
  await page.evaluate(() => document.fonts.ready);
  await expect(app.verdict).toContainText("cut-off");
  const fitted = await box();

  await page.mouse.move(fitted.x, fitted.y + 110);
  await page.mouse.down();
  await page.mouse.move(fitted.x + 50, fitted.y + 110, { steps: 3 });
  await page.mouse.up();
  expect((await box()).x).toBeCloseTo(fitted.x + 50, 0);
  await app.diagram.press("+");
  expect((await box()).width).toBeCloseTo(1.4 * fitted.width, 0);
  await app.diagram.getByRole("button", { name: "Fit to view" }).click();
  expect((await box()).x).toBeCloseTo(fitted.x, 0);
});

test("pointing at the text lights the diagram, and the other way round", async ({ app, page }) => {
  await app.open("example=filter&n=3");
  await app.diagram.getByRole("option", { name: "s2 to s0" }).locator("text").hover();
  await expect
    .poll(async () => (await page.locator(".cm-lit").allTextContents()).join(""))
    .toBe("s[i] -> s[0] : W(i)");

  await app.editor
    .locator(".cm-line", { hasText: "s[i] -> s[i+1]" })
    .getByText("R", { exact: true })
    .hover();
  await expect(app.diagram.locator("[data-export-skip] [data-lit]")).toHaveAttribute(
    "data-lit",
    "s0 s1, s1 s2, s2 s3",
  );
});

for (const reducedMotion of ["no-preference", "reduce"] as const) {
  test(`a step moves a token along its arrow (motion: ${reducedMotion})`, async ({ app, page }) => {
    await page.emulateMedia({ reducedMotion });
    await app.open("example=running&tab=simulate&size=1000000");
    const countIn = (location: string) => app.diagram.locator(`[data-tokens="${location}"]`);
    await expect(countIn("q0")).toHaveText("1,000,000");
    await app.diagram.evaluate((figure) => {
      const note = (): void =>
        void (figure.querySelector(".diagram-flight") && figure.setAttribute("data-flew", ""));
      new MutationObserver(note).observe(figure, { childList: true, subtree: true });
    });

    await app.panel
      .getByRole("button", { name: /^(Step|Next)/ })
      .first()
      .click();
    await expect(countIn("q1")).toHaveAttribute("data-count", "1");
    await expect(countIn("q0")).toHaveText("999,999");
    await expect(app.diagram.locator(".diagram-tokens [data-lit]")).toHaveAttribute(
      "data-lit",
      "q0 q1",
    );
    expect((await app.diagram.getAttribute("data-flew")) !== null).toBe(reducedMotion !== "reduce");
  });
}

test("a chain of 5,000 locations is drawn, with names where it is zoomed in", async ({
  app,
  page,
}) => {
  await app.openText(
    "start q0; register 0; target q4999\nfor i in 1..4999 { q[i-1] -> q[i] : W(0) }",
  );
  await expect(app.diagram.locator("desc")).toContainText("5,000 locations and 4,999 arrows");
  await app.diagram.getByRole("listbox").focus();
  await page.keyboard.press("End");
  await expect(app.diagram.getByRole("option", { name: "Location q4999" })).toBeInViewport();
  expect(await app.diagram.getByRole("option").count()).toBeLessThan(1500);
});
