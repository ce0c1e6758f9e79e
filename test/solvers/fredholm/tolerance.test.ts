import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { complex, fredholm, integrate, linspace, range } from "../../../src/index.js";
import { expectClose } from "../../support/close.js";
import { expectWithinErrors, green, trueError } from "./support.js";

const { abs, atan, cos, cosh, exp, expm1, log, min, PI, sign, sin, sqrt } = Math;
const one = () => 1;
const xLogX = (x) => (x === 0 ? 0 : x * log(x));
const UNIT = [0, 1];
const HALF_LINE = [0, Infinity];

describe("solutions lie within their errors, and those within the tolerance", () => {
  test.each([
    ["a smooth kernel", (s, t) => s * t, UNIT, (s) => s, (s) => 1.5 * s],
    ["a Green's function", green, UNIT, one, (s) => cos(s - 0.5) / cos(0.5)],
    ["boundary layers", (s, t) => -1e4 * green(s, t), UNIT, one, (s) => cosh(100 * s - 50) / cosh(50)],
    ["eight waves", (s, t) => 2500 * green(s, t), UNIT, one, (s) => cos(50 * s - 25) / cos(25)],
    ["Volterra growth", (s, t) => (t <= s ? 20 : 0), UNIT, one, (s) => exp(20 * s)],
    ["Volterra oscillation", (s, t) => (t < s ? t - s : 0), [0, 30], (s) => s, sin],
    ["a range far from 0", (s, t) => Number(t < s), [1e6, 1e6 + 1], one, (s) => exp(s - 1e6)],
    [
      "tiny units",
      (s, t) => 1e30 * green(1e30 * s, 1e30 * t),
      [0, 1e-30],
      () => 1e-20,
      (s) => (1e-20 * cos(1e30 * s - 0.5)) / cos(0.5),
    ],
    [
      "a narrow box as source",
      () => 0.5,
      UNIT,
      (s) => Number(abs(s - 0.3) < 0.002),
      (s) => Number(abs(s - 0.3) < 0.002) + 0.004,
    ],
    ["a jump at a fixed t", (s, t) => (t < 0.3 ? s : 0), UNIT, one, (s) => 1 + (0.3 * s) / 0.955],
    ["a jump across the diagonal", (s, t) => Number(t < 1 - s), UNIT, (s) => s, one],
    ["Abel's kernel", (s, t) => (t < s ? -1 / sqrt(s - t) : 0), UNIT, (s) => sqrt(s) + (PI * s) / 2, sqrt],
    ["a logarithm", (s, t) => log(abs(s - t)), UNIT, (s) => 2 - xLogX(s) - xLogX(1 - s), one],
    ["a singular end", (_, t) => 0.1 * t ** -0.75, UNIT, one, () => 1 / 0.6],
    [
      "Love's kernel",
      (s, t) => -0.01 / PI / (1e-4 + (s - t) ** 2),
      [-1, 1],
      (s) => 1 + (atan(100 - 100 * s) + atan(100 + 100 * s)) / PI,
      one,
    ],
    ["a half-line", (s, t) => exp(-s - t), HALF_LINE, one, (s) => 1 + 2 * exp(-s), [0, 30]],
    [
      "a half-line in metres",
      (s, t) => 1e15 * exp(-1e15 * (s + t)),
      HALF_LINE,
      one,
      (s) => 1 + 2 * exp(-1e15 * s),
      [0, 3e-14],
    ],
    ["a lower half-line", (s, t) => exp(s + t - 4), [-Infinity, 2], one, (s) => 1 + 2 * exp(s - 2), [-30, 2]],
    ["overflow far out", (s, t) => exp(t - s) * exp(-2 * t), HALF_LINE, one, (s) => 1 + 2 * exp(-s), [0, 30]],
    [
      "a Wiener-Hopf kernel",
      (s, t) => 0.375 * exp(-abs(s - t)),
      HALF_LINE,
      one,
      (s) => 4 - 2 * exp(-s / 2),
      [0, 60],
    ],
    [
      "a fractional tail",
      (s, t) => ((1 + s) * (1 + t)) ** -1.25,
      HALF_LINE,
      (s) => (1 + s) ** -1.25,
      (s) => 3 * (1 + s) ** -1.25,
      [0, 300],
    ],
    [
      "a tail that is not integrable",
      (s, t) => 0.5 / (1 + s) / (1 + t),
      HALF_LINE,
      (s) => 1 / (1 + s),
      (s) => 2 / (1 + s),
      [0, 300],
    ],
  ])("%s", (_, kernel, domain, g, exact, window = domain) => {
    const result = fredholm({ kernel, domain }).solve(g);
    const size = Math.max(...linspace(window[0], window[1], 61).map((s) => abs(exact(s))));
    expect(result.warnings).toEqual([]);
    expect(trueError(result, exact, window)).toBeLessThanOrEqual(result.errors[0]);
    expect(result.errors[0]).toBeLessThanOrEqual(1.1e-10 * size);
  });

  test("for a cusp of any power, anywhere, at any tolerance", () => {
    const between = (from, to) =>
      fc.integer({ min: 0, max: 9973 }).map((k) => from + ((to - from) * k) / 9973);
    const inputs = [between(0, 1), between(0.3, 2.5), between(-3, 0.8), fc.constantFrom(1e-3, 1e-6, 1e-9)];
    fc.assert(
      fc.property(...inputs, (centre, power, strength, tolerance) => {
        const g = (s) => abs(s - centre) ** power;
        const mean = (centre ** (power + 1) + (1 - centre) ** (power + 1)) / (power + 1);
        const result = fredholm({ kernel: () => strength, domain: UNIT, tolerance }).solve(g);
        const exact = (s) => g(s) + (strength * mean) / (1 - strength);
        expect(trueError(result, exact, UNIT)).toBeLessThanOrEqual(result.errors[0]);
        expect(result.warnings).toEqual([]);
      }),
      { numRuns: 15 },
    );
  });
});

describe("eigenvalues lie within their errors, and those within the tolerance", () => {
  const ofString = (count) => range(1, count + 1).map((n) => (n * PI) ** -2);
  test.each([
    ["a Green's function", green, UNIT, ofString(30)],
    ["Math.min as it is", min, UNIT, range(3).map((n) => ((n + 0.5) * PI) ** -2)],
    ["an unsymmetric kink", (s, t) => exp(8 * (s - t)) * green(s, t), UNIT, ofString(5)],
    [
      "a jump, with imaginary values",
      (s, t) => sign(s - t),
      UNIT,
      [1, -1, 3, -3].map((n) => complex(0, 2 / PI / n)),
    ],
    [
      "a complex pair",
      (s, t) => sin(s - t) + cos(s - t) / 2,
      [0, 2 * PI],
      [complex(PI / 2, PI), complex(PI / 2, -PI)],
    ],
    [
      "double values",
      (s, t) => 0.375 / PI / (1.25 - cos(s - t)),
      [0, 2 * PI],
      [1, 0.5, 0.5, 0.25, 0.25, 0.125],
    ],
    ["alternating signs", (s, t) => Number(t < 1 - s), UNIT, [1, -3, 5].map((n) => 2 / PI / n)],
    ["fast waves above a constant", (s, t) => 1 + 3 * cos(80 * PI * (s - t)), UNIT, [1.5]],
    [
      "Mehler's kernel",
      (s, t) => exp((2 * s * t - 1.25 * (s * s + t * t)) / 1.5) / sqrt(0.75 * PI),
      [-Infinity, Infinity],
      range(8).map((n) => 2 ** -n),
    ],
    [
      "Hulthén's Sturmians",
      (s, t) => (-exp(-abs(s - t)) * expm1(-2 * min(s, t))) / 2 / expm1(t),
      HALF_LINE,
      range(1, 5).map((n) => 1 / (n * (n + 2))),
    ],
  ])("%s", (_, kernel, domain, exact) => {
    const result = fredholm({ kernel, domain }).eigenvalues({ count: exact.length });
    expect(result.warnings).toEqual([]);
    expectWithinErrors(result, exact);
    expect(Math.max(...result.errors)).toBeLessThanOrEqual(1e-10 * result.values[0].abs());
  });

  test("their functions are normalised, and positive at first", () => {
    const { functions } = fredholm({ kernel: green, domain: UNIT }).eigenvalues({ count: 3 });
    functions.forEach((f, k) => expectClose(f(0.3), sqrt(2) * sin(0.3 * PI * (k + 1)), 1e-10));
  });

  test("a complex function solves its equation", () => {
    const kernel = (s, t) => sign(s - t) + s;
    const { values, functions } = fredholm({ kernel, domain: UNIT }).eigenvalues();
    const part = (name) =>
      integrate((t) => kernel(0.3, t) * functions[0](t)[name], UNIT, { breakpoints: [0.3] }).value;
    expect(values[0].im).toBeGreaterThan(0.1);
    expectClose(functions[0](0.3).mul(values[0]), complex(part("re"), part("im")), 1e-10);
  });
});

describe("a miss is reported, with an error that covers it", () => {
  test.each([
    ["a tolerance below rounding", { kernel: (s, t) => s * t, tolerance: 1e-17 }, 1.5, /1e-17 was not met/],
    ["a noisy kernel", { kernel: (s, t) => Math.fround(s * t) }, 1.5, /noisy/],
    ["an eigenvalue near 1", { kernel: (s, t) => 3 * (1 - 2 ** -30) * s * t }, 2 ** 30, /nearly singular/],
  ])("%s", (_, options, slope, warning) => {
    const result = fredholm({ domain: UNIT, ...options }).solve((s) => s);
    expect(result.warnings.join()).toMatch(warning);
    expect(trueError(result, (s) => slope * s, UNIT)).toBeLessThanOrEqual(result.errors[0]);
  });

  test.each([
    [
      "more values than the rank",
      (s, t) => s * t,
      UNIT,
      [1 / 3, 0, 0],
      /2 of the 3 eigenvalues cannot be told from 0/,
    ],
    ["a nilpotent kernel", (s, t) => sin(s) * cos(t), [0, 2 * PI], [0, 0], /cannot be told from 0/],
    ["a Volterra kernel", (s, t) => Number(t < s), UNIT, [0, 0], /Volterra/],
    ["a continuous spectrum", (s, t) => exp(-abs(s - t)), HALF_LINE, [2], /was not met/],
  ])("%s", (_, kernel, domain, exact, warning) => {
    const result = fredholm({ kernel, domain }).eigenvalues({ count: exact.length });
    expect(result.warnings.join()).toMatch(warning);
    expectWithinErrors(result, exact);
  });
});
