/** Reflectors H = 1 - v vᴴ, with |v|² = 2 or v = 0, for matrices scaled to a norm near 1. */
import { Complex } from "../../core/complex.js";
import { kernels } from "../simd/dense-kernels.js";
import { solveTriangular, View } from "../simd/view.js";
import { withWorkspace } from "../workspace.js";
import { modulus } from "./entries.js";

/** A sum of squares below this has lost digits to underflow, and its terms are nothing beside 1. */
const NEGLIGIBLE_SQUARE = 1e-280;

/** Reflectors applied at a time: enough for full speed in the products, few enough to waste little (measured). */
const BLOCK_REFLECTORS = 32;

/** Overwrites entries `from` to `to` of x, in the workspace, with the v for which H x = β e₁, and returns β. */
export function makeReflector(from: number, to: number, re: Float64Array, im?: Float64Array): Complex {
  const count = to - from;
  const real = re.byteOffset + 8 * from;
  const imaginary = im ? im.byteOffset + 8 * from : 0;
  const head = new Complex(re[from], im ? im[from] : 0);
  let tail = kernels.dot(count - 1, real + 8, real + 8);
  if (im) tail += kernels.dot(count - 1, imaginary + 8, imaginary + 8);

  const headSize = modulus(head.re, head.im);
  const length = Math.sqrt(tail + headSize * headSize);
  const phase =
    headSize * headSize < NEGLIGIBLE_SQUARE * Number.EPSILON ? new Complex(1) : head.div(headSize);
  const factor = tail < NEGLIGIBLE_SQUARE ? 0 : 1 / Math.sqrt(length * (length + headSize));
  re[from] += phase.re * length;
  kernels.scale(count, factor, real);
  if (im) {
    im[from] += phase.im * length;
    kernels.scale(count, factor, imaginary);
  }
  return factor === 0 ? head : phase.mul(-length);
}

/** X = H₀ H₁ … X. Row k of `reflectors` holds v_k, which is zero up to and including entry k. */
export function applyReflectors(reflectors: View, x: View): void {
  const isComplex = x.plane !== 0;
  for (let end = reflectors.rows; end > 0; end -= BLOCK_REFLECTORS) {
    const start = Math.max(0, end - BLOCK_REFLECTORS);
    const count = end - start;
    const length = x.rows - start - 1;
    // A run of reflectors is 1 - V T⁻¹ Vᴴ, where T is the unit upper triangle of Vᴴ V.
    withWorkspace(() => {
      const v = reflectors.block(start, start + 1, count, length).transpose();
      const target = x.block(start + 1, 0, length, x.columns);
      const overlaps = View.blank(count, count, isComplex).setProduct(v.adjoint(), v);
      const weights = View.blank(count, x.columns, isComplex).setProduct(v.adjoint(), target);
      solveTriangular(overlaps, "unit upper", weights);
      target.addProduct(v, weights, -1);
    });
  }
}
