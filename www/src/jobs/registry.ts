// Every job that a worker can run: one line for each feature.
//
// A job is a function `(input, report) => output`, and its exported name is its name on the page.
// Only workers load this module. The page imports its type alone.

export * from "../diagram/jobs";
export * from "../documents/jobs";
export * from "../explain/jobs";
export * from "../export/jobs";
export * from "../gallery/jobs";
export * from "../graph/jobs";
export * from "../machine/jobs";
export * from "../simulate/jobs";
export * from "../size/jobs";
export * from "../sweep/jobs";
export * from "../verdict/jobs";
export * from "../why/jobs";
