import type { JSX } from "preact";
import { Sliders } from "../verdict/Sliders";
import { ExamplesMenu } from "./ExamplesMenu";
import { ExportMenu } from "./views";

export function Header(): JSX.Element {
  return (
    <header class="header">
      <h1 class="brand">
        <img src="icon.svg" alt="" />
        Cutoff
      </h1>
      <ExamplesMenu />
      <Sliders />
      <div class="header-actions">
        <ExportMenu />
      </div>
    </header>
  );
}
