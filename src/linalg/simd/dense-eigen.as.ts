// The inner loops of the dense eigensolvers, in AssemblyScript. Addresses, strides and steps are in bytes.
// dense-kernels.ts documents each export.
import { total } from "./primitives.as";

/** A sum of squares below this may have lost digits to underflow. */
const SMALLEST_SQUARE: f64 = 1e-280;
/** Lifts any number whose square underflows into the safe range. */
const LIFT: f64 = 1e170;
/** QL needs about two sweeps for each eigenvalue; these are generous multiples of that. */
const PATIENT_SWEEPS: i32 = 20;
const MOST_SWEEPS: i32 = 80;
/** The square of a coupling that is negligible beside 1, whatever its neighbours on the diagonal are. */
const NEGLIGIBLE_SQUARE: f64 = 1e-200;

function combine(a: v128, x: v128, b: v128, y: v128): v128 {
  return f64x2.add(f64x2.mul(a, x), f64x2.mul(b, y));
}

function gather(address: usize, step: i32): v128 {
  return v128.load64_lane(address + step, v128.load64_zero(address), 1);
}

function scatter(address: usize, step: i32, pair: v128): void {
  v128.store64_lane(address, pair, 0);
  v128.store64_lane(address + step, pair, 1);
}

export function rotate(count: i32, x: usize, y: usize, step: i32, c: f64, s: f64): void {
  if (step === 8) {
    const cosine = f64x2.splat(c);
    const sine = f64x2.splat(s);
    const minusSine = f64x2.splat(-s);
    for (; count >= 2; count -= 2, x += 16, y += 16) {
      const first = v128.load(x);
      const second = v128.load(y);
      v128.store(x, combine(cosine, first, sine, second));
      v128.store(y, combine(cosine, second, minusSine, first));
    }
  }
  for (; count > 0; count--, x += step, y += step) {
    const first = load<f64>(x);
    const second = load<f64>(y);
    store<f64>(x, c * first + s * second);
    store<f64>(y, c * second - s * first);
  }
}

export function rotateComplex(
  count: i32,
  x: usize,
  y: usize,
  step: i32,
  plane: usize,
  c: f64,
  re: f64,
  im: f64,
): void {
  const cosine = f64x2.splat(c);
  const real = f64x2.splat(re);
  const imaginary = f64x2.splat(im);
  if (step === 8) {
    for (; count >= 2; count -= 2, x += 16, y += 16) {
      const xRe = v128.load(x);
      const xIm = v128.load(x + plane);
      const yRe = v128.load(y);
      const yIm = v128.load(y + plane);
      v128.store(x, f64x2.sub(combine(cosine, xRe, real, yRe), f64x2.mul(imaginary, yIm)));
      v128.store(x + plane, f64x2.add(combine(cosine, xIm, real, yIm), f64x2.mul(imaginary, yRe)));
      v128.store(y, f64x2.sub(f64x2.mul(cosine, yRe), combine(real, xRe, imaginary, xIm)));
      v128.store(y + plane, f64x2.sub(combine(cosine, yIm, imaginary, xRe), f64x2.mul(real, xIm)));
    }
  }
  for (; count > 0; count -= 2, x += 2 * step, y += 2 * step) {
    // A last odd entry fills both lanes.
    const gap = count > 1 ? step : 0;
    const xRe = gather(x, gap);
    const xIm = gather(x + plane, gap);
    const yRe = gather(y, gap);
    const yIm = gather(y + plane, gap);
    scatter(x, gap, f64x2.sub(combine(cosine, xRe, real, yRe), f64x2.mul(imaginary, yIm)));
    scatter(x + plane, gap, f64x2.add(combine(cosine, xIm, real, yIm), f64x2.mul(imaginary, yRe)));
    scatter(y, gap, f64x2.sub(f64x2.mul(cosine, yRe), combine(real, xRe, imaginary, xIm)));
    scatter(y + plane, gap, f64x2.sub(combine(cosine, yIm, imaginary, xRe), f64x2.mul(real, xIm)));
  }
}

export function reflectThree(
  count: i32,
  x: usize,
  lineStep: i32,
  step: i32,
  tau: f64,
  second: f64,
  third: f64,
): void {
  let y = x + lineStep;
  let z = y + lineStep;
  if (step === 8) {
    const weight = f64x2.splat(tau);
    const v = f64x2.splat(second);
    const w = f64x2.splat(third);
    for (; count >= 2; count -= 2, x += 16, y += 16, z += 16) {
      const a = v128.load(x);
      const b = v128.load(y);
      const c = v128.load(z);
      const sum = f64x2.mul(weight, f64x2.add(a, combine(v, b, w, c)));
      v128.store(x, f64x2.sub(a, sum));
      v128.store(y, f64x2.sub(b, f64x2.mul(sum, v)));
      v128.store(z, f64x2.sub(c, f64x2.mul(sum, w)));
    }
  }
  for (; count > 0; count--, x += step, y += step, z += step) {
    const a = load<f64>(x);
    const b = load<f64>(y);
    const c = load<f64>(z);
    const sum = tau * (a + second * b + third * c);
    store<f64>(x, a - sum);
    store<f64>(y, b - sum * second);
    store<f64>(z, c - sum * third);
  }
}

function length(x: f64, y: f64): f64 {
  const square = x * x + y * y;
  if (square > SMALLEST_SQUARE) return sqrt(square);
  return sqrt(x * LIFT * (x * LIFT) + y * LIFT * (y * LIFT)) / LIFT;
}

/** One implicit QL sweep over entries `first` to `last`, with Wilkinson's shift. Exported to stay a function. */
export function sweepQl(first: i32, last: i32, d: usize, e: usize, z: usize, stride: i32, width: i32): void {
  const top = load<f64>(d + 8 * first);
  const coupling = load<f64>(e + 8 * first);
  const ratio = (load<f64>(d + 8 * first, 8) - top) / (2 * coupling);
  let g = load<f64>(d + 8 * last) - top + coupling / (ratio + copysign(sqrt(ratio * ratio + 1), ratio));
  let s: f64 = 1;
  let c: f64 = 1;
  let moved: f64 = 0;
  for (let i = last - 1; i >= first; i--) {
    const bulge = s * load<f64>(e + 8 * i);
    const kept = c * load<f64>(e + 8 * i);
    const radius = inline.always(length(bulge, g));
    store<f64>(e + 8 * i, i === last - 1 ? 0 : radius, 8);
    const lower = load<f64>(d + 8 * i, 8) - moved;
    if (radius === 0) {
      store<f64>(d + 8 * i, lower, 8);
      return;
    }
    s = bulge / radius;
    c = g / radius;
    const mixed = (load<f64>(d + 8 * i) - lower) * s + 2 * c * kept;
    moved = s * mixed;
    store<f64>(d + 8 * i, lower + moved, 8);
    g = c * mixed - kept;
    inline.always(rotate(width, z + i * stride, z + (i + 1) * stride, 8, c, -s));
  }
  store<f64>(d + 8 * first, top - moved);
  store<f64>(e + 8 * first, g);
}

export function tridiagonalQl(size: i32, d: usize, e: usize, z: usize, stride: i32, width: i32): bool {
  const roundoff = 0.25 * f64.EPSILON * f64.EPSILON;
  for (let first = 0; first < size; first++) {
    for (let sweep = 0; ; sweep++) {
      // The relative test keeps the small eigenvalues of a graded matrix; the absolute one is always reached.
      const floor = sweep < PATIENT_SWEEPS ? NEGLIGIBLE_SQUARE : roundoff;
      let last = first;
      for (; last < size - 1; last++) {
        const coupling = load<f64>(e + 8 * last);
        if (
          coupling * coupling <=
          roundoff * abs(load<f64>(d + 8 * last) * load<f64>(d + 8 * last, 8)) + floor
        ) {
          break;
        }
      }
      if (last === first) break;
      if (sweep === MOST_SWEEPS) return false;
      sweepQl(first, last, d, e, z, stride, width);
    }
  }
  return true;
}

/** The sums of w_j / (gap_j - shift), in lane 0, and of their derivatives, in lane 1. */
function poleSums(count: i32, gaps: usize, weights: usize, shift: f64): v128 {
  const offset = f64x2.splat(shift);
  const one = f64x2.splat(1);
  let sum = f64x2.splat(0);
  let slope = sum;
  for (; count > 0; count -= 2, gaps += 16, weights += 16) {
    const inverse = f64x2.div(one, f64x2.sub(count > 1 ? v128.load(gaps) : v128.load64_splat(gaps), offset));
    const term = f64x2.mul(count > 1 ? v128.load(weights) : v128.load64_zero(weights), inverse);
    sum = f64x2.add(sum, term);
    slope = f64x2.add(slope, f64x2.mul(term, inverse));
  }
  return f64x2(total(sum), total(slope));
}

function subtract(count: i32, from: usize, amount: f64, to: usize): void {
  const pair = f64x2.splat(amount);
  for (; count >= 2; count -= 2, from += 16, to += 16) v128.store(to, f64x2.sub(v128.load(from), pair));
  if (count > 0) store<f64>(to, load<f64>(from) - amount);
}

/** Rational steps take about four; bisection, their fallback, has this many to find the exponent and the digits. */
const MOST_SECULAR_STEPS: i32 = 400;

export function secularRoot(size: i32, index: i32, poles: usize, weights: usize, gaps: usize): f64 {
  if (size === 1) {
    store<f64>(gaps, -load<f64>(weights));
    return load<f64>(poles) + load<f64>(weights);
  }
  // The root is sought as a shift from the nearer pole, so that its distance from that pole keeps every digit.
  const isLast = index === size - 1;
  const split = isLast ? index : index + 1;
  let origin = load<f64>(poles + 8 * index);
  let low: f64 = 0;
  let high: f64 = 0;
  if (isLast) for (let j = 0; j < size; j++) high += 2 * load<f64>(weights + 8 * j);
  else high = load<f64>(poles + 8 * split) - origin;
  let shift = high / 2;
  subtract(size, poles, origin, gaps);

  for (let step = 0; step < MOST_SECULAR_STEPS; step++) {
    const below = poleSums(split, gaps, weights, shift);
    const above = poleSums(size - split, gaps + 8 * split, weights + 8 * split, shift);
    const sumBelow = f64x2.extract_lane(below, 0);
    const sumAbove = f64x2.extract_lane(above, 0);
    const slopeBelow = f64x2.extract_lane(below, 1);
    const slopeAbove = f64x2.extract_lane(above, 1);
    const value = 1 + sumBelow + sumAbove;
    if (abs(value) <= 2 * f64.EPSILON * (1 + abs(sumBelow) + abs(sumAbove))) break;
    if (value > 0) high = shift;
    else if (step > 0 || isLast) low = shift;
    else {
      origin = load<f64>(poles + 8 * split);
      subtract(size, poles, origin, gaps);
      shift = -shift;
      low = shift;
      high = 0;
    }

    // Each sum is modelled by its nearest pole and a constant, which leaves c t² - a t + b = 0 for the step t.
    const left = load<f64>(gaps + 8 * split - 8) - shift;
    const right = load<f64>(gaps + 8 * split) - shift;
    const a = (left + right) * value - left * right * (slopeBelow + slopeAbove);
    const b = left * right * value;
    const c = value - left * slopeBelow - right * slopeAbove;
    const root = (isLast ? 1 : -1) * sqrt(abs(a * a - 4 * b * c));
    let next = shift + (a * root > 0 ? (a + root) / (2 * c) : (2 * b) / (a - root));
    if (abs(next - shift) <= f64.EPSILON * abs(shift)) break;
    if (!(next > low && next < high)) next = (low + high) / 2;
    if (next === low || next === high) break;
    shift = next;
  }
  subtract(size, gaps, shift, gaps);
  return origin + shift;
}

export function secularVectors(
  size: i32,
  poles: usize,
  z: usize,
  gaps: usize,
  order: usize,
  work: usize,
): void {
  // Loewner's formula: z_j² = Π_i (root_i - pole_j) / Π_{i≠j} (pole_i - pole_j).
  const stride = (size as usize) << 3;
  const even = stride & ~15;
  for (let j = 0; j < size; j++) store<f64>(work + 8 * j, 1);
  for (let i = 0, row = gaps; i < size; i++, row += stride) {
    const pole = load<f64>(poles + 8 * i);
    const own = load<f64>(work + 8 * i) * load<f64>(row + 8 * i);
    for (let j: usize = 0; j < even; j += 16) {
      const ratio = f64x2.div(v128.load(row + j), f64x2.sub(v128.load(poles + j), f64x2.splat(pole)));
      v128.store(work + j, f64x2.mul(v128.load(work + j), ratio));
    }
    if (size & 1) {
      store<f64>(
        work + even,
        load<f64>(work + even) * (load<f64>(row + even) / (load<f64>(poles + even) - pole)),
      );
    }
    store<f64>(work + 8 * i, own);
  }
  for (let j: usize = 0; j < stride; j += 8) {
    store<f64>(work + j, copysign(sqrt(abs(load<f64>(work + j))), load<f64>(z + j)));
  }
  const components = poles;
  for (let i = 0, row = gaps; i < size; i++, row += stride) {
    let squares = f64x2.splat(0);
    for (let j: usize = 0; j < even; j += 16) {
      const pair = f64x2.div(v128.load(work + j), v128.load(row + j));
      v128.store(components + j, pair);
      squares = f64x2.add(squares, f64x2.mul(pair, pair));
    }
    const last = size & 1 ? load<f64>(work + even) / load<f64>(row + even) : 0;
    if (size & 1) store<f64>(components + even, last);
    const factor = 1 / sqrt(total(squares) + last * last);
    for (let j = 0; j < size; j++) {
      store<f64>(row + 8 * j, factor * load<f64>(components + 8 * load<i32>(order + 4 * j)));
    }
  }
}
