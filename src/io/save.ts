/** One call that saves any value, in the format that its path names. */
import { isComplexLike } from "../core/complex.js";
import { KantorError, quote } from "../core/errors.js";
import { isList, isMatrix } from "../display/checks.js";
import type { SaveOptions } from "../display/result.js";
import { checkExtension } from "../display/saving/files.js";
import { functionsIn, gridOf, isNamed, saveArrays } from "../display/saving/save-arrays.js";
import { Shown } from "../display/shown.js";
import { table, TABLE_FORMATS } from "../display/table.js";
import type { TableData } from "../display/table-data.js";

/** What a value may offer towards being saved. */
interface Saveable {
  save?(path: string, options: SaveOptions): void;
  plot?(): Saveable | undefined;
  table?(): Saveable;
}

const PICTURE_FORMATS = [".svg", ".png", ".vl.json"] as const;

/** A column, or one for each channel if the values are lists. */
function channelColumns(name: string, values: readonly unknown[]): [string, readonly unknown[]][] {
  if (!isList(values[0])) return [[name, values]];
  return Array.from(values[0]).flatMap((_, j) =>
    channelColumns(
      `${name}_${j}`,
      values.map((value) => (value as ArrayLike<unknown>)[j]),
    ),
  );
}

/** A row for each point of the grid, with its coordinates and the values of all the functions. */
function sampledColumns(value: unknown, options: SaveOptions): TableData {
  const named = Object.entries(isNamed(value) ? value : { value });
  const { x, y } = gridOf(
    named.flatMap(([, member]) => functionsIn(member)),
    options,
  );
  const points = y?.flatMap((ordinate) => x.map((abscissa) => [abscissa, ordinate])) ?? x.map((at) => [at]);
  const at = (member: unknown, point: number[]): unknown =>
    Array.isArray(member)
      ? member.map((part) => at(part, point))
      : (member as (...at: number[]) => unknown)(...point);
  const coordinates = (y ? ["x", "y"] : ["x"]).map(
    (name, side) => [name, points.map((point) => point[side])] as const,
  );
  const columns = named.flatMap(([name, member]) => {
    if (functionsIn(member).length === 0) {
      throw new KantorError(
        `${name} must be a function like those beside it, but is ${quote(member)}; save both as .npz`,
      );
    }
    return channelColumns(
      name,
      points.map((point) => at(member, point)),
    );
  });
  const all = [...coordinates, ...columns];
  return {
    columns: all.map(([name]) => name),
    rows: points.map((_, row) => all.map(([, cells]) => cells[row])),
  } as TableData;
}

/**
 * Writes a value to a file, whole or not at all, in the format that the path names. The value is a table, a plot or
 * a result; a list, a nested list or a matrix, real or complex; a function, which is sampled; or several by name.
 *
 * @example
 * save("levels.npy", states.energies);
 * save("ground.npz", { energy: states.energies[0], psi: states.functions[0] }, { x: linspace(-5, 5, 201) });
 * save("ground.csv", states.functions[0]);
 */
export function save(path: string, value: unknown, options: SaveOptions = {}): void {
  const extension = checkExtension("a file", path, [".npy", ...PICTURE_FORMATS, ...TABLE_FORMATS]);
  if (value === undefined || value === null || value instanceof Promise) {
    throw new KantorError(
      `save takes a path and a value, but the value is ${value instanceof Promise ? "a promise; await it" : value}`,
    );
  }
  const isPicture = PICTURE_FORMATS.some((format) => format === extension);
  const offered = value as Saveable;
  if (value instanceof Shown && offered.save) return offered.save(path, options);
  if (isPicture) {
    const figure = typeof offered.plot === "function" ? offered.plot() : undefined;
    if (figure?.save) return figure.save(path, options);
    throw new KantorError(
      `This value has no picture of its own; draw it first, as in plot(…).save(${quote(path)})`,
    );
  }
  // The table of a matrix is made to be looked at, with a column of indices.
  if (typeof offered.table === "function" && !isMatrix(value) && extension !== ".npy") {
    return offered.table().save?.(path, options);
  }
  if (value instanceof Shown) {
    throw new KantorError(
      `This value has no numbers to save as ${extension}; solve a problem, and save its result`,
    );
  }
  if (extension === ".npy" || extension === ".npz") return saveArrays(path, value, options);
  const members = isNamed(value) ? Object.values(value) : [value];
  if (members.flatMap(functionsIn).length === 0) {
    return table((isComplexLike(value) ? [value] : value) as TableData).save(path, options);
  }
  const { x, y, ...rest } = options;
  table(sampledColumns(value, { x, y })).save(path, rest);
}
