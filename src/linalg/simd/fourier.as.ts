// AssemblyScript kernels for Fourier grids, with the two parts of a complex number in one SIMD pair.
// Arguments of type usize are addresses in the workspace; fourier.ts documents them.
import { pairAt } from "./pairs.as";

function swapped(z: v128): v128 {
  return v128.shuffle<f64>(z, z, 1, 0);
}

/** z (c + is), given the pairs (c, c) and (-s, s). */
function turned(z: v128, cosines: v128, sines: v128): v128 {
  return f64x2.add(f64x2.mul(z, cosines), f64x2.mul(swapped(z), sines));
}

function sinesAt(address: usize, signs: v128): v128 {
  return f64x2.mul(v128.load64_splat(address, 8), signs);
}

// Each pass of Stockham's algorithm splits `stride` interleaved transforms into radix · stride shorter ones.

function passOfFour(size: i32, stride: i32, roots: usize, signs: v128, x: usize, y: usize): void {
  const count = size >> 2;
  const gap = <usize>(count << 4);
  const width = <usize>(stride << 4);
  for (let start = 0; start < count; start += stride) {
    const cosines1 = v128.load64_splat(pairAt(roots, start));
    const cosines2 = v128.load64_splat(pairAt(roots, 2 * start));
    const cosines3 = v128.load64_splat(pairAt(roots, 3 * start));
    const sines1 = sinesAt(pairAt(roots, start), signs);
    const sines2 = sinesAt(pairAt(roots, 2 * start), signs);
    const sines3 = sinesAt(pairAt(roots, 3 * start), signs);
    let to = pairAt(y, 4 * start);
    for (let from = pairAt(x, start), end = from + width; from < end; from += 16, to += 16) {
      const a = v128.load(from);
      const b = v128.load(from + gap);
      const c = v128.load(from + 2 * gap);
      const d = v128.load(from + 3 * gap);
      const evenSum = f64x2.add(a, c);
      const evenDifference = f64x2.sub(a, c);
      const oddSum = f64x2.add(b, d);
      const oddDifference = f64x2.mul(swapped(f64x2.sub(b, d)), signs);
      v128.store(to, f64x2.add(evenSum, oddSum));
      v128.store(to + width, turned(f64x2.add(evenDifference, oddDifference), cosines1, sines1));
      v128.store(to + 2 * width, turned(f64x2.sub(evenSum, oddSum), cosines2, sines2));
      v128.store(to + 3 * width, turned(f64x2.sub(evenDifference, oddDifference), cosines3, sines3));
    }
  }
}

function passOfThree(size: i32, stride: i32, roots: usize, signs: v128, x: usize, y: usize): void {
  const count = size / 3;
  const gap = <usize>(count << 4);
  const width = <usize>(stride << 4);
  const half = f64x2.splat(0.5);
  const height = f64x2.mul(signs, f64x2.splat(sqrt<f64>(0.75)));
  for (let start = 0; start < count; start += stride) {
    const cosines1 = v128.load64_splat(pairAt(roots, start));
    const cosines2 = v128.load64_splat(pairAt(roots, 2 * start));
    const sines1 = sinesAt(pairAt(roots, start), signs);
    const sines2 = sinesAt(pairAt(roots, 2 * start), signs);
    let to = pairAt(y, 3 * start);
    for (let from = pairAt(x, start), end = from + width; from < end; from += 16, to += 16) {
      const a = v128.load(from);
      const b = v128.load(from + gap);
      const c = v128.load(from + 2 * gap);
      const sum = f64x2.add(b, c);
      const middle = f64x2.sub(a, f64x2.mul(half, sum));
      const side = f64x2.mul(swapped(f64x2.sub(b, c)), height);
      v128.store(to, f64x2.add(a, sum));
      v128.store(to + width, turned(f64x2.add(middle, side), cosines1, sines1));
      v128.store(to + 2 * width, turned(f64x2.sub(middle, side), cosines2, sines2));
    }
  }
}

/** Transforms of length 2 need no roots, and may be done in place. */
function lastPassOfTwo(size: i32, x: usize, y: usize): void {
  const gap = <usize>(size << 3);
  for (let offset: usize = 0; offset < gap; offset += 16) {
    const a = v128.load(x + offset);
    const b = v128.load(x + gap + offset);
    v128.store(y + offset, f64x2.add(a, b));
    v128.store(y + gap + offset, f64x2.sub(a, b));
  }
}

export function transform(size: i32, sign: f64, roots: usize, x: usize, spare: usize): void {
  const signs = f64x2(-sign, sign);
  let from = x;
  let to = spare;
  let stride = 1;
  while (size > 2 * stride) {
    const isByThree = (size / stride) % 3 === 0;
    if (isByThree) passOfThree(size, stride, roots, signs, from, to);
    else passOfFour(size, stride, roots, signs, from, to);
    stride *= isByThree ? 3 : 4;
    const written = to;
    to = from;
    from = written;
  }
  if (stride < size) lastPassOfTwo(size, from, x);
  else if (from !== x) memory.copy(x, from, size << 4);
}

/** c₀ + c₁ u + c₂ u² + c₃ u³, given u and u². */
function cubic(u: v128, square: v128, c0: f64, c1: f64, c2: f64, c3: f64): v128 {
  const lower = f64x2.add(f64x2.splat(c0), f64x2.mul(f64x2.splat(c1), u));
  const upper = f64x2.add(f64x2.splat(c2), f64x2.mul(f64x2.splat(c3), u));
  return f64x2.add(lower, f64x2.mul(upper, square));
}

export function phases(count: i32, scale: f64, values: usize, factors: usize): void {
  const one = f64x2.splat(1);
  for (let i = 0; i < count; i += 2) {
    const turns = f64x2.mul(v128.load(values + <usize>(i << 3)), f64x2.splat(scale));
    // A quarter of the angle is at most π/4, where eight terms of the Taylor series are exact to rounding.
    const angle = f64x2.mul(f64x2.sub(turns, f64x2.nearest(turns)), f64x2.splat(Math.PI / 2));
    const u = f64x2.mul(angle, angle);
    const square = f64x2.mul(u, u);
    const fourth = f64x2.mul(square, square);
    const sineHead = cubic(u, square, 1, -1.0 / 6, 1.0 / 120, -1.0 / 5040);
    const sineTail = cubic(u, square, 1.0 / 362880, -1.0 / 39916800, 1.0 / 6227020800, -1.0 / 1307674368000);
    const sine = f64x2.mul(angle, f64x2.add(sineHead, f64x2.mul(fourth, sineTail)));
    const cosineHead = cubic(u, square, -1.0 / 2, 1.0 / 24, -1.0 / 720, 1.0 / 40320);
    const cosineTail = cubic(
      u,
      square,
      -1.0 / 3628800,
      1.0 / 479001600,
      -1.0 / 87178291200,
      1.0 / 20922789888000,
    );
    const cosine = f64x2.add(one, f64x2.mul(u, f64x2.add(cosineHead, f64x2.mul(fourth, cosineTail))));
    // The angle is doubled twice, by sin 2a = 2 sin a cos a and cos 2a = 1 - 2 sin² a.
    const twice = f64x2.add(sine, sine);
    const halfSine = f64x2.mul(twice, cosine);
    const halfCosine = f64x2.sub(one, f64x2.mul(twice, sine));
    const twiceHalf = f64x2.add(halfSine, halfSine);
    const re = f64x2.sub(one, f64x2.mul(twiceHalf, halfSine));
    const im = f64x2.mul(twiceHalf, halfCosine);
    v128.store(pairAt(factors, i), v128.shuffle<f64>(re, im, 0, 2));
    v128.store(pairAt(factors, i), v128.shuffle<f64>(re, im, 1, 3), 16);
  }
}

export function multiply(count: i32, scale: f64, factors: usize, x: usize): void {
  const scales = f64x2.splat(scale);
  const signs = f64x2(-scale, scale);
  for (let i = 0; i < count; i++) {
    const cosines = f64x2.mul(v128.load64_splat(pairAt(factors, i)), scales);
    v128.store(pairAt(x, i), turned(v128.load(pairAt(x, i)), cosines, sinesAt(pairAt(factors, i), signs)));
  }
}

export function couple(count: i32, factors: usize, x: usize, y: usize): void {
  for (let i = 0; i < count; i++) {
    const cosines = v128.load64_splat(pairAt(factors, i));
    const sines = sinesAt(pairAt(factors, i), f64x2(-1, 1));
    const first = v128.load(pairAt(x, i));
    const second = v128.load(pairAt(y, i));
    v128.store(pairAt(x, i), f64x2.add(f64x2.mul(first, cosines), f64x2.mul(swapped(second), sines)));
    v128.store(pairAt(y, i), f64x2.add(f64x2.mul(second, cosines), f64x2.mul(swapped(first), sines)));
  }
}

export function squaredNorm(count: i32, x: usize): f64 {
  let sums = f64x2.splat(0);
  for (let i = 0; i < count; i++) {
    const entry = v128.load(pairAt(x, i));
    sums = f64x2.add(sums, f64x2.mul(entry, entry));
  }
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
}
