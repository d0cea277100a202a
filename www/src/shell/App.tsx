import type { JSX } from "preact";
import { EditorPane } from "../editor/EditorPane";
import { dialog, isEmbedded, isTouring } from "../store";
import { VerdictBand } from "../verdict/VerdictBand";
import { EnlargeButton } from "./EnlargeButton";
import { Header } from "./Header";
import { enlarged } from "./panes";
import { diagramShare, editorShare } from "./preferences";
import { Splitter } from "./Splitter";
import { Tabs } from "./Tabs";
import { Diagram, dialogs, Tour } from "./views";
import "./shell.css";

export function App(): JSX.Element {
  return (
    <div class="app" data-embedded={isEmbedded.value}>
      <Header />
      <main>
        <VerdictBand />
        <Workspace>
          <EditorPane />
          <Splitter label="Width of the editor" orientation="vertical" share={editorShare} />
          <section class="pane pane-diagram" aria-label="Drawing">
            <Diagram />
            <EnlargeButton pane="diagram" />
          </section>
          <Splitter label="Height of the diagram" orientation="horizontal" share={diagramShare} />
          <Tabs />
        </Workspace>
      </main>
      <Overlays />
    </div>
  );
}

function Workspace({ children }: { children: JSX.Element[] }): JSX.Element {
  const style = {
    "--editor": `${100 * editorShare.value}%`,
    "--diagram": `${100 * diagramShare.value}%`,
  };
  return (
    <div class="workspace" data-enlarged={enlarged.value} style={style}>
      {children}
    </div>
  );
}

function Overlays(): JSX.Element {
  const Open = dialog.value && dialogs[dialog.value];
  return (
    <>
      {isTouring.value && <Tour />}
      {Open && <Open onClose={() => (dialog.value = null)} />}
    </>
  );
}
