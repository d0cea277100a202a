import { type App, expect, test } from "./support/fixtures";

/** The door lets two in. A third stays out for good. */
const door = `param k = 2 in 1..4
start out; register 0; target out == 0
out -> inside : W(1) when (inside < k)`;

/** Two leaders who look and then enter, in two steps unless `atomic` is 1. */
const pair = `param atomic = 0 in 0..1
leader idle, idle; register 0; target inside >= 2; objective avoid
if atomic { idle -> inside : R(0) W(1) } else { idle -> ready : R(0); ready -> inside : W(1) }
inside -> idle : W(0)`;

async function expectIn(app: App, tab: string, text: string | RegExp): Promise<void> {
  await app.showTab(tab);
  await expect(app.panel).toContainText(text);
  await expect(app.alert).toHaveCount(0);
}

test("every tab takes a guard, or says why not", async ({ app }) => {
  await app.openText(door);
  await expect(app.diagram).toContainText("when");
  await app.selectSize(3);
  await expectIn(app, "Why", "may make a guard false");
  await expectIn(app, "Symbolic graph", "A protocol with a guard has no symbolic graph");
  await expectIn(app, "One size", /never/);
  await expectIn(app, "Simulate", /lost/i);
});

test("every tab takes a protocol with no crowd, or says why not", async ({ app }) => {
  await app.open(`text=${encodeURIComponent(pair)}&size=5`);
  await expect(app.verdict).toContainText(/unsafe/i);
  await expectIn(app, "Why", "4 steps");
  await expectIn(app, "Symbolic graph", "A protocol with no crowd has no symbolic graph");
  await expectIn(app, "One size", /configurations/i);
  await expect(app.panel.getByRole("radio", { name: "Plots" })).toHaveCount(0);
  await expectIn(app, "Simulate", /unsafe/i);
  await expectIn(app, "Sweep", "Only the leaders move");
});
