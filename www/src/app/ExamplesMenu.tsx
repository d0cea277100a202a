import { Compass, Cpu, FileCode, FilePlus, LayoutGrid } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { Menu, MenuHeading, MenuItem, MenuSeparator } from "../base/ui";
import {
  loadExamples,
  openBlank,
  openBlankProgram,
  openExample,
  shelves,
} from "../state/documents/open";
import { dialog, isTouring } from "../state/store";

export function ExamplesMenu(): JSX.Element {
  return (
    <Menu label="Examples">
      <ExampleItems />
      <MenuSeparator />
      <MenuItem icon={LayoutGrid} onSelect={() => (dialog.value = "gallery")}>
        Browse the gallery…
      </MenuItem>
      <MenuItem icon={FilePlus} onSelect={openBlank}>
        New protocol
      </MenuItem>
      <MenuItem icon={FileCode} onSelect={openBlankProgram}>
        New program
      </MenuItem>
      <MenuItem icon={Cpu} onSelect={() => (dialog.value = "machine")}>
        From a Turing machine…
      </MenuItem>
      <MenuItem icon={Compass} onSelect={() => (isTouring.value = true)}>
        Take the tour
      </MenuItem>
    </Menu>
  );
}

function ExampleItems(): JSX.Element {
  // They are usually here already. If they cannot be had, opening the menu again tries again.
  useEffect(() => void loadExamples().catch(() => {}), []);
  return (
    <div class="menu-columns">
      {shelves().map((shelf) => (
        // biome-ignore lint/a11y/useSemanticElements: a menu's items are grouped by role, not by a fieldset.
        <div key={shelf.title} role="group" aria-label={shelf.title}>
          <MenuHeading>{shelf.title}</MenuHeading>
          {shelf.examples.map(({ name, title }) => (
            <MenuItem key={name} onSelect={() => openExample(name)}>
              {title}
            </MenuItem>
          ))}
        </div>
      ))}
    </div>
  );
}
