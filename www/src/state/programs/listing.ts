/** A line that holds one declaration, and no code. */
const declaration = /^(param|shared|queue|check)\s+[^\s=[](?!.*(;|\b(process|procedure)\b))/;
const comment = /^(\/\/|#)/;

/** The numbers of the lines that processes run, with at most one empty line between two of them. */
export function bodyLines(text: string): number[] {
  const lines = text.split("\n");
  const isEmpty = (number: number | undefined): boolean => !lines[(number ?? 0) - 1]?.trim();
  const kept: number[] = [];
  for (const [index, line] of lines.entries()) {
    const isSpare = isEmpty(index + 1) && isEmpty(kept.at(-1));
    if (!isSpare && !declaration.test(line) && !comment.test(line)) kept.push(index + 1);
  }
  return isEmpty(kept.at(-1)) ? kept.slice(0, -1) : kept;
}
