import fc from "fast-check";
import { EigenvalueDecomposition } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { complex } from "../../src/core/complex.js";
import { ComplexMatrix } from "../../src/linalg/dense/complex-matrix.js";
import { hermitianEigen } from "../../src/linalg/dense/hermitian-eigen.js";
import { RealMatrix } from "../../src/linalg/dense/real-matrix.js";
import { generalisedSymmetricEigen, symmetricEigen } from "../../src/linalg/dense/symmetric-eigen.js";
import { tridiagonalEigen, tridiagonalEigenLastRow } from "../../src/linalg/dense/tridiagonal-eigen.js";
import { expectClose } from "../support/close.js";
import {
  disguised,
  eigenResidual,
  randomComplex,
  randomEntries,
  randomSymmetric,
  unitarityDefect,
} from "./dense-samples.js";

const SIZES = [0, 1, 2, 3, 8, 17, 33, 70, 150];
const list = (length, entry) => Array.from({ length }, (_, k) => entry(k));

function tridiagonal(diagonal, offDiagonal) {
  const size = diagonal.length;
  return RealMatrix.fromFunction(
    size,
    size,
    (i, j) => [diagonal[i], offDiagonal[Math.min(i, j)]][Math.abs(i - j)] ?? 0,
  );
}

function expectDecomposition(a, result) {
  expect(eigenResidual(a, result)).toBeLessThan(1e-13);
  expect(unitarityDefect(result.vectors)).toBeLessThan(3e-14);
  expectClose(result.values, result.values.toSorted(), 0);
}

describe("tridiagonalEigen", () => {
  it("gives the modes of a chain", () => {
    const size = 90;
    const chain = [list(size, () => 2), list(size - 1, () => -1)];
    const angles = list(size, (k) => (Math.PI * (k + 1)) / (size + 1));
    const { values, lastRow } = tridiagonalEigenLastRow(...chain);
    expectClose(
      values,
      angles.map((angle) => 2 - 2 * Math.cos(angle)),
      1e-14,
    );
    expectClose(
      lastRow.map(Math.abs),
      angles.map((angle) => Math.sqrt(2 / (size + 1)) * Math.sin(angle)),
      1e-13,
    );
    expectClose(tridiagonalEigen(...chain).values, values, 1e-14);
  });

  it.each([
    ["Wilkinson's pairs, glued", (k) => Math.abs((k % 21) - 10), (k) => (k % 21 === 20 ? 1e-11 : 1)],
    ["a zero diagonal", () => 0, (k) => Math.sqrt(k + 1)],
    ["a tight cluster", () => 1, () => 1e-14],
    ["falling entries", (k) => 100 ** -k, (k) => 100 ** (-k - 0.6)],
    ["rising entries", (k) => 100 ** k, (k) => 100 ** (k + 0.4)],
    ["uncoupled entries", (k) => k % 3, () => 0],
  ])("keeps vectors orthogonal for %s", (_, onDiagonal, beside) => {
    const entries = [list(126, onDiagonal), list(125, beside)];
    expectDecomposition(tridiagonal(...entries), tridiagonalEigen(...entries));
  });

  it("solves matrices whose entries have any mixture of sizes", () => {
    const property = fc.property(
      fc.integer({ min: 1, max: 100 }),
      fc.constantFrom(0, 3, 20, 150),
      (size, spread) => {
        const entries = [size, -size].map((seed) =>
          randomEntries(size, seed).map((x) => x * 10 ** (spread * Math.sin(1e3 * x))),
        );
        expectDecomposition(tridiagonal(...entries), tridiagonalEigen(...entries));
      },
    );
    fc.assert(property, { numRuns: 40 });
  });

  it("refuses missing and infinite entries", () => {
    expect(() => tridiagonalEigen([1, 2, 3], [1])).toThrow(/needs 2 beside it/);
    expect(() => tridiagonalEigenLastRow([1, 2], [Infinity])).toThrow(/finite/);
  });
});

describe("symmetricEigen", () => {
  it.each(SIZES)("decomposes a random matrix of order %i", (size) => {
    const a = randomSymmetric(size);
    const result = symmetricEigen(a);
    expectDecomposition(a, result);
    expectClose(symmetricEigen(a, { vectors: false }).values, result.values, 2e-13);
  });

  it("agrees with ml-matrix", () => {
    const a = randomSymmetric(60);
    expectClose(symmetricEigen(a).values, new EigenvalueDecomposition(a.toMatrix()).realEigenvalues, 1e-13);
  });

  it("separates large multiplets", () => {
    const spectrum = list(100, (k) => Math.floor(k / 40));
    const a = disguised(RealMatrix.diagonal(spectrum));
    expectDecomposition(a, symmetricEigen(a));
    expectClose(symmetricEigen(a).values, spectrum, 1e-13);
  });

  it.each([0, 1e-200, 1e200])("is indifferent to a factor %d", (factor) => {
    const a = randomSymmetric(50).scale(factor);
    expectDecomposition(a, symmetricEigen(a));
  });

  it("refuses NaN", () => {
    expect(() => symmetricEigen(RealMatrix.diagonal([1, NaN, 2]))).toThrow(/entry \(1, 1\) holds NaN/);
  });
});

describe("generalisedSymmetricEigen", () => {
  const size = 45;
  const stiffness = tridiagonal(
    list(size, () => 2),
    list(size, () => -1),
  );
  const mass = tridiagonal(
    list(size, () => 4),
    list(size, () => 1),
  );

  it("gives the spectrum of linear elements, with vectors orthonormal in the mass", () => {
    const { values, vectors } = generalisedSymmetricEigen(stiffness, mass);
    const cosines = list(size, (k) => Math.cos((Math.PI * (k + 1)) / (size + 1)));
    expectClose(
      values,
      cosines.map((cosine) => (1 - cosine) / (2 + cosine)),
      1e-14,
    );
    expectClose(vectors.transpose().mul(mass).mul(vectors), RealMatrix.identity(size), 1e-14);
    expectClose(vectors.transpose().mul(stiffness).mul(vectors), RealMatrix.diagonal(values), 1e-14);
    expectClose(generalisedSymmetricEigen(stiffness, mass, { vectors: false }).values, values, 1e-14);
  });

  it("refuses a mass that is not positive definite", () => {
    expect(() => generalisedSymmetricEigen(stiffness, mass.scale(-1))).toThrow(/not positive definite/);
  });
});

describe("hermitianEigen", () => {
  it.each(SIZES)("decomposes a random matrix of order %i, at any scale", (size) => {
    const root = randomComplex(size);
    for (const factor of [1, 1e-200, 1e200]) {
      const a = root.add(root.adjoint()).scale(factor);
      expectDecomposition(a, hermitianEigen(a));
    }
  });

  it("gives the projections of a spin on the y axis", () => {
    const spin = 20;
    const ladder = (k) => Math.sqrt((k + 1) * (2 * spin - k)) / 2;
    const size = 2 * spin + 1;
    const sy = ComplexMatrix.fromFunction(size, size, (i, j) =>
      Math.abs(i - j) === 1 ? complex(0, (i - j) * ladder(Math.min(i, j))) : 0,
    );
    expectClose(
      hermitianEigen(sy, { vectors: false }).values,
      list(size, (k) => k - spin),
      1e-13,
    );
  });
});
