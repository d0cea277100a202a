import "./styles/base.css";
import { render } from "preact";
import { openExample, openText } from "./documents/open";
import { loadExtras } from "./editor/document";
import { followParameters } from "./editor/parameters";
import { App } from "./shell/App";
import { applyPreferences } from "./shell/preferences";
import { startPipeline } from "./verdict/pipeline";

applyPreferences();
followParameters();
render(<App />, document.getElementById("app") as HTMLElement);
const fields = new URLSearchParams(location.hash.slice(1));
const linked = fields.get("text");
if (linked) openText(linked, "protocol");
else await openExample(fields.get("example") ?? "running");
startPipeline();
void loadExtras();
