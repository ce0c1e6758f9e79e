import { isComplexLike } from "../core/complex.js";
import { KantorError, quote } from "../core/errors.js";
import { type Recorder, RECORDER } from "../core/host.js";
import { isList, unpackMatrix } from "./checks.js";
import { type Table, table } from "./table.js";

/** Deeper than any data that suits a table, so that an object which holds itself is refused. */
const DEEPEST_NESTING = 8;

/** The columns of a spreadsheet. */
const MOST_COLUMNS = 16_384;

function isPlainObject(value: unknown): value is object {
  if (typeof value !== "object" || value === null) return false;
  return [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

/** The entries of a list, a matrix, a complex number or an object, each with the suffix of its column. */
function partsOf(given: unknown): [string, unknown][] | undefined {
  const value = unpackMatrix(given);
  if (isList(value)) return Array.from(value, (entry, index) => [`[${index}]`, entry]);
  if (typeof value === "object" && isComplexLike(value) && Object.keys(value).length === 2) {
    return Object.entries({ _re: value.re, _im: value.im });
  }
  return isPlainObject(value) ? Object.entries(value).map(([key, entry]) => [`.${key}`, entry]) : undefined;
}

/** Values as columns that hold one number or text each, such as `E[0]`, `fit.slope` and `S[0][1]_im`. */
export function flattenValues(values: object): Map<string, number | string> {
  const columns = new Map<string, number | string>();

  function add(name: string, value: unknown, depth: number): void {
    const parts = depth < DEEPEST_NESTING ? partsOf(value) : undefined;
    if (parts !== undefined) {
      for (const [suffix, part] of parts) add(name + suffix, part, depth + 1);
      return;
    }
    if (columns.has(name)) throw new KantorError(`Two values are named ${quote(name)}; rename one`);
    if (columns.size === MOST_COLUMNS) {
      throw new KantorError(`${name} is beyond the limit of ${MOST_COLUMNS} columns; save it to a file`);
    }
    if (typeof value === "number" || typeof value === "string") columns.set(name, value);
    else if (typeof value === "boolean") columns.set(name, Number(value));
    else if (value === null || value === undefined) columns.set(name, NaN);
    else {
      throw new KantorError(
        `${name} must be a real or complex number, text, true or false, or a list, matrix or plain object of those, but is ${quote(value, 1)}; of a result, record a member such as .energies`,
      );
    }
  }

  for (const [name, value] of Object.entries(values)) add(name, value, 0);
  return columns;
}

/**
 * Names the results of a notebook, for `kantor sweep` to gather into one row of its table. A list, a matrix, an
 * object or a complex number takes a column for each entry, such as `E[0]` or `z_re`. True and false become 1 and
 * 0, and null and undefined NaN. A run may call `record` many times, but give each name only once.
 *
 * Outside a sweep nothing is stored. The values are returned as a table, so a cell that ends with it shows them.
 *
 * @example
 * const states = schrodinger({ potential: (x) => x * x, domain: [-8, 8] }).boundStates({ count: 2 });
 * record({ E: states.energies, error: states.errors });
 */
export function record(values: Readonly<Record<string, unknown>>): Table {
  if (!isPlainObject(values) || Object.hasOwn(values, "")) {
    throw new KantorError(
      `record takes values by name, as in record({ energy }), but got ${quote(values, 1)}`,
    );
  }
  const columns = flattenValues(values);
  (globalThis as { [RECORDER]?: Recorder })[RECORDER]?.(columns);
  return table({ recorded: [...columns.keys()], value: [...columns.values()] });
}
