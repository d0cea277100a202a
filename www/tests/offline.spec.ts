import { readdir, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, type Page } from "@playwright/test";
import { writeServiceWorker } from "../offline/plugin";
import { App } from "./support/fixtures";
import { type Host, test } from "./support/host";

test.use({ serviceWorkers: "allow" });

/** Opens the page, and waits until it is kept for use offline. */
async function visit(page: Page, host: Host): Promise<App> {
  await page.goto(`${host.url}#example=filter&n=3`);
  await expect.poll(() => page.evaluate(() => !!navigator.serviceWorker.controller)).toBe(true);
  return new App(page);
}

/** Puts a second version on the server, whose page and scripts all differ from the first's. */
async function release({ folder }: Host): Promise<void> {
  const assets = join(folder, "assets");
  const scripts = (await readdir(assets)).filter((name) => name.endsWith(".js"));
  const renamed = (text: string): string =>
    scripts.reduce((result, name) => result.replaceAll(name, `${name.slice(0, -3)}-2.js`), text);
  for (const name of scripts) {
    await writeFile(
      join(assets, renamed(name)),
      renamed(await readFile(join(assets, name), "utf8")),
    );
    await rm(join(assets, name));
  }
  const html = renamed(await readFile(join(folder, "index.html"), "utf8"));
  await writeFile(join(folder, "index.html"), html.replace("<html", "<html data-release=2"));
  await writeServiceWorker(folder);
}

const keptVersions = (page: Page): Promise<number> =>
  page.evaluate(async () => (await caches.keys()).length);

async function expectSweepToLoad(app: App): Promise<void> {
  await app.showTab("Sweep");
  await expect(app.page.getByRole("img", { name: "Cut-off against n" })).toBeVisible();
}

test("after one visit it works offline, in views not yet seen", async ({ page, context, host }) => {
  await visit(page, host);
  await page.close();
  host.isUp = false;

  const app = new App(await context.newPage());
  const failed: string[] = [];
  app.page.on("requestfailed", (request) => failed.push(request.url()));
  await app.page.goto(`${host.url}?from=slides#example=filter&n=2`);
  await expect(app.verdict).toContainText("Positive cut-off 2");
  await app.showTab("Symbolic graph");
  await expect(app.page.getByRole("figure", { name: "Symbolic graph" })).toBeVisible();
  await expectSweepToLoad(app);
  expect(failed).toEqual([]);

  await app.page.getByRole("button", { name: /Help|About/ }).click();
  const opening = context.waitForEvent("page");
  await app.page.getByRole("link", { name: "fonts" }).click();
  await expect((await opening).locator("body")).toContainText("JetBrains");
});

test("a new version comes with a reload, and spares an open page", async ({
  page,
  context,
  host,
}) => {
  const old = await visit(page, host);
  await release(host);

  const fresh = await visit(await context.newPage(), host);
  await expect(fresh.page.locator("html")).toHaveAttribute("data-release", "2");
  await expect(old.page.getByText("A new version of Cutoff is ready")).toBeVisible();
  await expect(fresh.page.getByText("A new version")).toHaveCount(0);
  // Its files are gone from the server, and it has not fetched this view yet.
  await expectSweepToLoad(old);
  await fresh.page.close();

  host.isUp = false;
  await old.page.getByRole("button", { name: "Reload" }).click();
  await expect(old.page.locator("html")).toHaveAttribute("data-release", "2");
  await expect(old.verdict).toContainText("Positive cut-off 3");
  await expect.poll(() => keptVersions(old.page)).toBe(1);
});

test("a version that cannot be fetched whole leaves the last one in use", async ({
  page,
  host,
}) => {
  const app = await visit(page, host);
  await release(host);
  await rm(join(host.folder, "icon.svg"));
  const outcome = await page.evaluate(async () => {
    const registration = await navigator.serviceWorker.ready;
    const ended = new Promise((resolve) => {
      registration.onupdatefound = () => {
        const worker = registration.installing;
        worker?.addEventListener("statechange", () => resolve(worker.state));
      };
    });
    await registration.update();
    return ended;
  });
  expect(outcome).toBe("redundant");

  host.isUp = false;
  await page.reload();
  await expect(app.verdict).toContainText("Positive cut-off 3");
  await expect(page.locator("html")).not.toHaveAttribute("data-release");
});
