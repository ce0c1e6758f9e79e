import { Complex, type ComplexLike, checkComplex } from "../core/complex.js";
import { KantorError, quote } from "../core/errors.js";
import { checkOptions, checkPositive } from "../core/options.js";
import { checkList, checkOptionalText, isList } from "./checks.js";
import { type Plot, plot } from "./plot/plot.js";
import { Result } from "./result.js";
import { snapshot } from "./shown.js";
import { type Table, table } from "./table.js";

/** One list, or several by name. */
type OneOrSeveral<Entry> = ArrayLike<Entry> | Readonly<Record<string, ArrayLike<Entry>>>;

/** The options of `convergence`. Give `steps` or `counts`, and `values` or `errors`. */
export interface ConvergenceOptions {
  /** Step sizes h: the error is taken to go as h^order. */
  readonly steps?: ArrayLike<number>;
  /** Numbers of elements, steps or channels N: the error is taken to go as N^-order. */
  readonly counts?: ArrayLike<number>;
  /** What was computed at each step or count. */
  readonly values?: OneOrSeveral<ComplexLike>;
  /** The limit, for all series or by name. Without it, the change from one value to the next stands for the error. */
  readonly exact?: ComplexLike | Readonly<Record<string, ComplexLike>>;
  /** Errors that are known already, such as norms, in place of `values`. */
  readonly errors?: OneOrSeveral<number>;
  /** The caption of the table and the title of the plot. */
  readonly title?: string;
  /** The name of the step or count; by default "h" or "N". */
  readonly x?: string;
}

/** The convergence of one quantity. Every list has an entry for each step, which is NaN where none can be had. */
export interface ConvergenceSeries {
  readonly label: string;
  readonly values?: readonly ComplexLike[];
  /** Distances from the exact value, or else from the value before. */
  readonly errors: readonly number[];
  /** Observed orders, from each error and the one before. */
  readonly orders: readonly number[];
  /** Whether `errors` holds changes, for want of an exact value. */
  readonly isByDifferences: boolean;
}

/** Errors below this share of the value are rounding, from which no order can be read. */
const ROUNDING = 8 * Number.EPSILON;

/** About as many short labels as fit along an axis. */
const MOST_TICKS = 12;

/** No order beyond this is sought. */
const HIGHEST_ORDER = 100;

/** The p for which differences of h^p have the ratio observed: (h0^p - h1^p)/(h1^p - h2^p) = ratio. */
function orderOfDifferences([h0, h1, h2]: readonly number[], ratio: number): number {
  const ratioAt = (p: number): number =>
    -Math.expm1(p * Math.log(h0 / h1)) / Math.expm1(p * Math.log(h2 / h1));
  let low = -HIGHEST_ORDER;
  let high = HIGHEST_ORDER + 1;
  const isAboveAtLow = ratioAt(low) > ratio;
  if (!(ratio > 0) || isAboveAtLow === ratioAt(high) > ratio) return NaN;
  for (let halving = 0; halving < 60; halving++) {
    const middle = (low + high) / 2;
    if (ratioAt(middle) > ratio === isAboveAtLow) low = middle;
    else high = middle;
  }
  return low;
}

function analyse(
  label: string,
  h: readonly number[],
  values: readonly Complex[],
  exact?: Complex,
): ConvergenceSeries {
  const errors = values.map((value, i) =>
    exact === undefined && i === 0 ? NaN : value.sub(exact ?? values[i - 1]).abs(),
  );
  const isClear = (i: number): boolean => errors[i] > ROUNDING * values[i].abs();
  const orders = errors.map((error, i) => {
    if (i === 0 || !isClear(i - 1) || !isClear(i)) return NaN;
    // Three values that turn back follow no power of h.
    if (
      exact === undefined &&
      values[i].sub(values[i - 1]).mul(values[i - 1].sub(values[i - 2]).conj()).re < 0
    ) {
      return NaN;
    }
    const ratio = errors[i - 1] / error;
    return exact === undefined
      ? orderOfDifferences(h.slice(i - 2), ratio)
      : Math.log(ratio) / Math.log(h[i - 1] / h[i]);
  });
  const isReal = values.every(({ im }) => im === 0);
  return {
    label,
    values: isReal ? values.map(({ re }) => re) : values,
    errors,
    orders,
    isByDifferences: exact === undefined,
  };
}

function checkSizes(name: string, given: unknown): number[] {
  const sizes = checkList(name, given).map((size, i) => checkPositive(`${name}[${i}]`, size));
  const direction = Math.sign(sizes[1] - sizes[0]);
  if (
    sizes.length >= 2 &&
    direction !== 0 &&
    sizes.slice(1).every((size, i) => Math.sign(size - sizes[i]) === direction)
  ) {
    return sizes;
  }
  throw new KantorError(
    `${name} must be two or more numbers that rise or fall throughout, but is ${quote(given)}`,
  );
}

function exactFor(label: string, exact: ConvergenceOptions["exact"]): Complex | undefined {
  if (exact === undefined) return undefined;
  if (label === "" || typeof exact !== "object" || exact === null || ("re" in exact && "im" in exact)) {
    return checkComplex("exact", exact);
  }
  return checkComplex(`exact[${quote(label)}]`, exact[label]);
}

/** Errors and observed orders of convergence. Make one with `convergence`. */
export class Convergence extends Result {
  /** The steps or counts. */
  readonly sizes: readonly number[];
  /** Each quantity that was given. */
  readonly series: readonly ConvergenceSeries[];
  /** The errors of the first series. */
  readonly errors: readonly number[];
  /** The observed orders of the first series; NaN where there is none, as at the start. */
  readonly orders: readonly number[];
  override readonly warnings: readonly string[];
  readonly #name: string;
  readonly #options: ConvergenceOptions;

  constructor(options: ConvergenceOptions) {
    super();
    checkOptions("convergence", options, ["steps", "counts", "values", "exact", "errors", "title", "x"]);
    const { steps, counts, values, errors, exact } = options;
    if ((steps === undefined) === (counts === undefined)) {
      throw new KantorError("convergence needs either steps or counts");
    }
    if ((values === undefined) === (errors === undefined)) {
      throw new KantorError("convergence needs either values or errors");
    }
    if (errors !== undefined && exact !== undefined) {
      throw new KantorError("exact goes with values; leave it out, since errors are given");
    }
    checkOptionalText("title", options.title);
    const sizesName = steps === undefined ? "counts" : "steps";
    this.sizes = checkSizes(sizesName, steps ?? counts);
    this.#name = checkOptionalText("x", options.x) ?? (steps === undefined ? "N" : "h");
    this.#options = snapshot(options);

    const h = this.sizes.map((size) => (steps === undefined ? 1 / size : size));
    const given = values ?? errors;
    const option = values === undefined ? "errors" : "values";
    const named =
      isList(given) || typeof given !== "object" || given === null
        ? [["", given] as const]
        : Object.entries(given);
    if (named.length === 0) throw new KantorError(`${option} is empty; give a list, or several by name`);
    const series = named.map(([label, list]) => {
      const name = label === "" ? option : `${option}[${quote(label)}]`;
      const numbers = checkList(name, list, { of: sizesName, is: h.length }).map((value, i) =>
        checkComplex(`${name}[${i}]`, value),
      );
      if (values !== undefined) return analyse(label, h, numbers, exactFor(label, exact));
      return { ...analyse(label, h, numbers, new Complex(0)), values: undefined };
    });
    this.series = snapshot(series);
    this.errors = this.series[0].errors;
    this.orders = this.series[0].orders;
    const isTooShort = series[0].isByDifferences && h.length < 3;
    this.warnings = Object.freeze(isTooShort ? ["An order needs three values, or two and `exact`."] : []);
    Object.freeze(this);
  }

  /** A copy with some options changed, as in `.with({ exact: 1 })`. */
  with(changes: ConvergenceOptions): Convergence {
    return new Convergence({ ...this.#options, ...changes });
  }

  override table(): Table {
    const known = (numbers: readonly number[]): (number | null)[] =>
      numbers.map((number) => (Number.isNaN(number) ? null : number));
    const columns = this.series.flatMap(({ label, values, errors, orders, isByDifferences }) => {
      const name = (what: string): string => (label === "" ? what : `${label}: ${what}`);
      // Values keep enough digits for the smallest error to be seen in them.
      const relative = errors
        .map((error, i) => error / Complex.from(values?.[i] ?? 1).abs())
        .filter((share) => share > 0);
      const digits = Math.max(6, Math.min(15, Math.ceil(-Math.log10(Math.min(...relative, 1))) + 3));
      return [
        ...(values === undefined ? [] : [{ name: label || "value", cells: values, digits }]),
        { name: name(isByDifferences ? "change" : "error"), cells: known(errors), digits: 3 },
        { name: name("order"), cells: known(orders), digits: 3 },
      ];
    });
    const rows = this.sizes.map((size, row) => [size, ...columns.map(({ cells }) => cells[row])]);
    const digits = Object.fromEntries(columns.map((column) => [column.name, column.digits]));
    return table(
      { columns: [this.#name, ...columns.map(({ name }) => name)], rows },
      { digits, caption: this.#options.title },
    );
  }

  override plot(): Plot {
    const lines = this.series.map(({ label, errors, orders }) => {
      const order = orders.findLast((one) => !Number.isNaN(one));
      const parts = [label, order === undefined ? "" : `order ${order.toFixed(1)}`].filter(
        (part) => part !== "",
      );
      return { label: parts.join(", ") || undefined, x: this.sizes, y: errors, markers: true };
    });
    const y = { title: this.series[0].isByDifferences ? "change from the value before" : "error", log: true };
    return plot({
      title: this.#options.title,
      x: { title: this.#name, log: true, ticks: this.#ticks() },
      y,
      lines,
    });
  }

  /** A few whole counts that stand well apart are better ticks than round numbers. */
  #ticks(): readonly number[] | undefined {
    const logs = this.sizes.map(Math.log);
    const least = Math.abs(logs[logs.length - 1] - logs[0]) / MOST_TICKS;
    const isApart = logs.slice(1).every((log, i) => Math.abs(log - logs[i]) >= least);
    return isApart && this.sizes.every(Number.isInteger) ? this.sizes : undefined;
  }
}

/**
 * Errors and observed orders of a sequence of approximations, as a table and a log-log plot. With `exact` an
 * order comes from two errors; without, from three values. The steps need not shrink by a constant factor.
 *
 * @example
 * const counts = [10, 20, 40, 80];
 * convergence({ counts, values: counts.map((n) => (1 + 1 / n) ** n), exact: Math.E }).orders; // NaN, then near 1
 */
export function convergence(options: ConvergenceOptions): Convergence {
  return new Convergence(options);
}
