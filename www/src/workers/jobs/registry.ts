// Every job that a worker can run: one line for each feature.
//
// A job is a function `(input, report) => output`, and its exported name is its name on the page.
// Only workers load this module. The page imports its type alone.

export * from "./certificate";
export * from "./diagram";
export * from "./documents";
export * from "./explain";
export * from "./export";
export * from "./gallery";
export * from "./graph";
export * from "./machine";
export * from "./program";
export * from "./simulate";
export * from "./size";
export * from "./sweep";
export * from "./vacuity";
export * from "./verdict";
export * from "./why";
