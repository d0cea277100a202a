import type { Source, Verdict } from "../../generated/cutoff";
import { callJob } from "../../workers/call";
import type { JobInput } from "../../workers/messages";

type Claim = JobInput<"certify">["claim"];

/** What there is to prove of a verdict. It is null if that settles no size. */
export function claimOf({ failing, possible, repeats, checked_upto }: Verdict): Claim | null {
  return checked_upto === 0 ? null : { failing, possible, repeats, checked_upto };
}

/** The file of a certificate, however long it takes to find one. */
export async function certificateFile(
  source: Source,
  claim: Claim,
  signal: AbortSignal,
): Promise<Blob> {
  const outcome = await callJob("certify", { source, claim, isHard: true }, { signal });
  if (outcome.kind === "checked") return new Blob([outcome.file], { type: "application/json" });
  throw new Error(
    outcome.kind === "fault"
      ? `This is a fault in Cutoff: ${outcome.reason}.`
      : "No certificate was found within the page's limits.",
  );
}
