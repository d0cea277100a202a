// What is known exactly about the size, so that a few runs are not taken to refute it.

import type { JSX } from "preact";
import { asSentence, capitalised } from "../../base/ui";
import type { Solution } from "../../generated/cutoff";
import { Amount } from "../../shared/Amount";
import { useAnalysis } from "../../state/hooks";
import { fateAt } from "../../state/selection";
import { analysed, size } from "../../state/store";
import { words } from "../../state/words";

/** The size's numbers, if they can be had in a moment. */
export function useSolution(): Solution | null {
  const job = useAnalysis("solveSize", { size: size.value, options: {} });
  return job.freshness === "current" ? job.value : null;
}

export function worksSurely(solution: Solution | null): boolean {
  return solution?.almost_sure ?? fateAt(size.value) === "surely";
}

/** Past so many expected steps, the time needs a word. */
const slowFrom = 1000;

export function Perspective({ solution }: { solution: Solution | null }): JSX.Element | null {
  const { size: claims, lost, aim } = words.value;
  const objective = analysed.value?.objective;
  if (worksSurely(solution)) {
    if (objective === "avoid") return <p class="muted">{asSentence(claims.sure)}</p>;
    const steps = solution?.expected_steps ?? null;
    // A number beyond the range of floats arrives as a string.
    const isQuick = objective === "repeat" || (typeof steps === "number" && steps < slowFrom);
    return (
      <p class="muted">
        {capitalised(claims.sure)}
        {steps !== null && (
          <>
            , after <Amount value={steps} digits={3} /> steps on average
          </>
        )}
        .{!isQuick && " “Almost surely” can be very slow."}
      </p>
    );
  }
  const fate = fateAt(size.value);
  if (solution && (!solution.possible || solution.probability === 0)) {
    return <p class="muted">{asSentence(solution.possible ? claims.hopeless : claims.never)}</p>;
  }
  if (!solution) {
    if (fate === "unknown") return null;
    if (fate === "never") return <p class="muted">From the start, {lost.meaning}.</p>;
    return <p class="muted">A run can fail, but perhaps too rarely for any run here to show it.</p>;
  }
  const [success, failure] = [Number(solution.probability), Number(solution.failure_probability)];
  const isSuccessRare = success < 0.01;
  const rare = isSuccessRare ? solution.probability : solution.failure_probability;
  return (
    <p class="muted">
      The probability of {!isSuccessRare && "not "}
      {aim} is <Amount value={rare} digits={3} />
      {(isSuccessRare || failure < 0.01) && ", which may be too rare for any run here to show"}.
    </p>
  );
}
