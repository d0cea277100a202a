import type { Source } from "../../generated/cutoff";
import { callJob } from "../../workers/call";
import { fetchWholeModule } from "../../workers/modules";

/** The text with `settings` written into its `param` lines. `unknown` names those that have none. */
export async function withSettings(source: Source): Promise<{ text: string; unknown: string[] }> {
  if (!source.settings?.length) return { text: source.text, unknown: [] };
  const ofProtocol = await callJob("applySettings", source);
  if (ofProtocol) return ofProtocol;
  fetchWholeModule();
  return callJob("applyProgramSettings", source);
}
