import { brief, KantorError, quote } from "../core/errors.js";
import { RICH_DISPLAY, type Displayable } from "../core/host.js";
import { checkInteger, checkOptions } from "../core/options.js";
import { plot, type Plot } from "../display/plot/plot.js";
import { COLUMN_NAMES } from "../display/variable-name.js";
import { interpolatingSpline } from "../numerics/interpolating-spline.js";
import { continuation, ENDS, type Continuation } from "./continuation.js";
import { ROUNDING, tablePoints, type ColumnChoice, type Points, type PointTable } from "./table-points.js";

/** Options of `tabulated`. */
export interface TabulatedOptions {
  /** The column of the argument, by name or by position from 0. Default 0. */
  readonly x?: ColumnChoice;
  /** The column of the values. Default 1. */
  readonly y?: ColumnChoice;
  /** The degree of the spline, from 1 to 9. Default 5, or the number of points less one if that is lower. */
  readonly degree?: number;
  /** The formula beyond the last point. */
  readonly tail?: (x: number) => number;
  /** Where the bridge from the table ends and the tail holds exactly. By default about one step past the table. */
  readonly tailFrom?: number;
  /** The formula before the first point, such as a repulsive wall. */
  readonly core?: (x: number) => number;
  /** Up to where the core holds exactly. By default about one step before the table. */
  readonly coreUpTo?: number;
}

/** A smooth function through the points of a table. It shows itself as a plot. */
export interface TabulatedFunction extends Displayable {
  (x: number): number;
  /** The first derivative. */
  readonly derivative: (x: number) => number;
  /** Where it is defined: the range of the table, and on to infinity with a core or a tail. */
  readonly domain: [number, number];
  /** The ascending points inside the domain at which some derivative jumps. Solvers read them as hints. */
  readonly breakpoints: number[];
  /** The curve with the table's points, and the beginning of the core and the tail. */
  plot(): Plot;
}

const DEFAULT_DEGREE = 5;

/** Higher degrees only magnify the rounding of the table's last digits. */
const HIGHEST_DEGREE = 9;

/** How much of the tail a plot shows beyond the bridge, as a share of the table's range. */
const SHOWN_TAIL = 0.2;

/**
 * The smooth function through the points of a table: a not-a-knot spline, quintic by default, on any grid and in
 * any order. A `tail` and a `core` continue it, joined with two continuous derivatives. Where there is neither
 * table nor formula it throws, and never extrapolates.
 *
 * @example
 * const r = linspace(0.9, 3, 60);
 * const V = tabulated({ x: r, y: r.map((r) => r ** -12 - 2 * r ** -6) }, { tail: (r) => -2 / r ** 6 });
 * V(1); // -0.99998
 */
export function tabulated(table: PointTable, options: TabulatedOptions = {}): TabulatedFunction {
  checkOptions("tabulated", options, ["x", "y", "degree", "tail", "tailFrom", "core", "coreUpTo"]);
  const points = tablePoints(table, options.x, options.y);
  const count = points.x.length;
  const degree = Math.min(
    checkInteger("degree", options.degree ?? DEFAULT_DEGREE, 1, HIGHEST_DEGREE),
    count - 1,
  );
  const spline = interpolatingSpline(points.x, points.y, degree);
  const [core, tail] = [ENDS.core, ENDS.tail].map((end) => {
    const formula = options[end.name];
    if (formula !== undefined) return continuation(end, formula, options[end.startName], points, spline);
    if (options[end.startName] === undefined) return undefined;
    throw new KantorError(`${end.startName} needs a formula to join, as in { ${end.name}: ${end.example} }`);
  });

  const [first, last] = [points.x[0], points.x[count - 1]];
  const slack = ROUNDING * Math.max(Math.abs(first), Math.abs(last));
  const evaluator = (part: Exclude<keyof Continuation, "start">, order: number) => (x: number) => {
    if (typeof x !== "number" || Number.isNaN(x)) {
      throw new KantorError(`a tabulated function takes a number, but got ${quote(x)}`);
    }
    if (core && x < first) return core[part](x);
    if (tail && x > last) return tail[part](x);
    if (x >= first - slack && x <= last + slack) return spline.at(Math.min(Math.max(x, first), last), order);
    const { name, example } = x < first ? ENDS.core : ENDS.tail;
    throw new KantorError(
      `x = ${x} is outside the table, which covers [${first}, ${last}]; keep the domain within that range, ` +
        `or give tabulated a ${name}, as in { ${name}: ${example} }`,
    );
  };

  const domain: [number, number] = [core ? -Infinity : first, tail ? Infinity : last];
  const breakpoints = [
    ...(core ? [core.start, first] : []),
    ...spline.joints,
    ...(tail ? [last, tail.start] : []),
  ];
  const summary = [
    `${points.names[1]} tabulated at ${count} points of ${points.names[0]} from ${first} to ${last}`,
    `spline of degree ${degree}`,
    ...(core ? [`core up to ${brief(core.start)}`] : []),
    ...(tail ? [`tail from ${brief(tail.start)}`] : []),
  ].join("; ");
  const value = evaluator("value", 0);
  const figure = (): Plot => plotTable(points, value, core, tail);
  return Object.assign(value, {
    derivative: evaluator("derivative", 1),
    domain,
    breakpoints,
    plot: figure,
    [COLUMN_NAMES]: points.names,
    [RICH_DISPLAY]: async () => ({ ...(await figure()[RICH_DISPLAY]()), "text/plain": summary }),
    [Symbol.for("nodejs.util.inspect.custom")]: () => summary,
  });
}

function plotTable(
  { x, y, names }: Points,
  f: (x: number) => number,
  core: Continuation | undefined,
  tail: Continuation | undefined,
): Plot {
  const [first, last] = [x[0], x[x.length - 1]];
  const lines = [{ label: "spline", f, domain: [first, last], dash: false }];
  if (tail) {
    lines.push({ label: "tail", f, domain: [last, tail.start + SHOWN_TAIL * (last - first)], dash: true });
  }
  // A core is drawn no further than its bridge, and not up to the origin: its wall would dwarf all else.
  if (core) {
    const from = first > 0 ? Math.max(core.start, first / 2) : core.start;
    lines.push({ label: "core", f, domain: [from, first], dash: true });
  }
  return plot({ x: names[0], y: names[1], lines, points: [{ label: "table", x, y, size: 4, color: 0 }] });
}
