import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { lagrangeSpace } from "../../../src/fem/plane/lagrange-space.js";
import { rectangles } from "../../../src/fem/plane/mesh/triangles.js";
import { RealMatrix } from "../../../src/linalg/dense/real-matrix.js";
import { symmetricEigen } from "../../../src/linalg/dense/symmetric-eigen.js";
import { seededRandom } from "../../../src/linalg/random.js";
import { CellMatrix } from "../../../src/linalg/sparse/cell-matrix.js";
import { frontalLdl } from "../../../src/linalg/sparse/frontal-ldl.js";
import { solveSparse } from "../../../src/linalg/sparse/sparse-solve.js";
import { withWorkspace } from "../../../src/linalg/workspace.js";
import { range } from "../../../src/numerics/range.js";
import { expectClose } from "../../support/close.js";

function gridPattern(columns, rows, degree) {
  const mesh = rectangles(range(columns + 1), range(rows + 1)).triangulated().topology;
  return lagrangeSpace(
    mesh,
    mesh.cells.map(() => degree),
    mesh.boundary.slice(0, 1),
  ).pattern();
}

/** A random indefinite matrix, and the same assembled densely. */
function randomMatrix(pattern, random) {
  const matrix = new CellMatrix(pattern);
  const dense = new RealMatrix(pattern.size, pattern.size);
  for (const cell of range(pattern.cellCount)) {
    const unknowns = pattern.unknowns.subarray(pattern.starts[cell], pattern.starts[cell + 1]);
    const half = RealMatrix.fromFunction(unknowns.length, unknowns.length, () => random() - 0.5);
    const block = half.add(half.transpose());
    matrix.block(cell).set(block.data);
    unknowns.forEach((row, i) =>
      unknowns.forEach((column, j) => {
        if (row >= 0 && column >= 0) dense.data[row * pattern.size + column] += block.get(i, j);
      }),
    );
  }
  return { matrix, dense };
}

describe("the multifrontal factorisation", () => {
  it("counts and solves as dense methods do, for real and complex sums", () => {
    const small = fc.integer({ min: 1, max: 3 });
    fc.assert(
      fc.property(small, small, fc.integer({ min: 1, max: 7 }), fc.nat(), (columns, rows, degree, seed) => {
        const pattern = gridPattern(columns, rows, degree);
        const random = seededRandom(seed);
        const [a, b] = [0, 1].map(() => randomMatrix(pattern, random));
        const right = [0, 1].map(() => Float64Array.from({ length: pattern.size }, random));
        const real = [{ matrix: a.matrix, factor: 1 }];
        const negatives = symmetricEigen(a.dense, { vectors: false }).values.filter((value) => value < 0);
        expect(withWorkspace(() => frontalLdl(real).negativeCount)).toBe(negatives.length);
        expectClose(a.dense.apply(solveSparse(real, [right[0]]).planes[0]), right[0], 1e-10);

        const [re, im] = solveSparse([...real, { matrix: b.matrix, factor: { re: 0, im: 1 } }], right).planes;
        const combine = (x, sign, y) => x.map((entry, i) => entry + sign * y[i]);
        expectClose(combine(a.dense.apply(re), -1, b.dense.apply(im)), right[0], 1e-10);
        expectClose(combine(a.dense.apply(im), 1, b.dense.apply(re)), right[1], 1e-10);
      }),
      { numRuns: 15 },
    );
  });

  it("fills in like n log n on a square grid", () => {
    // George's bound for nested dissection is 31/4 n log2 of the side; a band would hold n times the side.
    const pattern = gridPattern(24, 24, 4);
    expect(pattern.fronts().entries).toBeLessThan((31 / 4) * pattern.size * Math.log2(97));
  });
});
