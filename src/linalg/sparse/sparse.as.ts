// Frontal elimination, and complex substitution, in AssemblyScript. Addresses, strides and planes are
// in bytes, and a plane of 0 means real data. kernels.ts documents each export.
import { increase, indexAt } from "../simd/primitives.as";

/** Σ x y without conjugation, as the pair (re, im). */
function complexDot(count: i32, x: usize, planeX: usize, y: usize, planeY: usize): v128 {
  let re = f64x2.splat(0);
  let im = re;
  for (; count > 0; count -= 2, x += 16, y += 16) {
    const xRe = count > 1 ? v128.load(x) : v128.load64_zero(x);
    const xIm = count > 1 ? v128.load(x + planeX) : v128.load64_zero(x + planeX);
    const yRe = count > 1 ? v128.load(y) : v128.load64_zero(y);
    const yIm = count > 1 ? v128.load(y + planeY) : v128.load64_zero(y + planeY);
    re = f64x2.add(re, f64x2.sub(f64x2.mul(xRe, yRe), f64x2.mul(xIm, yIm)));
    im = f64x2.add(im, f64x2.add(f64x2.mul(xRe, yIm), f64x2.mul(xIm, yRe)));
  }
  return f64x2.add(v128.shuffle<f64>(re, im, 0, 2), v128.shuffle<f64>(re, im, 1, 3));
}

function axpy(count: i32, alpha: f64, x: usize, y: usize): void {
  const factor = f64x2.splat(alpha);
  for (; count >= 4; count -= 4, x += 32, y += 32) {
    v128.store(y, f64x2.add(v128.load(y), f64x2.mul(factor, v128.load(x))));
    v128.store(y, f64x2.add(v128.load(y, 16), f64x2.mul(factor, v128.load(x, 16))), 16);
  }
  for (; count > 0; count--, x += 8, y += 8) increase(y, alpha * load<f64>(x));
}

/** y -= (re + i im) x. */
function subtract(count: i32, re: f64, im: f64, x: usize, planeX: usize, y: usize, planeY: usize): void {
  if (planeX === 0) {
    axpy(count, -re, x, y);
    return;
  }
  const real = f64x2.splat(re);
  const imaginary = f64x2.splat(im);
  for (; count >= 2; count -= 2, x += 16, y += 16) {
    const xRe = v128.load(x);
    const xIm = v128.load(x + planeX);
    const productRe = f64x2.sub(f64x2.mul(real, xRe), f64x2.mul(imaginary, xIm));
    const productIm = f64x2.add(f64x2.mul(real, xIm), f64x2.mul(imaginary, xRe));
    v128.store(y, f64x2.sub(v128.load(y), productRe));
    v128.store(y + planeY, f64x2.sub(v128.load(y + planeY), productIm));
  }
  if (count === 0) return;
  increase(y, im * load<f64>(x + planeX) - re * load<f64>(x));
  increase(y + planeY, -re * load<f64>(x + planeX) - im * load<f64>(x));
}

function imaginary(address: usize, plane: usize): f64 {
  return plane === 0 ? 0 : load<f64>(address + plane);
}

export function addCell(
  count: i32,
  block: usize,
  factor: f64,
  places: usize,
  front: usize,
  stride: i32,
): void {
  for (let i = 0; i < count; i++, block += 8 * count) {
    const row = indexAt(places, i);
    if (row < 0) continue;
    for (let j = 0; j <= i; j++) {
      const column = indexAt(places, j);
      if (column < 0) continue;
      increase(front + min(row, column) * stride + 8 * max(row, column), factor * load<f64>(block + 8 * j));
    }
  }
}

export function addUpdate(count: i32, update: usize, places: usize, front: usize, stride: i32): void {
  for (let i = 0; i < count; i++, update += 8 * count) {
    const row = front + indexAt(places, i) * stride;
    for (let j = i; j < count; j++) increase(row + 8 * indexAt(places, j), load<f64>(update + 8 * j));
  }
}

export function eliminate(
  pivots: i32,
  size: i32,
  front: usize,
  stride: i32,
  plane: usize,
  scaled: usize,
  scaledPlane: usize,
  packed: usize,
  packedPlane: usize,
  unknowns: usize,
  scales: usize,
  magnitudes: usize,
): i32 {
  let negatives = 0;
  for (let j = 0; j < pivots; packed += 8 * (size - j), j++, front += stride, scaled += 8 * size) {
    let re = load<f64>(front + 8 * j);
    let im = imaginary(front + 8 * j, plane);
    // A pivot that has cancelled to nothing is as well one rounding of its terms.
    const floor = f64.EPSILON * load<f64>(scales + 8 * indexAt(unknowns, j));
    if (abs(re) + abs(im) < floor) re = floor;
    if (re < 0) negatives++;
    const modulus = abs(re) + abs(im);
    re /= modulus;
    im /= modulus;
    const inverseRe = re / (modulus * (re * re + im * im));
    const inverseIm = -im / (modulus * (re * re + im * im));

    for (let k = j + 1; k < size; k++) {
      const entryRe = load<f64>(front + 8 * k);
      const entryIm = imaginary(front + 8 * k, plane);
      const ratioRe = entryRe * inverseRe - entryIm * inverseIm;
      const ratioIm = entryRe * inverseIm + entryIm * inverseRe;
      store<f64>(scaled + 8 * k, ratioRe);
      if (plane !== 0) store<f64>(scaled + scaledPlane + 8 * k, ratioIm);
      const product = (abs(ratioRe) + abs(ratioIm)) * (abs(entryRe) + abs(entryIm));
      increase(magnitudes + 8 * indexAt(unknowns, k), product);
    }
    store<f64>(scaled + 8 * j, inverseRe);
    memory.copy(packed, scaled + 8 * j, 8 * (size - j));
    if (plane !== 0) {
      store<f64>(scaled + scaledPlane + 8 * j, inverseIm);
      memory.copy(packed + packedPlane, scaled + scaledPlane + 8 * j, 8 * (size - j));
    }
    for (let i = j + 1; i < pivots; i++) {
      const ratio = scaled + 8 * i;
      const row = front + (i - j) * stride + 8 * i;
      subtract(size - i, load<f64>(ratio), imaginary(ratio, scaledPlane), front + 8 * i, plane, row, plane);
    }
  }
  return negatives;
}

function gather(count: i32, unknowns: usize, x: usize, planeX: usize, work: usize, planeWork: usize): void {
  for (let i = 0; i < count; i++) store<f64>(work + 8 * i, load<f64>(x + 8 * indexAt(unknowns, i)));
  if (planeX !== 0) gather(count, unknowns, x + planeX, 0, work + planeWork, 0);
}

function scatter(count: i32, unknowns: usize, x: usize, planeX: usize, work: usize, planeWork: usize): void {
  for (let i = 0; i < count; i++) store<f64>(x + 8 * indexAt(unknowns, i), load<f64>(work + 8 * i));
  if (planeX !== 0) scatter(count, unknowns, x + planeX, 0, work + planeWork, 0);
}

export function solveComplex(
  fronts: i32,
  shapes: usize,
  unknowns: usize,
  rows: usize,
  plane: usize,
  x: usize,
  planeX: usize,
  work: usize,
  planeWork: usize,
): void {
  for (let front = 0; front < fronts; front++) {
    const pivots = indexAt(shapes, 2 * front);
    const size = indexAt(shapes, 2 * front + 1);
    gather(size, unknowns, x, planeX, work, planeWork);
    for (let j = 0; j < pivots; rows += 8 * (size - j), j++) {
      const entry = work + 8 * j;
      const re = load<f64>(entry);
      const im = load<f64>(entry + planeWork);
      subtract(size - j - 1, re, im, rows + 8, plane, entry + 8, planeWork);
      store<f64>(entry, re * load<f64>(rows) - im * load<f64>(rows + plane));
      store<f64>(entry + planeWork, re * load<f64>(rows + plane) + im * load<f64>(rows));
    }
    scatter(size, unknowns, x, planeX, work, planeWork);
    unknowns += 4 * size;
  }
  for (let front = fronts - 1; front >= 0; front--) {
    const pivots = indexAt(shapes, 2 * front);
    const size = indexAt(shapes, 2 * front + 1);
    unknowns -= 4 * size;
    gather(size, unknowns, x, planeX, work, planeWork);
    for (let j = pivots - 1; j >= 0; j--) {
      rows -= 8 * (size - j);
      const count = size - j - 1;
      const entry = work + 8 * j;
      const sum = complexDot(count, rows + 8, plane, entry + 8, planeWork);
      increase(entry, -f64x2.extract_lane(sum, 0));
      increase(entry + planeWork, -f64x2.extract_lane(sum, 1));
    }
    scatter(pivots, unknowns, x, planeX, work, planeWork);
  }
}
