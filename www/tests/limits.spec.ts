// Each limit of the language on the page: a text at the limit is answered, and one past it refused.

import { expect, test } from "./support/fixtures";

const head = "start a; register 0; target b; a -> b : W(0)\n";

/** Each text has exactly `count` of what the limit counts. */
const limits: Record<string, { most: number; text: (count: number) => string }> = {
  "4 MiB": {
    most: 4 * 2 ** 20,
    text: (count) => head + `//${"x".repeat(97)}\n`.repeat(41_000).padEnd(count - head.length, "/"),
  },
  "5,000 locations": {
    most: 5000,
    text: (count) => `start q1; register 0; target q[${count}]
                      for i in 2..${count} { q[i-1] -> q[i] : W(0) }`,
  },
  "5,000 values": {
    most: 5000,
    text: (count) => `${head}for i in 2..${count} { a -> b : W(-i) }`,
  },
  "200,000 rules": {
    most: 200_000,
    text: (count) => `${head}for i in 2..${count} { b[i / 4000] -> b : W(i % 4000) }`,
  },
  "1,000,000 loop turns": {
    most: 1_000_000,
    text: (count) => `${head}for i in 1..${count} { }`,
  },
  "64 levels": {
    most: 64,
    text: (count) => `${head}${"if 1 {".repeat(count)} a -> b : W(1) ${"}".repeat(count)}`,
  },
};

for (const [name, { most, text }] of Object.entries(limits)) {
  test(`the limit of ${name} is kept to exactly`, async ({ app }) => {
    await app.open("example=running");
    await expect(app.verdict).toContainText("Negative cut-off 1");

    await app.setText(text(most));
    await expect(app.verdict).toContainText("Positive cut-off 1.", { timeout: 40_000 });

    await app.setText(text(most + 1));
    await expect(app.verdict).toContainText(`limit of ${name}`);
    await expect(app.verdict).toContainText(/Line \d+/);
  });
}
