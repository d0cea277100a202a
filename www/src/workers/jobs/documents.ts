import * as wasm from "../../generated/cutoff";

export function gallery(_input: null): wasm.Example[] {
  return wasm.gallery();
}

export function decodeFile(bytes: Uint8Array): string {
  return wasm.decode(bytes);
}

export function encodeLink(link: { text: string; view: wasm.LinkView }): string {
  return wasm.encodeLink(link);
}

export function decodeLink(address: string): wasm.Link | undefined {
  return wasm.decodeLink(address);
}

/** Writes `settings` into the text's `param` lines. `unknown` names those that have no such line. */
export function applySettings({ text, settings = [] }: wasm.Source): {
  text: string;
  unknown: string[];
} {
  const values = new Map(settings.map(([name, value]) => [name.normalize(), value]));
  // With the settings in force, a default that is past a limit does not hide the later parameters.
  const { parameters } = wasm.parse({ text, settings });
  let written = text;
  for (const { name, formula, span_utf16, ...parameter } of parameters.toReversed()) {
    const [from, to] = span_utf16;
    // A formula stays if it gives the value that is asked for.
    const isSet = values.has(name) && (formula === null || values.get(name) !== parameter.default);
    if (isSet) written = written.slice(0, from) + values.get(name) + written.slice(to);
    values.delete(name);
  }
  return { text: written, unknown: [...values.keys()] };
}
