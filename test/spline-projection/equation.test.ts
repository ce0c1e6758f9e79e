import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cubicSplines } from "../../src/spline-projection/basis.js";
import { splineEquation, splineEquation2d } from "../../src/spline-projection/equation.js";
import { gradeMesh, solveAndRegrade } from "../../src/spline-projection/grading.js";
import { findUnitEigenvalue } from "../../src/spline-projection/unit-eigenvalue.js";
import { linspace } from "../../src/numerics/range.js";
import { expectClose } from "../support/close.js";

const unit = (nodes) => cubicSplines({ nodes, domain: [0, 1] });
const worst = (f, exact) => Math.max(...linspace(0, 1, 401).map((x) => Math.abs(f(x) - exact(x))));
const green = (x, y) => Math.min(x, y) * (1 - Math.max(x, y));

describe("cubic splines", () => {
  it("sum to 1 on any nodes, and their Gram matrix sums to the length", () => {
    const steps = fc.array(fc.double({ min: 0.01, max: 3, noNaN: true }), { minLength: 1, maxLength: 8 });
    fc.assert(
      fc.property(steps, (widths) => {
        const nodes = widths.reduce((list, width) => [...list, list.at(-1) + width], [0]);
        const basis = cubicSplines({ nodes });
        const sum = (list) => list.reduce((a, b) => a + b);
        expectClose(sum(basis.values(0.37 * nodes.at(-1))), 1, 1e-13);
        expectClose(sum(basis.values(0.37 * nodes.at(-1), 1)), 0, 1e-11);
        expectClose(basis.gram().sum(), nodes.at(-1), 1e-12);
      }),
    );
  });

  it("refuse bad nodes and points outside", () => {
    expect(() => cubicSplines({ nodes: [0, 2, 1] })).toThrow(/ascending/);
    expect(() => cubicSplines({ nodes: [0, 5], domain: [0, Infinity] })).toThrow(/from -1 to 1/);
    expect(() => cubicSplines({ nodes: 4, domain: [0, Infinity] }).locate(-3)).toThrow(/must lie in/);
  });
});

describe.each(["collocation", "galerkin"])("%s", (method) => {
  it("converges at fourth order with a kink on the diagonal", () => {
    const exact = (x) => Math.sin(Math.PI * x);
    const g = (x) => (1 - 1 / Math.PI ** 2) * exact(x);
    const [coarse, fine] = [17, 33].map((n) =>
      worst(splineEquation({ basis: unit(n), method, kernel: green }).solve(g), exact),
    );
    expectClose(Math.log2(coarse / fine), 4, 0.15);
  });

  it("finds the spectrum of a Green's function, on few nodes and on many", () => {
    for (const nodes of [25, 120]) {
      const pairs = splineEquation({ basis: unit(nodes), method, kernel: green }).eigenpairs({ count: 3 });
      expectClose(
        pairs.map(({ value }) => value),
        [1, 2, 3].map((k) => (k * Math.PI) ** -2),
        1e-6,
      );
    }
  });

  it("takes variable limits and operators", () => {
    const basis = unit(17);
    const volterra = splineEquation({ basis, method, kernel: () => 1, limits: (x) => [0, x] });
    expect(
      worst(
        volterra.solve(() => 1),
        Math.exp,
      ),
    ).toBeLessThan(3e-7);
    const halving = splineEquation({ basis, method, operator: (x, add) => add(x / 2, 0.5) });
    expect(
      worst(
        halving.solve((x) => x ** 3),
        (x) => (16 / 15) * x ** 3,
      ),
    ).toBeLessThan(1e-13);
  });

  it.each([
    [[0, Infinity], 0.5],
    [[-Infinity, 0], 0.5],
    [[-Infinity, Infinity], 1],
  ])("works on %j", (domain, share) => {
    const basis = cubicSplines({ nodes: 41, domain, scale: 2 });
    const equation = splineEquation({ basis, method, kernel: (x, y) => Math.exp(-x * x - y * y) });
    expectClose(equation.eigenpairs()[0].value, share * Math.sqrt(Math.PI / 2), 2e-5);
  });

  it("converges at fourth order in the plane, with variable inner limits", () => {
    // ∫₀¹ dv ∫₀ˣ du v exp(u + v) = eˣ - 1
    const exact = (x, y) => Math.exp(x + y);
    const [coarse, fine] = [1, 2].map((n) => {
      const f = splineEquation2d({
        bases: [unit(4 * n + 1), unit(5 * n + 1)],
        method,
        quadrature: 4,
        kernel: (x, y, u, v) => y * v,
        limits: (x) => [0, x],
      }).solve((x, y) => exact(x, y) - y * (Math.exp(x) - 1));
      return Math.max(
        ...linspace(0, 1, 46).map((y) =>
          worst(
            (x) => f(x, y),
            (x) => exact(x, y),
          ),
        ),
      );
    });
    expect(coarse / fine).toBeGreaterThan(11);
    expect(fine).toBeLessThan(1e-5);
  });
});

it("finds where an eigenvalue is 1, and refuses to solve there", () => {
  const family = (c) =>
    splineEquation({ basis: unit(21), method: "galerkin", kernel: (x, y) => c * green(x, y) });
  expectClose(findUnitEigenvalue(family, [20, 60], { index: 1 }), 4 * Math.PI ** 2, 1e-6);
  const singular = splineEquation({ basis: unit(5), kernel: (x, y) => 3 * x * y });
  expect(() => singular.solve(() => 1)).toThrow(/singular/);
  expect(() => splineEquation({ basis: unit(5), kernel: () => NaN }).solve(() => 1)).toThrow(/NaN at/);
});

describe("grading", () => {
  it("spaces nodes evenly on a straight line", () => {
    const line = splineEquation({ basis: unit([0, 0.1, 0.2, 0.9, 1]), kernel: () => 0 }).solve((x) => 2 * x);
    expectClose(gradeMesh(line, { sweeps: 400 }).basis.nodes, linspace(0, 1, 5), 1e-6);
  });

  it("resolves a boundary layer with the same number of nodes", () => {
    const layer = (x) => Math.exp(-40 * x);
    const solve = (basis) => splineEquation({ basis, kernel: (x) => x }).solve((x) => layer(x) - x / 40);
    const errors = solveAndRegrade(unit(13), solve).map(({ solution }) => worst(solution, layer));
    expect(errors).toHaveLength(6);
    expect(errors[5]).toBeLessThan(errors[0] / 5);
  });
});
