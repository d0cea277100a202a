// The Symbolic graph tab: the index, what its graph proves, and the graph.

import { Search } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import {
  Button,
  EmptyState,
  formatBytes,
  Message,
  Notice,
  NumberField,
  plural,
  Segmented,
  withArticle,
} from "../../base/ui";
import type { GraphSummary } from "../../generated/cutoff";
import { JobStatus } from "../../shared/JobStatus";
import { useAnalysis, useLane } from "../../state/hooks";
import { analysed, index } from "../../state/store";
import { words } from "../../state/words";
import { mostIndex, smallShare } from "../../workers/jobs/limits";
import { mostMemory } from "../../workers/pool";
import { Explorer, type Mode } from "./Explorer";
import { Key } from "./Key";
import "./graph.css";

export function GraphTab(): JSX.Element {
  const protocol = analysed.value;
  if (protocol && !protocol.has_crowd) {
    return (
      <EmptyState title="A protocol with no crowd has no symbolic graph">
        The graph is about what happens when there are many processes. Here there are only the
        leaders, and One size shows all that they can do.
      </EmptyState>
    );
  }
  if (protocol?.has_guards) {
    return (
      <EmptyState title="A protocol with a guard has no symbolic graph">
        The graph assumes that further processes never keep a rule from firing. A guard can count
        them, so one more may make it false.
      </EmptyState>
    );
  }
  if (protocol?.copycats) return <Graph fingerprint={protocol.fingerprint} />;
  return (
    <EmptyState title="A protocol with an atomic rule has no symbolic graph">
      The graph assumes that a process can always copy another's step. After a rule that overwrites
      what it reads it cannot, because the value that was read is gone.
    </EmptyState>
  );
}

function Graph({ fingerprint }: { fingerprint: string }): JSX.Element {
  const lane = useLane();
  const question = `${fingerprint} ${index.value}`;
  // Each of these holds for one question, and lapses when the protocol or the index changes.
  const [generousFor, setGenerousFor] = useState<string | null>(null);
  const [searchingFor, setSearchingFor] = useState<string | null>(null);
  const [chosenMode, setMode] = useState<Mode>("whole");

  const memory = generousFor === question ? mostMemory : smallShare * mostMemory;
  const job = useAnalysis("graphOverview", { fingerprint, index: index.value, memory }, { lane });
  const least = useAnalysis("graphLeastIndex", searchingFor === question ? {} : null);
  const found = least.freshness === "current" && searchingFor === question ? least.value : null;
  useEffect(() => {
    if (found?.index == null || found.index === index.peek()) return;
    setSearchingFor(null);
    index.value = found.index;
  }, [found]);

  const overview = job.error ? null : job.value;
  const mode = chosenMode === "whole" && overview && !overview.whole ? "explore" : chosenMode;
  const canTryHarder =
    job.error?.name === "LimitError" && memory < mostMemory && index.value <= mostIndex;
  const tryHarder = (
    <Button onClick={() => setGenerousFor(question)}>Try with {formatBytes(mostMemory)}</Button>
  );

  return (
    <>
      <div class="row graph-controls">
        <NumberField
          label="Index"
          value={index.value}
          min={0}
          max={mostIndex}
          onChange={(chosen) => (index.value = chosen)}
        />
        <Button icon={Search} onClick={() => setSearchingFor(question)}>
          Least index with {withArticle(words.value.lost.name)} node
        </Button>
        {overview && <Counts summary={overview.summary} />}
        <span class="row push">
          <Segmented<Mode>
            label="View"
            value={mode}
            onChange={setMode}
            options={[
              { value: "whole", label: "Whole", disabled: overview?.whole === null },
              { value: "explore", label: "Explore" },
              { value: "folded", label: "Folded" },
            ]}
          />
          <Key />
        </span>
      </div>
      <JobStatus job={job} actions={canTryHarder ? tryHarder : undefined} />
      {searchingFor === question && <JobStatus job={least} />}
      {found && (
        <Notice tone={found.stopped ? "warn" : "info"} role="status">
          <Message text={found.conclusion} />
        </Notice>
      )}
      {overview && (
        <div class={`graph-result ${job.freshness === "stale" ? "stale" : ""}`}>
          <p class="graph-conclusion" role="status" aria-label="What this index proves">
            {overview.summary.conclusion}
          </p>
          <Explorer
            overview={overview}
            isCurrent={job.freshness === "current"}
            mode={mode}
            onMode={setMode}
            lane={lane}
          />
        </div>
      )}
    </>
  );
}

/** As in the paper's figure, the nodes where runs stop are not counted among the others. */
function Counts({ summary }: { summary: GraphSummary }): JSX.Element {
  const { nodes, target_nodes, edges, inner_edges, objective } = summary;
  const inAll = `${plural(nodes, "node")}, ${plural(edges, "edge")}`;
  if (objective === "repeat" || objective === "stay") return <span class="muted">{inAll}</span>;
  return (
    <span class="muted" title={`With the target nodes: ${inAll}`}>
      {plural(nodes - target_nodes, "node")}, {plural(inner_edges, "edge")} +{" "}
      {objective === "avoid" ? words.value.lost.name : "target"}
    </span>
  );
}
