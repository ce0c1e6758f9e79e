import { KantorError } from "../core/errors.js";
import { type MimeBundle, RICH_DISPLAY } from "../core/host.js";
import { checkOptions } from "../core/options.js";
import { checkFlag } from "./checks.js";
import { columnArray } from "./saving/arrays.js";
import { csvLines } from "./saving/csv.js";
import { checkExtension, type Content, saveFile } from "./saving/files.js";
import { flatColumns, withErrorColumns } from "./saving/flat-columns.js";
import { jsonLines } from "./saving/json.js";
import { latexLines } from "./saving/latex-table.js";
import { markdownLines } from "./saving/markdown.js";
import { npz } from "./saving/npy.js";
import { workbook } from "./saving/xlsx.js";
import { Shown, snapshot } from "./shown.js";
import { writeColumn, writeErrors } from "./table-cells.js";
import { type Cell, type Columns, type TableData, toColumns } from "./table-data.js";
import {
  applyOptions,
  DEFAULT_MAX_ROWS,
  type FormattedColumn,
  holdsErrorsOf,
  mergeTableOptions,
  TABLE_OPTIONS,
  type TableOptions,
  type TableSaveOptions,
} from "./table-options.js";
import { typesetHtml, typesetText, type WrittenColumn, type WrittenTable } from "./typeset.js";

export type { TableOptions };

/** The extensions under which a table is saved: formats of data, and then formats for reading. */
export const TABLE_FORMATS = [".csv", ".json", ".xlsx", ".npz", ".md", ".tex", ".html", ".txt"] as const;

/** Aligning a cell takes some 600 bytes for a while, so these stay within the heap of Node. */
const MOST_WRITTEN_CELLS = 3e6;

const PAGE_START = '<!doctype html><meta charset="utf-8"><style>td, th { padding: 2px 10px }</style>';

function joinLines(lines: Iterable<string>): string {
  return Array.from(lines, (line) => `${line}\n`).join("");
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

  /**
   * A copy with some options changed. A column that is renamed keeps its errors and digits.
   *
   * @example
   * states.table().with({ caption: "Levels", columns: { energy: "E (eV)" }, digits: 6 });
   */
  with(changes: TableOptions): Table {
    return new Table(this.#data, mergeTableOptions(this.options, this.columns, changes));
  }

  /**
   * Writes every row, in the format that the path names. .csv, .json, .xlsx and .npz keep every number exactly.
   * .md, .tex, .html and .txt round as the table is shown, unless given `{ digits: "all" }`.
   */
  save(path: string, options: TableSaveOptions = {}): void {
    const extension = checkExtension("a table", path, TABLE_FORMATS);
    checkOptions("Saving a table", options, [...TABLE_OPTIONS, "verbatim"]);
    const { verbatim, ...changes } = options;
    const styled = Object.keys(changes).length === 0 ? this : this.with(changes);
    saveFile(path, styled.#content(extension, checkFlag("verbatim", verbatim) ?? false));
  }

  /** The text of the .csv file. */
  toCSV(options: Pick<TableSaveOptions, "verbatim"> = {}): string {
    checkOptions("toCSV", options, ["verbatim"]);
    return joinLines(this.#csvLines(checkFlag("verbatim", options.verbatim) ?? false));
  }

  /** The text of the .md file. */
  toMarkdown(): string {
    return joinLines(markdownLines(this.#write(Infinity)));
  }

  /** The text of the .tex file. */
  toLatex(): string {
    return joinLines(latexLines(this.#write(Infinity)));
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

  #csvLines(verbatim: boolean): Iterable<string> {
    const columns = flatColumns(this.#formatted);
    // The names 0, 1, 2, … of a bare matrix would be read back as a row of it.
    const hasHeader = !this.#data.isIndexed || columns.some(({ name }, j) => name !== String(j));
    return csvLines(columns, { hasHeader, verbatim });
  }

  #content(extension: (typeof TABLE_FORMATS)[number], verbatim: boolean): Content {
    switch (extension) {
      case ".csv":
        return this.#csvLines(verbatim);
      case ".json":
        return jsonLines(this.#formatted, this.options);
      case ".xlsx":
        return workbook(flatColumns(this.#formatted));
      case ".npz":
        return npz(withErrorColumns(this.#formatted).map(({ name, cells }) => [name, columnArray(cells)]));
      case ".md":
        return markdownLines(this.#write(Infinity));
      case ".tex":
        return latexLines(this.#write(Infinity));
      case ".html":
        return [PAGE_START, typesetHtml(this.#write(Infinity))];
      case ".txt":
        return [typesetText(this.#write(Infinity))];
    }
  }

  #write(maxRows = this.options.maxRows ?? DEFAULT_MAX_ROWS): WrittenTable {
    const all = this.#formatted;
    const indices = (all[0]?.cells ?? []).map((_, row) => row);
    if (Math.min(maxRows, indices.length) * all.length > MOST_WRITTEN_CELLS) {
      throw new KantorError(
        `${indices.length} rows of ${all.length} cells are too many to be set for reading; save them as .csv, .json or .npz`,
      );
    }
    const hidden = Math.max(0, indices.length - maxRows);
    const head = Math.ceil(maxRows / 2);
    const abridge = <Entry, Gap>(list: readonly Entry[], gap: Gap): readonly (Entry | Gap)[] =>
      hidden === 0 ? list : [...list.slice(0, head), gap, ...list.slice(head + hidden)];

    const isMatrix = this.#data.isIndexed && all.length === indices.length;
    const columns = all.flatMap((column): WrittenColumn[] => {
      const { name, cells, digits, errors } = column;
      if (all.some((other) => holdsErrorsOf(column, other))) {
        return [writeErrors(name, abridge(cells, "⋮"), digits)];
      }
      const written = writeColumn(
        name,
        abridge(cells, "⋮"),
        digits,
        errors && abridge(errors, undefined),
        isMatrix,
      );
      if (errors === undefined || all.some((other) => holdsErrorsOf(other, column))) return [written];
      const known = errors.map((error) => (Number.isNaN(error) ? null : error));
      return [written, writeErrors("±", abridge(known, "⋮"), digits)];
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
