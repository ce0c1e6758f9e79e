// AssemblyScript kernels for vectors and small dense matrices, with the two parts of a complex number in one SIMD pair.
// Arguments of type usize are addresses in the workspace; paired.ts documents them.
import { pairAt, plusMultiple, timesI } from "./pairs.as";
import { at, indexAt } from "./primitives.as";

export function toPairs(size: i32, places: usize, planes: usize, pairs: usize): void {
  for (let i = 0; i < size; i++) {
    v128.store(
      pairAt(pairs, indexAt(places, i)),
      f64x2(load<f64>(at(planes, i)), load<f64>(at(planes, size + i))),
    );
  }
}

export function toPlanes(size: i32, places: usize, pairs: usize, planes: usize): void {
  for (let i = 0; i < size; i++) {
    const pair = pairAt(pairs, indexAt(places, i));
    store<f64>(at(planes, i), load<f64>(pair));
    store<f64>(at(planes, size + i), load<f64>(pair, 8));
  }
}

export function gather(count: i32, places: usize, source: usize, x: usize): void {
  for (let i = 0; i < count; i++) v128.store(pairAt(x, i), v128.load(pairAt(source, indexAt(places, i))));
}

export function scatter(count: i32, places: usize, x: usize, target: usize): void {
  for (let i = 0; i < count; i++) v128.store(pairAt(target, indexAt(places, i)), v128.load(pairAt(x, i)));
}

export function addToRealParts(count: i32, places: usize, factor: f64, values: usize, target: usize): void {
  for (let i = 0; i < count; i++) {
    const place = indexAt(places, i);
    if (place < 0) continue;
    store<f64>(pairAt(target, place), load<f64>(pairAt(target, place)) + factor * load<f64>(at(values, i)));
  }
}

export function blend(count: i32, re: f64, im: f64, x: usize, keep: f64, y: usize): void {
  const reals = f64x2.splat(re);
  const imaginaries = f64x2(-im, im);
  const keeps = f64x2.splat(keep);
  for (let i = 0; i < count; i++) {
    const entry = v128.load(pairAt(x, i));
    let sum = f64x2.add(
      f64x2.mul(entry, reals),
      f64x2.mul(v128.shuffle<f64>(entry, entry, 1, 0), imaginaries),
    );
    if (keep !== 0) sum = f64x2.add(sum, f64x2.mul(keeps, v128.load(pairAt(y, i))));
    v128.store(pairAt(y, i), sum);
  }
}

export function mix(
  count: i32,
  a0: f64,
  x0: usize,
  a1: f64,
  x1: usize,
  a2: f64,
  x2: usize,
  a3: f64,
  x3: usize,
  sum: usize,
): void {
  const factor0 = f64x2.splat(a0);
  const factor1 = f64x2.splat(a1);
  const factor2 = f64x2.splat(a2);
  const factor3 = f64x2.splat(a3);
  for (let offset: usize = 0, end = <usize>(count << 4); offset < end; offset += 16) {
    const first = plusMultiple(f64x2.mul(factor0, v128.load(x0 + offset)), factor1, v128.load(x1 + offset));
    const second = plusMultiple(f64x2.mul(factor2, v128.load(x2 + offset)), factor3, v128.load(x3 + offset));
    v128.store(sum + offset, f64x2.add(first, second));
  }
}

export function accumulate(count: i32, weights: usize, x: usize, sum: usize): f64 {
  let squares = f64x2.splat(0);
  for (let i = 0; i < count; i++) {
    const entry = v128.load(pairAt(x, i));
    v128.store(pairAt(sum, i), f64x2.add(v128.load(pairAt(sum, i)), entry));
    squares = plusMultiple(squares, f64x2.mul(entry, entry), v128.load64_splat(at(weights, i)));
  }
  return f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1);
}

export function weightedSquare(count: i32, weights: usize, x: usize): f64 {
  let sums = f64x2.splat(0);
  for (let i = 0; i < count; i++) {
    const entry = v128.load(pairAt(x, i));
    sums = f64x2.add(sums, f64x2.mul(f64x2.mul(entry, entry), v128.load64_splat(at(weights, i))));
  }
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
}

/** Stores or adds byReal + i · byImaginary, times a sign. */
function finishEntry(address: usize, sign: f64, isAdded: bool, byReal: v128, byImaginary: v128): void {
  const entry = f64x2.mul(f64x2.splat(sign), f64x2.add(byReal, timesI(byImaginary)));
  v128.store(address, isAdded ? f64x2.add(entry, v128.load(address)) : entry);
}

export function multiplyMatrices(
  rows: i32,
  inner: i32,
  columns: i32,
  sign: f64,
  a: usize,
  b: usize,
  isAdded: bool,
  c: usize,
): void {
  const stride = <usize>(columns << 4);
  let column = 0;
  // Three columns at a time fill the registers.
  for (; column + 3 <= columns; column += 3) {
    for (let row = 0, left = a; row < rows; row++) {
      let real0 = f64x2.splat(0);
      let real1 = real0;
      let real2 = real0;
      let imaginary0 = real0;
      let imaginary1 = real0;
      let imaginary2 = real0;
      for (
        let right = pairAt(b, column), end = pairAt(left, inner);
        left < end;
        left += 16, right += stride
      ) {
        const re = v128.load64_splat(left);
        const im = v128.load64_splat(left, 8);
        const entry0 = v128.load(right);
        const entry1 = v128.load(right, 16);
        const entry2 = v128.load(right, 32);
        real0 = f64x2.add(real0, f64x2.mul(re, entry0));
        imaginary0 = f64x2.add(imaginary0, f64x2.mul(im, entry0));
        real1 = f64x2.add(real1, f64x2.mul(re, entry1));
        imaginary1 = f64x2.add(imaginary1, f64x2.mul(im, entry1));
        real2 = f64x2.add(real2, f64x2.mul(re, entry2));
        imaginary2 = f64x2.add(imaginary2, f64x2.mul(im, entry2));
      }
      const target = pairAt(c, row * columns + column);
      finishEntry(target, sign, isAdded, real0, imaginary0);
      finishEntry(target + 16, sign, isAdded, real1, imaginary1);
      finishEntry(target + 32, sign, isAdded, real2, imaginary2);
    }
  }
  for (; column < columns; column++) {
    for (let row = 0, left = a; row < rows; row++) {
      let real = f64x2.splat(0);
      let imaginary = real;
      for (
        let right = pairAt(b, column), end = pairAt(left, inner);
        left < end;
        left += 16, right += stride
      ) {
        real = f64x2.add(real, f64x2.mul(v128.load64_splat(left), v128.load(right)));
        imaginary = f64x2.add(imaginary, f64x2.mul(v128.load64_splat(left, 8), v128.load(right)));
      }
      finishEntry(pairAt(c, row * columns + column), sign, isAdded, real, imaginary);
    }
  }
}

export function clear(count: i32, x: usize): void {
  memory.fill(x, 0, count << 4);
}
