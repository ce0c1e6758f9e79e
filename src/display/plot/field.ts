/** A function of two variables on a rectangular grid. */
import { brief, KantorError } from "../../core/errors.js";
import { checkFunction, checkNumbers } from "../../core/options.js";
import { checkList, checkReal, checkReals, unpackMatrix } from "../checks.js";
import { Axis, type Range } from "./axis.js";
import type { AxisOptions, FieldOptions, Values } from "./options.js";

/** Values by rows: `values[j * x.length + i]` belongs to `x[i]`, `y[j]`. */
export interface Field {
  readonly x: readonly number[];
  readonly y: readonly number[];
  readonly values: readonly number[];
}

/** The options of both axes. */
export type AxesOptions = Record<"x" | "y", AxisOptions & { domain?: Range }>;

/** The names in `FieldOptions`. */
export const FIELD_OPTIONS = ["f", "values", "x", "y", "label"];

/** Samples of a function along each axis: about one for every three pixels. */
const SAMPLES = 121;

function checkGrid(name: string, given: Values): number[] {
  const grid = checkNumbers(name, checkList(name, given));
  const fault = grid.findIndex((value, i) => i > 0 && value <= grid[i - 1]);
  if (fault > 0) throw new KantorError(`${name} must ascend, but ${grid[fault]} follows ${grid[fault - 1]}`);
  if (grid.length === 0) throw new KantorError(`${name} is empty; give at least one value`);
  return grid;
}

function sampleField(name: string, options: FieldOptions, axes: AxesOptions): Field {
  checkFunction(`${name}.f`, options.f, "(x, y) => x * y");
  const [x, y] = (["x", "y"] as const).map((side) => {
    const given = options[side];
    if (given !== undefined) return checkGrid(`${name}.${side}`, given);
    const { domain } = axes[side];
    if (domain === undefined) {
      throw new KantorError(`${name}.f needs a range to be drawn over; give ${side}: { domain: [from, to] }`);
    }
    const axis = new Axis(axes[side], domain, SAMPLES - 1);
    return [domain[0], ...Array.from({ length: SAMPLES - 2 }, (_, i) => axis.toValue(i + 1)), domain[1]];
  });
  const at = (abscissa: number, ordinate: number): number => {
    const value = options.f?.(abscissa, ordinate);
    return typeof value === "number"
      ? value
      : checkReal(`${name}.f(${brief(abscissa)}, ${brief(ordinate)})`, value);
  };
  // The first argument varies slowest, since an adiabatic function solves its fast problem for each new one.
  const columns = x.map((abscissa) => y.map((ordinate) => at(abscissa, ordinate)));
  return { x, y, values: y.flatMap((_, row) => columns.map((column) => column[row])) };
}

/** Checks a field, and samples it if it is a function. */
export function checkField(name: string, options: FieldOptions, axes: AxesOptions): Field {
  if ((options.f === undefined) === (options.values === undefined)) {
    throw new KantorError(`${name} needs either a function f or a grid of values`);
  }
  if (options.f !== undefined) return sampleField(name, options, axes);

  const rows = checkList(`${name}.values`, unpackMatrix(options.values));
  const width = { of: "the first row", is: checkList(`${name}.values[0]`, rows[0]).length };
  const values = rows.flatMap((row, j) => checkReals(`${name}.values[${j}]`, row, width));
  const indices = (length: number): number[] => Array.from({ length }, (_, i) => i);
  const x = checkGrid(`${name}.x`, options.x ?? indices(width.is));
  const y = checkGrid(`${name}.y`, options.y ?? indices(rows.length));
  if (x.length !== width.is || y.length !== rows.length) {
    throw new KantorError(
      `${name}.values has ${rows.length} rows of ${width.is}, but there are ${y.length} y and ${x.length} x; give one row for each y`,
    );
  }
  return { x, y, values };
}

/** The coordinate at a fractional index of a grid. Beyond its ends the spacing carries on. */
export function coordinateAt(grid: readonly number[], index: number): number {
  if (grid.length === 1) return grid[0] + index;
  const lower = Math.max(0, Math.min(grid.length - 2, Math.floor(index)));
  return grid[lower] + (index - lower) * (grid[lower + 1] - grid[lower]);
}

/** The fractional index of a coordinate, held within the grid. */
export function indexAt(grid: readonly number[], coordinate: number): number {
  const upper = grid.findIndex((value) => value > coordinate);
  if (upper <= 0) return upper === 0 ? 0 : grid.length - 1;
  return upper - (grid[upper] - coordinate) / (grid[upper] - grid[upper - 1]);
}

/** The bilinear interpolant at fractional indices. Beside a blank it is the nearest value. */
export function valueAt({ x, values }: Field, i: number, j: number): number {
  const left = Math.floor(i);
  const right = Math.ceil(i);
  const below = Math.floor(j) * x.length;
  const above = Math.ceil(j) * x.length;
  const across = i - left;
  const up = j - Math.floor(j);
  const lower = values[below + left] * (1 - across) + values[below + right] * across;
  const upper = values[above + left] * (1 - across) + values[above + right] * across;
  const value = lower * (1 - up) + upper * up;
  return Number.isFinite(value) ? value : values[Math.round(j) * x.length + Math.round(i)];
}
