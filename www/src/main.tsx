import "./styles/base.css";
import { effect } from "@preact/signals";
import { render } from "preact";
import { acceptFiles } from "./documents/files";
import { startKeeping } from "./documents/keep";
import { startNavigation } from "./documents/navigation";
import { loadExamples } from "./documents/open";
import { loadExtras } from "./editor/document";
import { followParameters } from "./editor/parameters";
import { fetchWholeModule } from "./jobs/modules";
import { keepForOfflineUse } from "./offline/register";
import { App } from "./shell/App";
import { applyPreferences } from "./shell/preferences";
import { listenForShortcuts } from "./shell/shortcuts";
import { documentName } from "./store";
import { firstAnswer } from "./verdict/firstAnswer";
import { startPipeline } from "./verdict/pipeline";
import { restartRunOnChange } from "./why/selection";

applyPreferences();
followParameters();
startPipeline();
restartRunOnChange();
startKeeping();
acceptFiles();
listenForShortcuts();
render(<App />, document.getElementById("app") as HTMLElement);
void startNavigation();

effect(() => {
  document.title = `${documentName.value} · Cutoff`;
});

const loadSans = (): Promise<unknown> => import("./styles/sans.css").catch(() => null);
// After the first visit the typeface is at hand, and the controls need not change their look.
if (navigator.serviceWorker?.controller) void loadSans();

void firstAnswer().then(() => {
  fetchWholeModule();
  // The page works without these, so a failure to fetch them is not worth an alert.
  void Promise.allSettled([loadSans(), loadExtras(), loadExamples(), keepForOfflineUse()]);
});
