// Routing the edges can take long enough to hold up typing, so it has a worker.

import { layOut } from "./layout";
import type { Sketch } from "./model";

addEventListener("message", ({ data }: MessageEvent<Sketch>) => postMessage(layOut(data)));
