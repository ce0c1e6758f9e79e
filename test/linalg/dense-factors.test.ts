import { CholeskyDecomposition, determinant } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { Complex, complex } from "../../src/core/complex.js";
import { cholesky } from "../../src/linalg/dense/cholesky.js";
import { complexLu } from "../../src/linalg/dense/complex-lu.js";
import { ComplexMatrix } from "../../src/linalg/dense/complex-matrix.js";
import { realLu } from "../../src/linalg/dense/lu.js";
import { RealMatrix } from "../../src/linalg/dense/real-matrix.js";
import { expectClose } from "../support/close.js";
import { randomComplex, randomReal } from "./dense-samples.js";

const SIZES = [1, 2, 3, 5, 8, 9, 13, 30, 141];

function maximumNorm(a) {
  const rows = ComplexMatrix.from(a).to2DArray();
  return Math.max(...rows.map((row) => row.reduce((sum, entry) => sum + entry.abs(), 0)));
}

describe.each([
  ["realLu", realLu, randomReal],
  ["complexLu", complexLu, randomComplex],
])("%s", (_, factor, random) => {
  it.each(SIZES)("solves to rounding, and estimates the condition, at order %i", (size) => {
    const a = random(size);
    const factors = factor(a);
    for (const columns of [1, 7]) {
      const b = random(size, columns, 2);
      const x = factors.solve(b);
      expect(a.mul(x).sub(b).maxAbs()).toBeLessThan(2e-15 * size * x.maxAbs());
    }
    const ratio = factors.reciprocalCondition * maximumNorm(a) * maximumNorm(factors.inverse());
    expect(ratio).toBeGreaterThan(1 - 1e-9);
    expect(ratio).toBeLessThan(3);
  });

  it.each([1e-200, 1e200])("is indifferent to a factor %d", (scale) => {
    const a = random(20);
    const factors = factor(a.scale(scale));
    expectClose(factors.inverse().scale(scale), factor(a).inverse(), 1e-11);
    expectClose(factors.reciprocalCondition, factor(a).reciprocalCondition, 1e-12);
  });

  it("flags a singular matrix, and throws only when asked to solve", () => {
    const a = random(20);
    for (let i = 0; i < 20; i++) a.set(i, 11, 0);
    const factors = factor(a);
    expect([factors.isSingular, factors.reciprocalCondition]).toEqual([true, 0]);
    expectClose(factors.determinant(), 0, 0);
    expect(() => factors.solve(a)).toThrow(/singular/);
    expect(factor(random(20, 19).mul(random(19, 20, 2))).reciprocalCondition).toBeLessThan(1e-15);
  });

  it("refuses a matrix that is not square or not finite", () => {
    expect(() => factor(random(2, 3))).toThrow(/square/);
    expect(() => factor(random(2).scale(Infinity))).toThrow(/finite numbers/);
  });
});

describe("determinants and vectors", () => {
  it("agree with ml-matrix", () => {
    const a = randomReal(15);
    expectClose(realLu(a).determinant() / determinant(a.toMatrix()), 1, 1e-12);
    expectClose(realLu(a).solveVector(a.column(3)), RealMatrix.identity(15).column(3), 1e-12);
  });

  it("follow Vandermonde's formula", () => {
    const nodes = Array.from({ length: 11 }, (_, k) => Complex.polar(1 + k / 20, k));
    const a = ComplexMatrix.fromFunction(11, 11, (i, j) => nodes[i].pow(j));
    const differences = nodes.flatMap((node, i) => nodes.slice(0, i).map((other) => node.sub(other)));
    const factors = complexLu(a);
    expectClose(
      differences.reduce((rest, difference) => rest.div(difference), factors.determinant()),
      1,
      1e-11,
    );
    const { re, im } = factors.solveVector(new Float64Array(11), new Float64Array(11).fill(1));
    expectClose(
      new ComplexMatrix(11, 1, re, im),
      nodes.map((_, k) => complex(0, Number(k === 0))),
      1e-12,
    );
  });

  it("do not overflow on the way", () => {
    expectClose(realLu(RealMatrix.diagonal([1e200, 1e200, 1e-200, -1e-200])).determinant(), -1, 1e-15);
  });
});

describe("cholesky", () => {
  it.each(SIZES)("agrees with ml-matrix at order %i", (size) => {
    const root = randomReal(size);
    const a = root.mul(root.transpose()).add(RealMatrix.identity(size));
    const factors = cholesky(a);
    expectClose(factors.lower, new CholeskyDecomposition(a.toMatrix()).lowerTriangularMatrix, 1e-12);
    expectClose(factors.solve(a), RealMatrix.identity(size), 1e-12);
    expectClose(a.apply(factors.solveVector(root.column(0))), root.column(0), 1e-12);
    for (const scale of [1e-200, 1e200]) {
      expectClose(cholesky(a.scale(scale)).upper.scale(scale ** -0.5), factors.upper, 1e-12);
    }
  });

  it("gives undefined unless the matrix is positive definite", () => {
    const a = RealMatrix.identity(50);
    a.set(3, 48, 1);
    expect(cholesky(a)).toBeUndefined();
  });
});
