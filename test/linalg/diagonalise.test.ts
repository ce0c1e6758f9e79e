import { Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { diagonalise } from "../../src/linalg/dense/diagonalise.js";
import { expectClose } from "../support/close.js";

test("a chain of three has the eigenvalues 2 - √2, 2 and 2 + √2", () => {
  const chain = new Matrix([
    [2, -1, 0],
    [-1, 2, -1],
    [0, -1, 2],
  ]);
  const { values, vectors } = diagonalise(chain);
  expectClose(values, [2 - Math.SQRT2, 2, 2 + Math.SQRT2], 1e-14);
  expectClose(vectors.mmul(Matrix.diag(values)).mmul(vectors.transpose()), chain, 1e-14);
});

test("a matrix that is not symmetric is refused", () => {
  expect(() =>
    diagonalise([
      [1, 2],
      [3, 4],
    ]),
  ).toThrow(/symmetric/);
  expect(() => diagonalise([[1, 2]])).toThrow(/square/);
});
