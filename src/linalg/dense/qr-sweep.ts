/** One implicit QR step on lines `first` to `last` of a Hessenberg form. */
import type { Complex } from "../../core/complex.js";
import { eigenKernels } from "../simd/dense-kernels.js";
import { modulus } from "./entries.js";
import type { SchurForm } from "./schur-form.js";

/** A complex form takes `shift` alone. A real one takes it with its conjugate, and needs at least three lines. */
export function sweepQr(form: SchurForm, first: number, last: number, shift: Complex): void {
  if (form.isComplex) sweepSingle(form, first, last, shift);
  else sweepDouble(form, first, last, shift);
}

function sweepSingle(form: SchurForm, first: number, last: number, shift: Complex): void {
  const { re, im, stride } = form;
  const top = form.hasBasis ? 0 : first;
  const right = form.hasBasis ? form.size - 1 : last;
  for (let k = first; k < last; k++) {
    const left = Math.max(first, k - 1);
    const x = k * stride + left;
    const y = x + stride;
    const xRe = k === first ? re[x] - shift.re : re[x];
    const xIm = k === first ? im[x] - shift.im : im[x];
    form.rotate(k, xRe, xIm, re[y], im[y], left, right, top, Math.min(last, k + 2));
    if (k > first) form.set(k + 1, left, 0);
  }
}

/** Francis's step: the first column of (T - shift)(T - shift*) makes a bulge, which is chased off the corner. */
function sweepDouble(form: SchurForm, first: number, last: number, shift: Complex): void {
  const { re: t, stride, size, hasBasis } = form;
  const top = hasBasis ? 0 : first;
  const right = hasBasis ? size - 1 : last;
  const step = 8 * stride;
  const address = t.byteOffset;
  const basis = form.basisRe.byteOffset;

  const corner = first * stride + first;
  const offset = t[corner] - shift.re;
  const scale = Math.abs(offset) + Math.abs(shift.im) + Math.abs(t[corner + stride]);
  const coupling = t[corner + stride] / scale;
  let x = offset * (offset / scale) + shift.im * (shift.im / scale) + coupling * t[corner + 1];
  let y = coupling * (offset + (t[corner + stride + 1] - shift.re));
  let z = coupling * t[corner + 2 * stride + 1];

  for (let k = first; k < last - 1; k++) {
    const bulge = k * stride + k - 1;
    const largest = Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
    if (y !== 0 || z !== 0) {
      // Dividing first keeps the reflector orthogonal when the bulge is subnormal.
      const head = x / largest;
      const length = (x < 0 ? -1 : 1) * modulus(head, modulus(y / largest, z / largest));
      const tau = (head + length) / length;
      const second = y / largest / (head + length);
      const third = z / largest / (head + length);
      if (k > first) {
        t[bulge] = -length * largest;
        t[bulge + stride] = 0;
        t[bulge + 2 * stride] = 0;
      }
      const height = Math.min(last, k + 3) - top + 1;
      eigenKernels.reflectThree(right - k + 1, address + k * step + 8 * k, step, 8, tau, second, third);
      eigenKernels.reflectThree(height, address + top * step + 8 * k, 8, step, tau, second, third);
      if (hasBasis) eigenKernels.reflectThree(size, basis + k * step, step, 8, tau, second, third);
    }
    x = t[bulge + stride + 1];
    y = t[bulge + 2 * stride + 1];
    z = k + 3 <= last ? t[bulge + 3 * stride + 1] : 0;
  }
  form.rotate(last - 1, x, 0, y, 0, last - 2, right, top, last);
  form.set(last, last - 2, 0);
}
