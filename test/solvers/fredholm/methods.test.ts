import { describe, expect, test } from "vitest";
import {
  blending,
  collocation,
  complex,
  fredholm,
  galerkin,
  integrate,
  tensorProduct,
} from "../../../src/index.js";
import { expectClose } from "../../support/close.js";
import { expectWithinErrors, green, trueError } from "./support.js";

const { cos, exp, expm1, log2, PI, sin, sqrt } = Math;
const domain = [0, 1];

// An unsymmetric kernel of infinite rank, with the solution exp(s).
const kernel = (s, t) => exp(s * t - 2 * t) / 2;
const source = (s) => exp(s) - (s === 1 ? 1 : expm1(s - 1) / (s - 1)) / 2;

const METHODS = [
  blending({ order: 4, intervals: 24 }),
  tensorProduct({ order: 5, intervals: 48 }),
  collocation({ nodes: 41 }),
  galerkin({ nodes: 33 }),
];

describe("orders of convergence", () => {
  const orderOf = (error, intervals) => log2(error(intervals) / error(2 * intervals));

  test.each([
    ["tensorProduct 2", 2, 8, (intervals) => tensorProduct({ order: 2, intervals })],
    ["tensorProduct 3", 3, 16, (intervals) => tensorProduct({ order: 3, intervals })],
    ["tensorProduct 4", 4, 12, (intervals) => tensorProduct({ order: 4, intervals })],
    ["blending 2", 4, 8, (intervals) => blending({ order: 2, intervals })],
    // Quadratics gain an order in the variable that is integrated over.
    ["blending 3", 7, 8, (intervals) => blending({ order: 3, intervals })],
    ["blending 4", 8, 6, (intervals) => blending({ order: 4, intervals })],
    ["collocation", 4, 8, (intervals) => collocation({ nodes: intervals + 1 })],
    ["galerkin", 4, 8, (intervals) => galerkin({ nodes: intervals + 1 })],
  ])("of a solution by %s is %d", (_, order, intervals, methodOf) => {
    const error = (n) =>
      trueError(fredholm({ kernel, domain, method: methodOf(n) }).solve(source), exp, domain);
    expectClose(orderOf(error, intervals), order, 0.4);
  });

  const sine = [(s, t) => sin((PI * (s + t)) / 2), 0.5 + 1 / PI];
  const string = [green, PI ** -2];
  test.each([
    ["tensorProduct 2", 2, sine, (intervals) => tensorProduct({ order: 2, intervals })],
    ["blending 2", 4, sine, (intervals) => blending({ order: 2, intervals })],
    ["tensorProduct 4", 4, sine, (intervals) => tensorProduct({ order: 4, intervals })],
    ["blending 4", 8, sine, (intervals) => blending({ order: 4, intervals })],
    ["blending across a kink", 2, string, (intervals) => blending({ order: 4, intervals })],
    ["collocation across a kink", 4, string, (intervals) => collocation({ nodes: 2 * intervals + 1 })],
    ["galerkin across a kink", 8, string, (intervals) => galerkin({ nodes: intervals + 1 })],
  ])("of an eigenvalue by %s is %d", (_, order, [kernel, exact], methodOf) => {
    const error = (n) =>
      fredholm({ kernel, domain, method: methodOf(n) })
        .eigenvalues()
        .values[0].sub(exact)
        .abs();
    expectClose(orderOf(error, 6), order, 0.4);
  });
});

test("blending and spline projection agree where there is no closed form", () => {
  const [blended, projected] = [METHODS[0], METHODS[3]].map((method) =>
    fredholm({ kernel: (s, t) => sin(3 * s - 2 * t) / (1 + s * t), domain, method }),
  );
  expect(trueError(blended.solve(cos), projected.solve(cos).solution, domain)).toBeLessThan(1e-6);
  const [first, second] = [blended, projected].map((equation) => equation.eigenvalues({ count: 3 }));
  expectClose(first.values, second.values, 1e-9);
  expectClose(first.functions[0](0.4).abs(), second.functions[0](0.4).abs(), 1e-6);
});

describe.each(METHODS)("$name", (method) => {
  test.each([
    ["a smooth kernel", kernel, domain, source, exp, domain],
    ["a kink", green, domain, () => 1, (s) => cos(s - 0.5) / cos(0.5), domain],
    [
      "a half-line",
      (s, t) => exp(-(s + t) / 1e9) / 1e9,
      [0, Infinity],
      () => 1,
      (s) => 1 + 2 * exp(-s / 1e9),
      [0, 1e10],
    ],
  ])("states its error closely for %s", (_, kernel, domain, g, exact, window) => {
    const result = fredholm({ kernel, domain, method }).solve(g);
    const error = trueError(result, exact, window);
    expect(error).toBeLessThan(1e-3);
    expect(error).toBeLessThanOrEqual(result.errors[0]);
    expect(result.errors[0]).toBeLessThan(5 * error + 1e-13);
  });

  test("finds complex eigenvalues in any units", () => {
    const rotation = (s, t) => 1e-20 * (sin(s - t) + cos(s - t) / 2);
    const result = fredholm({ kernel: rotation, domain: [0, 2 * PI], method }).eigenvalues({ count: 2 });
    expectWithinErrors(result, [complex(PI / 2e20, PI / 1e20), complex(PI / 2e20, -PI / 1e20)]);
    expect(result.errors[0]).toBeLessThan(1e-24);
    expectClose(result.functions[0](1).abs(), 1 / sqrt(2 * PI), 1e-4);
  });

  test.each([() => 1, (s, t) => PI * PI * green(s, t)])("refuses a singular equation", (kernel) => {
    expect(() => fredholm({ kernel, domain, method }).solve(() => 1)).toThrow(/singular.*eigenvalue at 1/);
  });
});

describe("the resolvent", () => {
  test("is ζᵀ C η, and gives the solution for any source", () => {
    const resolvent = fredholm({ kernel, domain, method: METHODS[0] }).resolvent();
    const terms = resolvent.coefficients
      .to2DArray()
      .flatMap((row, i) => row.map((entry, j) => resolvent.left(0.3)[i] * entry * resolvent.right(0.8)[j]));
    expect(resolvent.rank).toBe(50);
    expectClose(
      terms.reduce((sum, term) => sum + term),
      resolvent.at(0.3, 0.8),
      1e-13,
    );
    expectClose(
      source(0.3) + integrate((t) => resolvent.at(0.3, t) * source(t), domain).value,
      exp(0.3),
      1e-10,
    );
  });

  test("is in the user's variable on a half-line", () => {
    const equation = fredholm({ kernel: (s, t) => exp(-s - t), domain: [0, Infinity], method: METHODS[0] });
    expectClose(equation.resolvent().at(0.4, 1.3), 2 * exp(-1.7), 1e-6);
    expectClose(equation.approximation().at(0.4, 1.3), exp(-1.7), 1e-6);
  });
});
