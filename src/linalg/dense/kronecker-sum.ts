/** The inverse of A ⊗ 1 + 1 ⊗ B from the eigenvectors of A and B (Lynch, Rice and Thomas, "Direct solution of partial difference equations by tensor product methods"). */
import { gemm } from "../simd/blas.js";
import { scratch, withWorkspace } from "../workspace.js";
import { generalEigen } from "./general-eigen.js";
import { realLu } from "./lu.js";
import { RealMatrix } from "./real-matrix.js";

/** A = vectors · D · inverse in real numbers: D has a block of order 1 for a real eigenvalue, and of order 2 for a pair. */
export interface Eigenbasis {
  readonly vectors: RealMatrix;
  readonly inverse: RealMatrix;
  readonly blocks: readonly { readonly first: number; readonly entries: readonly (readonly number[])[] }[];
}

/** Diagonalises a real matrix, which need not be symmetric. */
export function eigenbasis(a: RealMatrix): Eigenbasis {
  const { values, vectors: complex } = generalEigen(a);
  const vectors = new RealMatrix(a.rows, a.rows);
  const blocks: Eigenbasis["blocks"][number][] = [];
  let first = 0;
  values.forEach(({ re, im }, k) => {
    if (im < 0) return;
    const planes = im === 0 ? [complex.re] : [complex.re, complex.im];
    planes.forEach((plane, part) => {
      for (let i = 0; i < a.rows; i++) vectors.set(i, first + part, plane[i * a.rows + k]);
    });
    // prettier-ignore
    blocks.push({ first, entries: im === 0 ? [[re]] : [[re, im], [-im, re]] });
    first += planes.length;
  });
  return { vectors, inverse: realLu(vectors).inverse(), blocks };
}

/** Solves A X + X Bᵀ = C, where B is block diagonal with the blocks `right`. X and C are row-major. */
export class KroneckerSum {
  private readonly columns: number;
  /** 1/(α + β) for real eigenvalues, and 1 where `coupled` does the work. */
  private readonly reciprocals: Float64Array;
  /** The two or four entries that complex eigenvalues tie together, and the inverse of their equations. */
  private readonly coupled: { places: number[]; inverse: RealMatrix }[] = [];

  constructor(
    private readonly left: Eigenbasis,
    private readonly right: readonly Eigenbasis[],
  ) {
    this.columns = right.reduce((sum, { vectors }) => sum + vectors.rows, 0);
    this.reciprocals = new Float64Array(left.vectors.rows * this.columns).fill(1);
    let offset = 0;
    for (const { vectors, blocks } of right) {
      for (const a of left.blocks) {
        for (const b of blocks) this.invert(a.first * this.columns + offset + b.first, a.entries, b.entries);
      }
      offset += vectors.rows;
    }
  }

  /** Overwrites C with X. It is fastest if C lies in the workspace. */
  solveInPlace(c: Float64Array): void {
    withWorkspace(() => {
      const between = scratch(c.length);
      this.transform("inverse", c, between);
      for (let at = 0; at < c.length; at++) c[at] *= this.reciprocals[at];
      for (const { places, inverse } of this.coupled) {
        inverse.apply(places.map((at) => c[at])).forEach((value, k) => (c[places[k]] = value));
      }
      this.transform("vectors", c, between);
    });
  }

  private invert(corner: number, a: readonly (readonly number[])[], b: readonly (readonly number[])[]): void {
    if (a.length * b.length === 1) {
      this.reciprocals[corner] = 1 / (a[0][0] + b[0][0]);
      return;
    }
    const cells = a.flatMap((_, i) => b.map((_row, j) => [i, j]));
    const sum = cells.map(([i, j]) =>
      cells.map(([k, l]) => (j === l ? a[i][k] : 0) + (i === k ? b[j][l] : 0)),
    );
    const places = cells.map(([i, j]) => corner + i * this.columns + j);
    this.coupled.push({ places, inverse: realLu(RealMatrix.from(sum)).inverse() });
  }

  /** X ← L X Rᵀ, with L and R the chosen matrices of the two sides. */
  private transform(which: "vectors" | "inverse", x: Float64Array, between: Float64Array): void {
    const { columns } = this;
    const { rows, data } = this.left[which];
    gemm({ rows, columns, inner: rows, a: data, b: x, c: between });
    let offset = 0;
    for (const { [which]: block } of this.right) {
      gemm({
        rows,
        columns: block.rows,
        inner: block.rows,
        a: between.subarray(offset),
        strideA: columns,
        b: block.data,
        transposeB: true,
        c: x.subarray(offset),
        strideC: columns,
      });
      offset += block.rows;
    }
  }
}
