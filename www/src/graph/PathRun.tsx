export function PathRun(_: Record<string, unknown>): null {
  return null;
}
