import { KantorError, quote } from "../core/errors.js";
import { type MimeBundle, RICH_DISPLAY } from "../core/host.js";
import { checkChoice, checkInteger, checkOptions } from "../core/options.js";
import { checkList, checkOptionalText, checkReals, checkText } from "./checks.js";
import { checkExtension, saveText } from "./files.js";
import { Shown, snapshot } from "./shown.js";
import { writeColumn, writeErrors } from "./table-cells.js";
import { type Cell, type Column, type Columns, type TableData, toColumns } from "./table-data.js";
import { typesetHtml, typesetText, type WrittenColumn, type WrittenTable } from "./typeset.js";

/** The options of `table`. */
export interface TableOptions {
  /** A line above the table. */
  readonly caption?: string;
  /** Names for the columns, in place of those that the data has. */
  readonly columns?: readonly string[];
  /** Absolute errors, by column. They are shown beside the column, which loses the digits that they deny. */
  readonly errors?: Readonly<Record<string, ArrayLike<number | null>>>;
  /** The most significant digits, for all columns or by column. By default 10, or as the errors allow. */
  readonly digits?: number | Readonly<Record<string, number>>;
  /** Lines below the table. */
  readonly notes?: readonly string[];
  /** A longer table shows only its first and last rows. By default 60; Infinity shows all. */
  readonly maxRows?: number;
}

const OPTION_NAMES = ["caption", "columns", "errors", "digits", "notes", "maxRows"];
const DEFAULT_MAX_ROWS = 60;

/** Seventeen digits tell any two doubles apart. */
const MOST_DIGITS = 17;

interface FormattedColumn extends Column {
  readonly digits?: number;
  readonly errors?: readonly number[];
}

function byColumn(option: string, value: unknown, names: readonly string[]): Map<string, unknown> {
  if (typeof value !== "object" || value === null || Symbol.iterator in value) {
    throw new KantorError(
      `${option} must name its columns, as in { ${quote(names.at(-1))}: … }, but is ${quote(value)}`,
    );
  }
  for (const name of Object.keys(value)) checkChoice(`A column named in ${option}`, name, names);
  return new Map(Object.entries(value));
}

function applyOptions({ columns }: Columns, options: TableOptions): FormattedColumn[] {
  const given = options.columns ?? columns.map(({ name }) => name);
  const names = checkList("columns", given, { of: "a row", is: columns.length }).map((name, j) =>
    checkText(`columns[${j}]`, name),
  );
  const { digits = {}, errors = {} } = options;
  const digitsOf =
    typeof digits === "number"
      ? new Map(names.map((name) => [name, digits]))
      : byColumn("digits", digits, names);
  const errorsOf = byColumn("errors", errors, names);
  return columns.map(({ cells }, j) => {
    const name = names[j];
    const length = { of: "that column", is: cells.length };
    return {
      name,
      cells,
      digits: digitsOf.has(name) ? checkInteger("digits", digitsOf.get(name), 1, MOST_DIGITS) : undefined,
      errors: errorsOf.has(name)
        ? checkReals(`errors[${quote(name)}]`, errorsOf.get(name), length).map(Math.abs)
        : undefined,
    };
  });
}

/** Whether the data has the errors of another column as a column of its own. */
function holdsErrorsOf(column: FormattedColumn, other: FormattedColumn): boolean {
  return (
    column !== other &&
    other.errors?.every((error, row) => Object.is(error, column.cells[row] ?? NaN)) === true
  );
}

/** A table: an immutable value that shows itself. Make one with `table`. */
export class Table extends Shown {
  /** The names of the columns. */
  readonly columns: readonly string[];
  /** The options that the table was made with. */
  readonly options: TableOptions;
  readonly #data: Columns;
  readonly #formatted: readonly FormattedColumn[];

  constructor(data: Columns, options: TableOptions) {
    super();
    checkOptions("table", options, OPTION_NAMES);
    checkOptionalText("caption", options.caption);
    checkList("notes", options.notes ?? []).forEach((note, i) => checkText(`notes[${i}]`, note));
    if (options.maxRows !== Infinity) checkInteger("maxRows", options.maxRows ?? DEFAULT_MAX_ROWS, 2);
    this.#data = data;
    this.#formatted = applyOptions(data, options);
    this.columns = Object.freeze(this.#formatted.map(({ name }) => name));
    this.options = snapshot(options);
    Object.freeze(this);
  }

  /** All the cells, row by row and unrounded. */
  get rows(): Cell[][] {
    return (this.#formatted[0]?.cells ?? []).map((_, row) => this.#formatted.map(({ cells }) => cells[row]));
  }

  /** A copy with some options changed, as in `.with({ digits: 4 })`. */
  with(options: TableOptions): Table {
    checkOptions("table", options, OPTION_NAMES);
    return new Table(this.#data, { ...this.options, ...options });
  }

  /** Writes every row to an .html or .txt file. */
  save(path: string): void {
    const written = this.#write(Infinity);
    const isHtml = checkExtension(path, [".html", ".txt"]) === ".html";
    const page = '<!doctype html><meta charset="utf-8"><style>td, th { padding: 2px 10px }</style>';
    saveText(path, `${isHtml ? page + typesetHtml(written) : typesetText(written)}\n`);
  }

  /** The table as an HTML fragment. */
  toHTML(): string {
    return typesetHtml(this.#write());
  }

  override toString(): string {
    return typesetText(this.#write());
  }

  override [RICH_DISPLAY](): MimeBundle {
    return { "text/plain": this.toString(), "text/html": this.toHTML() };
  }

  #write(maxRows = this.options.maxRows ?? DEFAULT_MAX_ROWS): WrittenTable {
    const all = this.#formatted;
    const indices = (all[0]?.cells ?? []).map((_, row) => row);
    const hidden = Math.max(0, indices.length - maxRows);
    const head = Math.ceil(maxRows / 2);
    const abridge = <Entry, Gap>(list: readonly Entry[], gap: Gap): readonly (Entry | Gap)[] =>
      hidden === 0 ? list : [...list.slice(0, head), gap, ...list.slice(head + hidden)];

    const columns = all.flatMap((column): WrittenColumn[] => {
      const { name, cells, digits, errors } = column;
      if (all.some((other) => holdsErrorsOf(column, other))) return [writeErrors(name, abridge(cells, "⋮"))];
      const written = writeColumn(name, abridge(cells, "⋮"), digits, errors && abridge(errors, undefined));
      if (errors === undefined || all.some((other) => holdsErrorsOf(other, column))) return [written];
      const known = errors.map((error) => (Number.isNaN(error) ? null : error));
      return [written, writeErrors("±", abridge(known, "⋮"))];
    });
    if (this.#data.isIndexed && this.options.columns === undefined) {
      columns.unshift(writeColumn("", abridge(indices, "⋮")));
    }
    const omission =
      hidden === 0
        ? []
        : [`${hidden} of ${indices.length} rows are not shown; .with({ maxRows: Infinity }) shows all.`];
    return { caption: this.options.caption, columns, notes: [...omission, ...(this.options.notes ?? [])] };
  }
}

/**
 * A table of real or complex numbers and text. Digits align, and none is printed that its error denies.
 * The data is an object of columns, a list of row objects, a list of rows, a single list, or a matrix.
 *
 * @example
 * table({ n: [0, 1], energy: [1.00000002, 3.0000004] }, { errors: { energy: [3e-8, 5e-7] }, caption: "Levels" });
 */
export function table(data: TableData, options: TableOptions = {}): Table {
  return new Table(toColumns(data), options);
}
