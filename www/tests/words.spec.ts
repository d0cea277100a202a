// What the tabs say: in each objective's own words, and only where it is true.

import type { Locator } from "@playwright/test";
import { type App, expect, test } from "./support/fixtures";

/** A lone process goes in and out for ever. A second one can shut it in, or out. */
const door = `start out; register open; target inside
out -> inside : R(open); inside -> out : R(open); out -> gone : W(shut)`;

const press = (app: App, name: string): Promise<void> =>
  app.panel.getByRole("button", { name, exact: true }).click();
const runOf = (app: App): Locator => app.page.getByRole("region", { name: "Run", exact: true });
const openAt = (app: App, text: string, fields: string): Promise<void> =>
  app.open(`text=${encodeURIComponent(text)}&${fields}`);

const objectives = {
  reach: {
    why: "inside is out of reach",
    node: "Here the target is out of reach.",
    size: "the target can be reached or missed",
    one: /^(Reached|Lost) After/,
    many: "the probability of reaching the target at about",
    foreign: /safe|settle|occupied|gather/i,
  },
  all: {
    why: "they can never all be in inside",
    node: "Here they can never all be in the target.",
    size: "they can all gather in the target, or fail to",
    one: /^(Gathered|Lost) After/,
    many: "the probability of all gathering in the target at about",
    foreign: /safe|settle|occupied/i,
  },
  repeat: {
    why: "inside can no longer be occupied",
    node: "Here the target can no longer be occupied.",
    size: "the target can be occupied infinitely often, or only finitely often",
    one: /^(Stopped|Lost) After/,
    many: "the probability of occupying the target infinitely often at about",
    foreign: /safe|settle|visit/i,
  },
  avoid: {
    why: "meets inside: it is unsafe",
    node: "Here the target is met, which was to be avoided.",
    size: "it is unsafe: some run meets the target",
    one: /^(Safe|Unsafe) After/,
    many: /it is unsafe: \d+ of 1,000 runs met the target/,
    foreign: /lost|settle|occupied|no path leads/i,
  },
  stay: {
    why: "it can never settle",
    node: "Here it can never settle.",
    size: "it can settle in the target, or fail to",
    one: /^(Settled|Lost) After/,
    many: "the probability of settling in the target at about",
    foreign: /safe|occupied|may not settle/i,
  },
};

for (const [objective, words] of Object.entries(objectives)) {
  test(`every tab keeps to the words of ${objective}`, async ({ app }) => {
    const expectOwn = async (place: Locator, wanted: string | RegExp): Promise<void> => {
      await expect(place).toContainText(wanted);
      await expect(place).not.toContainText(words.foreign);
      await expect(app.panel).not.toContainText("`");
    };
    await openAt(app, `${door}\nobjective ${objective}`, "size=2");
    await expectOwn(runOf(app), words.why);

    await app.showTab("Symbolic graph");
    const bad = { name: /^Node .*(lost|unsafe)|unsafe nodes/ };
    await app.panel.getByRole("figure").getByRole("button", bad).first().click();
    await expectOwn(app.panel, words.node);
    const inspector = app.panel.getByRole("region", { name: "Selected node" });
    await expect(inspector.locator("header .tone-good")).toHaveCount(0);

    await app.showTab("One size");
    await expectOwn(app.panel, words.size);

    await app.showTab("Simulate");
    await press(app, "To the end");
    await expectOwn(app.panel.getByRole("status", { name: "End of the run" }), words.one);
    await app.panel.getByText("Many runs").click();
    await expectOwn(app.panel, words.many);
  });
}

test("a size that never settles is shown so", async ({ app, page }) => {
  await openAt(app, `${door}\nobjective stay`, "size=1&tab=size");
  await expect(page.getByRole("button", { name: "1 process: never settles" })).toBeVisible();
  await expect(page.getByRole("button", { name: /^2 processes: not sure to/ })).toBeVisible();
  await expect(app.panel).toContainText("the target can be met, but it never settles there");
});

test("Peterson's verdict is about its two leaders, and has no sizes", async ({ app, page }) => {
  await app.open("example=peterson");
  await expect(app.verdict).toContainText("Positive cut-off 1. Safe: with its 2 leaders");
  await expect(page.getByRole("region", { name: "Answer" })).toContainText("2 leaders: safe");
  await expect(page.getByRole("toolbar", { name: "Sizes" })).toHaveCount(0);
  await expect(runOf(app)).toContainText("At all times:");
  await expect(runOf(app)).not.toContainText("processes");
});

test("Why blames what is to blame, and promises no more than holds", async ({ app }) => {
  const lonely =
    "start idle; register 0; target done >= 2; idle -> done : W(1); done -> idle : R(0)";
  await openAt(app, lonely, "size=1");
  await expect(runOf(app)).toContainText("needs 2 processes in done, and there is only 1");
  await expect(runOf(app)).not.toContainText("never fires");

  for (const [example, size] of [
    ["parity", 3],
    ["gap", 4],
  ] as const) {
    await app.open(`example=${example}&size=${size}`);
    await expect(runOf(app)).toContainText(`Why it works with ${size}.`);
    await expect(runOf(app)).toContainText(`Why it fails with ${size - 1}.`);
  }

  await app.open("example=ticket&size=3");
  const facts = app.panel.getByRole("list", { name: "What always holds" }).getByRole("listitem");
  await expect(facts).toHaveCount(10);
  await press(app, "Show all 37.");
  await expect(facts).toHaveCount(37);
});

test("a lost run goes on until it is stuck, past its point of no return", async ({ app }) => {
  await app.open("example=producer&restock=0&size=3");
  await expect(runOf(app)).toContainText("At the end it is stuck");
  await expect(runOf(app)).toContainText("stock only 0");

  await app.open("example=cas-election&cas=0&size=3");
  await expect(runOf(app)).toContainText(/this run of \d+ steps is lost at step 2/);
  await expect(runOf(app)).toContainText("The target asks for elected = 1, which does not hold.");
  const marked = app.panel.getByRole("region", { name: "Steps" }).getByText("Point of no return");
  await expect(marked).toHaveCount(1);
});

test("a copycat can be added after steps of one's own", async ({ app }) => {
  await app.open("example=filter&n=4&size=3");
  for (const taken of [1, 2, 3]) {
    await press(app, "s0 to s1, R(0)");
    await expect(runOf(app)).toContainText(`Step ${taken} of ${taken}`);
  }
  await press(app, "Add a copycat");
  await expect(runOf(app)).toContainText("and a copycat, the end of this run of 4 steps");
});

test("the largest size leaves room for the leader, and code is set as code", async ({ app }) => {
  await app.open("example=producer");
  await expect(runOf(app)).toContainText("and a leader");
  await app.selectSize(2 ** 32 - 1);
  await expect(app.alert).toContainText("from 1 to 4,294,967,294");

  await app.open("example=lock&atomic=0&tab=graph");
  await expect(app.panel.getByRole("status").locator("code")).toContainText(["inside >= 2"]);
});

test("a run that the timer interrupts is not counted as cut short", async ({ app }) => {
  const endless = "start a; register 0; target a; objective repeat; a -> b : W(1); b -> a : W(0)";
  await openAt(app, endless, "tab=simulate&simulate=many");
  const limit = app.panel.getByRole("spinbutton", { name: "Step limit" });
  await limit.fill("4000000000");
  await limit.press("Enter");
  await expect(app.panel).toContainText("The first run was interrupted after 2 seconds");
  await expect(app.panel.getByRole("row", { name: "Cut short" })).toHaveText("Cut short0");
});
