import fc from "fast-check";
import { EigenvalueDecomposition } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { Complex, complex } from "../../src/core/complex.js";
import { ComplexMatrix } from "../../src/linalg/dense/complex-matrix.js";
import { complexSchur, generalEigen } from "../../src/linalg/dense/general-eigen.js";
import { realLu } from "../../src/linalg/dense/lu.js";
import { RealMatrix } from "../../src/linalg/dense/real-matrix.js";
import { expectClose } from "../support/close.js";
import {
  disguised,
  eigenResidual,
  randomComplex,
  randomReal,
  spectrumDistance,
  unitarityDefect,
} from "./dense-samples.js";

const SIZES = [0, 1, 2, 3, 4, 7, 16, 45, 170];
const cycle = (size) => RealMatrix.fromFunction(size, size, (i, j) => Number(i === (j + 1) % size));

describe("generalEigen", () => {
  it.each(SIZES)("solves random real and complex matrices of order %i", (size) => {
    for (const a of [randomReal(size), randomComplex(size)]) {
      const result = generalEigen(a);
      expect(eigenResidual(a, result)).toBeLessThan(1e-13);
      const overlaps = result.vectors.adjoint().mul(result.vectors);
      result.values.forEach((_, j) => expectClose(overlaps.get(j, j), 1, 1e-14));
      expectClose(generalEigen(a, { vectors: false }).values, result.values, 1e-11);
    }
  });

  it("agrees with ml-matrix, and gives exact conjugates for real input", () => {
    const a = randomReal(41);
    const { values, vectors } = generalEigen(a);
    const peer = new EigenvalueDecomposition(a.toMatrix());
    const expected = peer.realEigenvalues.map((re, k) => complex(re, peer.imaginaryEigenvalues[k]));
    expect(spectrumDistance(values, expected)).toBeLessThan(1e-12);
    values.forEach((value, j) => {
      const partner = j - Math.sign(value.im);
      expectClose(values[partner], value.conj(), 0);
      expectClose(vectors.conj().column(partner), vectors.column(j), 0);
    });
  });

  it.each([2, 3, 4, 9, 130])(
    "finds the roots of unity of a cycle of %i, on which plain shifts stall",
    (size) => {
      const roots = Array.from({ length: size }, (_, k) => Complex.polar(1, (2 * Math.PI * k) / size));
      expect(spectrumDistance(generalEigen(cycle(size)).values, roots)).toBeLessThan(1e-13);
      const turned = generalEigen(ComplexMatrix.from(cycle(size)).scale(complex(0, 1))).values;
      expect(
        spectrumDistance(
          turned,
          roots.map((root) => root.mul(complex(0, 1))),
        ),
      ).toBeLessThan(1e-13);
    },
  );

  it.each([1e-200, 1e200])("is indifferent to a factor %d", (factor) => {
    for (const a of [randomReal(12), randomComplex(12)]) {
      const result = generalEigen(a.scale(factor));
      expectClose(
        result.values.map((value) => value.div(factor)),
        generalEigen(a).values,
        1e-13,
      );
      expect(eigenResidual(a.scale(factor), result)).toBeLessThan(1e-13);
    }
  });

  it("balances rows and columns of very different size", () => {
    const a = randomReal(9);
    const skewed = RealMatrix.fromFunction(9, 9, (i, j) => a.get(i, j) * 10 ** (25 * (i - j)));
    expectClose(generalEigen(skewed).values, generalEigen(a).values, 1e-12);
  });

  it("keeps small residuals where balancing does harm", () => {
    const frank = RealMatrix.fromFunction(100, 100, (i, j) => (j < i - 1 ? 0 : 100 - Math.max(i, j)));
    for (const a of [frank, ComplexMatrix.from(frank).scale(complex(1, 1))]) {
      expect(eigenResidual(a, generalEigen(a))).toBeLessThan(1e-12);
    }
  });

  it("converges on a long, barely closed chain, whose windows all give the shift 0", () => {
    const a = cycle(125).transpose();
    a.set(124, 0, 1e-30);
    expect(eigenResidual(a, generalEigen(a))).toBeLessThan(1e-12);
  });

  it("gives vectors for the defective zeros of sparse whole matrices", () => {
    for (let seed = 1; seed <= 1500; seed++) {
      const a = new RealMatrix(
        20,
        20,
        randomReal(20, 20, seed).data.map((x) => Math.trunc(1.07 * x)),
      );
      expect(eigenResidual(a, generalEigen(a))).toBeLessThan(1e-12);
    }
  });

  it("reads off a triangular spectrum exactly, and survives a long Jordan chain", () => {
    const jordan = RealMatrix.fromFunction(60, 60, (i, j) => (i === j ? 2 : Number(i === j + 1)));
    const result = generalEigen(jordan);
    expectClose(result.values, new Array(60).fill(2), 0);
    expect(eigenResidual(jordan, result)).toBeLessThan(1e-14);
  });

  it("gives a multiple eigenvalue independent vectors", () => {
    const { vectors } = generalEigen(disguised(RealMatrix.diagonal([1, 1, 1, 2, 2, 3])));
    expect(vectors.determinant().abs()).toBeGreaterThan(0.1);
  });

  it("handles a large matrix of low rank, and one whose entries decay through all exponents", () => {
    const ones = RealMatrix.fromFunction(140, 140, () => 1);
    const decaying = ComplexMatrix.fromFunction(140, 140, (i, j) =>
      Complex.polar(10 ** (-1.5 * (i + j)), i * j + i),
    );
    for (const a of [ones, decaying]) expect(eigenResidual(a, generalEigen(a))).toBeLessThan(1e-12);
  });

  it("keeps the trace and the determinant of small whole matrices", () => {
    const entries = fc.array(fc.integer({ min: -1, max: 1 }), { minLength: 36, maxLength: 36 });
    const property = fc.property(fc.integer({ min: 1, max: 6 }), entries, (size, data) => {
      const a = new RealMatrix(size, size, Float64Array.from(data.slice(0, size * size)));
      const result = generalEigen(a);
      const trace = a.to2DArray().reduce((sum, row, i) => sum + row[i], 0);
      expect(eigenResidual(a, result)).toBeLessThan(1e-13);
      expectClose(
        result.values.reduce((sum, value) => sum.add(value)),
        trace,
        1e-13,
      );
      expectClose(
        result.values.reduce((product, value) => product.mul(value)),
        realLu(a).determinant(),
        1e-11,
      );
    });
    fc.assert(property, { numRuns: 500 });
  });

  it("refuses a matrix that is not square or not finite", () => {
    expect(() => generalEigen(randomReal(2, 3))).toThrow(/square matrix, but got a 2 x 3/);
    expect(() => generalEigen(ComplexMatrix.diagonal([1, complex(0, NaN)]))).toThrow(
      /entry \(1, 1\) holds NaN/,
    );
  });
});

describe("complexSchur", () => {
  it.each(SIZES)("gives A = Z T Zᴴ at order %i", (size) => {
    for (const a of [randomReal(size), randomComplex(size)]) {
      const { triangular, unitary } = complexSchur(a);
      expect(unitarityDefect(unitary)).toBeLessThan(1e-13);
      expect(unitary.mul(triangular).mul(unitary.adjoint()).sub(a).maxAbs()).toBeLessThan(2e-13);
      expect(
        ComplexMatrix.fromFunction(size, size, (i, j) => (i > j ? triangular.get(i, j) : 0)).maxAbs(),
      ).toBe(0);
    }
  });
});
