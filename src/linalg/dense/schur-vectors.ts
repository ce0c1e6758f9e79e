import { Complex } from "../../core/complex.js";
import { View } from "../simd/view.js";
import { scratch, zeros } from "../workspace.js";
import { ComplexMatrix } from "./complex-matrix.js";
import { modulus } from "./entries.js";
import type { SchurForm } from "./schur-form.js";

/** Eigenvalues this close, and coupled this weakly, are copies of one that has a vector for each. */
const ROUNDING = 32 * Number.EPSILON;

// A vector is scaled down once it passes LARGEST_COMPONENT, so that dividing by SMALLEST_GAP cannot overflow.
const LARGEST_COMPONENT = 1e100;
const SMALLEST_GAP = 1e-150;

/**
 * The right eigenvectors of a finished form, not normalised, as columns in the order of its diagonal. A real form
 * gives exactly real vectors and exactly conjugate pairs, and is left complex. The caller frees the workspace.
 */
export function schurVectors(form: SchurForm): ComplexMatrix {
  const { size } = form;
  const wasReal = !form.isComplex;
  form.makeComplex();
  const triangular = triangularVectors(form);
  const re = scratch(size * size);
  const im = scratch(size * size);
  View.over(size, size, re, im).setProduct(form.basis.adjoint(), triangular);

  for (let j = 0; wasReal && j < size; j++) {
    const side = form.get(j, j).im;
    if (side === 0) keepLargerPart(j, size, re, im);
    for (let at = j; side < 0 && at < re.length; at += size) {
      re[at] = re[at - 1];
      im[at] = -im[at - 1];
    }
  }
  return new ComplexMatrix(size, size, re, im);
}

/** For a real eigenvalue of a real matrix, both parts of a vector are eigenvectors. If it is defective, either may vanish. */
function keepLargerPart(j: number, size: number, re: Float64Array, im: Float64Array): void {
  let excess = 0;
  for (let at = j; at < re.length; at += size) excess += Math.abs(im[at]) - Math.abs(re[at]);
  for (let at = j; at < re.length; at += size) {
    if (excess > 0) re[at] = im[at];
    im[at] = 0;
  }
}

/** Back substitution for all vectors at once, a row at a time: X_ij = Σ_{k>i} T_ik X_kj / (T_jj - T_ii). */
function triangularVectors(form: SchurForm): View {
  const { size, matrix } = form;
  const values = form.values();
  const re = zeros(size * size);
  const im = zeros(size * size);
  const x = View.over(size, size, re, im);
  for (let i = size - 1; i >= 0; i--) {
    const rest = size - i - 1;
    re[i * size + i] = 1;
    x.block(i, i + 1, 1, rest).addProduct(matrix.block(i, i + 1, 1, rest), x.block(i + 1, i + 1, rest, rest));
    for (let j = i + 1; j < size; j++) {
      const at = i * size + j;
      const value = modulus(values[j].re, values[j].im);
      const gap = values[j].sub(values[i]);
      const distance = modulus(gap.re, gap.im);
      const least = Math.max(Number.EPSILON * value, SMALLEST_GAP);
      const isCopy =
        distance <= ROUNDING * value && modulus(re[at], im[at]) <= ROUNDING * value * re[j * size + j];
      const component = new Complex(re[at], im[at]).div(distance < least ? new Complex(least) : gap);
      re[at] = isCopy ? 0 : component.re;
      im[at] = isCopy ? 0 : component.im;
      const magnitude = modulus(re[at], im[at]);
      if (magnitude > LARGEST_COMPONENT) x.block(i, j, j - i + 1, 1).scale(1 / magnitude);
    }
  }
  return x;
}

/** Gives each column length 1, with its largest component real and positive. */
export function normaliseColumns({ rows, columns, re, im }: ComplexMatrix): void {
  for (let j = 0; j < columns; j++) {
    let peak = j;
    let largest = 0;
    for (let i = 0, at = j; i < rows; i++, at += columns) {
      const magnitude = modulus(re[at], im[at]);
      if (magnitude <= largest) continue;
      largest = magnitude;
      peak = at;
    }
    let square = 0;
    for (let at = j; at < re.length; at += columns) {
      square += (re[at] / largest) ** 2 + (im[at] / largest) ** 2;
    }
    const factorRe = re[peak] / largest / Math.sqrt(square);
    const factorIm = -im[peak] / largest / Math.sqrt(square);
    for (let at = j; at < re.length; at += columns) {
      const real = re[at] / largest;
      const imaginary = im[at] / largest;
      re[at] = real * factorRe - imaginary * factorIm;
      im[at] = at === peak ? 0 : real * factorIm + imaginary * factorRe;
    }
  }
}
