import fc from "fast-check";
import { expect, test } from "vitest";
import { realArnoldi } from "../../src/linalg/dense/arnoldi.js";
import { eigenbasis, KroneckerSum } from "../../src/linalg/dense/kronecker-sum.js";
import { RealMatrix } from "../../src/linalg/dense/real-matrix.js";
import { seededRandom } from "../../src/linalg/random.js";
import { expectClose } from "../support/close.js";

test("A X + X Bᵀ = C is solved, whether the eigenvalues are real or complex", () => {
  const order = fc.integer({ min: 1, max: 9 });
  fc.assert(
    fc.property(order, order, order, fc.integer({ min: 1, max: 1e6 }), (m, n, k, seed) => {
      const random = seededRandom(seed);
      const [a, b, c] = [m, n, k].map((size) =>
        RealMatrix.fromFunction(size, size, (i, j) => random() - 0.5 + (i === j ? 3 : 0)),
      );
      const given = RealMatrix.fromFunction(m, n + k, random);
      const x = given.clone();
      new KroneckerSum(eigenbasis(a), [b, c].map(eigenbasis)).solveInPlace(x.data);
      [b, c].forEach((right, block) => {
        const part = (matrix) => matrix.block(0, block * n, m, right.rows);
        expectClose(a.mul(part(x)).add(part(x).mul(right.transpose())), part(given), 1e-10);
      });
    }),
  );
});

test("Arnoldi's method finds the rightmost eigenvalues past larger negative ones, and profits from a start", () => {
  const diagonal = Array.from({ length: 300 }, (_, k) => (k < 2 ? 1 : 0.5 - k / 30));
  const apply = (x, y) => diagonal.forEach((value, k) => (y[k] = value * x[k]));
  const options = { size: 300, apply, rightmost: true, tolerance: 1e-10 };
  expectClose(realArnoldi({ ...options, count: 3 }).values, diagonal.slice(0, 3), 1e-9);
  const start = Float64Array.from(diagonal, (value) => (value === 1 ? 1 : 1e-9));
  const [cold, warm] = [undefined, start].map((first) => realArnoldi({ ...options, count: 1, start: first }));
  expectClose(warm.values, [1], 1e-9);
  expect(warm.applications).toBeLessThan(cold.applications);
});
