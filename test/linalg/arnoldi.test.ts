import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Complex, complex } from "../../src/core/complex.js";
import { complexArnoldi, realArnoldi } from "../../src/linalg/dense/arnoldi.js";
import { ComplexMatrix } from "../../src/linalg/dense/complex-matrix.js";
import { generalEigen } from "../../src/linalg/dense/general-eigen.js";
import { RealMatrix } from "../../src/linalg/dense/real-matrix.js";
import { expectClose } from "../support/close.js";
import { disguised, eigenResidual, randomComplex, randomReal, spectrumDistance } from "./dense-samples.js";

function dominant(a, count, options = {}) {
  const size = a.rows;
  if (a instanceof RealMatrix) {
    return realArnoldi({ size, count, apply: (x, y) => y.set(a.apply(x)), ...options });
  }
  const apply = (xRe, xIm, yRe, yIm) => {
    const image = a.mul(new ComplexMatrix(size, 1, xRe, xIm));
    yRe.set(image.re);
    yIm.set(image.im);
  };
  return complexArnoldi({ size, count, apply, ...options });
}

const moduli = (values) => values.map((value) => value.abs());
const withTail = (head, size) => Array.from({ length: size }, (_, k) => head[k] ?? Math.cos(k));
const independence = (vectors) => vectors.adjoint().mul(vectors).determinant().abs();

describe("the Krylov-Schur eigensolver", () => {
  it("stops sooner, within the slack that its eigenvalue allows", () => {
    const a = RealMatrix.diagonal(withTail([1.2], 400));
    const [strict, slack] = [{}, { slack: ({ re }) => 1e-3 * (re - 1) }].map((more) => dominant(a, 1, more));
    expect(slack.applications).toBeLessThan(strict.applications);
    expect(slack.residuals[0]).toBeLessThan(2e-4);
    expectClose(slack.values, [1.2], slack.residuals[0]);
  });

  it("agrees with the dense solver on random matrices of any size", () => {
    const cases = [fc.integer({ min: 1, max: 110 }), fc.integer({ min: 1, max: 9 }), fc.boolean()];
    const property = fc.property(...cases, (size, most, isComplex) => {
      const count = Math.min(size, most);
      const a = (isComplex ? randomComplex : randomReal)(size, size, most);
      const result = dominant(a, count);
      const expected = moduli(generalEigen(a, { vectors: false }).values).sort((x, y) => y - x);
      expect(result.isConverged).toBe(true);
      expectClose(moduli(result.values), expected.slice(0, count), 1e-9);
      expect(eigenResidual(a, result)).toBeLessThan(2e-11);
      expect(Math.max(...result.residuals)).toBeLessThan(2e-11);
    });
    fc.assert(property, { numRuns: 25 });
  });

  it("finds every copy of multiple eigenvalues, even where rounding cannot reveal them", () => {
    const head = [1.3, 1.3, 1.3, 1.3, 1.3, -1.2, -1.2, -1.2, 1.1];
    const diagonal = RealMatrix.diagonal(withTail(head, 200));
    const phase = Complex.polar(1, 0.7);
    for (const [a, factor] of [
      [diagonal, 1],
      [disguised(diagonal), 1],
      [ComplexMatrix.from(diagonal).scale(phase), phase],
    ]) {
      const { values, vectors, isConverged } = dominant(a, head.length);
      expect(isConverged).toBe(true);
      expectClose(
        values.map((value) => value.div(factor)),
        head,
        1e-11,
      );
      expect(independence(vectors)).toBeGreaterThan(1e-6);
    }
  });

  it("finds a triple conjugate pair of a real operator", () => {
    const a = RealMatrix.diagonal(withTail([1, 1, 1, 1, 1, 1, 1.2], 120));
    for (const k of [0, 2, 4]) {
      a.set(k, k + 1, 2);
      a.set(k + 1, k, -0.5);
    }
    const { values, residuals } = dominant(disguised(a), 7);
    const pair = [complex(1, 1), complex(1, -1)];
    expect(spectrumDistance(values, [...pair, ...pair, ...pair, 1.2])).toBeLessThan(1e-11);
    expectClose(values[1], values[0].conj(), 0);
    expect(Math.max(...residuals)).toBeLessThan(1e-11);
  });

  it("finds the degenerate levels of a ring", () => {
    const size = 100;
    const apply = (x, y) =>
      y.forEach((_, i) => (y[i] = 2 * x[i] + x[(i + 1) % size] + x[(i + size - 1) % size]));
    const expected = [0, 1, 1, 2, 2, 3].map((k) => 2 + 2 * Math.cos((2 * Math.PI * k) / size));
    expectClose(realArnoldi({ size, count: 6, apply }).values, expected, 1e-11);
  });

  it("handles the zero operator, the identity and low rank", () => {
    expectClose(dominant(new RealMatrix(80, 80), 3).values, [0, 0, 0], 0);
    expectClose(dominant(RealMatrix.identity(80), 4).values, [1, 1, 1, 1], 1e-14);
    const result = dominant(
      RealMatrix.fromFunction(80, 80, () => 1),
      3,
    );
    expectClose(result.values, [80, 0, 0], 1e-12);
    expect(result.isConverged).toBe(true);
  });

  it.each([1e-200, 1e200])("is indifferent to a factor %d", (factor) => {
    const a = randomComplex(60);
    const { values, residuals } = dominant(a.scale(factor), 3);
    expectClose(
      values.map((value) => value.div(factor)),
      dominant(a, 3).values,
      1e-10,
    );
    expect(Math.max(...residuals) / factor).toBeLessThan(1e-10);
  });

  it("repeats itself exactly", () => {
    expect(dominant(randomReal(70), 4)).toEqual(dominant(randomReal(70), 4));
  });

  it("says when it has not converged", () => {
    const result = dominant(randomReal(150), 4, { maxRestarts: 0, basisSize: 12 });
    expect(result.isConverged).toBe(false);
    expect(Math.min(...result.residuals)).toBeGreaterThan(1e-3);
  });

  it("refuses bad input", () => {
    expect(() => dominant(randomReal(3), 4)).toThrow(/count must be a whole number from 1 to 3/);
    expect(() => realArnoldi({ size: 9, count: 1, apply: (x, y) => y.fill(NaN) })).toThrow(
      /operator gave NaN/,
    );
    expect(() => realArnoldi({ size: 1e9, count: 1, apply: () => {} })).toThrow(/GB/);
  });
});
