/** The figure of a table of numbers. */
import { KantorError } from "../../core/errors.js";
import { checkReals } from "../checks.js";
import { toColumns } from "../table-data.js";
import type { PlotOptions } from "./options.js";

/** Named columns with rows of numbers, as `readTable` gives them. */
export interface NumberTable {
  readonly columns: readonly string[];
  readonly rows: readonly ArrayLike<number>[];
  /** The unit of each column, for the titles. */
  readonly units?: readonly string[];
}

/** The names of the columns, each with its unit if it has one. */
export function columnTitles({ columns, units }: NumberTable): string[] {
  return columns.map((name, j) => (units?.[j] ? `${name} (${units[j]})` : name));
}

/** Beyond this many, markers merge into a thick line. */
const MOST_MARKERS = 100;

/** Whether a value has columns and rows. */
export function isNumberTable(value: unknown): value is NumberTable {
  const { columns, rows } = (value ?? {}) as Record<string, unknown>;
  return Array.isArray(columns) && Array.isArray(rows);
}

/** The other columns against the first: as lines if it runs one way, and as points if it does not. */
export function columnSeries(data: NumberTable): PlotOptions {
  const columns = toColumns({ columns: columnTitles(data), rows: data.rows }).columns.map(
    ({ name, cells }) => ({
      name,
      values: checkReals(name, cells),
    }),
  );
  if (columns.length === 0) throw new KantorError("the table has no columns to plot");
  const [first, ...others] =
    columns.length > 1 ? columns : [{ name: "row", values: data.rows.map((_, i) => i) }, ...columns];
  const x = first.values;
  const series = others.map(({ name, values }) => ({
    x,
    y: values,
    label: others.length > 1 ? name : undefined,
  }));
  const axes = { x: first.name, y: others.length > 1 ? "value" : others[0].name };
  const isMonotonic = [1, -1].some((sign) => x.every((value, i) => i === 0 || sign * (value - x[i - 1]) > 0));
  if (!isMonotonic) return { ...axes, points: series };
  return { ...axes, lines: series.map((line) => ({ ...line, markers: x.length <= MOST_MARKERS })) };
}
