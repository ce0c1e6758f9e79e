// The packed matrix product and real substitution, in AssemblyScript. Addresses, strides and steps are in bytes.
// dense-kernels.ts documents the exports.

// A packed DEPTH x 4 strip of B stays in the first-level cache, and HEIGHT x DEPTH of A in the second.
const DEPTH: i32 = 256;
const HEIGHT: i32 = 64;
const WIDTH: i32 = 1024;

/** Writes two entries of two lines to a strip. */
function transposePair(from: usize, lineStep: i32, to: usize): void {
  const first = v128.load(from);
  const second = v128.load(from + lineStep);
  v128.store(to, v128.shuffle<f64>(first, second, 0, 2));
  v128.store(to, v128.shuffle<f64>(first, second, 1, 3), 32);
}

/** Lays `count` lines of `depth` entries out in strips of four lines, padded with zeros. */
function pack(count: i32, depth: i32, from: usize, lineStep: i32, depthStep: i32, to: usize): void {
  for (; count > 0; count -= 4, from += 4 * lineStep) {
    const end = to + 32 * depth;
    let source = from;
    if (count >= 4 && lineStep === 8) {
      for (; to < end; to += 32, source += depthStep) {
        v128.store(to, v128.load(source));
        v128.store(to, v128.load(source, 16), 16);
      }
    } else if (count >= 4 && depthStep === 8) {
      for (; to + 32 < end; to += 64, source += 16) {
        inline.always(transposePair(source, lineStep, to));
        inline.always(transposePair(source + 2 * lineStep, lineStep, to + 16));
      }
    }
    for (; to < end; to += 32, source += depthStep) {
      store<f64>(to, load<f64>(source));
      store<f64>(to, count > 1 ? load<f64>(source + lineStep) : 0, 8);
      store<f64>(to, count > 2 ? load<f64>(source + 2 * lineStep) : 0, 16);
      store<f64>(to, count > 3 ? load<f64>(source + 3 * lineStep) : 0, 24);
    }
  }
}

function addToRow(c: usize, columns: i32, factor: v128, left: v128, right: v128): void {
  if (columns === 1) {
    v128.store64_lane(c, f64x2.add(v128.load64_zero(c), f64x2.mul(factor, left)), 0);
    return;
  }
  v128.store(c, f64x2.add(v128.load(c), f64x2.mul(factor, left)));
  if (columns === 3) {
    v128.store64_lane(c + 16, f64x2.add(v128.load64_zero(c, 16), f64x2.mul(factor, right)), 0);
  } else if (columns > 3) v128.store(c, f64x2.add(v128.load(c, 16), f64x2.mul(factor, right)), 16);
}

/**
 * Adds packed A times one packed strip of B to C, in 4 x 4 tiles held in registers. Exported so that it stays a
 * function of its own, which the engine can swap for optimised code in the middle of a long product.
 */
export function multiplyStrip(
  rows: i32,
  columns: i32,
  depth: i32,
  alpha: f64,
  a: usize,
  strip: usize,
  c: usize,
  stride: i32,
): void {
  const end = strip + 32 * depth;
  for (; rows > 0; rows -= 4, c += 4 * stride) {
    let left0 = f64x2.splat(0);
    let left1 = left0;
    let left2 = left0;
    let left3 = left0;
    let right0 = left0;
    let right1 = left0;
    let right2 = left0;
    let right3 = left0;
    let b = strip;
    do {
      const left = v128.load(b);
      const right = v128.load(b, 16);
      let entry = v128.load64_splat(a);
      left0 = f64x2.add(left0, f64x2.mul(entry, left));
      right0 = f64x2.add(right0, f64x2.mul(entry, right));
      entry = v128.load64_splat(a, 8);
      left1 = f64x2.add(left1, f64x2.mul(entry, left));
      right1 = f64x2.add(right1, f64x2.mul(entry, right));
      entry = v128.load64_splat(a, 16);
      left2 = f64x2.add(left2, f64x2.mul(entry, left));
      right2 = f64x2.add(right2, f64x2.mul(entry, right));
      entry = v128.load64_splat(a, 24);
      left3 = f64x2.add(left3, f64x2.mul(entry, left));
      right3 = f64x2.add(right3, f64x2.mul(entry, right));
      a += 32;
      b += 32;
    } while (b !== end);
    const factor = f64x2.splat(alpha);
    addToRow(c, columns, factor, left0, right0);
    if (rows > 1) addToRow(c + stride, columns, factor, left1, right1);
    if (rows > 2) addToRow(c + 2 * stride, columns, factor, left2, right2);
    if (rows > 3) addToRow(c + 3 * stride, columns, factor, left3, right3);
  }
}

export function packingBytes(columns: i32, inner: i32): i32 {
  return 8 * min(inner, DEPTH) * (HEIGHT + min(columns + 3, WIDTH));
}

export function gemm(
  rows: i32,
  columns: i32,
  inner: i32,
  alpha: f64,
  a: usize,
  rowStepA: i32,
  columnStepA: i32,
  b: usize,
  rowStepB: i32,
  columnStepB: i32,
  c: usize,
  stride: i32,
  packedA: usize,
): void {
  const packedB = packedA + 8 * min(inner, DEPTH) * HEIGHT;
  for (let j = 0; j < columns; j += WIDTH) {
    const width = min(WIDTH, columns - j);
    for (let k = 0; k < inner; k += DEPTH) {
      const depth = min(DEPTH, inner - k);
      pack(width, depth, b + k * rowStepB + j * columnStepB, columnStepB, rowStepB, packedB);
      for (let i = 0; i < rows; i += HEIGHT) {
        const height = min(HEIGHT, rows - i);
        pack(height, depth, a + i * rowStepA + k * columnStepA, rowStepA, columnStepA, packedA);
        for (let strip = 0; strip < width; strip += 4) {
          const corner = c + i * stride + 8 * (j + strip);
          multiplyStrip(
            height,
            width - strip,
            depth,
            alpha,
            packedA,
            packedB + 8 * strip * depth,
            corner,
            stride,
          );
        }
      }
    }
  }
}

function subtractProduct(sum: v128, left: v128, right: v128): v128 {
  return f64x2.sub(sum, f64x2.mul(left, right));
}

export function solveLower(
  size: i32,
  columns: i32,
  t: usize,
  rowStep: i32,
  columnStep: i32,
  isUnit: bool,
  b: usize,
  stride: i32,
): void {
  // Eight columns of a row stay in registers while all rows above are subtracted.
  for (; columns >= 8; columns -= 8, b += 64) {
    for (let i = 0, row = b; i < size; i++, row += stride) {
      let first = v128.load(row);
      let second = v128.load(row, 16);
      let third = v128.load(row, 32);
      let fourth = v128.load(row, 48);
      let entry = t + i * rowStep;
      for (let j = 0, above = b; j < i; j++, above += stride, entry += columnStep) {
        const factor = v128.load64_splat(entry);
        first = subtractProduct(first, factor, v128.load(above));
        second = subtractProduct(second, factor, v128.load(above, 16));
        third = subtractProduct(third, factor, v128.load(above, 32));
        fourth = subtractProduct(fourth, factor, v128.load(above, 48));
      }
      if (!isUnit) {
        const pivot = v128.load64_splat(entry);
        first = f64x2.div(first, pivot);
        second = f64x2.div(second, pivot);
        third = f64x2.div(third, pivot);
        fourth = f64x2.div(fourth, pivot);
      }
      v128.store(row, first);
      v128.store(row, second, 16);
      v128.store(row, third, 32);
      v128.store(row, fourth, 48);
    }
  }
  for (; columns > 0; columns -= 2, b += 16) {
    // A last odd column fills both lanes.
    const gap: usize = columns > 1 ? 8 : 0;
    for (let i = 0, row = b; i < size; i++, row += stride) {
      let pair = v128.load64_lane(row + gap, v128.load64_zero(row), 1);
      let entry = t + i * rowStep;
      for (let j = 0, above = b; j < i; j++, above += stride, entry += columnStep) {
        const known = v128.load64_lane(above + gap, v128.load64_zero(above), 1);
        pair = subtractProduct(pair, v128.load64_splat(entry), known);
      }
      if (!isUnit) pair = f64x2.div(pair, v128.load64_splat(entry));
      v128.store64_lane(row, pair, 0);
      v128.store64_lane(row + gap, pair, 1);
    }
  }
}
