// In Node the module is ready on import: there is no `init()` to wait for.

import { readFileSync } from "node:fs";
import { initSync } from "./cutoff.js";

initSync({ module: readFileSync(new URL("./cutoff_bg.wasm", import.meta.url)) });

export * from "./index.js";
export { default } from "./cutoff.js";
