// AssemblyScript kernels for banded matrices that are complex, or need row exchanges. banded.ts documents them.
import {
  axpy,
  complexDot,
  complexInverse,
  complexProduct,
  complexSubtract,
  dot,
  readPair,
  rowOf,
  writePair,
} from "./band-rows.as";
import { at, indexAt, read, total, write } from "./primitives.as";

export function factorComplexSymmetric(
  size: i32,
  firsts: usize,
  origins: usize,
  values: usize,
  inverses: usize,
  magnitudes: usize,
): void {
  const plane = (<usize>(indexAt(origins, size - 1) + size)) << 3;
  const vectorPlane = (<usize>size) << 3;
  for (let i = 0; i < size; i++) {
    const first = indexAt(firsts, i);
    const row = rowOf(values, origins, i);
    for (let j = first; j < i; j++) {
      const sum = complexDot(row, plane, rowOf(values, origins, j), plane, max(first, indexAt(firsts, j)), j);
      writePair(row, plane, j, f64x2.sub(readPair(row, plane, j), sum));
    }
    let pivot = readPair(row, plane, i);
    let magnitude: f64 = 0;
    for (let j = first; j < i; j++) {
      const entry = readPair(row, plane, j);
      const multiplier = complexProduct(entry, readPair(inverses, vectorPlane, j));
      const update = complexProduct(multiplier, entry);
      writePair(row, plane, j, multiplier);
      pivot = f64x2.sub(pivot, update);
      magnitude += total(f64x2.abs(update));
    }
    if (total(f64x2.abs(pivot)) === 0) pivot = f64x2(f64.EPSILON * magnitude, 0);
    writePair(inverses, vectorPlane, i, complexInverse(pivot));
    write(magnitudes, i, magnitude);
  }
}

export function solveComplexSymmetric(
  size: i32,
  firsts: usize,
  origins: usize,
  values: usize,
  inverses: usize,
  x: usize,
): void {
  const plane = (<usize>(indexAt(origins, size - 1) + size)) << 3;
  const vectorPlane = (<usize>size) << 3;
  for (let i = 0; i < size; i++) {
    const sum = complexDot(rowOf(values, origins, i), plane, x, vectorPlane, indexAt(firsts, i), i);
    writePair(x, vectorPlane, i, f64x2.sub(readPair(x, vectorPlane, i), sum));
  }
  for (let i = 0; i < size; i++) {
    writePair(
      x,
      vectorPlane,
      i,
      complexProduct(readPair(x, vectorPlane, i), readPair(inverses, vectorPlane, i)),
    );
  }
  for (let i = size - 1; i > 0; i--) {
    const row = rowOf(values, origins, i);
    complexSubtract(read(x, i), read(x + vectorPlane, i), row, plane, x, vectorPlane, indexAt(firsts, i), i);
  }
}

function swapEntries(a: usize, b: usize, from: i32, to: i32): void {
  for (let k = from; k < to; k++) {
    const entry = read(a, k);
    write(a, k, read(b, k));
    write(b, k, entry);
  }
}

/** Row i of a pivoted band holds columns i - width to i + 2 width. */
function pivotedRow(values: usize, width: i32, row: i32): usize {
  return at(values, 3 * width * row + width);
}

export function factorPivoted(size: i32, width: i32, values: usize, pivots: usize, isComplex: bool): void {
  const plane = (<usize>(size * (3 * width + 1))) << 3;
  let reach = 0;
  for (let k = 0; k < size; k++) {
    const lastRow = min(size - 1, k + width);
    let best = k;
    let largest: f64 = -1;
    for (let i = k; i <= lastRow; i++) {
      const row = pivotedRow(values, width, i);
      const magnitude = abs(read(row, k)) + (isComplex ? abs(read(row + plane, k)) : 0);
      if (magnitude <= largest) continue;
      largest = magnitude;
      best = i;
    }
    write(pivots, k, best);
    reach = max(reach, min(size, best + width + 1));
    const top = pivotedRow(values, width, k);
    swapEntries(top, pivotedRow(values, width, best), k, reach);
    if (isComplex) swapEntries(top + plane, pivotedRow(values, width, best) + plane, k, reach);
    // The matrix is equilibrated, so this stands in for an exact zero at the level of rounding.
    if (largest === 0) write(top, k, f64.EPSILON);

    for (let i = k + 1; i <= lastRow; i++) {
      const row = pivotedRow(values, width, i);
      if (isComplex) {
        writePair(
          row,
          plane,
          k,
          complexProduct(readPair(row, plane, k), complexInverse(readPair(top, plane, k))),
        );
        complexSubtract(read(row, k), read(row + plane, k), top, plane, row, plane, k + 1, reach);
      } else if (read(row, k) !== 0) {
        write(row, k, read(row, k) / read(top, k));
        axpy(-read(row, k), top, row, k + 1, reach);
      }
    }
  }
}

export function solvePivoted(
  size: i32,
  width: i32,
  values: usize,
  pivots: usize,
  isComplex: bool,
  x: usize,
): void {
  const plane = (<usize>(size * (3 * width + 1))) << 3;
  const vectorPlane = (<usize>size) << 3;
  for (let k = 0; k < size; k++) {
    const best = <i32>read(pivots, k);
    swapEntries(at(x, k), at(x, best), 0, 1);
    if (isComplex) swapEntries(at(x + vectorPlane, k), at(x + vectorPlane, best), 0, 1);
    for (let i = k + 1; i < min(size, k + width + 1); i++) {
      const row = pivotedRow(values, width, i);
      if (isComplex) {
        const update = complexProduct(readPair(row, plane, k), readPair(x, vectorPlane, k));
        writePair(x, vectorPlane, i, f64x2.sub(readPair(x, vectorPlane, i), update));
      } else {
        write(x, i, read(x, i) - read(row, k) * read(x, k));
      }
    }
  }
  for (let i = size - 1; i >= 0; i--) {
    const row = pivotedRow(values, width, i);
    const reach = min(size, i + 2 * width + 1);
    if (isComplex) {
      const rest = f64x2.sub(
        readPair(x, vectorPlane, i),
        complexDot(row, plane, x, vectorPlane, i + 1, reach),
      );
      writePair(x, vectorPlane, i, complexProduct(rest, complexInverse(readPair(row, plane, i))));
    } else {
      write(x, i, (read(x, i) - dot(row, x, i + 1, reach)) / read(row, i));
    }
  }
}
