/** Brings the several shapes of tabular data to one: named columns of equal length. */
import { Complex, type ComplexLike, isComplexLike } from "../core/complex.js";
import { KantorError, quote } from "../core/errors.js";
import { checkList, checkText, isList, type MatrixLike, unpackMatrix } from "./checks.js";

/** What a table can hold. Null and undefined leave a cell empty. */
export type Cell = ComplexLike | string | boolean | null | undefined;

/** An object of columns, a list of row objects, a list of rows, a single list, a matrix, or `{ columns, rows }`. */
export type TableData =
  | Readonly<Record<string, ArrayLike<Cell>>>
  | readonly object[]
  | ArrayLike<Cell>
  | MatrixLike<Cell>
  | { readonly columns: readonly string[]; readonly rows: readonly ArrayLike<Cell>[] };

/** A named column. */
export interface Column {
  readonly name: string;
  readonly cells: readonly Cell[];
}

/** Columns of equal length. Data without names of its own `isIndexed`: its rows are shown with their indices. */
export interface Columns {
  readonly columns: readonly Column[];
  readonly isIndexed: boolean;
}

function checkCell(name: string, row: number, cell: unknown): Cell {
  if (cell === undefined || cell === null) return null;
  if (typeof cell === "string" || typeof cell === "boolean" || typeof cell === "number") return cell;
  if (typeof cell === "bigint") return String(cell);
  if (isComplexLike(cell)) return Complex.from(cell);
  throw new KantorError(
    `A cell must be a number, { re, im }, text or null, but row ${row} of column ${quote(name)} is ${quote(cell)}`,
  );
}

function column(name: string, cells: readonly unknown[]): Column {
  return { name, cells: cells.map((cell, row) => checkCell(name, row, cell)) };
}

function fromRows(list: readonly unknown[], names?: readonly string[]): Columns {
  const width =
    names === undefined
      ? { of: "row 0", is: checkList("row 0", list[0]).length }
      : { of: "columns", is: names.length };
  const rows = list.map((row, i) => checkList(`row ${i}`, row, width));
  const columns = Array.from({ length: width.is }, (_, j) =>
    column(
      names?.[j] ?? String(j),
      rows.map((row) => row[j]),
    ),
  );
  return { columns, isIndexed: names === undefined };
}

function fromRecords(list: readonly unknown[]): Columns {
  const records = list.map((row, i) => {
    if (typeof row === "object" && row !== null && !isList(row)) return new Map(Object.entries(row));
    throw new KantorError(`row ${i} must be an object like row 0, but is ${quote(row)}`);
  });
  const names = new Set(records.flatMap((record) => [...record.keys()]));
  const columns = [...names].map((name) =>
    column(
      name,
      records.map((record) => record.get(name)),
    ),
  );
  return { columns, isIndexed: false };
}

function fromList(list: readonly unknown[]): Columns {
  const [first] = list;
  if (isList(first)) return fromRows(list);
  const isRecord =
    typeof first === "object" && first !== null && !(isComplexLike(first) && Object.keys(first).length === 2);
  if (isRecord || list.length === 0) return fromRecords(list);
  return { columns: [column("value", list)], isIndexed: true };
}

function fromObject(data: object): Columns {
  const { columns, rows } = data as { columns?: unknown; rows?: unknown };
  if (Array.isArray(columns) && Array.isArray(rows) && rows.every(isList)) {
    return fromRows(
      rows,
      columns.map((name, j) => checkText(`columns[${j}]`, name)),
    );
  }
  let length: { of: string; is: number } | undefined;
  const named = Object.entries(data).map(([name, cells]) => {
    const list = checkList(`column ${quote(name)}`, cells, length);
    length ??= { of: `column ${quote(name)}`, is: list.length };
    return column(name, list);
  });
  return { columns: named, isIndexed: false };
}

/** Checks and copies the data of a table. */
export function toColumns(given: TableData): Columns {
  const data = unpackMatrix(given);
  if (isList(data)) return fromList(Array.from(data));
  if (typeof data === "object" && data !== null && !(Symbol.iterator in data)) return fromObject(data);
  throw new KantorError(
    `table takes columns such as { x: [1, 2], y: [3, 4] }, a list of rows or a matrix, but got ${quote(data)}`,
  );
}
