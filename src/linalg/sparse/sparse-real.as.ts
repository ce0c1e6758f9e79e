// Real substitution and products with sums of cell matrices, four rows at a time, in AssemblyScript. Addresses are in
// bytes. kernels.ts documents each export.
import { addProduct, indexAt, read, total } from "../simd/primitives.as";

function increase(base: usize, index: i32, amount: f64): void {
  store<f64>(base + 8 * index, read(base, index) + amount);
}

/** Σ row[k] x[k] for from ≤ k < to. */
function dot(row: usize, x: usize, from: i32, to: i32): f64 {
  let sum = f64x2.splat(0);
  for (; from + 1 < to; from += 2) sum = addProduct(sum, v128.load(row + 8 * from), v128.load(x + 8 * from));
  return from < to ? total(sum) + read(row, from) * read(x, from) : total(sum);
}

/** y[k] += alpha row[k] for from ≤ k < to. */
function axpy(alpha: f64, row: usize, y: usize, from: i32, to: i32): void {
  const factor = f64x2.splat(alpha);
  for (; from + 1 < to; from += 2) {
    v128.store(y + 8 * from, addProduct(v128.load(y + 8 * from), factor, v128.load(row + 8 * from)));
  }
  if (from < to) increase(y, from, alpha * read(row, from));
}

/** Where column 0 of row j of a packed triangle would lie, so that columns index the row directly. */
function rowOf(rows: usize, size: i32, j: i32): usize {
  return rows + 4 * j * (2 * size - j - 1);
}

/** x ← D⁻¹ L⁻¹ x within one front. */
function forward(pivots: i32, size: i32, rows: usize, x: usize): void {
  let j = 0;
  for (; j + 4 <= pivots; j += 4) {
    const a = rowOf(rows, size, j);
    const b = rowOf(rows, size, j + 1);
    const c = rowOf(rows, size, j + 2);
    const d = rowOf(rows, size, j + 3);
    const first = read(x, j);
    const second = read(x, j + 1) - first * read(a, j + 1);
    const third = read(x, j + 2) - first * read(a, j + 2) - second * read(b, j + 2);
    const fourth = read(x, j + 3) - first * read(a, j + 3) - second * read(b, j + 3) - third * read(c, j + 3);
    v128.store(x + 8 * j, f64x2(first * read(a, j), second * read(b, j + 1)));
    v128.store(x + 8 * j, f64x2(third * read(c, j + 2), fourth * read(d, j + 3)), 16);
    const weightA = f64x2.splat(-first);
    const weightB = f64x2.splat(-second);
    const weightC = f64x2.splat(-third);
    const weightD = f64x2.splat(-fourth);
    const end: usize = 8 * (size & ~1);
    for (let k: usize = 8 * (j + 4); k < end; k += 16) {
      let sum = addProduct(v128.load(x + k), weightA, v128.load(a + k));
      sum = addProduct(sum, weightB, v128.load(b + k));
      sum = addProduct(sum, weightC, v128.load(c + k));
      v128.store(x + k, addProduct(sum, weightD, v128.load(d + k)));
    }
    if (size & 1) {
      const k = size - 1;
      increase(x, k, -first * read(a, k) - second * read(b, k) - third * read(c, k) - fourth * read(d, k));
    }
  }
  for (; j < pivots; j++) {
    const row = rowOf(rows, size, j);
    axpy(-read(x, j), row, x, j + 1, size);
    store<f64>(x + 8 * j, read(x, j) * read(row, j));
  }
}

/** x ← L⁻ᵀ x within one front. */
function backward(pivots: i32, size: i32, rows: usize, x: usize): void {
  for (; pivots & 3; pivots--) increase(x, pivots - 1, -dot(rowOf(rows, size, pivots - 1), x, pivots, size));
  for (let j = pivots - 4; j >= 0; j -= 4) {
    const a = rowOf(rows, size, j);
    const b = rowOf(rows, size, j + 1);
    const c = rowOf(rows, size, j + 2);
    const d = rowOf(rows, size, j + 3);
    let sumA = f64x2.splat(0);
    let sumB = sumA;
    let sumC = sumA;
    let sumD = sumA;
    const end: usize = 8 * (size & ~1);
    if (size & 1) {
      const last = v128.load64_zero(x + end);
      sumA = f64x2.mul(last, v128.load64_zero(a + end));
      sumB = f64x2.mul(last, v128.load64_zero(b + end));
      sumC = f64x2.mul(last, v128.load64_zero(c + end));
      sumD = f64x2.mul(last, v128.load64_zero(d + end));
    }
    for (let k: usize = 8 * (j + 4); k < end; k += 16) {
      const pair = v128.load(x + k);
      sumA = addProduct(sumA, pair, v128.load(a + k));
      sumB = addProduct(sumB, pair, v128.load(b + k));
      sumC = addProduct(sumC, pair, v128.load(c + k));
      sumD = addProduct(sumD, pair, v128.load(d + k));
    }
    const fourth = read(x, j + 3) - total(sumD);
    const third = read(x, j + 2) - total(sumC) - fourth * read(c, j + 3);
    const second = read(x, j + 1) - total(sumB) - fourth * read(b, j + 3) - third * read(b, j + 2);
    const rest = read(x, j) - total(sumA) - fourth * read(a, j + 3) - third * read(a, j + 2);
    v128.store(x + 8 * j, f64x2(rest - second * read(a, j + 1), second));
    v128.store(x + 8 * j, f64x2(third, fourth), 16);
  }
}

function gather(count: i32, unknowns: usize, x: usize, work: usize): void {
  for (let i = 0; i < count; i++) store<f64>(work + 8 * i, read(x, indexAt(unknowns, i)));
}

function scatter(count: i32, unknowns: usize, x: usize, work: usize): void {
  for (let i = 0; i < count; i++) store<f64>(x + 8 * indexAt(unknowns, i), read(work, i));
}

export function solve(fronts: i32, shapes: usize, unknowns: usize, rows: usize, x: usize, work: usize): void {
  for (let front = 0; front < fronts; front++) {
    const pivots = indexAt(shapes, 2 * front);
    const size = indexAt(shapes, 2 * front + 1);
    if (pivots > 0) {
      gather(size, unknowns, x, work);
      forward(pivots, size, rows, work);
      scatter(size, unknowns, x, work);
    }
    unknowns += 4 * size;
    rows += 4 * pivots * (2 * size - pivots + 1);
  }
  for (let front = fronts - 1; front >= 0; front--) {
    const pivots = indexAt(shapes, 2 * front);
    const size = indexAt(shapes, 2 * front + 1);
    unknowns -= 4 * size;
    rows -= 4 * pivots * (2 * size - pivots + 1);
    if (pivots === 0) continue;
    gather(size, unknowns, x, work);
    backward(pivots, size, rows, work);
    scatter(pivots, unknowns, x, work);
  }
}

/** y = A x for a symmetric block. Each entry below the diagonal is read once and serves its mirror image too. */
function multiplyBlock(count: i32, block: usize, x: usize, y: usize): void {
  const stride: usize = 8 * count;
  const tiled = count & ~3;
  for (let i = 0; i < tiled; i += 4, block += 4 * stride) {
    const a = block;
    const b = a + stride;
    const c = b + stride;
    const d = c + stride;
    const diagonal: usize = 8 * i;
    const weightA = v128.load64_splat(x + diagonal);
    const weightB = v128.load64_splat(x + diagonal, 8);
    const weightC = v128.load64_splat(x + diagonal, 16);
    const weightD = v128.load64_splat(x + diagonal, 24);
    let sumA = f64x2.splat(0);
    let sumB = sumA;
    let sumC = sumA;
    let sumD = sumA;
    // What this adds to y within the diagonal tile is overwritten below.
    for (let k: usize = 0; k < diagonal + 32; k += 16) {
      const pair = v128.load(x + k);
      let entry = v128.load(a + k);
      let sum = addProduct(v128.load(y + k), weightA, entry);
      sumA = addProduct(sumA, pair, entry);
      entry = v128.load(b + k);
      sum = addProduct(sum, weightB, entry);
      sumB = addProduct(sumB, pair, entry);
      entry = v128.load(c + k);
      sum = addProduct(sum, weightC, entry);
      sumC = addProduct(sumC, pair, entry);
      entry = v128.load(d + k);
      v128.store(y + k, addProduct(sum, weightD, entry));
      sumD = addProduct(sumD, pair, entry);
    }
    v128.store(y + diagonal, f64x2(total(sumA), total(sumB)));
    v128.store(y + diagonal, f64x2(total(sumC), total(sumD)), 16);
  }
  for (let i = tiled; i < count; i++, block += stride) {
    store<f64>(y + 8 * i, dot(block, x, 0, count));
    axpy(read(x, i), block, y, 0, tiled);
  }
}

export function multiply(
  cells: i32,
  starts: usize,
  unknowns: usize,
  blocks: usize,
  x: usize,
  y: usize,
  work: usize,
): void {
  for (let cell = 0; cell < cells; cell++) {
    const count = indexAt(starts, cell + 1) - indexAt(starts, cell);
    const image = work + 8 * count;
    for (let i = 0; i < count; i++) {
      const unknown = indexAt(unknowns, i);
      store<f64>(work + 8 * i, unknown < 0 ? 0 : read(x, unknown));
      store<f64>(image + 8 * i, 0);
    }
    multiplyBlock(count, blocks, work, image);
    for (let i = 0; i < count; i++) {
      const unknown = indexAt(unknowns, i);
      if (unknown >= 0) increase(y, unknown, read(image, i));
    }
    unknowns += 4 * count;
    blocks += 8 * count * count;
  }
}
