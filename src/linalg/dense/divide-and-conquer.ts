/**
 * Cuppen's divide and conquer for a symmetric tridiagonal matrix, with the stable vectors of Gu and Eisenstat
 * ("A divide-and-conquer algorithm for the symmetric tridiagonal eigenproblem").
 */
import { KantorError } from "../../core/errors.js";
import { eigenKernels, kernels } from "../simd/dense-kernels.js";
import { splitPoint, View } from "../simd/view.js";
import { residentIndices, scratch, withWorkspace } from "../workspace.js";
import { modulus } from "./entries.js";

/** Up to this order, QL sweeps beat a further split (measured). */
const QL_SIZE = 32;

/** What deflation may neglect, relative to the norm of the block. LAPACK's choice. */
const DEFLATION = 4 * Number.EPSILON;

/** A block of smaller norm counts as this large, which keeps the secular equation clear of underflow. */
const SMALLEST_NORM = 1e-30;

// The halves in which a vector has entries, as bits. Products skip the rest.
const FIRST_HALF = 1;
const SECOND_HALF = 2;
const BOTH_HALVES = FIRST_HALF | SECOND_HALF;

/** QL iteration on arrays in the workspace, rotating the rows of `vectors`. `couplings` has a spare last entry. */
export function iterateQl(values: Float64Array, couplings: Float64Array, vectors?: View): void {
  const { address = 0, rowStep = 0, columns = 0 } = vectors ?? {};
  if (
    eigenKernels.tridiagonalQl(
      values.length,
      values.byteOffset,
      couplings.byteOffset,
      address,
      rowStep,
      columns,
    )
  ) {
    return;
  }
  throw new KantorError(`the QL iteration did not converge on a matrix of order ${values.length}`);
}

/** The indices that sort `values` upwards. */
export function ascendingOrder(values: Float64Array): number[] {
  const order: number[] = [];
  for (let i = 0; i < values.length; i++) order.push(i);
  return order.sort((i, j) => values[i] - values[j]);
}

/**
 * Overwrites the diagonal `values` with the unsorted eigenvalues, and the unit matrix `entries` with the
 * eigenvectors as rows. All arrays lie in the workspace, and the matrix has a norm near 1.
 */
export function divideAndConquer(values: Float64Array, couplings: Float64Array, entries: Float64Array): void {
  const stride = values.length;
  const solve = (from: number, to: number): void => {
    const size = to - from;
    const corner = entries.subarray(from * stride + from);
    if (size <= QL_SIZE) {
      iterateQl(
        values.subarray(from, to),
        couplings.subarray(from, to),
        View.over(size, size, corner, undefined, stride),
      );
      return;
    }
    // T = diag(T₁, T₂) + |β| u uᵀ, where u holds 1 and sign β on the two sides of the cut.
    const half = splitPoint(size);
    const beta = couplings[from + half - 1];
    values[from + half - 1] -= Math.abs(beta);
    values[from + half] -= Math.abs(beta);
    solve(from, from + half);
    solve(from + half, to);
    withWorkspace(() => {
      const z = scratch(size);
      for (let i = 0; i < size; i++) {
        z[i] = i < half ? corner[i * stride + half - 1] : Math.sign(beta) * corner[i * stride + half];
        z[i] *= Math.sqrt(Math.abs(beta));
      }
      merge(values.subarray(from, to), z, half, View.over(size, size, corner, undefined, stride));
    });
  };
  solve(0, stride);
}

/** Diagonalises diag(values) + z zᵀ, and combines the rows of `vectors` to match. */
function merge(values: Float64Array, z: Float64Array, half: number, vectors: View): void {
  const size = values.length;
  const halves = new Uint8Array(size).fill(FIRST_HALF, 0, half).fill(SECOND_HALF, half);
  const active = deflate(values, z, halves, vectors);
  const count = active.length;
  if (count === 0) return;

  // Old vectors are ordered first half, both, second half, so that each half of the new ones is one product.
  const order = new Int32Array(count);
  let placed = 0;
  const [firstEnd, bothEnd] = [FIRST_HALF, BOTH_HALVES, SECOND_HALF].map((kind) => {
    for (let j = 0; j < count; j++) if (halves[active[j]] === kind) order[placed++] = j;
    return placed;
  });
  const weights = View.over(count, count, solveSecular(values, z, active, order));
  const old = View.blank(count, size);
  for (let place = 0; place < count; place++) {
    kernels.copy(1, size, vectors.at(active[order[place]], 0), 0, 8, old.at(place, 0), 0);
  }
  const fresh = View.blank(count, size).scale(0);
  const combine = (start: number, terms: number, column: number, width: number): View =>
    fresh
      .block(0, column, count, width)
      .addProduct(weights.block(0, start, count, terms), old.block(start, column, terms, width));
  combine(0, bothEnd, 0, half);
  combine(firstEnd, count - firstEnd, half, size - half);
  for (let j = 0; j < count; j++) kernels.copy(1, size, fresh.at(j, 0), 0, 8, vectors.at(active[j], 0), 0);
}

/** Sets aside the pairs that the update leaves alone, and returns the indices of the others by ascending value. */
function deflate(values: Float64Array, z: Float64Array, halves: Uint8Array, vectors: View): number[] {
  let largest = SMALLEST_NORM;
  let square = 0;
  for (let i = 0; i < values.length; i++) {
    largest = Math.max(largest, Math.abs(values[i]));
    square += z[i] * z[i];
  }
  const tolerance = DEFLATION * Math.max(largest, square);
  const length = Math.sqrt(square);
  const active: number[] = [];
  for (const i of ascendingOrder(values)) {
    if (length * Math.abs(z[i]) <= tolerance) continue;
    if (active.length > 0) {
      // Two close values are rotated until one of them no longer feels the update.
      const previous = active[active.length - 1];
      const radius = modulus(z[i], z[previous]);
      const c = z[i] / radius;
      const s = z[previous] / radius;
      const gap = values[i] - values[previous];
      if (Math.abs(gap * c * s) <= tolerance) {
        eigenKernels.rotate(vectors.columns, vectors.at(i, 0), vectors.at(previous, 0), 8, c, s);
        z[i] = radius;
        values[previous] += s * s * gap;
        values[i] -= s * s * gap;
        halves[i] |= halves[previous];
        active.pop();
      }
    }
    active.push(i);
  }
  return active;
}

/** Replaces the active values by the roots of the secular equation, and returns their vectors as rows, in `order`. */
function solveSecular(
  values: Float64Array,
  z: Float64Array,
  active: number[],
  order: Int32Array,
): Float64Array {
  const count = active.length;
  const poles = scratch(count);
  const components = scratch(count);
  const weights = scratch(count);
  const gaps = scratch(count * count);
  active.forEach((index, j) => {
    poles[j] = values[index];
    components[j] = z[index];
    weights[j] = z[index] * z[index];
  });
  active.forEach((index, j) => {
    values[index] = eigenKernels.secularRoot(
      count,
      j,
      poles.byteOffset,
      weights.byteOffset,
      gaps.byteOffset + 8 * j * count,
    );
  });
  eigenKernels.secularVectors(
    count,
    poles.byteOffset,
    components.byteOffset,
    gaps.byteOffset,
    residentIndices(order).byteOffset,
    weights.byteOffset,
  );
  return gaps;
}
