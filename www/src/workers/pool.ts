// The workers. They share the compiled modules, and one is always kept spare, so that a job need
// not wait for the job that it replaces to end.

import { firstJobs } from "./first";
import { memoryFor } from "./memory";
import type { Failure, JobName, Reply, Request } from "./messages";
import { moduleFor } from "./modules";

/** What one analysis may use. */
export const mostMemory = memoryFor(navigator);
/** Enough for the jobs that one edit starts, so that typing makes no new workers. */
const mostIdle = 5;
/** An instance never gives memory back, so one that has grown past this is not used again. */
const mostIdleMemory = mostMemory / 8;

let idle: JobWorker[] = [];

/** One worker. Once it has ended, it runs nothing more. */
export class JobWorker {
  hasEnded = false;
  memory = 0;
  lastJob: JobName | undefined;
  private listener: ((reply: Reply) => void) | undefined;
  private readonly thread = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  private started: Promise<void> | undefined;
  private hasOnlyFirstJobs = false;

  constructor() {
    this.thread.onmessage = ({ data }: MessageEvent<Reply>) => this.receive(data);
    this.thread.onmessageerror = () => this.crash("its answer could not be read");
    this.thread.onerror = (event) => {
      event.preventDefault();
      this.crash(event.message || "its code could not be fetched");
    };
  }

  canDo(name: JobName): boolean {
    return !this.hasEnded && (!this.hasOnlyFirstJobs || name in firstJobs);
  }

  call(name: JobName, input: unknown, listener: (reply: Reply) => void): void {
    this.lastJob = name;
    this.listener = listener;
    this.started ??= this.start(name);
    this.started
      .then(() => this.send({ type: "job", name, input }))
      .catch((error: Error) => this.crash(error.message));
  }

  end(): void {
    this.hasEnded = true;
    this.listener = undefined;
    this.thread.terminate();
  }

  private start(name: JobName): Promise<void> {
    const { compiled, isWhole } = moduleFor(name);
    this.hasOnlyFirstJobs = !isWhole;
    return compiled.then(
      (module) => this.send({ type: "start", module, budget: mostMemory }),
      (error: Error) => this.crash(`the engine could not be loaded: ${error.message}`),
    );
  }

  private send(request: Request): void {
    this.thread.postMessage(request);
  }

  private receive(reply: Reply): void {
    const { listener } = this;
    if ("memory" in reply) this.memory = reply.memory;
    if (reply.type === "failed" && reply.failure.kind !== "refused") this.end();
    listener?.(reply);
  }

  private crash(message: string): void {
    const failure: Failure = { kind: "crashed", name: "Error", message };
    this.receive({ type: "failed", failure, memory: this.memory });
  }
}

/** An idle worker: if possible the one that last ran this job, which may still hold its data. */
export function acquire(name: JobName): JobWorker {
  idle = idle.filter((worker) => !worker.hasEnded);
  const able = idle.filter((worker) => worker.canDo(name));
  const worker = able.findLast(({ lastJob }) => lastJob === name) ?? able[0] ?? new JobWorker();
  idle = idle.filter((other) => other !== worker);
  if (idle.length === 0) idle.push(new JobWorker());
  return worker;
}

export function release(worker: JobWorker): void {
  if (worker.hasEnded || worker.memory > mostIdleMemory) worker.end();
  else idle.push(worker);
  // The one that has waited longest goes.
  if (idle.length > mostIdle) idle.shift()?.end();
}
