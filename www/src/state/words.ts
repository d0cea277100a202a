// The words that depend on the analysed protocol. Each objective's own come from the core.

import { computed } from "@preact/signals";
import { plural } from "../base/ui/format";
import { vocabulary } from "../generated/vocabulary";
import { analysed } from "./store";

export const words = computed(() => vocabulary[analysed.value?.objective ?? "reach"]);

/** What follows "With": `3 processes`, or `its 2 leaders` where the size makes no difference. */
export function networkOf(size: number): string {
  const protocol = analysed.value;
  if (!protocol?.leaders_only) return plural(size, "process");
  return `its ${plural(protocol.leaders.length, "leader")}`;
}
