/** Saves arrays, and functions sampled on a grid, for NumPy. */
import { KantorError, quote } from "../../core/errors.js";
import { checkNumbers, checkOptions } from "../../core/options.js";
import { isList } from "../checks.js";
import { isEntry, toArray } from "./arrays.js";
import { checkExtension, saveFile } from "./files.js";
import { npy, npz } from "./npy.js";

/** Where functions are sampled when they are saved. */
export interface SamplingOptions {
  /** The points. By default they cover the `range` of a solver's functions evenly: 1001 on a line, 201 in the plane. */
  readonly x?: ArrayLike<number>;
  /** For functions of (x, y). Their values have one row for each y, as from NumPy's `meshgrid(x, y)`. */
  readonly y?: ArrayLike<number>;
}

type Range = readonly [number, number];

/** A function on a line or in the plane. A solver's own knows where it is worth sampling. */
interface Sampled {
  (x: number, y?: number): unknown;
  readonly range?: Range | readonly [Range, Range];
  readonly domain?: Range;
}

/** Points on a line, and along each side in the plane. */
const USUAL_COUNTS = [1001, 201];

/** About 1 GB while the values are held as lists. */
const MOST_SAMPLES = 3e7;

/** Whether a value is an object of arrays by name, rather than one array. */
export function isNamed(value: unknown): value is Readonly<Record<string, unknown>> {
  if (typeof value !== "object" || value === null || isEntry(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** The functions in a value, however deep in its lists. */
export function functionsIn(value: unknown): Sampled[] {
  if (typeof value === "function") return [value as Sampled];
  return Array.isArray(value) && typeof value[0] !== "number" ? value.flatMap(functionsIn) : [];
}

function usualPoints(functions: readonly Sampled[], side: number, dimension: number): number[] {
  const ranges = functions.map(
    ({ range, domain }) => (dimension === 1 ? (range ?? domain) : range?.[side]) as Range | undefined,
  );
  const from = ranges.reduce((least, range) => Math.min(least, range?.[0] ?? NaN), Infinity);
  const to = ranges.reduce((most, range) => Math.max(most, range?.[1] ?? NaN), -Infinity);
  if (!Number.isFinite(to - from)) {
    const example = `x: linspace(0, 1, 101)${dimension === 1 ? "" : ", y: linspace(0, 1, 101)"}`;
    throw new KantorError(
      `A function is saved by its values at points; give them as the option { ${example} }`,
    );
  }
  const last = USUAL_COUNTS[dimension - 1] - 1;
  return Array.from({ length: last + 1 }, (_, i) => (i === last ? to : from + ((to - from) * i) / last));
}

/** The points at which functions are sampled: x alone, or x and y. */
export function gridOf(
  functions: readonly Sampled[],
  options: SamplingOptions,
): { x: number[]; y?: number[] } {
  const isPlane = options.y !== undefined || functions.some((f) => f.length === 2 || isList(f.range?.[0]));
  const [x, y] = (isPlane ? (["x", "y"] as const) : (["x"] as const)).map((name, side, { length }) =>
    options[name] === undefined ? usualPoints(functions, side, length) : checkNumbers(name, options[name]),
  );
  const samples = functions.length * x.length * (y?.length ?? 1);
  if (samples <= MOST_SAMPLES) return isPlane ? { x, y } : { x };
  throw new KantorError(
    `${samples} samples are too many for one file; give fewer points x, or fewer functions`,
  );
}

function sample(value: unknown, grid: { x: number[]; y?: number[] }): unknown {
  if (typeof value !== "function") {
    return functionsIn(value).length === 0 ? value : (value as unknown[]).map((part) => sample(part, grid));
  }
  const f = value as Sampled;
  return grid.y?.map((y) => grid.x.map((x) => f(x, y))) ?? grid.x.map((x) => f(x));
}

/** Writes one array to .npy, or arrays by name to .npz. There an array without a name is "values". */
export function saveArrays(path: string, value: unknown, options: SamplingOptions): void {
  const isSingle = checkExtension("an array", path, [".npy", ".npz"]) === ".npy";
  checkOptions("Saving arrays", options, ["x", "y"]);
  if (isSingle && isNamed(value)) {
    throw new KantorError(
      `An .npy file holds one array, but got ${quote(value)}; save arrays by name as .npz`,
    );
  }
  const named = isNamed(value) ? value : { values: value };
  const functions = Object.values(named).flatMap(functionsIn);
  if (functions.length === 0 && (options.x ?? options.y) !== undefined) {
    throw new KantorError(
      "x and y are where functions are sampled, but there is none to save; leave them out",
    );
  }
  if (isSingle && functions.length > 0 && options.x === undefined) {
    throw new KantorError(
      "An .npy file would hold the values without their points; give { x }, or save as .npz",
    );
  }
  const grid = functions.length === 0 ? undefined : gridOf(functions, options);
  const clash = Object.keys(grid ?? {}).find((name) => name in named);
  if (clash !== undefined) {
    throw new KantorError(
      `The name ${quote(clash)} is kept for the points at which functions are sampled; give points as an option, as in save(path, { psi }, { x }), and other values another name`,
    );
  }
  const sampled = Object.entries(named).map(
    ([name, member]) => [name, grid ? sample(member, grid) : member] as const,
  );
  const arrays = [...sampled, ...Object.entries(grid ?? {})].map(
    ([name, member]) => [name, toArray(name, member)] as const,
  );
  saveFile(path, isSingle ? npy(arrays[0][1]) : npz(arrays));
}
