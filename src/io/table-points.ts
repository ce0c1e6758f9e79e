/** From the forms in which a user holds a table to two sorted columns. */
import { KantorError, quote } from "../core/errors.js";
import { checkFinite, checkInteger, checkNumbers, nearestName } from "../core/options.js";

type Numbers = readonly number[] | Float64Array;

/** Named columns with rows of numbers, the rows alone, or two lists. */
export type PointTable =
  | { readonly columns: readonly string[]; readonly rows: readonly Numbers[] }
  | readonly Numbers[]
  | { readonly x: Numbers; readonly y: Numbers };

/** A column, by its name or by its position from 0. */
export type ColumnChoice = string | number;

/** Points with strictly ascending x, and the names of their two columns. */
export interface Points {
  readonly x: number[];
  readonly y: number[];
  readonly names: readonly [string, string];
}

/** Numbers this close, relatively, differ only by the rounding of how they were computed. */
export const ROUNDING = 8 * Number.EPSILON;

/** Picks two columns, by default the first two, sorts the points, and drops repeated ones. */
export function tablePoints(table: PointTable, xChoice?: ColumnChoice, yChoice?: ColumnChoice): Points {
  const { columns, rows } = asRows(table);
  const width = rows[0]?.length;
  if (columns.length === 0 && rows.length === 2 && width > 2 && yChoice === undefined) {
    throw new KantorError(
      `the table has 2 rows of ${width} numbers; if these are the lists of x and y, pass them as { x, y }`,
    );
  }
  if (columns.length === 1) {
    throw new KantorError(
      `the table has only the column ${quote(columns[0])}, but a function needs one for x and one for y`,
    );
  }
  const xColumn = findColumn("x", xChoice ?? 0, columns);
  const yColumn = findColumn("y", yChoice ?? 1, columns);
  if (xColumn === yColumn) {
    throw new KantorError(`x and y are both column ${xColumn}; choose both, as in { x: 1, y: 0 }`);
  }

  const points = Array.from(rows, (row, index) => {
    const cell = (column: number): number => checkFinite(`column ${column} of row ${index}`, row?.[column]);
    return { x: cell(xColumn), y: cell(yColumn), index };
  }).sort((a, b) => a.x - b.x);

  const isSame = (a: number, b: number): boolean => Math.abs(a - b) <= ROUNDING * Math.abs(a);
  const distinct = points.filter((point, i) => {
    const before = points[i - 1];
    if (i === 0 || !isSame(point.x, before.x)) return true;
    if (isSame(point.y, before.y)) return false;
    throw new KantorError(
      `rows ${before.index} and ${point.index} give different values at x = ${point.x}: ` +
        `${before.y} and ${point.y}; remove one of them`,
    );
  });
  if (distinct.length < 2) {
    throw new KantorError(`a table needs at least 2 different points, but has ${distinct.length}`);
  }
  return {
    x: distinct.map((point) => point.x),
    y: distinct.map((point) => point.y),
    names: [columns[xColumn] ?? "x", columns[yColumn] ?? "y"],
  };
}

function asRows(table: PointTable): { columns: readonly string[]; rows: readonly Numbers[] } {
  if (Array.isArray(table) && typeof table[0] !== "number") return { columns: [], rows: table };
  const { columns, rows, x, y } = (table ?? {}) as Record<string, unknown>;
  if (Array.isArray(rows)) return { columns: Array.isArray(columns) ? columns.map(String) : [], rows };
  if (x === undefined || y === undefined) {
    throw new KantorError(
      `a table must be { columns, rows }, rows such as [[x0, y0], [x1, y1]], or { x, y }, but is ${quote(table)}`,
    );
  }
  const [xs, ys] = [checkNumbers("x", x), checkNumbers("y", y)];
  if (xs.length !== ys.length) {
    throw new KantorError(`x and y must be equally long, but have ${xs.length} and ${ys.length} entries`);
  }
  return { columns: ["x", "y"], rows: xs.map((each, i) => [each, ys[i]]) };
}

/** The position of a column. `option` is the name of the option that chose it. */
export function findColumn(option: string, choice: ColumnChoice, columns: readonly string[]): number {
  if (typeof choice !== "string") {
    return checkInteger(`the column ${option}`, choice, 0, (columns.length || Infinity) - 1);
  }
  const position = columns.indexOf(choice);
  const problem = `${option} names the column ${quote(choice)}, but the table has`;
  if (columns.length === 0) throw new KantorError(`${problem} no names; give a position, counted from 0`);
  if (position !== columns.lastIndexOf(choice)) throw new KantorError(`${problem} several; give a position`);
  if (position >= 0) return position;
  const nearest = nearestName(choice, columns);
  const hint = nearest === undefined ? "" : `; did you mean ${quote(nearest)}?`;
  throw new KantorError(`${problem} only ${columns.map((name) => quote(name)).join(", ")}${hint}`);
}
