/** The core's limit on the index. */
export const mostIndex = 10_000;

/** The most nodes in one picture. */
export const mostDrawn = 300;

/**
 * A second attempt, or one that may be hopeless, gets this share of an analysis's memory. In a quarter
 * of 1 GiB there is room for a graph of two million nodes.
 */
export const smallShare = 1 / 4;
