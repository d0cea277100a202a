// A worker: one instance of the WebAssembly module, which runs one job at a time.

import init from "../generated/cutoff";
import * as jobs from "./jobs/registry";
import type { Reporter } from "./jobs/reporter";
import type { Failure, JobName, Reply, Request } from "./messages";

// Reports have objects whose keys are users' names. With this setter there, `__proto__` would vanish.
Reflect.deleteProperty(Object.prototype, "__proto__");

let started: Promise<{ memory: WebAssembly.Memory }> | undefined;

const reply = (message: Reply): void => postMessage(message);

const reporter: Reporter<unknown> = {
  limits: { memory: 0, onProgress: (progress) => reply({ type: "progress", progress }) },
  partial: (output) => reply({ type: "partial", output }),
};

addEventListener("message", ({ data }: MessageEvent<Request>) => {
  if (data.type === "job") return void call(data.name, data.input);
  reporter.limits.memory = data.budget;
  started = init({ module_or_path: data.module });
});

async function call(name: JobName, input: unknown): Promise<void> {
  let memory: WebAssembly.Memory | undefined;
  const used = (): number => memory?.buffer.byteLength ?? 0;
  try {
    memory = (await started)?.memory;
    const table: Record<JobName, unknown> = { ...jobs };
    const job = table[name] as (input: unknown, report: Reporter<unknown>) => unknown;
    reply({ type: "done", output: job(input, reporter), memory: used() });
  } catch (error) {
    reply({ type: "failed", failure: classify(error, used()), memory: used() });
  }
}

function classify(error: unknown, memory: number): Failure {
  const { name, message } = error instanceof Error ? error : new Error(String(error));
  const isTrap = error instanceof WebAssembly.RuntimeError;
  // Past this, a trap is taken for a failed allocation, which Rust cannot report.
  const crowded = reporter.limits.memory / 2;
  if (/out of memory|allocat/i.test(message) || (isTrap && memory > crowded)) {
    if (name !== "InputError" && name !== "LimitError")
      return { kind: "out-of-memory", name, message };
  }
  const isFault =
    isTrap || ["RangeError", "InternalError", "TypeError", "ReferenceError"].includes(name);
  return { kind: isFault ? "crashed" : "refused", name, message };
}
