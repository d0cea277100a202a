import { Code } from "lucide-preact";
import type { JSX } from "preact";
import { Badge, Button, EmptyState } from "../base/ui";
import { indexAfterKey } from "../base/ui/keys";
import { EnlargeButton } from "../shared/EnlargeButton";
import { arrangement, isPresenting, uncoverEditor, wantsText } from "../state/panes";
import { analysed, hasErrors, openings, program, type TabId, tab, tabIds } from "../state/store";
import { forPrograms, tabs } from "./views";

export function Tabs(): JSX.Element {
  const { View } = tabs[tab.value];
  return (
    <section class="pane pane-panel" aria-label="Analyses">
      <div class="pane-bar">
        {!isPresenting.value && <TextToggle />}
        {!isPresenting.value && <TabList />}
        {hasErrors.value && analysed.value && <Badge tone="warn">Stale</Badge>}
        <EnlargeButton pane="panel" />
      </div>
      <div
        key={tab.value}
        id="panel"
        class="panel"
        role="tabpanel"
        aria-labelledby={`tab-${tab.value}`}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
        tabIndex={0}
      >
        {program.value ? <ProgramTab /> : analysed.value && <View />}
        {!program.value && !analysed.value && hasErrors.value && (
          <EmptyState title="There is no protocol yet">
            Mend the errors in the text, or pick an example.
          </EmptyState>
        )}
      </div>
    </section>
  );
}

/** But for Why and Sweep, a tab is about the protocol of the selected check. */
function ProgramTab(): JSX.Element {
  const { View } = tabs[tab.value];
  if (tab.value === "why") return <forPrograms.Why key={openings.value} />;
  return (
    <>
      <forPrograms.Note />
      {(analysed.value || tab.value === "sweep") && <View />}
    </>
  );
}

export function TabList(): JSX.Element {
  return (
    <div class="tabs" role="tablist" aria-label="Analyses" onKeyDown={moveAmongTabs}>
      {tabIds.map((id) => (
        <button
          key={id}
          id={`tab-${id}`}
          type="button"
          role="tab"
          aria-selected={id === tab.value}
          aria-controls="panel"
          tabIndex={id === tab.value ? 0 : -1}
          onClick={() => open(id)}
        >
          {tabs[id].title}
        </button>
      ))}
    </div>
  );
}

/** Shows and hides the editor, where it is not always shown. */
export function TextToggle(): JSX.Element | null {
  const { isTextOptional, showsText } = arrangement.value;
  if (!isTextOptional) return null;
  const toggle = (): void => {
    if (showsText) wantsText.value = false;
    else uncoverEditor();
  };
  return (
    <Button variant="quiet" icon={Code} aria-label="Text" aria-pressed={showsText} onClick={toggle}>
      <span class="button-label">Text</span>
    </Button>
  );
}

function open(id: TabId): void {
  tab.value = id;
  // Where the text has taken the panel's room, it gives it back.
  if (arrangement.value.stage === "picture" && !isPresenting.value) wantsText.value = false;
}

function moveAmongTabs(event: KeyboardEvent): void {
  const next =
    tabIds[indexAfterKey(event.key, tabIds.indexOf(tab.value), tabIds.length, "horizontal") ?? -1];
  if (!next || event.altKey) return;
  event.preventDefault();
  open(next);
  document.getElementById(`tab-${next}`)?.focus();
}
