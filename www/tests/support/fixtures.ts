import AxeBuilder from "@axe-core/playwright";
import { test as base, expect, type Locator, type Page } from "@playwright/test";

/** The page as its users see it: by roles and names. */
export class App {
  readonly editor: Locator;
  readonly verdict: Locator;
  readonly diagram: Locator;
  readonly panel: Locator;
  readonly alert: Locator;
  readonly stop: Locator;

  constructor(readonly page: Page) {
    this.editor = page.getByRole("textbox", { name: "Protocol", exact: true });
    this.verdict = page.getByRole("status", { name: "Verdict" });
    this.diagram = page.getByRole("figure", { name: "Protocol diagram" });
    this.panel = page.getByRole("tabpanel");
    this.alert = page.getByRole("alert");
    this.stop = page.getByRole("button", { name: "Stop", exact: true });
  }

  /** Opens the page, with a fragment such as `example=filter&n=5`. */
  async open(fragment = ""): Promise<void> {
    await this.page.goto(fragment === "" ? "./" : `./#${fragment}`);
  }

  async openText(text: string): Promise<void> {
    await this.open(`text=${encodeURIComponent(text)}`);
  }

  /** Replaces the whole text, as pasting over it would. */
  async setText(text: string): Promise<void> {
    await this.editor.focus();
    await this.page.keyboard.press("ControlOrMeta+A");
    await this.editor.evaluate((editor, pasted) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", pasted);
      editor.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
    }, text);
  }

  /** The whole text, as copying it would give it: the editor draws only the lines in view. */
  async text(): Promise<string> {
    await this.editor.focus();
    await this.page.keyboard.press("ControlOrMeta+A");
    return this.editor.evaluate((editor) => {
      const clipboardData = new DataTransfer();
      editor.dispatchEvent(new ClipboardEvent("copy", { clipboardData, cancelable: true }));
      return clipboardData.getData("text/plain");
    });
  }

  async showTab(name: string): Promise<void> {
    await this.page.getByRole("tab", { name }).click();
  }

  /** Selects a number of processes, through the field beside the strip. */
  async selectSize(size: number): Promise<void> {
    const field = this.page.getByRole("spinbutton", { name: "Selected size" });
    await field.fill(String(size));
    await field.press("Enter");
  }

  /** Presses Share, and returns the link. */
  async share(): Promise<string> {
    await this.page.getByRole("button", { name: "Share", exact: true }).click();
    const field = this.page.getByRole("textbox", { name: "Link", exact: true });
    await expect(field).toHaveValue(/#/);
    const link = await field.inputValue();
    await this.page.keyboard.press("Escape");
    return link;
  }

  /** Fails on anything serious that axe-core finds in the page as it is now. */
  async expectAccessible(): Promise<void> {
    const { violations } = await new AxeBuilder({ page: this.page }).analyze();
    const serious = violations.filter(
      ({ impact }) => impact === "serious" || impact === "critical",
    );
    const found = serious.flatMap(({ id, nodes }) =>
      nodes.map((node) => `${id} at ${node.target}: ${node.failureSummary}`),
    );
    expect(found).toEqual([]);
  }
}

/** Every test with `app` also fails on an uncaught error or a request to another origin. */
export const test = base.extend<{ app: App }>({
  app: async ({ page, context, baseURL }, use) => {
    const faults: string[] = [];
    context.on("weberror", (event) => faults.push(`uncaught: ${event.error().stack}`));
    context.on("console", (message) => {
      if (message.text().includes("Content Security Policy")) faults.push(message.text());
    });
    context.on("request", (request) => {
      const { origin, protocol } = new URL(request.url());
      const isForeign = protocol.startsWith("http") && origin !== new URL(baseURL ?? "").origin;
      if (isForeign) faults.push(`request to ${request.url()}`);
    });
    await use(new App(page));
    expect(faults).toEqual([]);
  },
});

export { expect };
