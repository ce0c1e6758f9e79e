import { type MimeBundle, RICH_DISPLAY } from "../../core/host.js";
import { columnTitles } from "../../display/plot/columns.js";
import type { PlotOptions } from "../../display/plot/options.js";
import { plot, type Plot } from "../../display/plot/plot.js";
import { Shown } from "../../display/shown.js";
import { table, type Table, type TableOptions } from "../../display/table.js";
import { type ColumnChoice, findColumn } from "../table-points.js";
import type { Body } from "./body.js";

/** The numbers of a file, as `readTable` gives them. It shows itself as a table. */
export class DataTable extends Shown {
  /** The names of the columns. Those that the file does not name are "column 0", "column 1" and so on. */
  readonly columns: string[];
  /** The numbers, row by row. */
  readonly rows: number[][];
  readonly #body: Body;
  readonly #notes: string[];
  readonly #warnings: string[];

  constructor(body: Body, notes: string[], warnings: string[]) {
    super();
    this.columns = body.columns;
    this.rows = body.rows;
    this.#body = body;
    this.#notes = notes;
    this.#warnings = warnings;
  }

  /** The unit of each column as the file writes it, if it has a line of units. No number is converted. */
  get units(): string[] | undefined {
    return this.#body.units;
  }

  /** The columns that the option `text` names, with one entry for each row. */
  get text(): Record<string, string[]> {
    return this.#body.text;
  }

  /** The title, comment and footer lines of the file. */
  get notes(): string[] {
    return this.#notes;
  }

  /** What was guessed, and the option that says otherwise. */
  get warnings(): string[] {
    return this.#warnings;
  }

  /** The numbers of one column, by its name or by its position from 0. */
  column(choice: ColumnChoice): number[] {
    const position = findColumn("column", choice, this.columns);
    return this.rows.map((row) => row[position]);
  }

  /** The table that it shows, with the columns of text last. It can be restyled and saved. */
  table(options: TableOptions = {}): Table {
    const words = Object.values(this.text);
    const columns = [...columnTitles(this), ...Object.keys(this.text)];
    const rows =
      words.length === 0 ? this.rows : this.rows.map((row, i) => [...row, ...words.map((list) => list[i])]);
    return table(
      { columns, rows },
      { notes: this.warnings.map((warning) => `Warning: ${warning}`), ...options },
    );
  }

  /** The other columns against the first. */
  plot(options: PlotOptions = {}): Plot {
    return plot(this, options);
  }

  override toString(): string {
    return this.table().toString();
  }

  override [RICH_DISPLAY](): MimeBundle {
    return this.table()[RICH_DISPLAY]();
  }
}
