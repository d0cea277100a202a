// The workers. They share the compiled modules, and one is always kept spare, so that a job need
// not wait for the job that it replaces to end.

import { firstJobs } from "./first";
import type { Failure, JobName, Reply, Request } from "./messages";
import { moduleFor } from "./modules";

/** Enough for the jobs that one edit starts, so that typing makes no new workers. */
const mostIdle = 5;
/** An instance never gives memory back, so one that has grown past this is not used again. */
const mostIdleMemory = 128 * 2 ** 20;

let idle: Runner[] = [];

/** One worker. Once it has ended, it runs nothing more. */
export class Runner {
  hasEnded = false;
  memory = 0;
  lastJob: JobName | undefined;
  private listener: ((reply: Reply) => void) | undefined;
  private readonly worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  private started: Promise<void> | undefined;
  private hasOnlyFirstJobs = false;

  constructor() {
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => this.receive(data);
    this.worker.onmessageerror = () => this.crash("its answer could not be read");
    this.worker.onerror = (event) => {
      event.preventDefault();
      this.crash(event.message || "its code could not be fetched");
    };
  }

  canRun(name: JobName): boolean {
    return !this.hasEnded && (!this.hasOnlyFirstJobs || name in firstJobs);
  }

  run(name: JobName, input: unknown, listener: (reply: Reply) => void): void {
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
    this.worker.terminate();
  }

  private start(name: JobName): Promise<void> {
    const { compiled, isWhole } = moduleFor(name);
    this.hasOnlyFirstJobs = !isWhole;
    return compiled.then(
      (module) => this.send({ type: "start", module }),
      (error: Error) => this.crash(`the engine could not be loaded: ${error.message}`),
    );
  }

  private send(request: Request): void {
    this.worker.postMessage(request);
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
export function acquire(name: JobName): Runner {
  idle = idle.filter((runner) => !runner.hasEnded);
  const able = idle.filter((runner) => runner.canRun(name));
  const runner = able.findLast(({ lastJob }) => lastJob === name) ?? able[0] ?? new Runner();
  idle = idle.filter((other) => other !== runner);
  if (idle.length === 0) idle.push(new Runner());
  return runner;
}

export function release(runner: Runner): void {
  if (runner.hasEnded || runner.memory > mostIdleMemory) runner.end();
  else idle.push(runner);
  // The one that has waited longest goes.
  if (idle.length > mostIdle) idle.shift()?.end();
}
