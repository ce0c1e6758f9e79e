import { describe, expect, test } from "vitest";
import {
  blending,
  collocation,
  complex,
  fredholm2d,
  galerkin,
  linspace,
  tensorProduct,
} from "../../../src/index.js";
import { expectClose } from "../../support/close.js";
import { expectWithinErrors, green } from "./support.js";

const { abs, cos, exp, expm1, log2, PI, sign, sin } = Math;
const SQUARE = [
  [0, 1],
  [0, 1],
];
const RECTANGLE = [
  [0, 1],
  [-1, 2],
];

function trueError({ solution }, exact, [first, second]) {
  const along = (s) => linspace(...second, 8).map((t) => abs(solution(s, t) - exact(s, t)));
  return Math.max(...linspace(...first, 8).flatMap(along));
}

const smooth = (s, t, s2, t2) => 0.1 * exp((s - 2) * s2) * cos(t - t2);
const rising = (s) => exp(s);
const source = (s, t) => exp(s) - 0.1 * (s === 1 ? 1 : expm1(s - 1) / (s - 1)) * (sin(t + 1) - sin(t - 2));
const greens = (s, t, s2, t2) => green(s, s2) * green(t, t2);

describe("to a tolerance", () => {
  const wave = (s, t) => sin(PI * s) * sin(3 * PI * t);
  test.each([
    ["a smooth kernel", smooth, RECTANGLE, source, rising],
    ["kinks", greens, SQUARE, wave, (s, t) => wave(s, t) / (1 - 1 / 9 / PI ** 4)],
    [
      "a Volterra kernel",
      (s, t, s2, t2) => Number(s2 < s && t2 < t),
      SQUARE,
      (s, t) => exp(s) + exp(t) - 1,
      (s, t) => exp(s + t),
    ],
    ["a step as source", () => 0.5, SQUARE, (s) => Number(s < 0.3), (s) => Number(s < 0.3) + 0.3],
    [
      "a quadrant in mixed units",
      (s, t, s2, t2) => 1e6 * exp(-s - s2 - 1e6 * (t + t2)),
      [
        [0, Infinity],
        [0, Infinity],
      ],
      () => 1,
      (s, t) => 1 + (4 / 3) * exp(-s - 1e6 * t),
      [
        [0, 9],
        [0, 9e-6],
      ],
    ],
  ])("%s", (_, kernel, domain, g, exact, window = domain) => {
    const result = fredholm2d({ kernel, domain }).solve(g);
    expect(result.warnings).toEqual([]);
    expect(trueError(result, exact, window)).toBeLessThanOrEqual(result.errors[0]);
    expect(result.errors[0]).toBeLessThan(1e-7);
  });

  test("double eigenvalues, and the first function", () => {
    const result = fredholm2d({ kernel: greens, domain: SQUARE }).eigenvalues({ count: 6 });
    expect(result.warnings).toEqual([]);
    expectWithinErrors(
      result,
      [1, 4, 4, 9, 9, 16].map((n) => 1 / n / PI ** 4),
    );
    expectClose(result.functions[0](0.5, 1 / 6), 1, 1e-8);
  });

  test("complex eigenvalues", () => {
    const result = fredholm2d({
      kernel: (s, t, s2, t2) => sign(s - s2) * t * t2,
      domain: SQUARE,
    }).eigenvalues({ count: 2 });
    expect(result.warnings).toEqual([]);
    expectWithinErrors(result, [complex(0, 2 / 3 / PI), complex(0, -2 / 3 / PI)]);
  });

  test("a spike that coarse levels miss is not passed over", () => {
    const g = (s, t) => 1 + 1e3 * exp(-1e4 * ((s - 0.27) ** 2 + (t - 0.63) ** 2));
    const result = fredholm2d({ kernel: () => 0.5, domain: SQUARE }).solve(g);
    expect(result.warnings.join()).toMatch(/was not met/);
    expectClose(result.solution(0, 0), 2 + PI / 10, result.errors[0]);
  });
});

test.each([
  ["tensorProduct", 2, (n) => tensorProduct({ order: 2, intervals: [n, 2 * n] })],
  // The kernel is approximated in two pairs of variables at once, and the order still doubles.
  ["blending", 4, (n) => blending({ order: 2, intervals: [n, 2 * n] })],
  ["collocation", 4, (n) => collocation({ nodes: [n + 1, 4] })],
  ["galerkin", 4, (n) => galerkin({ nodes: [n + 1, 4] })],
])("%s has order %d, and states its error", (_, order, methodOf) => {
  const results = [4, 8].map((n) =>
    fredholm2d({ kernel: smooth, domain: RECTANGLE, method: methodOf(n) }).solve(source),
  );
  const errors = results.map((result) => trueError(result, rising, RECTANGLE));
  expectClose(log2(errors[0] / errors[1]), order, 0.7);
  expect(errors[0]).toBeLessThanOrEqual(results[0].errors[0]);
});
