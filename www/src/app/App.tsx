import type { JSX } from "preact";
import { EditorPane } from "../panels/editor/EditorPane";
import { VerdictBand } from "../panels/verdict/VerdictBand";
import { EnlargeButton } from "../shared/EnlargeButton";
import { isFileHovering } from "../state/documents/files";
import { arrangement, enlarged, isPresenting, screen } from "../state/panes";
import { diagramShare, editorShare } from "../state/preferences";
import { dialog, isEmbedded, isTouring, program } from "../state/store";
import { Header } from "./Header";
import { Intro } from "./Intro";
import { MessageList } from "./MessageList";
import { Splitter } from "./Splitter";
import { Tabs } from "./Tabs";
import { Diagram, dialogs, forPrograms, Lectern, Tour } from "./views";
import "./documents.css";
import "./header.css";
import "./shell.css";
import "./workspace.css";
import "./print.css";
import "./forced-colours.css";

export function App(): JSX.Element {
  return (
    <Frame>
      <Header />
      <main>
        <MessageList />
        <Answer />
        <Workspace>
          <Intro />
          <EditorPane />
          <Divider of="editor" />
          <section class="pane pane-diagram" aria-label="Drawing">
            <Picture />
            <EnlargeButton pane="diagram" />
          </section>
          <Divider of="diagram" />
          <Tabs />
        </Workspace>
        <WhilePresenting />
      </main>
      <Overlays />
    </Frame>
  );
}

function Answer(): JSX.Element {
  return program.value ? <forPrograms.Verdict /> : <VerdictBand />;
}

function Picture(): JSX.Element {
  return program.value ? <forPrograms.Picture /> : <Diagram />;
}

function Frame({ children }: { children: JSX.Element[] }): JSX.Element {
  const isShort = screen.value.height < 41 && !screen.value.isNarrow;
  return (
    <div class="app" data-short={isShort || undefined}>
      {children}
    </div>
  );
}

function Workspace({ children }: { children: JSX.Element[] }): JSX.Element {
  const { stage, showsText, isTextOptional, ...usual } = arrangement.value;
  const text = (isTextOptional ? null : editorShare.value) ?? usual.textShare;
  const diagram = (stage === "over" ? diagramShare.value : null) ?? usual.diagramShare;
  const style = {
    "--text": showsText ? `${100 * text}%` : "0",
    "--diagram": `${100 * diagram}fr`,
    "--panel": `${100 * (1 - diagram)}fr`,
  };
  return (
    <div
      class="workspace"
      data-stage={stage}
      data-text={showsText}
      data-enlarged={enlarged.value}
      data-bare={isEmbedded.value || isPresenting.value || undefined}
      style={style}
    >
      {children}
    </div>
  );
}

function Divider({ of }: { of: "editor" | "diagram" }): JSX.Element | null {
  const { stage, showsText, isTextOptional, ...usual } = arrangement.value;
  if (screen.value.isNarrow || stage === "text") return null;
  if (of === "diagram") {
    const props = { share: diagramShare, usual: usual.diagramShare };
    if (stage !== "over") return null;
    return <Splitter label="Height of the diagram" orientation="horizontal" {...props} />;
  }
  const props = { share: editorShare, usual: usual.textShare };
  if (!showsText || isTextOptional) return null;
  return <Splitter label="Width of the editor" orientation="vertical" {...props} />;
}

function WhilePresenting(): JSX.Element | null {
  return isPresenting.value ? <Lectern /> : null;
}

function Overlays(): JSX.Element {
  const Open = dialog.value && dialogs[dialog.value];
  return (
    <>
      {isFileHovering.value && <div class="drop-zone">Drop a protocol to open it</div>}
      {isTouring.value && <Tour />}
      {Open && <Open onClose={() => (dialog.value = null)} />}
    </>
  );
}
