// The views that are fetched when they are first shown.

import type { DialogId, TabId } from "../store";
import { type LazyView, lazy } from "../ui";
import { firstAnswer } from "../verdict/firstAnswer";

export const tabs: Record<TabId, { title: string; View: LazyView }> = {
  why: {
    title: "Why",
    View: lazy(async () => (await import("../why/WhyTab")).WhyTab),
  },
  graph: {
    title: "Symbolic graph",
    View: lazy(async () => (await import("../graph/GraphTab")).GraphTab),
  },
  size: {
    title: "One size",
    View: lazy(async () => (await import("../size/SizeTab")).SizeTab),
  },
  simulate: {
    title: "Simulate",
    View: lazy(async () => (await import("../simulate/SimulateTab")).SimulateTab),
  },
  sweep: {
    title: "Sweep",
    View: lazy(async () => (await import("../sweep/SweepTab")).SweepTab),
  },
};

/** It fills its pane. Its layout needs the whole module, so nothing is lost by fetching it as late. */
export const Diagram: LazyView = lazy(async () => {
  await firstAnswer();
  return (await import("../diagram/Diagram")).Diagram;
});

/** It stands in the header. */
export const ExportMenu: LazyView = lazy(
  async () => (await import("../export/ExportMenu")).ExportMenu,
);

/** It is shown while `isTouring`. */
export const Tour: LazyView = lazy(async () => (await import("../tour/Tour")).Tour);

export const dialogs: Record<DialogId, LazyView<{ onClose: () => void }>> = {
  gallery: lazy(async () => (await import("../gallery/GalleryDialog")).GalleryDialog),
  machine: lazy(async () => (await import("../machine/MachineDialog")).MachineDialog),
  reference: lazy(async () => (await import("../reference/ReferenceDialog")).ReferenceDialog),

  drafts: lazy(async () => (await import("../documents/DraftsDialog")).DraftsDialog),
  help: lazy(async () => (await import("./HelpDialog")).HelpDialog),
};
