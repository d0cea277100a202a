import { crc32, deflateRawSync } from "node:zlib";
import { App, expect, test } from "./support/fixtures";
import { pair, stuck } from "./support/protocols";

/** A share link's fragment for any content, even one that Share would refuse. */
function seal(content: string): string {
  const digits = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
  const stream = deflateRawSync(content);
  const bytes = Buffer.alloc(8 + 8 * Math.ceil(stream.length / 8));
  bytes.writeUIntBE(stream.length, 0, 3);
  bytes.writeUInt8(crc32(bytes.subarray(0, 3)) & 0xff, 3);
  bytes.writeUInt32BE(crc32(stream), 4);
  stream.copy(bytes, 8);
  let fragment = "v1=";
  for (let at = 0; at < bytes.length; at += 8) {
    for (let place = 10n; place >= 0n; place--) {
      fragment += digits[Number((bytes.readBigUInt64BE(at) / 62n ** place) % 62n)];
    }
  }
  return fragment;
}

const manyScripts = `start 状態0\nregister é\ntarget 状態500\n${Array.from(
  { length: 500 },
  (_, i) => `状態${i} -> 状態${i + 1} : W(é) // 🙂 шаг ${i} خطوة 👩‍🔬\n`,
).join("")}`;

for (const [what, text] of [
  ["500 rules with emoji and other scripts", manyScripts],
  [
    "text with %, +, & and #",
    `// 100% + 5%20 & a=b #c\nparam n = 7 % 4 + 1\n${pair.replaceAll("0", "#")}`,
  ],
] as const) {
  test(`a link carries ${what} unchanged`, async ({ app, page, browser }) => {
    await app.openText(text);
    await expect(app.verdict).toContainText("cut-off");
    expect(await app.text()).toBe(text);
    const link = await app.share();
    expect(link).toMatch(/\/course\/cutoff\/#v1=[0-9A-Za-z]+$/);
    await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(link);
    await page.close();

    const friend = new App(await browser.newPage());
    await friend.page.goto(link);
    await expect(friend.verdict).toContainText("cut-off");
    expect(await friend.text()).toBe(text);
    await friend.page.close();
  });
}

test("a link holds the text itself, its parameters and the view", async ({ app, page }) => {
  await app.open("example=filter&n=3&index=2");
  await expect(app.verdict).toContainText("Positive cut-off 3");
  await app.showTab("Symbolic graph");
  await app.selectSize(7);
  const text = await app.text();
  const link = await app.share();
  expect(link.split("#")[1]?.length).toBeGreaterThan(300);

  await app.open("example=running&tab=why");
  await expect(app.verdict).toContainText("Negative cut-off 1");
  await page.goto(link);
  await expect(app.verdict).toContainText("Positive cut-off 3");
  expect(await app.text()).toBe(text);
  await expect(page.getByRole("tab", { selected: true })).toHaveText("Symbolic graph");
  await expect(page.getByRole("spinbutton", { name: "Selected size" })).toHaveValue("7");
  await expect(app.panel.getByRole("spinbutton", { name: "Index" })).toHaveValue("2");
});

test("a link of version 1 opens as it did when it was shared", async ({ app, page }) => {
  // Never change this sample. Its text is in no gallery.
  await app.open(
    "v1=000Xpy2MdgR6enGLweOgaZAG5JXQirj4UDw2w3H3s3R7Ctx3BNrRalh7JUXufWGa5JETZgJuEVueJIiqh3iObH1lH4CrBvu2Q56Er6CTJthe1g20Kwh0Kr9CH8cwiRRwv0fTLEsVNQCqmUpISKVHVuCfy944aydQOsuaO",
  );
  await expect(app.verdict).toContainText("Positive cut-off 2");
  expect(await app.text()).toBe(`param n = 9\n${pair}`);
  await expect(page.getByRole("tab", { selected: true })).toHaveText("One size");
  await expect(page.getByRole("spinbutton", { name: "Selected size" })).toHaveValue("3");
});

test("a link opens with a full stop or a bracket stuck to its end", async ({ app }) => {
  for (const end of [".", ")", ").", "]"]) {
    await app.open(`example=filter&n=3${end}`);
    await expect(app.verdict).toContainText("Positive cut-off 3");
    await app.open(seal(`\n${pair}`) + end);
    await expect(app.verdict).toContainText("Positive cut-off 2");
  }
  await expect(app.alert).toHaveCount(0);
});

test("a link that cannot be opened names the cause, and leaves the draft alone", async ({
  app,
  page,
}) => {
  const good = seal(`\n${pair}`);
  const links = [
    [good.slice(0, -20), "cut short"],
    [`${good.slice(0, 30)}${good[30] === "a" ? "b" : "a"}${good.slice(31)}`, "damaged"],
    [good.replace("v1=", "v2="), "newer version"],
    [seal(`\n${" ".repeat(5 << 20)}`), "limit"],
    ["example=filtre", "did you mean filter"],
  ] as const;
  await app.open();
  await expect(app.verdict).toContainText("cut-off");
  await app.setText(stuck);
  await expect(app.verdict).toContainText("Negative cut-off 1");

  for (const [fragment, cause] of links) {
    await app.open(fragment);
    await expect(app.alert).toContainText(cause);
    expect(await app.text()).toBe(stuck);
  }
  await page.reload();
  await expect(app.alert).toContainText("did you mean filter");
  expect(await app.text()).toBe(stuck);
});

test("a link whose run or setting does not fit opens without it, and says so", async ({ app }) => {
  const misfits = [
    ["size=2&run=lost", "without the run"],
    ["n=5", "no such parameter"],
    ["size=2&run=target&position=999", "without the run"],
    ["m=5", "no such parameter"],
    ["run=sideways", "without the run"],
  ];
  for (const [fields, words = ""] of misfits) {
    await app.open(`${seal(`\n${pair}`)}&tab=why&${fields}`);
    await expect(app.alert).toContainText(words);
    await expect(app.verdict).toContainText("Positive cut-off 2");
  }
});

test("an embedded page is bare, stores nothing, and leads to the whole page", async ({
  app,
  page,
}) => {
  await app.open("example=filter&n=3&embed");
  await expect(app.verdict).toContainText("Positive cut-off 3");
  await expect(app.editor).toBeHidden();
  await expect(page.getByRole("button", { name: "Share" })).toBeHidden();

  await page.getByRole("button", { name: "Text", exact: true }).click();
  await app.setText(pair);
  await expect(app.verdict).toContainText("Positive cut-off 2");
  const opening = page.waitForEvent("popup");
  await page.getByRole("link", { name: "Open in Cutoff" }).click();
  const whole = new App(await opening);
  await expect(whole.verdict).toContainText("Positive cut-off 2");
  expect(await whole.text()).toBe(pair);
  await page.reload();
  expect(await page.evaluate(() => localStorage.length)).toBe(0);
});
