import * as wasm from "../generated/cutoff";

export function gallery(_input: null): wasm.Example[] {
  return wasm.gallery();
}
