// AssemblyScript kernels for real symmetric banded matrices. Rows that share a first column are taken four at a time.
// Each kernel has a plain twin in banded-twins.ts; banded.ts documents the storage.
import { axpy, dot, rowOf } from "./band-rows.as";
import { addProduct, at, indexAt, read, total, write } from "./primitives.as";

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
  const first = indexAt(firsts, i);
  const a = rowOf(values, origins, i);
  const b = rowOf(values, origins, i + 1);
  const c = rowOf(values, origins, i + 2);
  const d = rowOf(values, origins, i + 3);
  for (let j = first; j < i; j++) {
    const from = max(first, indexAt(firsts, j));
    const upper = rowOf(values, origins, j);
    if (j + 1 < i && max(first, indexAt(firsts, j + 1)) === from) {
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
  const first = indexAt(firsts, i);
  for (let r = i + 1; r < i + 4; r++) if (indexAt(firsts, r) !== first) return false;
  return i - first >= 4;
}

/** Turns the entries l_ij d_j of a row into l_ij. Returns Σ l_ij² d_j and Σ l_ij² |d_j|. */
function divideByPivots(row: usize, inverses: usize, from: i32, to: i32): v128 {
  let sums = f64x2.splat(0);
  let sizes = sums;
  let j = from;
  for (; j + 2 <= to; j += 2) {
    const entries = v128.load(at(row, j));
    const multipliers = f64x2.mul(entries, v128.load(at(inverses, j)));
    const updates = f64x2.mul(multipliers, entries);
    v128.store(at(row, j), multipliers);
    sums = f64x2.add(sums, updates);
    sizes = f64x2.add(sizes, f64x2.abs(updates));
  }
  let last: f64 = 0;
  if (j < to) {
    const entry = read(row, j);
    write(row, j, entry * read(inverses, j));
    last = entry * read(row, j);
  }
  return f64x2(total(sums) + last, total(sizes) + abs(last));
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
    const first = indexAt(firsts, i);
    const row = rowOf(values, origins, i);
    for (let j = i < tileEnd ? tileStart : first; j < i; j++) {
      write(row, j, read(row, j) - dot(row, rowOf(values, origins, j), max(first, indexAt(firsts, j)), j));
    }
    const updates = divideByPivots(row, inverses, first, i);
    const magnitude = f64x2.extract_lane(updates, 1);
    const pivot = read(row, i) - f64x2.extract_lane(updates, 0);
    write(inverses, i, 1 / (pivot === 0 ? f64.EPSILON * magnitude : pivot));
    write(magnitudes, i, magnitude);
  }
}

/** y[i + r] += sign · Σ_k entry(i + r, k) x[k] for four rows r and from ≤ k < i. */
function gatherFourRows(
  origins: usize,
  values: usize,
  i: i32,
  from: i32,
  x: usize,
  sign: f64,
  y: usize,
): void {
  const a = rowOf(values, origins, i);
  const b = rowOf(values, origins, i + 1);
  const c = rowOf(values, origins, i + 2);
  const d = rowOf(values, origins, i + 3);
  let sumA = f64x2.splat(0);
  let sumB = sumA;
  let sumC = sumA;
  let sumD = sumA;
  for (let k = from; k < i; k += 2) {
    // An odd last column is paired with a zero. The rows reach the diagonal, so they can be read there.
    const pair = loadLanes(at(x, k), k + 1 < i);
    sumA = addProduct(sumA, v128.load(at(a, k)), pair);
    sumB = addProduct(sumB, v128.load(at(b, k)), pair);
    sumC = addProduct(sumC, v128.load(at(c, k)), pair);
    sumD = addProduct(sumD, v128.load(at(d, k)), pair);
  }
  write(y, i, read(y, i) + sign * total(sumA));
  write(y, i + 1, read(y, i + 1) + sign * total(sumB));
  write(y, i + 2, read(y, i + 2) + sign * total(sumC));
  write(y, i + 3, read(y, i + 3) + sign * total(sumD));
}

/** y[k] += sign · Σ_r entry(i + r, k) x[i + r] for four rows r and from ≤ k < i. */
function scatterFourRows(
  origins: usize,
  values: usize,
  i: i32,
  from: i32,
  x: usize,
  sign: f64,
  y: usize,
): void {
  const a = rowOf(values, origins, i);
  const b = rowOf(values, origins, i + 1);
  const c = rowOf(values, origins, i + 2);
  const d = rowOf(values, origins, i + 3);
  const byA = f64x2.splat(sign * read(x, i));
  const byB = f64x2.splat(sign * read(x, i + 1));
  const byC = f64x2.splat(sign * read(x, i + 2));
  const byD = f64x2.splat(sign * read(x, i + 3));
  for (let k = from; k < i; k += 2) {
    const upper = addProduct(f64x2.mul(byA, v128.load(at(a, k))), byB, v128.load(at(b, k)));
    const lower = addProduct(f64x2.mul(byC, v128.load(at(c, k))), byD, v128.load(at(d, k)));
    const sum = f64x2.add(upper, lower);
    if (k + 1 < i) v128.store(at(y, k), f64x2.add(v128.load(at(y, k)), sum));
    else write(y, k, read(y, k) + f64x2.extract_lane(sum, 0));
  }
}

export function solveLower(
  size: i32,
  firsts: usize,
  origins: usize,
  values: usize,
  start: i32,
  x: usize,
): void {
  let i = start;
  while (i < size) {
    const from = max(start, indexAt(firsts, i));
    if (!startsFourRows(size, firsts, i)) {
      write(x, i, read(x, i) - dot(rowOf(values, origins, i), x, from, i));
      i++;
      continue;
    }
    gatherFourRows(origins, values, i, from, x, -1, x);
    for (let r = i + 1; r < i + 4; r++) {
      const row = rowOf(values, origins, r);
      let entry = read(x, r);
      for (let k = i; k < r; k++) entry -= read(row, k) * read(x, k);
      write(x, r, entry);
    }
    i += 4;
  }
}

function solveUpper(size: i32, firsts: usize, origins: usize, values: usize, x: usize): void {
  let end = size;
  while (end > 0) {
    const i = end - 4;
    if (i < 0 || !startsFourRows(size, firsts, i)) {
      end--;
      axpy(-read(x, end), rowOf(values, origins, end), x, indexAt(firsts, end), end);
      continue;
    }
    for (let r = i + 3; r > i; r--) {
      const row = rowOf(values, origins, r);
      const entry = read(x, r);
      for (let k = i; k < r; k++) write(x, k, read(x, k) - read(row, k) * entry);
    }
    scatterFourRows(origins, values, i, indexAt(firsts, i), x, -1, x);
    end = i;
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
  solveLower(size, firsts, origins, values, start, x);
  for (let i = start; i < size; i++) write(x, i, read(x, i) * read(inverses, i));
  solveUpper(size, firsts, origins, values, x);
}

function multiplyVector(size: i32, firsts: usize, origins: usize, values: usize, x: usize, y: usize): void {
  let i = 0;
  while (i < size) {
    const first = indexAt(firsts, i);
    if (!startsFourRows(size, firsts, i)) {
      write(y, i, dot(rowOf(values, origins, i), x, first, i + 1));
      axpy(read(x, i), rowOf(values, origins, i), y, first, i);
      i++;
      continue;
    }
    for (let r = i; r < i + 4; r++) {
      const row = rowOf(values, origins, r);
      let sum = read(row, r) * read(x, r);
      for (let k = i; k < r; k++) {
        sum += read(row, k) * read(x, k);
        write(y, k, read(y, k) + read(row, k) * read(x, r));
      }
      write(y, r, sum);
    }
    gatherFourRows(origins, values, i, first, x, 1, y);
    scatterFourRows(origins, values, i, first, x, 1, y);
    i += 4;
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
  if (copies === 1) {
    multiplyVector(size, firsts, origins, values, x, y);
    return;
  }
  for (let i = 0; i < size; i++) {
    const first = indexAt(firsts, i);
    const row = rowOf(values, origins, i);
    for (let copy = 0; copy < copies; copy += 2) {
      const isPair = copy + 1 < copies;
      const own = loadLanes(at(x, i * copies + copy), isPair);
      let sum = f64x2.mul(v128.load64_splat(at(row, i)), own);
      for (let j = first; j < i; j++) {
        const entry = v128.load64_splat(at(row, j));
        const target = at(y, j * copies + copy);
        sum = addProduct(sum, entry, v128.load(at(x, j * copies + copy)));
        storeLanes(target, addProduct(loadLanes(target, isPair), entry, own), isPair);
      }
      storeLanes(at(y, i * copies + copy), sum, isPair);
    }
  }
}

function loadLanes(address: usize, isPair: bool): v128 {
  return isPair ? v128.load(address) : v128.load64_zero(address);
}

function storeLanes(address: usize, pair: v128, isPair: bool): void {
  if (isPair) v128.store(address, pair);
  else v128.store64_lane(address, pair, 0);
}
