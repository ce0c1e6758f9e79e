/** What the commands say on a terminal about a finished run. */
import { brief } from "../../src/core/errors.js";
import type { ScoredValue } from "../../src/display/references.js";
import { errorText, type Failure, nameOfCell } from "../runner/execute.js";
import { isReproduced, type PaperResult } from "../runner/papers.js";
import { countOf, formatSeconds, VERDICTS } from "../runner/verdicts.js";

const QUOTED_LINES = 3;

/** One failed cell can leave hundreds of values uncomputed; the report lists them all. */
const MOST_LISTED_VALUES = 10;

/** Names a failed cell, quotes its first lines, and gives its error. */
export function describeFailure(name: string, failure: Failure): string {
  const lines = failure.cell.source.trim().split("\n");
  const quoted = lines.length > QUOTED_LINES ? [...lines.slice(0, QUOTED_LINES), "…"] : lines;
  const heading = `${name}: ${nameOfCell(failure)} failed`;
  return [heading, ...quoted.map((line) => `  | ${line}`), errorText(failure.error), ""].join("\n");
}

/** A compared value, with its reference where that is known. */
type Compared = Pick<ScoredValue, "id" | "computed" | "verdict"> & Partial<ScoredValue>;

function describeMiss({ id, computed, expected, tolerance }: Compared): string {
  if (computed === null) return `  ${id}: no number was computed`;
  if (expected === undefined) return `  ${id}: computed ${computed}`;
  const difference = brief(Math.abs(computed - expected), 2);
  return `  ${id}: computed ${computed}, expected ${expected}; off by ${difference}, tolerance ${tolerance}`;
}

/** Lists the values that fail. Empty if none does. */
export function describeMisses(name: string, values: readonly Compared[]): string {
  const misses = values.filter(({ verdict }) => verdict === "fails");
  if (misses.length === 0) return "";
  // A wrong number says more than a missing one, so those come first.
  misses.sort((left, right) => Number(left.computed === null) - Number(right.computed === null));
  const lines = misses.slice(0, MOST_LISTED_VALUES).map(describeMiss);
  if (misses.length > lines.length) lines.push(`  and ${misses.length - lines.length} more`);
  const heading = `${name}: ${misses.length} ${misses.length === 1 ? "value fails" : "values fail"}`;
  return [heading, ...lines, ""].join("\n");
}

/** A table with a row for each paper and a column for each verdict. */
export function formatScoreboard(results: readonly PaperResult[]): string {
  const counts = (values: readonly ScoredValue[]) => VERDICTS.map(({ verdict }) => countOf(values, verdict));
  const rows = [
    ["paper", ...VERDICTS.map(({ heading }) => heading), "time", ""],
    ...results.map((result) => [
      result.name,
      ...counts(result.scoreboard.values),
      formatSeconds(result.seconds),
      isReproduced(result) ? "ok" : "FAILED",
    ]),
  ];
  if (results.length > 1) {
    rows.push(["total", ...counts(results.flatMap(({ scoreboard }) => scoreboard.values)), "", ""]);
  }

  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => String(row[column]).length)));
  const pad = (entry: string | number, column: number) =>
    column === 0 || column === widths.length - 1
      ? String(entry).padEnd(widths[column])
      : String(entry).padStart(widths[column]);
  return rows.map((row) => `${row.map(pad).join("  ").trimEnd()}\n`).join("");
}
