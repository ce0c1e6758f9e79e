import fc from "fast-check";
import { expect, test } from "vitest";
import { bSplineValues, findSpan } from "../../src/numerics/b-spline.js";
import { interpolatingSpline } from "../../src/numerics/interpolating-spline.js";
import { linspace } from "../../src/numerics/range.js";
import { expectClose } from "../support/close.js";

test("uniform cubic B-splines have their classical values at a knot", () => {
  const knots = linspace(0, 9, 10);
  const at = (order) => bSplineValues(knots, 3, findSpan(knots, 3, 4), 4, order);
  expectClose(at(0), [1 / 6, 2 / 3, 1 / 6, 0], 1e-15);
  expectClose(at(1), [-0.5, 0, 0.5, 0], 1e-15);
  expectClose(at(3), [-1, 3, -3, 1], 1e-15);
  expectClose(at(4), [0, 0, 0, 0], 0);
});

test("polynomials of the spline's degree are reproduced on any grid", () => {
  const grids = fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 8, maxLength: 20 });
  fc.assert(
    fc.property(grids, fc.integer({ min: 1, max: 7 }), (steps, degree) => {
      const sum = (list) => list.reduce((total, step) => total + step, 0);
      const x = steps.map((_, i) => sum(steps.slice(0, i)) / sum(steps.slice(0, -1)));
      const f = (t) => (t - 0.3) ** degree;
      const spline = interpolatingSpline(x, x.map(f), degree);
      for (const t of linspace(0, 1, 17)) {
        expectClose(spline.at(t), f(t), 1e-13);
        expectClose(spline.at(t, 1), degree * (t - 0.3) ** (degree - 1), 1e-11);
      }
    }),
  );
});

test.each([1, 2, 3, 4, 5, 7])("degree %d converges with the next order on a graded grid", (degree) => {
  const f = (t) => Math.sin(9 * t);
  const [coarse, fine] = [60, 120].map((steps) => {
    const x = linspace(0, 1, steps + 1).map((t) => (t + t * t) / 2);
    const spline = interpolatingSpline(x, x.map(f), degree);
    return Math.max(...linspace(0, 1, 3001).map((t) => Math.abs(spline.at(t) - f(t))));
  });
  expect(Math.log2(coarse / fine)).toBeGreaterThan(degree + 0.7);
});
