import { expect, test } from "./support/fixtures";
import { pair } from "./support/protocols";

test("an error is underlined at its place after multi-byte characters", async ({ app, page }) => {
  await app.openText(
    "// 🙂🙂 état 完了\nstart 状態; register 𝛼; target dome\n状態 -> done : R(𝛼)\n",
  );
  await expect(page.locator(".cm-lintRange-error")).toHaveText(["dome"]);
  await page.getByRole("button", { name: "Line 2", exact: true }).click();
  await expect(app.editor).toBeFocused();
  expect(await page.evaluate(() => String(getSelection()))).toBe("dome");

  await page.locator(".cm-lintRange-error").hover();
  await page.getByRole("button", { name: "Use done" }).click();
  await expect(app.verdict).toContainText("Positive cut-off 1");
  await expect(page.locator(".cm-lintRange")).toHaveCount(0);
});

test("a warning is listed, and does not hold back the verdict", async ({ app, page }) => {
  await app.openText(`${pair}ghost -> done : R(0)\n`);
  await expect(page.getByRole("list", { name: "Problems" })).toContainText(/Line 9:.*ghost/);
  await expect(app.verdict).toContainText("Positive cut-off 2");
});

test("keywords, reads, writes and comments are told from names that look like them", async ({
  app,
  page,
}) => {
  await app.openText(
    "start start\nregister #  # one\ntarget for\nstart -> for : R(not #, 1), W(#) // two\n",
  );
  await expect(page.locator(".code-keyword")).toHaveText(["start", "register", "target", "not"]);
  await expect(page.locator(".code-comment")).toHaveText(["# one", "// two"]);
  await expect(page.locator(".code-read")).toHaveText(["R"]);
  await expect(page.locator(".code-write")).toHaveText(["W"]);
});

test("completion offers locations, Tab accepts, and Enter still ends the line", async ({
  app,
  page,
}) => {
  await app.openText(`${pair}ghost -> done : R(0)\n`);
  await expect(page.locator(".cm-lintRange")).toBeVisible();
  await app.editor.focus();
  await page.keyboard.press("ControlOrMeta+End");
  const options = page.getByRole("listbox", { name: "Completions" }).getByRole("option");
  await page.keyboard.type("idle -> ha");
  await expect(options).toHaveText([/^half/]);
  await page.keyboard.press("Tab");
  await page.keyboard.type(" : W(1)\nplace ha");
  await expect(options).toHaveText([/^half/]);
  await page.keyboard.press("Enter");
  expect(await app.text()).toMatch(/\nidle -> half : W\(1\)\nplace ha\n$/);
});

test("markup in a name, a comment, a link or a file's name stays text", async ({ app, page }) => {
  const markup = "<img id=injected src=x>";
  await app.openText(`// ${markup}\n${pair}${markup} -> done : R(0)\n`);
  await expect(app.verdict).toContainText("error");
  await expect(app.editor).toContainText(`// ${markup}`);
  await expect(page.locator("#injected")).toHaveCount(0);

  await app.open(`example=${encodeURIComponent(markup)}`);
  await expect(app.alert).toContainText("<img id=injected");
  await expect(page.locator("#injected")).toHaveCount(0);

  const file = { name: `${markup}.rp`, mimeType: "text/plain", buffer: Buffer.from(pair) };
  await page.locator("body > input[type=file]").setInputFiles(file);
  await expect(page.getByRole("textbox", { name: "File name" })).toHaveValue(file.name);
  await expect(page.locator("#injected")).toHaveCount(0);
});

test("the Content-Security-Policy refuses a script that the page did not bring", async ({
  page,
}) => {
  await page.goto("./");
  const violated = await page.evaluate(() => {
    const { promise, resolve } = Promise.withResolvers<string>();
    document.addEventListener("securitypolicyviolation", (event) =>
      resolve(event.violatedDirective),
    );
    document.head.append(
      Object.assign(document.createElement("script"), { text: "document.body.id = 'ran'" }),
    );
    return document.body.id || promise;
  });
  expect(violated).toBe("script-src-elem");
  const policy = page.locator("meta[http-equiv=Content-Security-Policy]");
  await expect(policy).toHaveAttribute("content", /^default-src 'self';[^*]*$/);
});
