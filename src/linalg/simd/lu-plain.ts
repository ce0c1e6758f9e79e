/** Plain twins of the kernels `luPanel` and `solveLower`, for matrices too small to repay a copy to the workspace. */

/** Overwrites A with its LU factors, and appends to `pivots` the row that changed place with each row. */
export function plainEliminate(size: number, pivots: number[], re: Float64Array, im?: Float64Array): void {
  for (let k = 0; k < size; k++) {
    let largest = 0;
    let pivot = k;
    for (let i = k; i < size; i++) {
      const magnitude = Math.abs(re[i * size + k]) + (im ? Math.abs(im[i * size + k]) : 0);
      if (magnitude <= largest) continue;
      largest = magnitude;
      pivot = i;
    }
    pivots.push(pivot);
    if (largest === 0) continue;
    exchange(size, k, pivot, re, im);
    const diagonal = k * size + k;
    for (let at = diagonal + size; at < re.length; at += size) {
      divide(at, at + 1, re[diagonal], im ? im[diagonal] : 0, re, im);
      subtract(size - k - 1, diagonal + 1, at + 1, re[at], im ? im[at] : 0, re, im);
    }
  }
}

/** Overwrites B with A⁻¹ B, given the factors and pivots of A. */
export function plainSubstitute(
  pivots: readonly number[],
  factorsRe: Float64Array,
  factorsIm: Float64Array | undefined,
  columns: number,
  re: Float64Array,
  im?: Float64Array,
): void {
  const size = pivots.length;
  for (let i = 0; i < size; i++) {
    exchange(columns, i, pivots[i], re, im);
    for (let j = 0, at = i * size; j < i; j++, at++) {
      subtract(columns, j * columns, i * columns, factorsRe[at], factorsIm ? factorsIm[at] : 0, re, im);
    }
  }
  for (let i = size - 1; i >= 0; i--) {
    const diagonal = i * size + i;
    for (let j = i + 1, at = diagonal + 1; j < size; j++, at++) {
      subtract(columns, j * columns, i * columns, factorsRe[at], factorsIm ? factorsIm[at] : 0, re, im);
    }
    divide(i * columns, (i + 1) * columns, factorsRe[diagonal], factorsIm ? factorsIm[diagonal] : 0, re, im);
  }
}

function exchange(columns: number, first: number, second: number, re: Float64Array, im?: Float64Array): void {
  if (first === second) return;
  for (let j = 0; j < columns; j++) {
    const held = re[first * columns + j];
    re[first * columns + j] = re[second * columns + j];
    re[second * columns + j] = held;
  }
  if (im) exchange(columns, first, second, im);
}

/** Takes a multiple of the `count` entries at `source` from those at `target`. */
function subtract(
  count: number,
  source: number,
  target: number,
  byRe: number,
  byIm: number,
  re: Float64Array,
  im?: Float64Array,
): void {
  for (let j = 0; j < count; j++) {
    re[target + j] -= byRe * re[source + j];
    if (!im) continue;
    re[target + j] += byIm * im[source + j];
    im[target + j] -= byRe * im[source + j] + byIm * re[source + j];
  }
}

/** Divides entries `from` to `to`, without squaring the divisor. */
function divide(
  from: number,
  to: number,
  byRe: number,
  byIm: number,
  re: Float64Array,
  im?: Float64Array,
): void {
  if (!im) {
    for (let at = from; at < to; at++) re[at] /= byRe;
    return;
  }
  const scale = Math.max(Math.abs(byRe), Math.abs(byIm));
  const unitRe = byRe / scale;
  const unitIm = byIm / scale;
  const denominator = byRe * unitRe + byIm * unitIm;
  for (let at = from; at < to; at++) {
    const real = re[at];
    re[at] = (real * unitRe + im[at] * unitIm) / denominator;
    im[at] = (im[at] * unitRe - real * unitIm) / denominator;
  }
}
