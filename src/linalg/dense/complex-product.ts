import { View } from "../simd/view.js";
import { withWorkspace, zeros } from "../workspace.js";
import type { Planes } from "./complex-factors.js";
import type { Shape } from "./entries.js";

type Operand = Shape & Planes;

/** Up to this many complex multiplications, a plain loop ends before the kernel's operands are in place (measured). */
const TINY_PRODUCT = 343;

/** Writes A B to `product`. The shapes must fit. */
export function multiplyComplex(a: Operand, b: Operand, product: Operand): void {
  if (product.re.length * a.columns <= TINY_PRODUCT) multiplyTiny(a, b, product);
  else multiplyLarge(a, b, product);
}

function multiplyTiny(a: Operand, b: Operand, product: Operand): void {
  const { rows, columns } = product;
  const inner = a.columns;
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      let re = 0;
      let im = 0;
      for (let k = 0; k < inner; k++) {
        const left = i * inner + k;
        const right = k * columns + j;
        re += a.re[left] * b.re[right] - a.im[left] * b.im[right];
        im += a.re[left] * b.im[right] + a.im[left] * b.re[right];
      }
      product.re[i * columns + j] = re;
      product.im[i * columns + j] = im;
    }
  }
}

function multiplyLarge(a: Operand, b: Operand, product: Operand): void {
  const read = ({ rows, columns, re, im }: Operand): View => View.reading(rows, columns, re, im);
  withWorkspace(() => {
    const re = zeros(product.re.length);
    const im = zeros(product.re.length);
    View.over(product.rows, product.columns, re, im).addProduct(read(a), read(b));
    product.re.set(re);
    product.im.set(im);
  });
}
