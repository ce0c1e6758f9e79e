import { inspect } from "node:util";
import { expect, test } from "vitest";
import { RICH_DISPLAY } from "../../src/core/host.js";
import { tabulated } from "../../src/io/tabulated.js";
import { integrate } from "../../src/numerics/integrate.js";
import { linspace, logspace } from "../../src/numerics/range.js";
import { expectClose } from "../support/close.js";

const exact = (r) => r ** -12 - 2 * r ** -6;
const slope = (r) => 12 * (r ** -7 - r ** -13);
const r = logspace(0.8, 3, 120);
const table = { x: r, y: r.map(exact) };
const tail = (r) => -2 / r ** 6;

test("it passes through the points and follows the curve between them", () => {
  const V = tabulated(table);
  expectClose(r.map(V), table.y, 1e-14);
  const between = linspace(0.9, 3, 101);
  expectClose(between.map(V), between.map(exact), 1e-8);
  expectClose(between.map(V.derivative), between.map(slope), 1e-6);
  expect(V.domain).toEqual([0.8, 3]);
  expect(V.breakpoints).toEqual(r.slice(3, -3));
  expect(inspect(V)).toBe("y tabulated at 120 points of x from 0.8 to 3; spline of degree 5");
});

test("every form of a table gives the same function, whatever the order and the repeats", () => {
  const rows = [...r.toReversed(), r[7]].map((x) => [exact(x), 0, x]);
  const value = tabulated(table)(1.234);
  expect(tabulated({ columns: ["V", "spare", "r"], rows }, { x: "r", y: "V" })(1.234)).toBe(value);
  expect(tabulated(rows, { x: 2, y: 0 })(1.234)).toBe(value);
  expect(tabulated(r.map((x) => [x, exact(x)]))(1.234)).toBe(value);
});

test("few points give the polynomial through them, and degree 1 a broken line", () => {
  const squares = { x: [0, 1, 3], y: [0, 1, 9] };
  expectClose(tabulated(squares)(2), 4, 1e-14);
  expectClose(tabulated(squares, { degree: 1 })(2), 5, 1e-14);
});

test("it never extrapolates, but forgives rounding at the ends", () => {
  const V = tabulated(table);
  expect(V(3 + 1e-15)).toBe(V(3));
  expect(() => V(3.001)).toThrow(/x = 3.001 is outside.*\[0.8, 3\].*tail/);
  expect(() => V.derivative(0.5)).toThrow(/x = 0.5 is outside.*core/);
  expect(() => V(NaN)).toThrow(/takes a number/);
});

test("a tail and a core are joined with two continuous derivatives, and then hold exactly", () => {
  const core = (r) => 0.5 * r ** -12;
  const V = tabulated(table, { tail, core, coreUpTo: 0.7 });
  expect([V(3.1), V(0.7), V(1.5)]).toEqual([tail(3.1), core(0.7), tabulated(table)(1.5)]);
  expect(V.domain).toEqual([-Infinity, Infinity]);
  expectClose(V.derivative(50) / (12 / 50 ** 7), 1, 1e-12);
  const h = 1e-8;
  for (const x of [...V.breakpoints.slice(0, 2), ...V.breakpoints.slice(-2)]) {
    const [left, centre, right] = [x - h, x, x + h].map(V.derivative);
    expectClose((V(x + h) - V(x - h)) / (2 * h) / centre, 1, 1e-6);
    expectClose((right - centre) / (centre - left), 1, 1e-3);
  }
  const rise = integrate(V.derivative, [0.6, 4], { breakpoints: V.breakpoints, tolerance: 1e-10 });
  expectClose(rise.value, V(4) - V(0.6), 1e-8);
});

test("a tail that misses by a fifth is bridged without a bump", () => {
  const V = tabulated(table, { tail: (r) => 1.2 * tail(r) });
  expect(Math.min(...linspace(3, 4, 200).map(V.derivative))).toBeGreaterThan(0);
});

test("a gross mismatch is refused, unless it is bridged on purpose or negligible", () => {
  expect(() => tabulated(table, { tail: (r) => -tail(r) })).toThrow(/tail gives 0.0027.*table has -0.0027/);
  const shifted = { x: r, y: table.y.map((y) => y - 30) };
  expect(() => tabulated(shifted, { tail: (r) => 100 * tail(r) - 30 })).toThrow(/tailFrom/);
  expect(tabulated(table, { tail: () => 0, tailFrom: 5 })(5)).toBe(0);
  const x = linspace(0, 20, 50);
  expect(tabulated({ x, y: x.map((x) => Math.exp(-x * x) - Math.exp(-x)) }, { tail: () => 0 })(30)).toBe(0);
});

test("it plots itself under the names of its columns", async () => {
  const V = tabulated({ columns: ["distance", "energy"], rows: r.map((x) => [x, exact(x)]) }, { tail });
  const bundle = await V[RICH_DISPLAY]();
  expect(bundle["text/plain"]).toMatch(/^energy tabulated at 120 points.*tail from 3.0/);
  for (const text of ["distance", "energy", "spline", "tail"]) {
    expect(bundle["image/svg+xml"]).toContain(text);
  }
}, 30_000);

test.each([
  [{ x: [1, 2, 1], y: [5, 6, 7] }, {}, /rows 0 and 2 give different values at x = 1/],
  [{ x: [1, 2], y: [5] }, {}, /equally long/],
  [{ x: [1], y: [5] }, {}, /at least 2/],
  [[[1, 2], [3]], {}, /column 1 of row 1/],
  [[table.x, table.y], {}, /pass them as \{ x, y \}/],
  ["curve.csv", {}, /a table must be/],
  [{ columns: ["r", "energy"], rows: [] }, { y: "Energy" }, /did you mean "energy"/],
  [table, { x: 1 }, /both column 1/],
  [table, { degree: 0 }, /degree/],
  [table, { tail: 0 }, /tail must be a function/],
  [table, { tail, tailFrom: 2 }, /above the last point/],
  [table, { tailFrom: 4 }, /needs a formula/],
])("bad input %# is named", (input, options, message) => {
  expect(() => tabulated(input, options)).toThrow(message);
});
