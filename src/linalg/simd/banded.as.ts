// AssemblyScript kernels for banded matrices. Arguments of type usize are addresses in the workspace.
// Each has a plain twin in banded-twins.ts; banded.ts documents the storage.

function at(base: usize, index: i32): usize {
  return base + <usize>(index << 3);
}

function read(base: usize, index: i32): f64 {
  return load<f64>(at(base, index));
}

function write(base: usize, index: i32, value: f64): void {
  store<f64>(at(base, index), value);
}

function readIndex(base: usize, index: i32): i32 {
  return load<i32>(base + <usize>(index << 2));
}

function total(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** Σ x[k] y[k] for from ≤ k < to. */
function dot(x: usize, y: usize, from: i32, to: i32): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  let k = from;
  for (; k + 4 <= to; k += 4) {
    even = addProduct(even, v128.load(at(x, k)), v128.load(at(y, k)));
    odd = addProduct(odd, v128.load(at(x, k), 16), v128.load(at(y, k), 16));
  }
  let sum = total(f64x2.add(even, odd));
  for (; k < to; k++) sum += read(x, k) * read(y, k);
  return sum;
}

/** y[k] += alpha x[k] for from ≤ k < to. */
function axpy(alpha: f64, x: usize, y: usize, from: i32, to: i32): void {
  const factor = f64x2.splat(alpha);
  let k = from;
  for (; k + 2 <= to; k += 2) {
    v128.store(at(y, k), addProduct(v128.load(at(y, k)), factor, v128.load(at(x, k))));
  }
  if (k < to) write(y, k, read(y, k) + alpha * read(x, k));
}

/** Σ x[k] y[k] without conjugation, as the pair (re, im). An imaginary plane lies `plane` bytes after its real one. */
function complexDot(x: usize, xPlane: usize, y: usize, yPlane: usize, from: i32, to: i32): v128 {
  let realReal = f64x2.splat(0);
  let imagImag = realReal;
  let mixed = realReal;
  let k = from;
  for (; k + 2 <= to; k += 2) {
    const xRe = v128.load(at(x, k));
    const xIm = v128.load(at(x, k) + xPlane);
    const yRe = v128.load(at(y, k));
    const yIm = v128.load(at(y, k) + yPlane);
    realReal = addProduct(realReal, xRe, yRe);
    imagImag = addProduct(imagImag, xIm, yIm);
    mixed = f64x2.add(mixed, addProduct(f64x2.mul(xRe, yIm), xIm, yRe));
  }
  let re = total(f64x2.sub(realReal, imagImag));
  let im = total(mixed);
  if (k < to) {
    re += read(x, k) * read(y, k) - read(x + xPlane, k) * read(y + yPlane, k);
    im += read(x, k) * read(y + yPlane, k) + read(x + xPlane, k) * read(y, k);
  }
  return f64x2(re, im);
}

/** y[k] -= (re + i im) x[k]. */
function complexSubtract(
  re: f64,
  im: f64,
  x: usize,
  xPlane: usize,
  y: usize,
  yPlane: usize,
  from: i32,
  to: i32,
): void {
  axpy(-re, x, y, from, to);
  axpy(im, x + xPlane, y, from, to);
  axpy(-im, x, y + yPlane, from, to);
  axpy(-re, x + xPlane, y + yPlane, from, to);
}

function readPair(base: usize, plane: usize, index: i32): v128 {
  return f64x2(read(base, index), read(base + plane, index));
}

function writePair(base: usize, plane: usize, index: i32, pair: v128): void {
  write(base, index, f64x2.extract_lane(pair, 0));
  write(base + plane, index, f64x2.extract_lane(pair, 1));
}

function complexProduct(a: v128, b: v128): v128 {
  const bRe = f64x2.extract_lane(b, 0);
  const bIm = f64x2.extract_lane(b, 1);
  return addProduct(
    f64x2.mul(f64x2.splat(f64x2.extract_lane(a, 0)), b),
    f64x2.splat(f64x2.extract_lane(a, 1)),
    f64x2(-bIm, bRe),
  );
}

function complexInverse(a: v128): v128 {
  const scaled = f64x2.div(a, f64x2.splat(total(f64x2.abs(a))));
  return f64x2.div(f64x2.mul(scaled, f64x2(1, -1)), f64x2.splat(total(f64x2.mul(a, scaled))));
}

/** The address at which column 0 of a row would lie, so that columns index it directly. */
function rowOf(values: usize, origins: usize, row: i32): usize {
  return at(values, readIndex(origins, row));
}

/** Eliminates columns j and j + 1, which share a first column, from four rows: eight sums on six loads. */
function eliminateTile(
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  upper: usize,
  lower: usize,
  from: i32,
  j: i32,
): void {
  let a0 = f64x2.splat(0);
  let a1 = a0;
  let b0 = a0;
  let b1 = a0;
  let c0 = a0;
  let c1 = a0;
  let d0 = a0;
  let d1 = a0;
  let k = from;
  for (; k + 2 <= j; k += 2) {
    const first = v128.load(at(upper, k));
    const second = v128.load(at(lower, k));
    let entry = v128.load(at(a, k));
    a0 = addProduct(a0, entry, first);
    a1 = addProduct(a1, entry, second);
    entry = v128.load(at(b, k));
    b0 = addProduct(b0, entry, first);
    b1 = addProduct(b1, entry, second);
    entry = v128.load(at(c, k));
    c0 = addProduct(c0, entry, first);
    c1 = addProduct(c1, entry, second);
    entry = v128.load(at(d, k));
    d0 = addProduct(d0, entry, first);
    d1 = addProduct(d1, entry, second);
  }
  finishTileRow(a, upper, lower, k, j, total(a0), total(a1));
  finishTileRow(b, upper, lower, k, j, total(b0), total(b1));
  finishTileRow(c, upper, lower, k, j, total(c0), total(c1));
  finishTileRow(d, upper, lower, k, j, total(d0), total(d1));
}

function finishTileRow(
  row: usize,
  upper: usize,
  lower: usize,
  k: i32,
  j: i32,
  first: f64,
  second: f64,
): void {
  if (k < j) {
    first += read(row, k) * read(upper, k);
    second += read(row, k) * read(lower, k);
  }
  const entry = read(row, j) - first;
  write(row, j, entry);
  write(row, j + 1, read(row, j + 1) - second - entry * read(lower, j));
}

/** Eliminates every column before row i from rows i to i + 3, which share a first column. */
function eliminateFourRows(firsts: usize, origins: usize, values: usize, i: i32): void {
  const first = readIndex(firsts, i);
  const a = rowOf(values, origins, i);
  const b = rowOf(values, origins, i + 1);
  const c = rowOf(values, origins, i + 2);
  const d = rowOf(values, origins, i + 3);
  for (let j = first; j < i; j++) {
    const from = max(first, readIndex(firsts, j));
    const upper = rowOf(values, origins, j);
    if (j + 1 < i && max(first, readIndex(firsts, j + 1)) === from) {
      eliminateTile(a, b, c, d, upper, rowOf(values, origins, j + 1), from, j);
      j++;
      continue;
    }
    for (let r = i; r < i + 4; r++) {
      const row = rowOf(values, origins, r);
      write(row, j, read(row, j) - dot(row, upper, from, j));
    }
  }
}

function startsFourRows(size: i32, firsts: usize, i: i32): bool {
  if (i + 4 > size) return false;
  const first = readIndex(firsts, i);
  for (let r = i + 1; r < i + 4; r++) if (readIndex(firsts, r) !== first) return false;
  return i - first >= 4;
}

export function factorSymmetric(
  size: i32,
  firsts: usize,
  origins: usize,
  values: usize,
  inverses: usize,
  magnitudes: usize,
): void {
  let tileStart = 0;
  let tileEnd = 0;
  for (let i = 0; i < size; i++) {
    if (i >= tileEnd && startsFourRows(size, firsts, i)) {
      eliminateFourRows(firsts, origins, values, i);
      tileStart = i;
      tileEnd = i + 4;
    }
    const first = readIndex(firsts, i);
    const row = rowOf(values, origins, i);
    for (let j = i < tileEnd ? tileStart : first; j < i; j++) {
      write(row, j, read(row, j) - dot(row, rowOf(values, origins, j), max(first, readIndex(firsts, j)), j));
    }
    let pivot = read(row, i);
    let magnitude: f64 = 0;
    for (let j = first; j < i; j++) {
      const multiplier = read(row, j) * read(inverses, j);
      const update = multiplier * read(row, j);
      write(row, j, multiplier);
      pivot -= update;
      magnitude += abs(update);
    }
    if (pivot === 0) pivot = f64.EPSILON * magnitude;
    write(inverses, i, 1 / pivot);
    write(magnitudes, i, magnitude);
  }
}

export function solveSymmetric(
  size: i32,
  firsts: usize,
  origins: usize,
  values: usize,
  inverses: usize,
  x: usize,
): void {
  let start = 0;
  while (start < size && read(x, start) === 0) start++;
  for (let i = start; i < size; i++) {
    write(x, i, read(x, i) - dot(rowOf(values, origins, i), x, readIndex(firsts, i), i));
  }
  for (let i = start; i < size; i++) write(x, i, read(x, i) * read(inverses, i));
  for (let i = size - 1; i > 0; i--) axpy(-read(x, i), rowOf(values, origins, i), x, readIndex(firsts, i), i);
}

export function factorComplexSymmetric(
  size: i32,
  firsts: usize,
  origins: usize,
  values: usize,
  inverses: usize,
  magnitudes: usize,
): void {
  const plane = (<usize>(readIndex(origins, size - 1) + size)) << 3;
  const vectorPlane = (<usize>size) << 3;
  for (let i = 0; i < size; i++) {
    const first = readIndex(firsts, i);
    const row = rowOf(values, origins, i);
    for (let j = first; j < i; j++) {
      const sum = complexDot(
        row,
        plane,
        rowOf(values, origins, j),
        plane,
        max(first, readIndex(firsts, j)),
        j,
      );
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
  const plane = (<usize>(readIndex(origins, size - 1) + size)) << 3;
  const vectorPlane = (<usize>size) << 3;
  for (let i = 0; i < size; i++) {
    const sum = complexDot(rowOf(values, origins, i), plane, x, vectorPlane, readIndex(firsts, i), i);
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
    complexSubtract(
      read(x, i),
      read(x + vectorPlane, i),
      row,
      plane,
      x,
      vectorPlane,
      readIndex(firsts, i),
      i,
    );
  }
}

export function multiplySymmetric(
  size: i32,
  firsts: usize,
  origins: usize,
  values: usize,
  x: usize,
  y: usize,
  copies: i32,
): void {
  for (let i = 0; i < size; i++) {
    const first = readIndex(firsts, i);
    const row = rowOf(values, origins, i);
    if (copies === 1) {
      write(y, i, dot(row, x, first, i + 1));
      axpy(read(x, i), row, y, first, i);
      continue;
    }
    memory.fill(at(y, i * copies), 0, (<usize>copies) << 3);
    for (let j = first; j <= i; j++) {
      axpy(read(row, j), at(x, j * copies), at(y, i * copies), 0, copies);
      if (j < i) axpy(read(row, j), at(x, i * copies), at(y, j * copies), 0, copies);
    }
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
