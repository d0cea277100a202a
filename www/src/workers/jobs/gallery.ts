import * as wasm from "../../generated/cutoff";

/** What an example uses of the language. The verdict is left for the reader to find. */
export function galleryTraits(source: wasm.Source): string[] {
  const { protocol, parameters, is_program } = wasm.parse(source);
  if (is_program) return wasm.parseProgram(source).parameters.map(({ name }) => `param ${name}`);
  if (!protocol) return [];
  const names = parameters.map(({ name }) => name).join(", ");
  return [
    `objective ${protocol.objective}`,
    protocol.atomic ? "atomic" : "",
    protocol.has_guards ? "guard" : "",
    protocol.leaders.length > 0 ? "leader" : "",
    names && `param ${names}`,
  ].filter((trait) => trait !== "");
}
