/** The one table of a sweep: a row for each parameter set. */
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { flattenValues } from "../../src/display/record.js";
import { type Table, table } from "../../src/display/table.js";
import { writeText } from "../notebook/files.js";
import { digestOf } from "./digests.js";
import type { SweepFolder } from "./folder.js";
import { type Entry, hasSucceeded } from "./survey.js";

/** The column that is 1 for a run that succeeded, and 0 otherwise. No parameter can have this name. */
const OK_COLUMN = "run.ok";

type Row = ReadonlyMap<string, number | string>;
type Column = [name: string, cells: (number | string | undefined)[]];

/** The entries of one list stay together, even if a later row has more of them. */
function columnsOf(rows: readonly Row[]): Column[] {
  const groups = new Map<string, Set<string>>();
  for (const name of rows.flatMap((row) => [...row.keys()])) {
    const [stem] = name.split(/[.[]/, 1);
    groups.set(stem, (groups.get(stem) ?? new Set<string>()).add(name));
  }
  const names = [...groups.values()].flatMap((group) => [...group]);
  return names.map((name) => [name, rows.map((row) => row.get(name))]);
}

const isText = ([, cells]: Column) => cells.some((cell) => typeof cell === "string");

/** The parameters, what the successful runs recorded, and `OK_COLUMN`. Text comes last, where `readTable` expects it. */
export function gatheredTable(entries: readonly Entry[]): Table {
  const columns = new Map(columnsOf(entries.map(({ parameters }) => flattenValues(parameters))));
  const recorded = columnsOf(entries.map((entry) => new Map(hasSucceeded(entry) ? entry.run?.values : [])));
  for (const [given, cells] of recorded) {
    const namesake = columns.get(given);
    // A parameter that is recorded as it was given needs no second column.
    if (namesake && cells.every((cell, row) => cell === undefined || Object.is(cell, namesake[row]))) {
      continue;
    }
    let name = given;
    while (columns.has(name) || name === OK_COLUMN) name = `recorded.${name}`;
    columns.set(name, cells);
  }
  columns.set(OK_COLUMN, entries.map(hasSucceeded).map(Number));

  const numeric = [...columns].filter((column) => !isText(column));
  const ordered = [...numeric, ...[...columns].filter(isText)];
  const rows = entries.map((_, row) =>
    ordered.map(([, cells], j) => cells[row] ?? (j < numeric.length ? NaN : "")),
  );
  return table({ columns: ordered.map(([name]) => name), rows });
}

/** Puts a copy of the gathered table aside, if there is one, and returns its path. */
export async function keepResults(folder: SweepFolder): Promise<string | undefined> {
  const text = await readFile(folder.resultsFile, "utf8").catch(() => undefined);
  if (text === undefined) return undefined;
  const path = join(folder.path, "earlier", `results-${digestOf(text)}.csv`);
  await writeText(path, text);
  return path;
}

/** Writes the table of a sweep, and returns it. */
export function gather(folder: SweepFolder, entries: readonly Entry[]): Table {
  const results = gatheredTable(entries);
  results.save(folder.resultsFile);
  return results;
}
