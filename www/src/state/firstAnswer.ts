import { effect } from "@preact/signals";
import { hasErrors, program, programTask, verdictTask } from "./store";

/** The milliseconds after which a first verdict that is still running holds nothing else up. */
const patience = 1000;

/** Resolves once the page has shown a verdict or an error, or the verdict proves to be slow. */
export async function firstAnswer(): Promise<void> {
  const { promise, resolve } = Promise.withResolvers<void>();
  const stop = effect(() => {
    const { status } = (program.value ? programTask : verdictTask).state.value;
    if (status === "running") setTimeout(resolve, patience);
    else if (status !== "idle" || hasErrors.value) setTimeout(resolve);
  });
  await promise;
  stop();
}
