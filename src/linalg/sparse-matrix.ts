/** Large symmetric matrices as values. This is the public face of the banded and the frontal solvers. */
import { KantorError, quote } from "../core/errors.js";
import { checkMemory } from "../core/memory.js";
import { checkFinite, checkFunction, checkInteger, checkNumbers, checkOptions } from "../core/options.js";
import { stableBandFactor } from "./banded/band-lu.js";
import { bandPencil } from "./banded/band-pencil.js";
import { bandProfile, SymmetricBand } from "./banded/symmetric-band.js";
import { largest } from "./largest.js";
import type { Eigenpair } from "./pencil/pencil.js";
import { Spectrum } from "./pencil/spectrum.js";
import { CellMatrix } from "./sparse/cell-matrix.js";
import { sparseEigenpairs } from "./sparse/sparse-eigenpairs.js";
import { solveSparse } from "./sparse/sparse-solve.js";
import { withWorkspace } from "./workspace.js";

/** Which solutions of A x = λ B x are wanted. */
export interface SparseEigenOptions {
  /** How many. */
  readonly count: number;
  /** Take those nearest this value. By default the lowest are taken. */
  readonly near?: number;
  /** B, which must be positive definite. By default the identity, for a matrix from `bandMatrix`. */
  readonly mass?: SparseMatrix;
}

/** Ascending eigenvalues, and their eigenvectors with xᵀ B x = 1. */
export interface SparseEigen {
  readonly values: number[];
  readonly vectors: Float64Array[];
}

type Storage = SymmetricBand | CellMatrix;

/** A solution whose correction is larger than this, relative to it, has hardly three right digits. */
const SINGULAR_UNCERTAINTY = 1e-3;

/** A large real symmetric matrix that is mostly zeros. Make one with `bandMatrix`, or from a space of `kantor/fem`. */
export class SparseMatrix {
  /** The number of rows, and of columns. */
  readonly size: number;
  readonly #storage: Storage;

  /** @internal */
  constructor(storage: Storage) {
    this.#storage = storage;
    this.size = storage instanceof CellMatrix ? storage.pattern.size : storage.size;
  }

  /** The product with a vector. */
  apply(vector: ArrayLike<number>): Float64Array {
    return this.#storage.multiply(checkVector("vector", vector, this.size));
  }

  /** A + factor · other, for a matrix of the same space, or of the same size and bandwidth. */
  add(other: SparseMatrix, factor = 1): SparseMatrix {
    checkFinite("factor", factor);
    const [mine, theirs] = [this.#storage, this.#alike("other", other)];
    const added = entriesOf(theirs);
    const sum = entriesOf(mine).map((entry, index) => entry + factor * added[index]);
    return new SparseMatrix(
      mine instanceof CellMatrix
        ? new CellMatrix(mine.pattern, sum)
        : new SymmetricBand(mine.profile, false, sum),
    );
  }

  /** x with A x = `rightSide`. The matrix may be indefinite, but not singular. */
  solve(rightSide: ArrayLike<number>): Float64Array {
    const storage = this.#storage;
    const vector = checkVector("rightSide", rightSide, this.size);
    const { planes, uncertainty } =
      storage instanceof CellMatrix
        ? solveSparse([{ matrix: storage, factor: 1 }], [vector])
        : solveBand(storage, vector);
    if (uncertainty <= SINGULAR_UNCERTAINTY && planes[0].every(Number.isFinite)) return planes[0];
    throw new KantorError(
      "the matrix is singular to rounding; hold the solution to zero somewhere, or add a multiple of the mass matrix",
    );
  }

  /** Some solutions of A x = λ B x. Every copy of a multiple eigenvalue is found. */
  eigenpairs(options: SparseEigenOptions): SparseEigen {
    checkOptions("eigenpairs", options, ["count", "near", "mass"]);
    const count = checkInteger("count", options.count, 1, this.size);
    const near = options.near === undefined ? undefined : checkFinite("near", options.near);
    const matrix = this.#storage;
    const mass = this.#alike("mass", options.mass ?? identityLike(matrix));
    checkMemory(`${count} eigenvectors`, 2 * count * this.size, "ask for fewer");

    // The diagonal quotients are about the highest eigenvalue, and levels spread like the square of their number.
    const [sizes, masses] = [matrix.diagonalSizes(), mass.diagonalSizes()];
    if (masses.includes(0)) {
      throw new KantorError("mass must be positive definite, but has a zero on its diagonal");
    }
    const highest = sizes.reduce((sum, size, i) => sum + size / masses[i], 0) / this.size || 1;
    const hints = {
      guess: near ?? 0,
      spacing: highest / this.size ** (matrix instanceof CellMatrix ? 1 : 2),
    };

    const pairs: Eigenpair[] =
      matrix instanceof CellMatrix
        ? sparseEigenpairs(matrix, mass as CellMatrix, { count, near }, hints).pairs
        : withWorkspace(() => {
            const spectrum = new Spectrum(bandPencil(matrix, mass as SymmetricBand), hints);
            const found = near === undefined ? spectrum.pairs(0, count) : spectrum.nearest(near, count).pairs;
            return found.map(({ value, vector }) => ({ value, vector: vector.slice() }));
          });
    return { values: pairs.map(({ value }) => value), vectors: pairs.map(({ vector }) => vector) };
  }

  /** The storage of a matrix that has its entries in the same places as this one. */
  #alike(name: string, other: SparseMatrix): Storage {
    const mine = this.#storage;
    const theirs = other instanceof SparseMatrix ? other.#storage : undefined;
    if (mine instanceof CellMatrix && theirs instanceof CellMatrix && mine.pattern === theirs.pattern) {
      return theirs;
    }
    if (mine instanceof SymmetricBand && theirs instanceof SymmetricBand && mine.size === theirs.size) {
      if (mine.profile.firsts.every((first, row) => first === theirs.profile.firsts[row])) return theirs;
    }
    const found = theirs ? `one of another shape, with ${other.size} rows` : quote(other);
    throw new KantorError(
      `${name} must be a matrix of the same space, or of the same size and bandwidth, but is ${found}`,
    );
  }
}

/** Requires `size` finite numbers, and returns a copy of them. */
export function checkVector(name: string, vector: ArrayLike<number>, size: number): Float64Array {
  const numbers = checkNumbers(name, vector);
  if (numbers.length === size) return Float64Array.from(numbers);
  throw new KantorError(`${name} must have ${size} entries, one for each unknown, but has ${numbers.length}`);
}

function entriesOf(storage: Storage): Float64Array {
  return storage instanceof CellMatrix ? storage.entries : storage.values;
}

function identityLike(matrix: Storage): SparseMatrix {
  if (matrix instanceof CellMatrix) throw new KantorError("eigenpairs needs mass, such as forms.mass()");
  const identity = new SymmetricBand(matrix.profile);
  for (let i = 0; i < matrix.size; i++) identity.add(i, i, 1);
  return new SparseMatrix(identity);
}

/** One step of iterative refinement, whose size tells a singular matrix. */
function solveBand(matrix: SymmetricBand, right: Float64Array) {
  return withWorkspace(() => {
    const sizes = matrix.diagonalSizes();
    const typical = largest(matrix.values) || 1;
    const factor = stableBandFactor(
      () => matrix.inWorkspace(),
      sizes.map((size) => size || typical),
    );
    const solution = right.slice();
    factor.solve(solution);
    const correction = matrix.multiply(solution).map((product, i) => right[i] - product);
    factor.solve(correction);
    const uncertainty = largest(correction) / (largest(solution) || 1);
    return { planes: [solution.map((value, i) => value + correction[i])], uncertainty };
  });
}

/**
 * The symmetric matrix that is zero more than `bandwidth` places from its diagonal. `entry` is called for i ≥ j.
 *
 * @example
 * bandMatrix(1000, 1, (i, j) => (i === j ? 2 : -1)).eigenpairs({ count: 3 }).values; // 4 sin²(kπ/2002)
 */
export function bandMatrix(
  size: number,
  bandwidth: number,
  entry: (i: number, j: number) => number,
): SparseMatrix {
  checkInteger("size", size, 1);
  checkInteger("bandwidth", bandwidth, 0);
  checkFunction("entry", entry, "(i, j) => (i === j ? 2 : -1)");
  checkMemory("the matrix", size * Math.min(size, bandwidth + 2), "take a smaller size or bandwidth");
  const firsts = Int32Array.from({ length: size }, (_, i) => Math.max(0, i - bandwidth));
  const band = new SymmetricBand(bandProfile(firsts));
  firsts.forEach((first, i) => {
    for (let j = first; j <= i; j++) {
      const value = entry(i, j);
      band.add(i, j, Number.isFinite(value) ? value : checkFinite(`entry(${i}, ${j})`, value));
    }
  });
  return new SparseMatrix(band);
}
