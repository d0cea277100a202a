import {
  CircleHelp,
  Compass,
  Download,
  FileCode,
  FilePlus,
  FolderOpen,
  History,
  Maximize,
  PanelRight,
  Presentation,
  X,
} from "lucide-preact";
import type { JSX } from "preact";
import { Button, IconButton, Menu, MenuItem } from "../base/ui";
import { Sliders } from "../panels/verdict/Sliders";
import { pickFile, saveFile } from "../state/documents/files";
import { openBlank, openBlankProgram } from "../state/documents/open";
import { enlarged, isPresenting, showsNotes, wantsNotes, wantsText } from "../state/panes";
import { dialog, isEmbedded, isTouring, tab } from "../state/store";
import { DisplaySettings } from "./DisplaySettings";
import { ExamplesMenu } from "./ExamplesMenu";
import { fillScreen, isFullScreen } from "./fullScreen";
import { OpenInCutoff, Share } from "./Share";
import { TabList, TextToggle } from "./Tabs";
import { ExportMenu } from "./views";

const newActions = [
  { label: "New protocol", icon: FilePlus, hint: "Rules, which can be drawn", act: openBlank },
  { label: "New program", icon: FileCode, hint: "An algorithm as code", act: openBlankProgram },
];

const fileActions = [
  { label: "Open", icon: FolderOpen, hint: "Open a .rp file", act: pickFile },
  { label: "Save", icon: Download, hint: "Save the text as a .rp file", act: saveFile },
  {
    label: "Drafts",
    icon: History,
    hint: "Your work in this browser",
    act: () => (dialog.value = "drafts"),
  },
];

export function Header(): JSX.Element {
  return (
    <header class="header">
      <h1 class="brand">
        <img src="icon.svg" alt="" />
        <span>Cutoff</span>
      </h1>
      {!isEmbedded.value && <ExamplesMenu />}
      <Sliders />
      {isPresenting.value && <TabList />}
      <div class="header-actions">
        {isPresenting.value ? (
          <PresentingActions />
        ) : isEmbedded.value ? (
          <OpenInCutoff />
        ) : (
          <Actions />
        )}
      </div>
    </header>
  );
}

function Actions(): JSX.Element {
  const showHelp = (): void => {
    dialog.value = "help";
  };
  return (
    <>
      <div class="when-wide">
        <Button
          variant="quiet"
          icon={Compass}
          title="A guided tour"
          onClick={() => (isTouring.value = true)}
        >
          Tour
        </Button>
        <Menu label="New" icon={FilePlus}>
          {newActions.map(asItem)}
        </Menu>
        {fileActions.map(({ label, icon, hint, act }) => (
          <Button key={label} variant="quiet" icon={icon} title={hint} onClick={act}>
            {label}
          </Button>
        ))}
      </div>
      <div class="when-narrow">
        <Menu label="File" icon={FolderOpen}>
          {[...newActions, ...fileActions].map(asItem)}
          <MenuItem icon={Compass} onSelect={() => (isTouring.value = true)}>
            Tour
          </MenuItem>
          <MenuItem icon={CircleHelp} onSelect={showHelp}>
            Help
          </MenuItem>
        </Menu>
      </div>
      <ExportMenu />
      <DisplaySettings />
      <div class="when-wide">
        <IconButton icon={CircleHelp} label="Help" onClick={showHelp} />
      </div>
      <Button
        icon={Presentation}
        aria-label="Present"
        title="Fill the screen, for a room"
        onClick={present}
      >
        <span class="button-label">Present</span>
      </Button>
      <Share />
    </>
  );
}

function asItem({ label, icon, hint, act }: (typeof newActions)[number]): JSX.Element {
  return (
    <MenuItem key={label} icon={icon} hint={hint} onSelect={act}>
      {label}
    </MenuItem>
  );
}

function present(): void {
  enlarged.value = null;
  wantsText.value = false;
  isPresenting.value = true;
  fillScreen();
}

function PresentingActions(): JSX.Element {
  return (
    <>
      <TextToggle />
      <Button
        variant="quiet"
        icon={PanelRight}
        aria-label="Notes"
        aria-pressed={showsNotes.value}
        disabled={tab.value !== "why"}
        onClick={() => (wantsNotes.value = !showsNotes.value)}
      >
        <span class="button-label">Notes</span>
      </Button>
      <DisplaySettings />
      {!isFullScreen.value && document.fullscreenEnabled && (
        <IconButton icon={Maximize} label="Full screen" onClick={fillScreen} />
      )}
      <IconButton
        icon={X}
        label="Leave the presentation"
        onClick={() => (isPresenting.value = false)}
      />
    </>
  );
}
