/** The options of a table, checked and attached to its columns. */
import { KantorError, quote } from "../core/errors.js";
import { checkChoice, checkInteger, checkOptions } from "../core/options.js";
import { checkList, checkOptionalText, checkReals, checkText, isList } from "./checks.js";
import type { Digits } from "./format.js";
import type { Column, Columns } from "./table-data.js";

/** The options of `table`. */
export interface TableOptions {
  /** A line above the table. */
  readonly caption?: string;
  /** New names: a list of all, or some by their present names, as in `{ energy: "E (eV)" }`. */
  readonly columns?: readonly string[] | Readonly<Record<string, string>>;
  /** Absolute errors, by column. They are shown beside the column, which loses the digits that they deny. */
  readonly errors?: Readonly<Record<string, ArrayLike<number | null>>>;
  /**
   * The most significant digits, for all columns or by column. By default 10, or as the errors allow.
   * "all" writes every digit of the double, whatever the errors.
   */
  readonly digits?: Digits | Readonly<Record<string, Digits>>;
  /** Lines below the table. */
  readonly notes?: readonly string[];
  /** A longer table shows only its first and last rows. By default 60; Infinity shows all. */
  readonly maxRows?: number;
}

/** The options of saving a table: any changes to it, and one for CSV. */
export interface TableSaveOptions extends TableOptions {
  /** For programs rather than spreadsheets: no byte-order mark, and no apostrophe before text such as "=1" or "007". */
  readonly verbatim?: boolean;
}

/** A column with the options that belong to it. */
export interface FormattedColumn extends Column {
  readonly digits?: Digits;
  readonly errors?: readonly number[];
}

/** The names in `TableOptions`. */
export const TABLE_OPTIONS = ["caption", "columns", "errors", "digits", "notes", "maxRows"];

/** About a screenful. */
export const DEFAULT_MAX_ROWS = 60;

/** Seventeen digits tell any two doubles apart. */
const MOST_DIGITS = 17;

function byColumn(option: string, value: unknown, names: readonly string[]): Map<string, unknown> {
  if (typeof value !== "object" || value === null || Symbol.iterator in value) {
    throw new KantorError(
      `${option} must name its columns, as in { ${quote(names.at(-1))}: … }, but is ${quote(value)}`,
    );
  }
  for (const name of Object.keys(value)) checkChoice(`A column named in ${option}`, name, names);
  return new Map(Object.entries(value));
}

function rename(names: readonly string[], given: TableOptions["columns"] = names): string[] {
  const changed = isList(given) ? undefined : byColumn("columns", given, names);
  const list = changed ? names.map((name) => changed.get(name) ?? name) : given;
  return checkList("columns", list, { of: "a row", is: names.length }).map((name, j) =>
    checkText(`columns[${j}]`, name),
  );
}

function checkDigits(digits: unknown): Digits | undefined {
  if (typeof digits === "string") {
    return checkChoice("digits that are not a number", digits, ["all"] as const);
  }
  return digits === undefined ? undefined : checkInteger("digits", digits, 1, MOST_DIGITS);
}

/** Checks the options, and gives each column its name, digits and errors. */
export function applyOptions({ columns }: Columns, options: TableOptions): FormattedColumn[] {
  checkOptions("table", options, TABLE_OPTIONS);
  checkOptionalText("caption", options.caption);
  checkList("notes", options.notes ?? []).forEach((note, i) => checkText(`notes[${i}]`, note));
  if (options.maxRows !== Infinity) checkInteger("maxRows", options.maxRows ?? DEFAULT_MAX_ROWS, 2);
  const names = rename(
    columns.map(({ name }) => name),
    options.columns,
  );
  const { digits = {}, errors = {} } = options;
  const digitsOf =
    typeof digits === "object"
      ? byColumn("digits", digits, names)
      : new Map(names.map((name) => [name, digits]));
  const errorsOf = byColumn("errors", errors, names);
  return columns.map(({ cells }, j) => {
    const name = names[j];
    const length = { of: "that column", is: cells.length };
    return {
      name,
      cells,
      digits: checkDigits(digitsOf.get(name)),
      errors: errorsOf.has(name)
        ? checkReals(`errors[${quote(name)}]`, errorsOf.get(name), length).map(Math.abs)
        : undefined,
    };
  });
}

/** `changes` laid over the options of a table whose columns have `names`. Errors and digits follow a new name. */
export function mergeTableOptions(
  base: TableOptions,
  names: readonly string[],
  changes: TableOptions,
): TableOptions {
  checkOptions("table", changes, TABLE_OPTIONS);
  if (changes.columns === undefined) return { ...base, ...changes, columns: base.columns };
  const columns = rename(names, changes.columns);
  const follow = <Value>(byName: Readonly<Record<string, Value>>): Record<string, Value> =>
    Object.fromEntries(Object.entries(byName).map(([name, value]) => [columns[names.indexOf(name)], value]));
  const { errors = {}, digits } = base;
  const followed = { errors: follow(errors), digits: typeof digits === "object" ? follow(digits) : digits };
  return { ...base, ...followed, ...changes, columns };
}

/** Whether the data has the errors of another column as a column of its own. */
export function holdsErrorsOf(column: FormattedColumn, other: FormattedColumn): boolean {
  return (
    column !== other &&
    other.errors !== undefined &&
    other.errors.length > 0 &&
    other.errors.every((error, row) => Object.is(error, column.cells[row] ?? NaN))
  );
}
