import { execFileSync, spawnSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { type App, expect, test } from "./support/fixtures";

const names = ["init", "ma", "R", "node", "Graph", "a_b", "q'", "完了"];
const awkward = `start init; register #; target 完了
${names
  .slice(1)
  .map((name, index) => `${names[index]} -> ${name} : R(#)`)
  .join("\n")}`;

async function exported(app: App, item: string | RegExp): Promise<{ name: string; bytes: Buffer }> {
  await app.page.getByRole("button", { name: "Export" }).click();
  const arrival = app.page.waitForEvent("download");
  await app.page.getByRole("menuitem", { name: item }).click();
  const file = await arrival;
  return { name: file.suggestedFilename(), bytes: await readFile(await file.path()) };
}

function need(tool: string): void {
  const isMissing = spawnSync(tool, ["-V"]).error !== undefined;
  test.skip(isMissing && process.env.CI !== "true", `${tool} is missing`);
}

/** The share of a PNG's pixels that are dark, and its size. */
function inspect(app: App, png: Buffer): Promise<{ width: number; dark: number }> {
  return app.page.evaluate(
    async (bytes) => {
      const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
      const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
      context?.drawImage(image, 0, 0);
      const { data = new Uint8ClampedArray() } =
        context?.getImageData(0, 0, image.width, image.height) ?? {};
      const dark = data.filter((value, index) => index % 4 === 1 && value < 160).length;
      return { width: image.width, dark: dark / (image.width * image.height) };
    },
    [...png],
  );
}

/** Ink on white paper: neither blank nor filled with the black of a missing style. */
async function expectLineArt(app: App, png: Buffer): Promise<void> {
  const { dark } = await inspect(app, png);
  expect(dark).toBeGreaterThan(0.002);
  expect(dark).toBeLessThan(0.15);
}

test("the diagram's SVG stands alone, whole and light, and keeps every name", async ({
  app,
  page,
}) => {
  need("rsvg-convert");
  await page.emulateMedia({ colorScheme: "dark" });
  await app.openText(awkward);
  await app.diagram.getByRole("button", { name: "Zoom in" }).click();
  const { bytes } = await exported(app, "Protocol diagram as SVG");
  const svg = bytes.toString();
  expect(svg).not.toMatch(/foreignObject|class=|[ <]style|var\(|color\(|href/);
  expect(svg, "the pan and zoom are left out").toMatch(/<\/title><rect [^>]*><g><desc/);
  for (const name of [...names.filter((name) => name !== "q'"), "′", "(#)"])
    expect(svg).toContain(`>${name}<`);
  await expectLineArt(app, execFileSync("rsvg-convert", { input: bytes }));

  const png = await exported(app, "Protocol diagram as PNG");
  await expectLineArt(app, png.bytes);
  expect((await inspect(app, png.bytes)).width).toBe(3 * Number(/ width="(\d+)"/.exec(svg)?.[1]));
});

test("each tab's pictures and tables join the menu", async ({ app, page }) => {
  need("rsvg-convert");
  await app.open("example=running&tab=graph");
  await expect(page.locator('svg[data-export="Symbolic graph"] text').first()).toBeVisible();
  const graph = await exported(app, "Symbolic graph as SVG");
  expect(graph.name).toBe("running-symbolic-graph-index-0.svg");
  await expectLineArt(app, execFileSync("rsvg-convert", { input: graph.bytes }));

  await app.open("example=filter&tab=sweep");
  await expect(app.panel.locator("svg[data-export]")).toBeVisible();
  await expect(async () => {
    const { bytes } = await exported(app, /as CSV/);
    expect(bytes.toString()).toMatch(/^\ufeffn,.*\r\n1,.*\r\n2,.*\r\n3,/);
  }).toPass();
  await page.getByRole("button", { name: "Export" }).click();
  await app.expectAccessible();
});

test("a table's CSV is quoted, and no cell of it is a formula", async ({ app, page }) => {
  await app.open("example=running");
  await expect(app.diagram).toBeVisible();
  const cells = ["=1+1", "@SUM(A1)", "+a", "-b", "-1.5e-20", 'a "b", c', "完了"];
  await page.evaluate((texts) => {
    const table = document.body.appendChild(document.createElement("table"));
    table.dataset.export = "Trial";
    const row = table.insertRow();
    for (const text of texts) row.insertCell().textContent = text;
    Object.assign(row.insertCell(), { textContent: "0.33" }).dataset.value = "0.3333333333";
  }, cells);
  const { bytes } = await exported(app, "Trial as CSV");
  expect(bytes.toString()).toBe(
    `\ufeff'=1+1,'@SUM(A1),'+a,'-b,-1.5e-20,"a ""b"", c",完了,0.3333333333\r\n`,
  );
});

test("DOT, TikZ and PRISM follow the text, the index and the size", async ({ app }) => {
  need("dot");
  await app.open("example=running&index=1&size=3");
  await expect(app.verdict).toContainText("cut-off");
  const text = async (item: string): Promise<string> =>
    (await exported(app, item)).bytes.toString();
  const nodes = execFileSync("dot", ["-Tplain"], { input: await text("Protocol diagram as DOT") });
  expect(nodes.toString().match(/^node q/gm)).toHaveLength(4);
  expect(await text("Protocol diagram as TikZ")).toContain("(q1) at (100,0) {$q_{1}$}");
  expect((await text("Symbolic graph as TikZ")).match(/, lost\]/g)).toHaveLength(3);
  expect(await text("Model of 3 processes as PRISM")).toContain("N = 3");
});

test("an export past its limit says so", async ({ app, page }) => {
  await app.open("example=filter&n=6&index=1");
  await expect(app.verdict).toContainText("cut-off");
  await page.getByRole("button", { name: "Export" }).click();
  await page.getByRole("menuitem", { name: "Symbolic graph as TikZ" }).click();
  await expect(app.alert).toContainText("limit of 300");
});

test("the diagram's SVG has the named registers and the condition", async ({ app }) => {
  await app.open("example=ticket&position=1");
  await expect(app.diagram.locator("[data-touched]")).toHaveText("next 1");
  const svg = (await exported(app, "Protocol diagram as SVG")).bytes.toString();
  const words = svg.replace(/<[^>]*>|\u200b/g, "");
  expect(words).toContain("next1serving0Avoidinside0, inside1, inside2 ≥ 2");
  expect(svg).not.toMatch(/class=|[ <]style|var\(/);
  await expect(app.diagram.locator("svg.diagram")).not.toContainText("Avoid");
});

test("the SVG has the objective, the first value and a key, and nothing runs off it", async ({
  app,
  context,
}) => {
  const viewer = await context.newPage();
  for (const [example, wanted] of [
    ["ticket&k=8", /inside7 ?≥ ?2.*one step/],
    ["peterson", /or\sR\(turn.*leader/],
    ["spinlock", /Register( at first)?free.*inside$/],
    ["election", /tails.*follower$/],
  ] as const) {
    await app.open(`example=${example}`);
    await expect(app.diagram.locator(".memory-aim")).toContainText(
      example === "election" ? "follower" : "inside",
    );
    await expect(app.diagram.locator(".diagram")).toHaveAttribute("aria-busy", "false");
    const svg = (await exported(app, "Protocol diagram as SVG")).bytes.toString();
    expect(svg.replace(/<[^>]*>|\u200b/g, "").trim()).toMatch(wanted);

    // Here the page's typeface is missing, and a wide one stands in.
    await viewer.setContent(`<style>text, tspan { font-family: "DejaVu Serif" }</style>${svg}`);
    const outside = await viewer.locator("svg").evaluate((picture) => {
      const { left, right } = picture.getBoundingClientRect();
      const boxes = [...picture.querySelectorAll("text")].map((it) => it.getBoundingClientRect());
      return boxes.filter((box) => box.left < left || box.right > right).length;
    });
    expect(outside, example).toBe(0);
  }
});
