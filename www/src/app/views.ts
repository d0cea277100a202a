// The views that are fetched when they are first shown.

import { type LazyView, lazy } from "../base/ui";
import { firstAnswer } from "../state/firstAnswer";
import type { DialogId, TabId } from "../state/store";

export const tabs: Record<TabId, { title: string; View: LazyView }> = {
  why: {
    title: "Why",
    View: lazy(async () => (await import("../panels/why/WhyTab")).WhyTab),
  },
  graph: {
    title: "Symbolic graph",
    View: lazy(async () => (await import("../panels/graph/GraphTab")).GraphTab),
  },
  size: {
    title: "One size",
    View: lazy(async () => (await import("../panels/size/SizeTab")).SizeTab),
  },
  simulate: {
    title: "Simulate",
    View: lazy(async () => (await import("../panels/simulate/SimulateTab")).SimulateTab),
  },
  sweep: {
    title: "Sweep",
    View: lazy(async () => (await import("../panels/sweep/SweepTab")).SweepTab),
  },
};

/** It fills its pane. Its layout needs the whole module, so nothing is lost by fetching it as late. */
export const Diagram: LazyView = lazy(async () => {
  await firstAnswer();
  return (await import("../panels/diagram/Diagram")).Diagram;
});

/** For a program, these stand in place of the verdict, the diagram and the Why tab. */
export const forPrograms = {
  Verdict: lazy(async () => (await import("../panels/verdict/program/CheckRows")).CheckRows),
  Picture: lazy(async () => (await import("../panels/program/ProgramPicture")).ProgramPicture),
  Why: lazy(async () => (await import("../panels/program/RunTab")).RunTab),
  /** It heads the other tabs. */
  Note: lazy(async () => (await import("../panels/program/AsProtocol")).CompiledNote),
};

/** It stands in the header. */
export const ExportMenu: LazyView = lazy(
  async () => (await import("../panels/export/ExportMenu")).ExportMenu,
);

/** The keys and the bar of controls. It is shown while `isPresenting`. */
export const Lectern: LazyView = lazy(async () => (await import("./Lectern")).Lectern);

/** It is shown while `isTouring`. */
export const Tour: LazyView = lazy(async () => (await import("../panels/tour/Tour")).Tour);

export const dialogs: Record<DialogId, LazyView<{ onClose: () => void }>> = {
  gallery: lazy(async () => (await import("../panels/gallery/GalleryDialog")).GalleryDialog),
  machine: lazy(async () => (await import("../panels/machine/MachineDialog")).MachineDialog),
  reference: lazy(
    async () => (await import("../panels/reference/ReferenceDialog")).ReferenceDialog,
  ),

  drafts: lazy(async () => (await import("./DraftsDialog")).DraftsDialog),
  help: lazy(async () => (await import("./HelpDialog")).HelpDialog),
};
