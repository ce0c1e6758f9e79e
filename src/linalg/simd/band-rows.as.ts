// What the kernels for banded matrices share. Arguments of type usize are addresses in the workspace.
import { addProduct, at, indexAt, read, total, write } from "./primitives.as";

/** Σ x[k] y[k] for from ≤ k < to. */
export function dot(x: usize, y: usize, from: i32, to: i32): f64 {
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
export function axpy(alpha: f64, x: usize, y: usize, from: i32, to: i32): void {
  const factor = f64x2.splat(alpha);
  let k = from;
  for (; k + 2 <= to; k += 2) {
    v128.store(at(y, k), addProduct(v128.load(at(y, k)), factor, v128.load(at(x, k))));
  }
  if (k < to) write(y, k, read(y, k) + alpha * read(x, k));
}

/** Σ x[k] y[k] without conjugation, as the pair (re, im). An imaginary plane lies `plane` bytes after its real one. */
export function complexDot(x: usize, xPlane: usize, y: usize, yPlane: usize, from: i32, to: i32): v128 {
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
export function complexSubtract(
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

export function readPair(base: usize, plane: usize, index: i32): v128 {
  return f64x2(read(base, index), read(base + plane, index));
}

export function writePair(base: usize, plane: usize, index: i32, pair: v128): void {
  write(base, index, f64x2.extract_lane(pair, 0));
  write(base + plane, index, f64x2.extract_lane(pair, 1));
}

export function complexProduct(a: v128, b: v128): v128 {
  const bRe = f64x2.extract_lane(b, 0);
  const bIm = f64x2.extract_lane(b, 1);
  return addProduct(
    f64x2.mul(f64x2.splat(f64x2.extract_lane(a, 0)), b),
    f64x2.splat(f64x2.extract_lane(a, 1)),
    f64x2(-bIm, bRe),
  );
}

export function complexInverse(a: v128): v128 {
  const scaled = f64x2.div(a, f64x2.splat(total(f64x2.abs(a))));
  return f64x2.div(f64x2.mul(scaled, f64x2(1, -1)), f64x2.splat(total(f64x2.mul(a, scaled))));
}

/** The address at which column 0 of a row would lie, so that columns index it directly. */
export function rowOf(values: usize, origins: usize, row: i32): usize {
  return at(values, indexAt(origins, row));
}
