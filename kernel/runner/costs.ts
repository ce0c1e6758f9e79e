/** What a run of a paper took, which its executed notebook keeps under `metadata.kantor`. */
import type { Notebook } from "../notebook/notebook.js";
import type { Execution } from "./execute.js";

/** The notebook of a run, with its wall time and the peak memory of its kernel. */
export function withCosts({ notebook, seconds, peakBytes }: Execution): Notebook {
  const memory = peakBytes === undefined ? {} : { megabytes: Math.round(peakBytes / 1e6) };
  const kantor = { seconds: Number(seconds.toPrecision(2)), ...memory };
  return { ...notebook, metadata: { ...notebook.metadata, kantor } };
}

/** A notebook that keeps no time may be the longest of all. */
function expectedSeconds({ metadata }: Notebook): number {
  const { seconds } = Object(metadata.kantor) as { seconds?: unknown };
  return typeof seconds === "number" ? seconds : Number.MAX_VALUE;
}

/** The order in which to start papers, so that no long one is left to run alone at the end. */
export function longestFirst<Paper extends { notebook: Notebook }>(papers: readonly Paper[]): Paper[] {
  return papers.toSorted((a, b) => expectedSeconds(b.notebook) - expectedSeconds(a.notebook));
}
