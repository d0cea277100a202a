const counts = new Intl.NumberFormat("en");

/** Writes `65,552`. */
export function formatCount(count: number): string {
  return counts.format(count);
}

/** Writes `1 process` or `1,200 processes`. */
export function plural(
  count: number,
  one: string,
  many = one.endsWith("s") ? `${one}es` : `${one}s`,
): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

export function formatBytes(bytes: number): string {
  if (bytes >= 2 ** 30) return `${Number((bytes / 2 ** 30).toFixed(1))} GiB`;
  if (bytes >= 2 ** 20) return `${Math.round(bytes / 2 ** 20)} MiB`;
  return `${Math.ceil(bytes / 2 ** 10)} KiB`;
}

/** Writes `a lost` or `an unsafe`. */
export function withArticle(word: string): string {
  return `${/^[aeiou]/.test(word) ? "an" : "a"} ${word}`;
}

export function capitalised(phrase: string): string {
  return phrase.charAt(0).toUpperCase() + phrase.slice(1);
}

/** The core's messages are clauses: they start in lower case and have no full stop. */
export function asSentence(clause: string): string {
  return capitalised(clause) + (/[.?!]$/.test(clause) ? "" : ".");
}
