import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { JSHandle, Page } from "@playwright/test";
import type * as Cutoff from "../../src/generated/cutoff";

const www = join(import.meta.dirname, "../..");

/** Loads the built site's WebAssembly module into a blank page, to be called directly. */
export async function loadModule(page: Page): Promise<JSHandle<typeof Cutoff>> {
  const module = readdirSync(join(www, "dist/assets")).find((name) =>
    /^cutoff_bg.*\.wasm$/.test(name),
  );
  await page.route("**/blank", (route) => route.fulfill({ contentType: "text/html", body: "" }));
  await page.route("**/cutoff.js", (route) =>
    route.fulfill({ path: join(www, "src/generated/cutoff.js") }),
  );
  await page.goto("./blank");
  const load = async (path: string): Promise<typeof Cutoff> => {
    const cutoff = await import(new URL("cutoff.js", location.href).href);
    await cutoff.default({ module_or_path: path });
    return cutoff;
  };
  return page.evaluateHandle(load, `assets/${module}`);
}
