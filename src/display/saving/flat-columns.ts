/** A table as formats of data hold it: errors, and the parts of complex numbers, in columns of their own. */
import type { Cell, Column } from "../table-data.js";
import { type FormattedColumn, holdsErrorsOf } from "../table-options.js";

/** A cell that is not complex. */
export type FlatCell = Exclude<Cell, object>;

/** A column without complex cells. */
export interface FlatColumn {
  readonly name: string;
  readonly cells: readonly FlatCell[];
}

/** The name, with as many underscores after it as make it new. It is entered in `taken`. */
export function freeName(name: string, taken: Set<string>): string {
  let free = name;
  while (taken.has(free)) free += "_";
  taken.add(free);
  return free;
}

/** Each column, followed by NAME_error if it has errors that are not a column already. */
export function withErrorColumns(columns: readonly FormattedColumn[]): Column[] {
  const taken = new Set(columns.map(({ name }) => name));
  return columns.flatMap((column): Column[] => {
    const { name, errors } = column;
    if (errors === undefined || columns.some((other) => holdsErrorsOf(other, column))) return [column];
    return [column, { name: freeName(`${name}_error`, taken), cells: errors }];
  });
}

/** The columns and their errors, with NAME_re and NAME_im in place of a column that has complex cells. */
export function flatColumns(given: readonly FormattedColumn[]): FlatColumn[] {
  const columns = withErrorColumns(given);
  const taken = new Set(columns.map(({ name }) => name));
  const isComplex = (cell: Cell): cell is Exclude<Cell, FlatCell> =>
    typeof cell === "object" && cell !== null;
  return columns.flatMap(({ name, cells }): FlatColumn[] => {
    if (!cells.some(isComplex)) return [{ name, cells: cells as FlatCell[] }];
    const re = cells.map((cell) => (isComplex(cell) ? cell.re : cell));
    const im = cells.map((cell) => (isComplex(cell) ? cell.im : typeof cell === "number" ? 0 : null));
    return [
      { name: freeName(`${name}_re`, taken), cells: re },
      { name: freeName(`${name}_im`, taken), cells: im },
    ];
  });
}
