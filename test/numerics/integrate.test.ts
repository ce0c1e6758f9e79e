import fc from "fast-check";
import { expect, test } from "vitest";
import { integrate } from "../../src/numerics/integrate.js";
import { expectClose } from "../support/close.js";

const { abs, exp, log, PI, sin, sqrt } = Math;

test.each([
  ["a smooth function", exp, [0, 1], Math.E - 1],
  ["many oscillations", (x) => sin(x) ** 2, [0, 1000 * PI], 500 * PI],
  ["a logarithm", log, [0, 1], -1],
  ["a strong singularity", (x) => x ** -0.9, [0, 1], 10],
  ["a near singularity", (x) => 1 / sqrt(x + 1e-12), [0, 1], 2 * sqrt(1 + 1e-12) - 2e-6],
  ["a kink", (x) => abs(x - 0.3), [0, 1], 0.29],
  ["a singularity at the centre", (x) => 1 / sqrt(abs(x)), [-1, 1], 4],
  ["a singular end and an infinite one", (x) => exp(-x) / sqrt(x), [0, Infinity], sqrt(PI)],
  ["a slow tail", (x) => (-x) ** -1.2, [-Infinity, -1], 5],
  ["the whole line", (x) => 1 / (1 + x * x), [-Infinity, Infinity], PI],
  ["a distant peak", (x) => exp(-((x - 100) ** 2)), [-Infinity, Infinity], sqrt(PI)],
  ["atomic lengths in metres", (x) => exp(-x / 1e-10), [0, Infinity], 1e-10],
])("integrates %s within its error", (_, f, interval, exact) => {
  const { value, error, warnings } = integrate(f, interval);
  expectClose(value, exact, error);
  expect(error).toBeLessThan(1.01e-12 * abs(exact));
  expect(warnings).toEqual([]);
});

test.each([
  ["turning points", (x) => 1 / sqrt(1 - x * x), [-1, 1], [], PI],
  ["a power", (x) => (2 - x) ** -0.7, [1, 2], [], 1 / 0.3],
  ["a logarithm", (x) => log(abs(x - 1)), [0, 3], [1], 2 * log(2) - 3],
])("extrapolates to singularities away from the origin: %s", (_, f, interval, breakpoints, exact) => {
  const { value, error } = integrate(f, interval, { breakpoints });
  expectClose(value, exact, error);
  expect(error).toBeLessThan(1e-10);
});

test("an undeclared jump is found wherever it is", () => {
  fc.assert(
    fc.property(fc.integer({ min: 100, max: 9900 }), (n) => {
      const { value, error } = integrate((x) => (x < n / 1e4 ? 1 : 0), [0, 1]);
      expectClose(value, n / 1e4, error);
      expect(error).toBeLessThan(2e-12);
    }),
  );
});

test("an integral that vanishes is no obstacle", () => {
  expectClose(integrate(sin, [-2, 2]).value, 0, 1e-15);
  expect(integrate(() => 0, [0, Infinity]).value).toBe(0);
});

test("a miss is reported", () => {
  const { value, error, warnings } = integrate((x) => 1 / sqrt(abs(x - 0.3)), [0, 1]);
  expectClose(value, 2 * sqrt(0.3) + 2 * sqrt(0.7), error);
  expect(warnings[0]).toMatch(/near x = 0.3.*breakpoints/);
});

test("divergent integrals and undefined values are refused", () => {
  expect(() => integrate((x) => 1 / x, [0, 1])).toThrow(/diverge/);
  expect(() => integrate((x) => 1 / x, [1, Infinity])).toThrow(/diverge/);
  expect(() => integrate((x) => (1 - x) ** -1.5, [0, 1])).toThrow(/diverge/);
  expect(() => integrate(sin, [0, Infinity])).toThrow(/diverge/);
  expect(() => integrate(sqrt, [-1, 1])).toThrow(/NaN at x = -0.9/);
});
