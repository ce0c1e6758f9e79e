// Vector operations and factorisation panels, in AssemblyScript. Addresses, strides and steps are in bytes.
// dense-kernels.ts documents each export.
import { addProduct, increase, total } from "./primitives.as";

export function read(address: usize): f64 {
  return load<f64>(address);
}

export function write(address: usize, value: f64): void {
  store<f64>(address, value);
}

export function dot(count: i32, x: usize, y: usize): f64 {
  let first = f64x2.splat(0);
  let second = first;
  let third = first;
  let fourth = first;
  for (; count >= 8; count -= 8, x += 64, y += 64) {
    first = addProduct(first, v128.load(x), v128.load(y));
    second = addProduct(second, v128.load(x, 16), v128.load(y, 16));
    third = addProduct(third, v128.load(x, 32), v128.load(y, 32));
    fourth = addProduct(fourth, v128.load(x, 48), v128.load(y, 48));
  }
  let sum = total(f64x2.add(f64x2.add(first, second), f64x2.add(third, fourth)));
  for (; count > 0; count--, x += 8, y += 8) sum += load<f64>(x) * load<f64>(y);
  return sum;
}

export function axpy(count: i32, alpha: f64, x: usize, y: usize): void {
  const factor = f64x2.splat(alpha);
  for (; count >= 4; count -= 4, x += 32, y += 32) {
    v128.store(y, addProduct(v128.load(y), factor, v128.load(x)));
    v128.store(y, addProduct(v128.load(y, 16), factor, v128.load(x, 16)), 16);
  }
  for (; count > 0; count--, x += 8, y += 8) increase(y, alpha * load<f64>(x));
}

export function scale(count: i32, alpha: f64, x: usize): void {
  if (alpha === 1) return;
  if (alpha === 0) {
    memory.fill(x, 0, (count as usize) << 3);
    return;
  }
  const factor = f64x2.splat(alpha);
  for (; count >= 2; count -= 2, x += 16) v128.store(x, f64x2.mul(factor, v128.load(x)));
  if (count > 0) store<f64>(x, alpha * load<f64>(x));
}

export function copy(
  rows: i32,
  columns: i32,
  from: usize,
  rowStep: i32,
  columnStep: i32,
  to: usize,
  stride: i32,
): void {
  if (columnStep === 8 && columns >= 16) {
    for (; rows > 0; rows--, from += rowStep, to += stride) memory.copy(to, from, (columns as usize) << 3);
    return;
  }
  // Strips of 16 columns keep a transposition within the cache.
  for (let start = 0; start < columns; start += 16) {
    const end = min(columns, start + 16);
    for (let i = 0; i < rows; i++) {
      for (let j = start; j < end; j++) {
        store<f64>(to + i * stride + 8 * j, load<f64>(from + i * rowStep + j * columnStep));
      }
    }
  }
}

export function gemv(rows: i32, columns: i32, alpha: f64, a: usize, stride: i32, x: usize, y: usize): void {
  const even = ((columns & ~1) as usize) << 3;
  for (; rows >= 4; rows -= 4, a += 4 * stride, y += 32) {
    const b = a + stride;
    const c = b + stride;
    const d = c + stride;
    let sumA = f64x2.splat(0);
    let sumB = sumA;
    let sumC = sumA;
    let sumD = sumA;
    for (let j: usize = 0; j < even; j += 16) {
      const pair = v128.load(x + j);
      sumA = addProduct(sumA, pair, v128.load(a + j));
      sumB = addProduct(sumB, pair, v128.load(b + j));
      sumC = addProduct(sumC, pair, v128.load(c + j));
      sumD = addProduct(sumD, pair, v128.load(d + j));
    }
    if (columns & 1) {
      const last = v128.load64_zero(x + even);
      sumA = addProduct(sumA, last, v128.load64_zero(a + even));
      sumB = addProduct(sumB, last, v128.load64_zero(b + even));
      sumC = addProduct(sumC, last, v128.load64_zero(c + even));
      sumD = addProduct(sumD, last, v128.load64_zero(d + even));
    }
    increase(y, alpha * total(sumA));
    increase(y + 8, alpha * total(sumB));
    increase(y + 16, alpha * total(sumC));
    increase(y + 24, alpha * total(sumD));
  }
  for (; rows > 0; rows--, a += stride, y += 8) increase(y, alpha * dot(columns, a, x));
}

export function gemvTransposed(
  rows: i32,
  columns: i32,
  alpha: f64,
  a: usize,
  stride: i32,
  x: usize,
  y: usize,
): void {
  const even = ((columns & ~1) as usize) << 3;
  for (; rows >= 4; rows -= 4, a += 4 * stride, x += 32) {
    const b = a + stride;
    const c = b + stride;
    const d = c + stride;
    const weightA = f64x2.splat(alpha * load<f64>(x));
    const weightB = f64x2.splat(alpha * load<f64>(x, 8));
    const weightC = f64x2.splat(alpha * load<f64>(x, 16));
    const weightD = f64x2.splat(alpha * load<f64>(x, 24));
    for (let j: usize = 0; j < even; j += 16) {
      let sum = addProduct(v128.load(y + j), weightA, v128.load(a + j));
      sum = addProduct(sum, weightB, v128.load(b + j));
      sum = addProduct(sum, weightC, v128.load(c + j));
      v128.store(y + j, addProduct(sum, weightD, v128.load(d + j)));
    }
    if (columns & 1) {
      let sum = addProduct(v128.load64_zero(y + even), weightA, v128.load64_zero(a + even));
      sum = addProduct(sum, weightB, v128.load64_zero(b + even));
      sum = addProduct(sum, weightC, v128.load64_zero(c + even));
      v128.store64_lane(y + even, addProduct(sum, weightD, v128.load64_zero(d + even)), 0);
    }
  }
  for (; rows > 0; rows--, a += stride, x += 8) axpy(columns, alpha * load<f64>(x), a, y);
}

export function scaleRows(rows: i32, columns: i32, alpha: f64, a: usize, stride: i32): void {
  if (stride === 8 * columns) scale(rows * columns, alpha, a);
  else for (; rows > 0; rows--, a += stride) scale(columns, alpha, a);
}

export function swap(count: i32, x: usize, y: usize): void {
  for (; count >= 2; count -= 2, x += 16, y += 16) {
    const pair = v128.load(x);
    v128.store(x, v128.load(y));
    v128.store(y, pair);
  }
  if (count === 0) return;
  const held = load<f64>(x);
  store<f64>(x, load<f64>(y));
  store<f64>(y, held);
}

/** y -= (re + i im) x. */
function subtractComplex(count: i32, re: f64, im: f64, x: usize, y: usize, plane: usize): void {
  const real = f64x2.splat(-re);
  const imaginary = f64x2.splat(im);
  for (; count >= 2; count -= 2, x += 16, y += 16) {
    const xRe = v128.load(x);
    const xIm = v128.load(x + plane);
    v128.store(y, addProduct(addProduct(v128.load(y), real, xRe), imaginary, xIm));
    v128.store(y + plane, f64x2.sub(addProduct(v128.load(y + plane), real, xIm), f64x2.mul(imaginary, xRe)));
  }
  if (count === 0) return;
  increase(y, im * load<f64>(x + plane) - re * load<f64>(x));
  increase(y + plane, -re * load<f64>(x + plane) - im * load<f64>(x));
}

/** x /= re + i im, for entries `step` apart, without forming re² + im². */
function divide(count: i32, re: f64, im: f64, x: usize, step: i32, plane: usize): void {
  if (plane === 0) {
    for (; count > 0; count--, x += step) store<f64>(x, load<f64>(x) / re);
    return;
  }
  const size = max(abs(re), abs(im));
  const unitRe = re / size;
  const unitIm = im / size;
  const denominator = re * unitRe + im * unitIm;
  for (; count > 0; count--, x += step) {
    const xRe = load<f64>(x);
    const xIm = load<f64>(x + plane);
    store<f64>(x, (xRe * unitRe + xIm * unitIm) / denominator);
    store<f64>(x + plane, (xIm * unitRe - xRe * unitIm) / denominator);
  }
}

export function solveLowerComplex(
  size: i32,
  columns: i32,
  t: usize,
  rowStep: i32,
  columnStep: i32,
  planeT: usize,
  sign: f64,
  isUnit: bool,
  b: usize,
  stride: i32,
  planeB: usize,
): void {
  for (let i = 0; i < size; i++, t += rowStep) {
    const row = b + i * stride;
    let entry = t;
    for (let j = 0; j < i; j++, entry += columnStep) {
      const imaginary = sign * load<f64>(entry + planeT);
      subtractComplex(columns, load<f64>(entry), imaginary, b + j * stride, row, planeB);
    }
    if (!isUnit) divide(columns, load<f64>(entry), sign * load<f64>(entry + planeT), row, 8, planeB);
  }
}

export function luPanel(
  size: i32,
  from: i32,
  to: i32,
  a: usize,
  stride: i32,
  plane: usize,
  pivots: usize,
): void {
  for (let k = from; k < to; k++) {
    const diagonal = a + k * stride + 8 * k;
    let largest: f64 = 0;
    let pivot = k;
    for (let i = k, entry = diagonal; i < size; i++, entry += stride) {
      const magnitude = abs(load<f64>(entry)) + (plane === 0 ? 0 : abs(load<f64>(entry + plane)));
      if (magnitude > largest) {
        largest = magnitude;
        pivot = i;
      }
    }
    store<f64>(pivots + 8 * k, pivot as f64);
    if (largest === 0) continue;
    if (pivot !== k) {
      swap(size, a + k * stride, a + pivot * stride);
      if (plane !== 0) swap(size, a + plane + k * stride, a + plane + pivot * stride);
    }
    divide(size - k - 1, load<f64>(diagonal), load<f64>(diagonal + plane), diagonal + stride, stride, plane);
    for (let i = k + 1, entry = diagonal + stride; i < size; i++, entry += stride) {
      if (plane === 0) axpy(to - k - 1, -load<f64>(entry), diagonal + 8, entry + 8);
      else {
        subtractComplex(
          to - k - 1,
          load<f64>(entry),
          load<f64>(entry + plane),
          diagonal + 8,
          entry + 8,
          plane,
        );
      }
    }
  }
}

export function choleskyPanel(size: i32, a: usize, stride: i32): bool {
  for (; size > 0; size--, a += stride + 8) {
    const pivot = load<f64>(a);
    if (!(pivot > 0)) return false;
    store<f64>(a, sqrt(pivot));
    divide(size - 1, sqrt(pivot), 0, a + 8, 8, 0);
    for (let i = 1; i < size; i++) axpy(size - i, -load<f64>(a + 8 * i), a + 8 * i, a + i * stride + 8 * i);
  }
  return true;
}

export function symv(size: i32, a: usize, stride: i32, x: usize, y: usize): void {
  memory.fill(y, 0, (size as usize) << 3);
  // Single rows first, so that the rest comes in fours and every row has an even length.
  for (; size & 3; size--, a += stride + 8, x += 8, y += 8) {
    increase(y, dot(size, a, x));
    axpy(size - 1, load<f64>(x), a + 8, y + 8);
  }
  for (; size > 0; size -= 4, a += 4 * stride + 32, x += 32, y += 32) {
    for (let i = 0; i < 4; i++) {
      let sum: f64 = 0;
      for (let j = 0; j < 4; j++) {
        sum += load<f64>(a + min(i, j) * stride + 8 * max(i, j)) * load<f64>(x + 8 * j);
      }
      increase(y + 8 * i, sum);
    }
    const b = a + stride;
    const c = b + stride;
    const d = c + stride;
    const weightA = v128.load64_splat(x);
    const weightB = v128.load64_splat(x, 8);
    const weightC = v128.load64_splat(x, 16);
    const weightD = v128.load64_splat(x, 24);
    let sumA = f64x2.splat(0);
    let sumB = sumA;
    let sumC = sumA;
    let sumD = sumA;
    const end = (size as usize) << 3;
    for (let j: usize = 32; j < end; j += 16) {
      const pair = v128.load(x + j);
      let entry = v128.load(a + j);
      let sum = addProduct(v128.load(y + j), weightA, entry);
      sumA = addProduct(sumA, pair, entry);
      entry = v128.load(b + j);
      sum = addProduct(sum, weightB, entry);
      sumB = addProduct(sumB, pair, entry);
      entry = v128.load(c + j);
      sum = addProduct(sum, weightC, entry);
      sumC = addProduct(sumC, pair, entry);
      entry = v128.load(d + j);
      v128.store(y + j, addProduct(sum, weightD, entry));
      sumD = addProduct(sumD, pair, entry);
    }
    increase(y, total(sumA));
    increase(y + 8, total(sumB));
    increase(y + 16, total(sumC));
    increase(y + 24, total(sumD));
  }
}
