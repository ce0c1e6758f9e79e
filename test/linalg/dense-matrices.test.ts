import { inspect } from "node:util";
import { Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { complex } from "../../src/core/complex.js";
import { RICH_DISPLAY } from "../../src/core/host.js";
import { ComplexMatrix } from "../../src/linalg/dense/complex-matrix.js";
import { RealMatrix } from "../../src/linalg/dense/real-matrix.js";
import { expectClose } from "../support/close.js";
import { randomComplex, randomReal } from "./dense-samples.js";

describe("RealMatrix", () => {
  it.each([2, 19])("agrees with ml-matrix with %i rows", (rows) => {
    const a = randomReal(rows, 23);
    const b = randomReal(rows, 23, 2);
    const [peerA, peerB] = [a.toMatrix(), b.toMatrix()];
    expectClose(a.add(b), Matrix.add(peerA, peerB), 0);
    expectClose(a.sub(b).scale(3), Matrix.sub(peerA, peerB).mul(3), 0);
    expectClose(a.mul(b.transpose()), peerA.mmul(peerB.transpose()), 1e-14);
    expectClose(a.block(1, 2, 1, 3), peerA.subMatrix(1, 1, 2, 4), 0);
    expectClose(a.apply(peerB.getRow(0)), peerA.mmul(peerB.getRowVector(0).transpose()), 1e-14);
    expect(a.maxAbs()).toBe(Matrix.abs(peerA).max());
    expect(RealMatrix.from(peerA)).toEqual(a);
  });

  it("names what is wrong", () => {
    const a = randomReal(2, 3);
    expect(() => RealMatrix.from([[1, "2"]], "G")).toThrow(/entry \(0, 1\) of G must be a finite number/);
    expect(() => a.mul(a)).toThrow(/cannot multiply a 2 x 3 by a 2 x 3 matrix/);
    expect(() => a.add(a.transpose())).toThrow(/shapes must agree/);
    expect(() => a.get(0, 3)).toThrow(/no entry \(0, 3\)/);
    expect(() => a.block(1, 0, 2, 1)).toThrow(/rows of the block/);
    expect(() => new RealMatrix(1e6, 1e6)).toThrow(/GB/);
  });
});

describe("ComplexMatrix", () => {
  const i = complex(0, 1);
  const sigmaX = ComplexMatrix.from([
    [0, 1],
    [1, 0],
  ]);
  const sigmaY = ComplexMatrix.from([
    [0, { re: 0, im: -1 }],
    [i, 0],
  ]);

  it("obeys the algebra of Pauli's matrices", () => {
    expectClose(sigmaX.mul(sigmaY).sub(sigmaY.mul(sigmaX)), ComplexMatrix.diagonal([2, -2]).scale(i), 0);
    expectClose(sigmaY.adjoint(), sigmaY, 0);
    expectClose(
      sigmaY.transpose().add(sigmaY),
      [
        [0, 0],
        [0, 0],
      ],
      0,
    );
    expectClose(sigmaY.inverse(), sigmaY, 0);
    expectClose(sigmaY.determinant(), -1, 0);
    expectClose(sigmaY.apply([1, i]), [1, i], 0);
    expectClose(sigmaY.solve([1, 0]), [0, i], 0);
    expectClose(sigmaY.solve([[1], [0]]), [[0], [i]], 0);
  });

  it.each([
    [3, 4, 2],
    [1, 30, 30],
    [30, 30, 1],
    [30, 1, 30],
    [21, 13, 18],
  ])("multiplies %i x %i x %i like four real products", (rows, inner, columns) => {
    const a = randomComplex(rows, inner);
    const b = randomComplex(inner, columns, 2);
    const product = a.mul(b);
    expectClose(product.real(), a.real().mmul(b.real()).sub(a.imaginary().mmul(b.imaginary())), 1e-14);
    expectClose(product.imaginary(), a.real().mmul(b.imaginary()).add(a.imaginary().mmul(b.real())), 1e-14);
  });

  it("takes real matrices of either kind, and copies them", () => {
    const real = randomReal(2, 3);
    const copy = ComplexMatrix.from(real);
    expectClose(ComplexMatrix.from(real.toMatrix()), copy, 0);
    copy.set(0, 0, 7);
    expect(real.get(0, 0)).not.toBe(7);
  });

  it("shows itself as a table, whatever its size and entries", () => {
    expect(sigmaY.table().rows[1]).toEqual([1, i, complex(0)]);
    expect(randomComplex(40)[RICH_DISPLAY]()["text/html"]).toMatch(/<table.*first 12 x 6 entries/s);
    for (const a of [new ComplexMatrix(0, 0), new ComplexMatrix(2, 0), ComplexMatrix.diagonal([NaN])]) {
      expect(a[RICH_DISPLAY]()["text/html"]).toContain(`ComplexMatrix ${a.rows} x ${a.columns}`);
    }
  });

  it("prints aligned columns, and only the corner of a large matrix", () => {
    expect(inspect(sigmaY.scale(0.5))).toBe(
      "ComplexMatrix 2 x 2\n    0 + 0i  0 - 0.5i\n  0 + 0.5i    0 + 0i",
    );
    expect(inspect(randomComplex(300)).split("\n")).toHaveLength(14);
  });

  it("names what is wrong", () => {
    expect(() => ComplexMatrix.from([[1, 2], [3]])).toThrow(/row 0 has length 2 and row 1 has length 1/);
    expect(() => ComplexMatrix.from([1, 2])).toThrow(/list of rows/);
    expect(() => ComplexMatrix.from([[{ re: 1 }]])).toThrow(/entry \(0, 0\) of the matrix/);
    expect(() => new ComplexMatrix([[1]])).toThrow(/use from/);
    expect(() => sigmaX.mul(2)).toThrow(/use scale/);
    expect(() => sigmaX.get(-1, 0)).toThrow(/indices start at 0/);
    expect(() => new ComplexMatrix(2, 2).inverse()).toThrow(/singular/);
    expect(() => sigmaX.solve([1, 2, 3])).toThrow(/must have 2 rows/);
  });
});
