import { readFileSync } from "node:fs";
import type { Locator, Page } from "@playwright/test";
import { App, expect, test } from "./support/fixtures";
import { pair, stuck } from "./support/protocols";

async function write(app: App, text: string, verdict: string): Promise<void> {
  await app.open();
  await expect(app.verdict).toContainText("cut-off");
  await app.setText(text);
  await expect(app.verdict).toContainText(verdict);
}

async function listDrafts(page: Page): Promise<Locator> {
  await page.getByRole("button", { name: "Drafts" }).click();
  return page.getByRole("list", { name: "Drafts" }).getByRole("listitem");
}

const file = (name: string, buffer: Buffer) => ({ name, mimeType: "text/plain", buffer });

test("a draft is saved up to the last keystroke, and opens on the next visit", async ({
  app,
  page,
  context,
}) => {
  await write(app, pair, "Positive cut-off 2");
  await page.keyboard.type("// last words");
  await page.reload();
  await expect(app.editor).toContainText("// last words");
  await page.close();

  const later = new App(await context.newPage());
  await later.open();
  await expect(later.verdict).toContainText("Positive cut-off 2");
  expect(await later.text()).toBe(`${pair}// last words`);
  await later.page.getByRole("textbox", { name: "File name" }).fill("lecture 3");
  await expect(await listDrafts(later.page)).toHaveText([/^lecture 3/]);
});

test("a parameter's value that is typed makes a draft, and one that is slid makes none", async ({
  app,
  page,
}) => {
  await app.open("example=filter&n=3");
  await page.getByRole("slider", { name: "n", exact: true }).fill("5");
  await expect(page).toHaveURL(/n=5/);
  expect(await page.evaluate(() => Object.keys(localStorage).join())).not.toContain("draft");
  await app.setText((await app.text()).replace("n = 5", "n = 6"));
  await expect(await listDrafts(page)).toHaveText([/^filter/]);
});

test("all drafts go to one file and come back, and a refusal to keep them is told", async ({
  app,
  page,
}) => {
  await page.addInitScript(() => {
    navigator.storage.persist = async () => {
      document.documentElement.dataset.asked = "";
      return false;
    };
  });
  await write(app, pair, "Positive cut-off 2");
  await expect(page.locator("html[data-asked]")).toBeAttached();
  const drafts = await listDrafts(page);
  const dialog = page.getByRole("dialog", { name: "Drafts" });
  await expect(dialog).toContainText("has not agreed to keep drafts");
  const downloading = page.waitForEvent("download");
  await dialog.getByRole("button", { name: "Save all to a file" }).click();
  const saved = file("drafts.json", readFileSync(await (await downloading).path()));
  await page.keyboard.press("Escape");

  await app.setText(stuck);
  await page.getByRole("button", { name: "Drafts" }).click();
  for (const news of ["Added 1 draft.", "Added 0 drafts. You had 1 already."]) {
    const choosing = page.waitForEvent("filechooser");
    await dialog.getByRole("button", { name: "Add from a file" }).click();
    await (await choosing).setFiles(saved);
    await expect(dialog.getByRole("status")).toHaveText(news);
    await expect(drafts).toHaveCount(2);
  }
  await drafts.getByRole("button", { name: /start idle/ }).click();
  expect(await app.text()).toBe(pair);
});

test("the last keystroke is kept without beforeunload, which iOS never fires", async ({ app }) => {
  await write(app, pair, "Positive cut-off 2");
  for (const type of ["pagehide", "visibilitychange"]) {
    const stored = await app.editor.evaluate(async (editor, type) => {
      // The second of two quick edits waits for its turn to be saved.
      for (const pasted of ["// one ", type]) {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", pasted);
        editor.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
      }
      document.dispatchEvent(new Event(type, { bubbles: true }));
      return JSON.stringify({ ...localStorage });
    }, type);
    expect(stored).toContain(`// one ${type}`);
  }
});

test("a link wins over the draft, and does not destroy it", async ({ app, page, context }) => {
  await write(app, pair, "Positive cut-off 2");
  await page.close();

  const later = new App(await context.newPage());
  await later.open("example=filter&n=3");
  await expect(later.verdict).toContainText("Positive cut-off 3");
  await later.setText(stuck);
  const drafts = await listDrafts(later.page);
  await expect(drafts).toHaveCount(2);
  await drafts.getByRole("button", { name: /start idle/ }).click();
  await expect(later.verdict).toContainText("Positive cut-off 2");
});

test("picking an example or opening a file can be undone", async ({ app, page }) => {
  await write(app, pair, "Positive cut-off 2");
  await page.getByRole("button", { name: "Examples" }).click();
  await page.getByRole("menuitem", { name: "The counter" }).click();
  await expect(app.verdict).toContainText("Negative cut-off 6");
  await page.keyboard.press("ControlOrMeta+Z");
  await expect(app.verdict).toContainText("Positive cut-off 2");

  const choosing = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: "Open", exact: true }).click();
  await (await choosing).setFiles(file("stuck.rp", Buffer.from(stuck)));
  await expect(app.verdict).toContainText("Negative cut-off 1");
  await page.locator(".toasts").getByRole("button", { name: "Undo" }).click();
  expect(await app.text()).toBe(pair);
  await expect(await listDrafts(page)).toHaveCount(1);
});

test("Back and Forward work, and so does a link pasted into the open tab", async ({
  app,
  page,
}) => {
  await write(app, pair, "Positive cut-off 2");
  await page.getByRole("button", { name: "Examples" }).click();
  await page.getByRole("menuitem", { name: "The counter" }).click();
  await expect(app.verdict).toContainText("Negative cut-off 6");
  await app.open("example=filter&n=3");
  await expect(app.verdict).toContainText("Positive cut-off 3");
  await app.setText(stuck);
  await expect(page).toHaveURL(/cutoff\/$/);

  await page.goBack();
  await expect(app.verdict).toContainText("Negative cut-off 6");
  await page.goBack();
  await expect(app.verdict).toContainText("Positive cut-off 2");
  await page.goForward();
  await expect(app.verdict).toContainText("Negative cut-off 6");
  await page.goForward();
  await expect(app.verdict).toContainText("Negative cut-off 1");
});

test("two tabs do not overwrite each other's work", async ({ app, page, context }) => {
  await write(app, pair, "Positive cut-off 2");
  await expect.poll(() => page.evaluate(() => localStorage.length)).toBe(1);
  const other = new App(await context.newPage());
  await write(other, stuck, "Negative cut-off 1");
  await expect(await listDrafts(other.page)).toHaveCount(2);

  await page.bringToFront();
  await app.setText(`${pair}// more`);
  await Promise.all([page.reload(), other.page.reload()]);
  await expect(app.editor).toContainText("// more");
  await expect(other.verdict).toContainText("Negative cut-off 1");
  await expect(await listDrafts(page)).toHaveCount(2);
});

test("a draft of version 1 opens beside others that cannot be read, and can be deleted and restored", async ({
  app,
  page,
}) => {
  await page.addInitScript(() => {
    // Never change this sample.
    const sample = `{"version":1,"name":"old","text":"start a; register 0; target b; a -> b : R(0)","saved":1700000000000,"writer":"w"}`;
    localStorage.setItem("cutoff.v1.draft.sample", sample);
    localStorage.setItem("cutoff.v1.draft.broken", "{");
    localStorage.setItem("cutoff.v1.draft.null", "null");
    localStorage.setItem("cutoff.v1.preference.zoom", '"huge"');
  });
  await app.open();
  await expect(app.verdict).toContainText("Positive cut-off 1");
  const drafts = await listDrafts(page);
  await expect(drafts).toHaveText([/old.*Nov 2023/]);
  await page.getByRole("button", { name: "Delete old" }).click();
  await expect(drafts).toHaveCount(0);
  await page.getByRole("button", { name: "Restore" }).click();
  await expect(drafts).toHaveCount(1);
});

const brokenStorage = {
  blocks: (): void => {
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("denied", "SecurityError");
      },
    });
  },
  full: (): void => {
    for (let size = 2 ** 22; size >= 1; size /= 2) {
      try {
        localStorage.setItem(`filler${size}`, "x".repeat(size));
      } catch {
        // A smaller piece may still fit.
      }
    }
  },
};
for (const [word, breakStorage] of Object.entries(brokenStorage)) {
  test(`the page works, and says that it is not saving, when storage ${word === "full" ? "is full" : "is blocked"}`, async ({
    app,
    page,
  }) => {
    await page.addInitScript(breakStorage);
    await write(app, pair, "Positive cut-off 2");
    await expect(page.getByRole("status").filter({ hasText: "Not saving" })).toContainText(word);
    expect(await app.share()).toContain("#v1=");
  });
}

test("a dropped UTF-16 file opens, and Save gives its text back", async ({ app, page }) => {
  const text = pair.replaceAll("half", "état");
  await app.open();
  await expect(app.verdict).toContainText("cut-off");
  const bytes = [...Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le")];
  const dataTransfer = await page.evaluateHandle((content) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(content)], "my pair.rp"));
    return transfer;
  }, bytes);
  await app.editor.dispatchEvent("drop", { dataTransfer });
  await expect(app.verdict).toContainText("Positive cut-off 2");

  const saving = page.waitForEvent("download");
  await page.getByRole("button", { name: "Save" }).click();
  const saved = await saving;
  expect(saved.suggestedFilename()).toBe("my pair.rp");
  expect(readFileSync(await saved.path(), "utf8")).toBe(text);
});

test("a file that is not text, or is too large, gets an alert and changes nothing", async ({
  app,
  page,
}) => {
  await write(app, pair, "Positive cut-off 2");
  const picker = page.locator("body > input[type=file]");
  await picker.setInputFiles(
    file("photo.png", Buffer.from([137, 80, 78, 71, 13, 10, 26, 10, 0, 0, 0, 0, 255, 1, 2, 3])),
  );
  await expect(app.alert).toContainText(/photo\.png.*not a text file/);
  await picker.setInputFiles(file("huge.rp", Buffer.alloc(5 << 20, "a\n")));
  await expect(app.alert).toContainText(/huge\.rp.*limit/);
  expect(await app.text()).toBe(pair);
});

test("what is typed before the engine has arrived is not replaced by the first example", async ({
  app,
  context,
}) => {
  let arrive = (): void => {};
  const arrival = new Promise<void>((resolve) => (arrive = resolve));
  await context.route(/\.wasm$/, (route) => arrival.then(() => route.continue()));
  await app.open();
  await app.setText(pair);
  arrive();
  await expect(app.verdict).toContainText("Positive cut-off 2");
  expect(await app.text()).toBe(pair);
});

test("a reload right after the first edit keeps it, though the link was only just opened", async ({
  app,
  page,
}) => {
  await page.clock.install();
  await app.open("example=running");
  await expect(app.verdict).toContainText("Negative cut-off 1");
  // With the clock stopped, the rest that follows a change of view never ends.
  await page.clock.pauseAt(Date.now() + 60_000);
  await app.showTab("Sweep");
  await app.editor.focus();
  await page.keyboard.type("// mine");
  expect(new URL(page.url()).hash).toBe("");

  await page.clock.resume();
  await page.reload();
  await expect(app.editor).toContainText("// mine");
});
