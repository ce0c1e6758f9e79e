/** Reordering the diagonal of a finished Schur form (Bai and Demmel, "On swapping diagonal blocks in real Schur form"). */
import { withWorkspace } from "../workspace.js";
import { modulus } from "./entries.js";
import { realLu } from "./lu.js";
import { RealMatrix } from "./real-matrix.js";
import { SchurForm } from "./schur-form.js";

/** What an exchange may leave below the diagonal blocks, relative to their largest entry. As in LAPACK. */
const EXCHANGE_ERROR = 20 * Number.EPSILON;

/** Moves the block that starts at `from` up to `to`, and returns where it ends up: short of `to` if a swap was unstable. */
export function moveBlockUp(form: SchurForm, from: number, to: number): number {
  let at = from;
  while (at > to) {
    const upper = form.blockBefore(at);
    if (!exchange(form, at - upper, upper, form.blockFrom(at))) break;
    at -= upper;
  }
  return at;
}

/** Sorts the blocks between `from` and `to` by descending modulus, or by another measure of size. */
export function sortByModulus(form: SchurForm, from: number, to: number, measure = modulus): void {
  for (let place = from; place < to; place += form.blockFrom(place)) {
    let best = place;
    let largest = -Infinity;
    for (let k = place; k < to; k += form.blockFrom(k)) {
      const { re, im } = form.valueAt(k);
      if (measure(re, im) <= largest) continue;
      largest = measure(re, im);
      best = k;
    }
    moveBlockUp(form, best, place);
  }
}

/** Exchanges neighbouring blocks of orders `upper` and `lower`, the first starting at k, if that is stable. */
function exchange(form: SchurForm, k: number, upper: number, lower: number): boolean {
  if (upper === 1 && lower === 1) {
    const { re, im } = form.get(k, k);
    form.triangulate(k, form.get(k + 1, k + 1));
    form.set(k + 1, k + 1, re, im);
    return true;
  }
  const size = upper + lower;
  const subspace = lowerSubspace(form, k, upper, lower);
  if (!subspace) return false;
  const isStable = withWorkspace(() => {
    const trial = SchurForm.of(form.matrix.block(k, k, size, size));
    const largest = trial.re.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
    return bringForward(trial, 0, subspace.clone()) <= EXCHANGE_ERROR * largest;
  });
  if (!isStable) return false;
  bringForward(form, k, subspace);
  if (lower === 2) form.finishBlock(k);
  if (upper === 2) form.finishBlock(k + lower);
  return true;
}

/** The invariant subspace [X; 1] of the lower block, from Sylvester's equation T₁₁ X - X T₂₂ = -T₁₂. */
function lowerSubspace(form: SchurForm, k: number, upper: number, lower: number): RealMatrix | undefined {
  const t = (i: number, j: number): number => form.re[(k + i) * form.stride + k + j];
  const unknowns = upper * lower;
  const system = new RealMatrix(unknowns, unknowns);
  const source: number[] = [];
  for (let i = 0; i < upper; i++) {
    for (let j = 0; j < lower; j++) {
      const row = (i * lower + j) * unknowns;
      for (let m = 0; m < upper; m++) system.data[row + m * lower + j] += t(i, m);
      for (let m = 0; m < lower; m++) system.data[row + i * lower + m] -= t(upper + m, upper + j);
      source.push(-t(i, upper + j));
    }
  }
  const factors = realLu(system);
  if (factors.isSingular) return undefined;
  const x = factors.solveVector(source);
  return RealMatrix.fromFunction(upper + lower, lower, (i, j) =>
    i < upper ? x[i * lower + j] : Number(i - upper === j),
  );
}

/** Rotates `subspace` onto the first lines from k on. Clears what remains below them, and returns its size. */
function bringForward(form: SchurForm, k: number, subspace: RealMatrix): number {
  const { rows, columns, data } = subspace;
  for (let j = 0; j < columns; j++) {
    for (let i = rows - 2; i >= j; i--) {
      const x = data[i * columns + j];
      const y = data[(i + 1) * columns + j];
      if (y === 0) continue;
      form.rotate(k + i, x, 0, y, 0, k, form.size - 1, 0, k + rows - 1);
      // The same rotation as the form's: its cosine is not negative.
      const c = Math.abs(x) / modulus(x, y);
      const s = ((x < -(Number.EPSILON ** 2) * Math.abs(y) ? -1 : 1) * y) / modulus(x, y);
      for (let at = i * columns + j; at < (i + 1) * columns; at++) {
        const first = data[at];
        data[at] = c * first + s * data[at + columns];
        data[at + columns] = c * data[at + columns] - s * first;
      }
    }
  }
  let remainder = 0;
  for (let i = columns; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      remainder = Math.max(remainder, form.magnitude(k + i, k + j));
      form.set(k + i, k + j, 0);
    }
  }
  return remainder;
}
