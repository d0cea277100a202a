import * as wasm from "../../generated/cutoff";

export function gallery(_input: null): wasm.Example[] {
  return [...wasm.gallery(), ...wasm.programGallery()];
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

interface Applied {
  text: string;
  /** The settings that have no `param` line. */
  unknown: string[];
}

/** Writes the settings into a protocol's `param` lines. For a program it gives null. */
export function applySettings(source: wasm.Source): Applied | null {
  // With the settings in force, a default that is past a limit does not hide the later parameters.
  const { parameters, is_program } = wasm.parse(source);
  return is_program ? null : applied(source, parameters);
}

export function applyProgramSettings(source: wasm.Source): Applied {
  return applied(source, wasm.parseProgram(source).parameters);
}

function applied({ text, settings = [] }: wasm.Source, parameters: wasm.Parameter[]): Applied {
  const values = new Map(settings.map(([name, value]) => [name.normalize(), value]));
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
