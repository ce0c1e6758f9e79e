// AssemblyScript kernels for narrow bands, with the two parts of a complex number in one SIMD pair.
// Arguments of type usize are addresses in the workspace; paired.ts documents them.
import { pairAt, plusMultiple, productAt, timesI } from "./pairs.as";
import { at, indexAt } from "./primitives.as";

/** Σ a[k] b[k] for from ≤ k < to, without conjugation. */
function pairedDot(a: usize, b: usize, from: i32, to: i32): v128 {
  let byReal = f64x2.splat(0);
  let byImaginary = byReal;
  for (let k = from; k < to; k++) {
    const entry = v128.load(pairAt(b, k));
    byReal = f64x2.add(byReal, f64x2.mul(v128.load64_splat(pairAt(a, k)), entry));
    byImaginary = f64x2.add(byImaginary, f64x2.mul(v128.load64_splat(pairAt(a, k), 8), entry));
  }
  return f64x2.add(byReal, timesI(byImaginary));
}

export function factorShifted(
  size: i32,
  firsts: usize,
  origins: usize,
  values: usize,
  mass: usize,
  shiftRe: f64,
  shiftIm: f64,
): void {
  const shift = f64x2(shiftRe, shiftIm);
  for (let i = 0; i < size; i++) {
    const first = indexAt(firsts, i);
    const row = pairAt(values, indexAt(origins, i));
    const massRow = at(mass, indexAt(origins, i));
    for (let j = first; j <= i; j++) {
      let entry = f64x2.add(v128.load(pairAt(row, j)), f64x2.mul(shift, v128.load64_splat(at(massRow, j))));
      if (j < i) {
        const other = pairAt(values, indexAt(origins, j));
        entry = f64x2.sub(entry, pairedDot(other, row, max(first, indexAt(firsts, j)), j));
      }
      v128.store(pairAt(row, j), entry);
    }
    let pivot = v128.load(pairAt(row, i));
    for (let j = first; j < i; j++) {
      const entry = v128.load(pairAt(row, j));
      const turned = timesI(entry);
      v128.store(pairAt(row, j), productAt(pairAt(values, indexAt(origins, j) + j), entry, turned));
      pivot = f64x2.sub(pivot, productAt(pairAt(row, j), entry, turned));
    }
    // Scaling first keeps |pivot|² from overflowing or underflowing.
    const re = f64x2.extract_lane(pivot, 0);
    const im = f64x2.extract_lane(pivot, 1);
    const scale = 1 / (abs(re) + abs(im));
    const square = re * (re * scale) + im * (im * scale);
    v128.store(pairAt(row, i), f64x2.div(f64x2(re * scale, -im * scale), f64x2.splat(square)));
  }
}

// The rows of an element begin in one column. Taking four of them at a time shares the loads, the stores and the loop.

/** The number of rows from i on, and below `to`, that begin where row i does. */
function runFrom(firsts: usize, i: i32, to: i32): i32 {
  const first = indexAt(firsts, i);
  let end = i + 1;
  while (end < to && indexAt(firsts, end) === first) end++;
  return end - i;
}

/** sum - the number at an address times z, given z and iz. */
function lessProduct(sum: v128, address: usize, z: v128, turned: v128): v128 {
  return f64x2.sub(sum, productAt(address, z, turned));
}

/** Row i of y ← L⁻¹ y and x = D⁻¹ y. */
function forwardOne(i: i32, first: i32, origins: usize, values: usize, y: usize, x: usize): void {
  const row = pairAt(values, indexAt(origins, i));
  const entry = f64x2.sub(v128.load(pairAt(y, i)), pairedDot(row, y, first, i));
  v128.store(pairAt(y, i), entry);
  v128.store(pairAt(x, i), productAt(pairAt(row, i), entry, timesI(entry)));
}

function forwardFour(i: i32, first: i32, origins: usize, values: usize, y: usize, x: usize): void {
  const row0 = pairAt(values, indexAt(origins, i));
  const row1 = pairAt(values, indexAt(origins, i + 1));
  const row2 = pairAt(values, indexAt(origins, i + 2));
  const row3 = pairAt(values, indexAt(origins, i + 3));
  const end = <usize>(i << 4);
  let y0 = v128.load(y + end);
  let y1 = v128.load(y + end, 16);
  let y2 = v128.load(y + end, 32);
  let y3 = v128.load(y + end, 48);
  for (let column = <usize>(first << 4); column < end; column += 16) {
    const entry = v128.load(y + column);
    const turned = timesI(entry);
    y0 = lessProduct(y0, row0 + column, entry, turned);
    y1 = lessProduct(y1, row1 + column, entry, turned);
    y2 = lessProduct(y2, row2 + column, entry, turned);
    y3 = lessProduct(y3, row3 + column, entry, turned);
  }
  const turned0 = timesI(y0);
  y1 = lessProduct(y1, row1 + end, y0, turned0);
  const turned1 = timesI(y1);
  y2 = lessProduct(lessProduct(y2, row2 + end, y0, turned0), row2 + end + 16, y1, turned1);
  const turned2 = timesI(y2);
  y3 = lessProduct(lessProduct(y3, row3 + end, y0, turned0), row3 + end + 16, y1, turned1);
  y3 = lessProduct(y3, row3 + end + 32, y2, turned2);
  v128.store(y + end, y0);
  v128.store(y + end, y1, 16);
  v128.store(y + end, y2, 32);
  v128.store(y + end, y3, 48);
  v128.store(x + end, productAt(row0 + end, y0, turned0));
  v128.store(x + end, productAt(row1 + end + 16, y1, turned1), 16);
  v128.store(x + end, productAt(row2 + end + 32, y2, turned2), 32);
  v128.store(x + end, productAt(row3 + end + 48, y3, timesI(y3)), 48);
}

/** Column i of x ← L⁻ᵀ x. */
function backwardOne(i: i32, first: i32, origins: usize, values: usize, x: usize): void {
  const row = pairAt(values, indexAt(origins, i));
  const entry = v128.load(pairAt(x, i));
  const turned = timesI(entry);
  for (let j = i - 1; j >= first; j--) {
    v128.store(pairAt(x, j), lessProduct(v128.load(pairAt(x, j)), pairAt(row, j), entry, turned));
  }
}

function backwardFour(i: i32, first: i32, origins: usize, values: usize, x: usize): void {
  const row0 = pairAt(values, indexAt(origins, i));
  const row1 = pairAt(values, indexAt(origins, i + 1));
  const row2 = pairAt(values, indexAt(origins, i + 2));
  const row3 = pairAt(values, indexAt(origins, i + 3));
  const end = <usize>(i << 4);
  const x3 = v128.load(x + end, 48);
  const turned3 = timesI(x3);
  const x2 = lessProduct(v128.load(x + end, 32), row3 + end + 32, x3, turned3);
  const turned2 = timesI(x2);
  let x1 = lessProduct(v128.load(x + end, 16), row3 + end + 16, x3, turned3);
  x1 = lessProduct(x1, row2 + end + 16, x2, turned2);
  const turned1 = timesI(x1);
  let x0 = lessProduct(v128.load(x + end), row3 + end, x3, turned3);
  x0 = lessProduct(lessProduct(x0, row2 + end, x2, turned2), row1 + end, x1, turned1);
  const turned0 = timesI(x0);
  v128.store(x + end, x0);
  v128.store(x + end, x1, 16);
  v128.store(x + end, x2, 32);
  for (let column = end, start = <usize>(first << 4); column > start;) {
    column -= 16;
    let entry = lessProduct(v128.load(x + column), row3 + column, x3, turned3);
    entry = lessProduct(entry, row2 + column, x2, turned2);
    entry = lessProduct(entry, row1 + column, x1, turned1);
    v128.store(x + column, lessProduct(entry, row0 + column, x0, turned0));
  }
}

export function solvePairs(
  from: i32,
  to: i32,
  firsts: usize,
  origins: usize,
  values: usize,
  y: usize,
  x: usize,
): void {
  for (let i = from; i < to;) {
    const first = indexAt(firsts, i);
    const end = i + runFrom(firsts, i, to);
    for (; (end - i) & 3; i++) forwardOne(i, first, origins, values, y, x);
    for (; i < end; i += 4) forwardFour(i, first, origins, values, y, x);
  }
  for (let i = to - 1; i > from;) {
    const first = indexAt(firsts, i);
    if (
      i - 3 >= first &&
      indexAt(firsts, i - 1) === first &&
      indexAt(firsts, i - 2) === first &&
      indexAt(firsts, i - 3) === first
    ) {
      backwardFour(i - 3, first, origins, values, x);
      i -= 4;
    } else {
      backwardOne(i--, first, origins, values, x);
    }
  }
}

function productOfOne(i: i32, first: i32, origins: usize, band: usize, x: usize, y: usize): void {
  const row = at(band, indexAt(origins, i));
  const entry = v128.load(pairAt(x, i));
  let sum = f64x2.mul(v128.load64_splat(at(row, i)), entry);
  for (let j = first; j < i; j++) {
    const value = v128.load64_splat(at(row, j));
    sum = plusMultiple(sum, value, v128.load(pairAt(x, j)));
    v128.store(pairAt(y, j), plusMultiple(v128.load(pairAt(y, j)), value, entry));
  }
  v128.store(pairAt(y, i), sum);
}

/** Σ a_k x_k, with the a_k at four addresses. */
function sumOfFour(a0: usize, a1: usize, a2: usize, a3: usize, x0: v128, x1: v128, x2: v128, x3: v128): v128 {
  return f64x2.add(
    plusMultiple(f64x2.mul(v128.load64_splat(a0), x0), v128.load64_splat(a1), x1),
    plusMultiple(f64x2.mul(v128.load64_splat(a2), x2), v128.load64_splat(a3), x3),
  );
}

function productOfFour(i: i32, first: i32, origins: usize, band: usize, x: usize, y: usize): void {
  const row0 = at(band, indexAt(origins, i));
  const row1 = at(band, indexAt(origins, i + 1));
  const row2 = at(band, indexAt(origins, i + 2));
  const row3 = at(band, indexAt(origins, i + 3));
  const end = <usize>(i << 3);
  const x0 = v128.load(x + 2 * end);
  const x1 = v128.load(x + 2 * end, 16);
  const x2 = v128.load(x + 2 * end, 32);
  const x3 = v128.load(x + 2 * end, 48);
  let y0 = sumOfFour(row0 + end, row1 + end, row2 + end, row3 + end, x0, x1, x2, x3);
  let y1 = sumOfFour(row1 + end, row1 + end + 8, row2 + end + 8, row3 + end + 8, x0, x1, x2, x3);
  let y2 = sumOfFour(row2 + end, row2 + end + 8, row2 + end + 16, row3 + end + 16, x0, x1, x2, x3);
  let y3 = sumOfFour(row3 + end, row3 + end + 8, row3 + end + 16, row3 + end + 24, x0, x1, x2, x3);
  for (let column = <usize>(first << 3); column < end; column += 8) {
    const entry = v128.load(x + 2 * column);
    let sum = v128.load(y + 2 * column);
    let value = v128.load64_splat(row0 + column);
    y0 = plusMultiple(y0, value, entry);
    sum = plusMultiple(sum, value, x0);
    value = v128.load64_splat(row1 + column);
    y1 = plusMultiple(y1, value, entry);
    sum = plusMultiple(sum, value, x1);
    value = v128.load64_splat(row2 + column);
    y2 = plusMultiple(y2, value, entry);
    sum = plusMultiple(sum, value, x2);
    value = v128.load64_splat(row3 + column);
    y3 = plusMultiple(y3, value, entry);
    v128.store(y + 2 * column, plusMultiple(sum, value, x3));
  }
  v128.store(y + 2 * end, y0);
  v128.store(y + 2 * end, y1, 16);
  v128.store(y + 2 * end, y2, 32);
  v128.store(y + 2 * end, y3, 48);
}

export function bandProduct(size: i32, firsts: usize, origins: usize, band: usize, x: usize, y: usize): void {
  for (let i = 0; i < size;) {
    const first = indexAt(firsts, i);
    const end = i + runFrom(firsts, i, size);
    for (; (end - i) & 3; i++) productOfOne(i, first, origins, band, x, y);
    for (; i < end; i += 4) productOfFour(i, first, origins, band, x, y);
  }
}
