/** Integrals of products of a shape's functions over one cell. Each adds to a block, by rows. */
import { gemv } from "../../linalg/simd/blas.js";
import { View } from "../../linalg/simd/view.js";
import { scratch, withWorkspace } from "../../linalg/workspace.js";
import type { AffineMap } from "./mesh/topology.js";
import { cellRule, type PlaneRule } from "./rules.js";
import { planeTable, type Shape } from "./shapes.js";
import { addFactorised, isProduct } from "./sum-factorisation.js";

/** The components [11, 12, 22] of a tensor, each at every point of a rule. */
type Tensors = readonly ArrayLike<number>[];

/** J⁻¹ G J⁻ᵀ |det J|: the tensor G [xx, xy, yy] as it acts on gradients in local coordinates. */
export function localTensor({ inverse, jacobian }: AffineMap, [xx, xy, yy]: Tensors): Float64Array[] {
  return [
    [0, 0],
    [0, 1],
    [1, 1],
  ].map(([i, j]) => {
    const [a, b] = inverse[i];
    const [c, d] = inverse[j];
    const component = new Float64Array(xx.length);
    for (let q = 0; q < xx.length; q++) {
      component[q] = jacobian * (a * c * xx[q] + (a * d + b * c) * xy[q] + b * d * yy[q]);
    }
    return component;
  });
}

/** Rows of a symmetric product that are formed at a time, up to the diagonal. */
const STRIP = 24;

/** block += A Bᵀ, which is known to be symmetric. Call it inside `withWorkspace`. */
function addSymmetricProduct(block: Float64Array, size: number, a: Float64Array, b: Float64Array): void {
  const inner = a.length / size;
  const [left, right] = [a, b].map((rows) => View.reading(size, inner, rows));
  const lower = scratch(size * size);
  const product = View.over(size, size, lower).scale(0);
  for (let row = 0; row < size; row += STRIP) {
    const end = Math.min(size, row + STRIP);
    product
      .block(row, 0, end - row, end)
      .addProduct(left.block(row, 0, end - row, inner), right.block(0, 0, end, inner).transpose());
  }
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) {
      block[i * size + j] += lower[i * size + j];
      block[j * size + i] += lower[i * size + j];
    }
    block[i * size + i] += lower[i * size + i];
  }
}

/** block_ij += Σ_q weight_q density_q φ_i φ_j. */
export function addProducts(
  block: Float64Array,
  shape: Shape,
  rule: PlaneRule,
  density: ArrayLike<number>,
): void {
  if (isProduct(shape, rule)) {
    addFactorised(block, shape, rule, [{ density, inZ1: "neither", inZ2: "neither" }]);
    return;
  }
  const { values } = planeTable(shape, rule);
  const { size } = shape;
  const { weights } = rule;
  const count = weights.length;
  withWorkspace(() => {
    const scaled = scratch(values.length);
    for (let row = 0; row < values.length; row += count) {
      for (let q = 0; q < count; q++) scaled[row + q] = weights[q] * density[q] * values[row + q];
    }
    addSymmetricProduct(block, size, scaled, values);
  });
}

/** block_ij += Σ_q weight_q grad φ_i · T_q grad φ_j, in local coordinates. */
export function addGradientProducts(
  block: Float64Array,
  shape: Shape,
  rule: PlaneRule,
  [t11, t12, t22]: Tensors,
): void {
  if (isProduct(shape, rule)) {
    addFactorised(block, shape, rule, [
      { density: t11, inZ1: "both", inZ2: "neither" },
      { density: t12, inZ1: "row", inZ2: "column" },
      { density: t12, inZ1: "column", inZ2: "row" },
      { density: t22, inZ1: "neither", inZ2: "both" },
    ]);
    return;
  }
  const { slopes } = planeTable(shape, rule);
  const { size } = shape;
  const { weights } = rule;
  const count = weights.length;
  withWorkspace(() => {
    const fluxes = scratch(slopes.length);
    for (let row = 0; row < slopes.length; row += 2 * count) {
      for (let q = 0; q < count; q++) {
        const one = weights[q] * slopes[row + q];
        const two = weights[q] * slopes[row + count + q];
        fluxes[row + q] = t11[q] * one + t12[q] * two;
        fluxes[row + count + q] = t12[q] * one + t22[q] * two;
      }
    }
    addSymmetricProduct(block, size, fluxes, slopes);
  });
}

/** Σ_q weight_q density_q φ_i, for each i. */
export function moments(shape: Shape, rule: PlaneRule, density: ArrayLike<number>): Float64Array {
  const { values } = planeTable(shape, rule);
  const sums = new Float64Array(shape.size);
  // Most cells lie outside a source.
  const x = rule.weights.map((weight, q) => weight * density[q]);
  if (x.some((entry) => entry !== 0)) gemv({ rows: shape.size, columns: x.length, a: values, x, y: sums });
  return sums;
}

/** The blocks of constant coefficients: `mass` for a density of 1, and `stiffness` for each component of T. */
export interface ReferenceBlocks {
  readonly mass: Float64Array;
  readonly stiffness: readonly Float64Array[];
}

const references = new Map<Shape, ReferenceBlocks>();

export function referenceBlocks(shape: Shape): ReferenceBlocks {
  const known = references.get(shape);
  if (known) return known;
  const rule = cellRule(shape.corners, shape.degree + 1);
  const filled = (value: number): Float64Array => new Float64Array(rule.weights.length).fill(value);
  const [mass, ...stiffness] = [0, 1, 2, 3].map(() => new Float64Array(shape.size ** 2));
  addProducts(mass, shape, rule, filled(1));
  stiffness.forEach((block, k) =>
    addGradientProducts(
      block,
      shape,
      rule,
      [0, 1, 2].map((part) => filled(part === k ? 1 : 0)),
    ),
  );
  references.set(shape, { mass, stiffness });
  return { mass, stiffness };
}

/** block += factor · other. */
export function addMultiple(block: Float64Array, factor: number, other: Float64Array): void {
  if (factor !== 0) for (let i = 0; i < block.length; i++) block[i] += factor * other[i];
}
