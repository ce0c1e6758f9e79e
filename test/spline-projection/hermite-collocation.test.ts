import { expect, test } from "vitest";
import { generalEigen } from "../../src/linalg/dense/general-eigen.js";
import { linspace } from "../../src/numerics/range.js";
import { HermiteCollocation } from "../../src/spline-projection/hermite-collocation.js";
import { expectClose } from "../support/close.js";

test.each([[[2, 2]], [[3, 3]], [[2, 1, 1, 2]]])("%j holds a cubic exactly", (multiplicities) => {
  const basis = new HermiteCollocation([0, 0.2, 0.7, 1], multiplicities);
  const coefficients = basis.interpolation().apply(basis.points.map((x) => (1 - x) ** 3 - (1 - x)));
  expectClose(basis.evaluate(coefficients, 0.4), 0.6 ** 3 - 0.6, 1e-12);
  expectClose(basis.evaluate(coefficients, 0.4, 2), 3.6, 1e-10);
  const integral = basis.integrals(0.5, 1).reduce((sum, value, k) => sum + value * coefficients[k], 0);
  expectClose(integral, 1 / 64 - 1 / 8, 1e-12);
});

test.each([
  [[2, 2], 4],
  [[2, 1, 1, 2], 8],
])("with %j the lowest level of a box converges at order %i", (multiplicities, order) => {
  const [coarse, fine] = [3, 6].map((intervals) => {
    const basis = new HermiteCollocation(linspace(0, Math.PI, intervals + 1), multiplicities);
    return generalEigen(basis.matrix(2).mul(basis.interpolation()).scale(-1)).values[0].re - 1;
  });
  expectClose(Math.log2(coarse / fine), order, 0.2);
});

test("bad knots and end conditions are refused", () => {
  expect(() => new HermiteCollocation([0, 0])).toThrow(/ascending/);
  expect(() => new HermiteCollocation([0, 1], [3, 3], { left: [0], right: [0] })).toThrow(/end conditions/);
});
