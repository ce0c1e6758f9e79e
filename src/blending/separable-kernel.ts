/**
 * Kernels of finite rank that interpolate a given one (Eyre, "Solving Three-Body Integral Equations with Blending
 * Functions", section 2). The kernel need not be symmetric, and its arguments may have several coordinates.
 */
import { RealMatrix } from "../linalg/dense/real-matrix.js";
import type { NodalBasis } from "./nodal-basis.js";
import { gridPoints, outerProduct, type Point } from "./product-grid.js";

/** K(s, t). */
export type PointKernel = (s: Point, t: Point) => number;

/** K(s, t) = ζ(s)ᵀ B η(t). */
export interface SeparableKernel {
  /** ζ(s). */
  readonly left: (s: Point) => number[];
  /** η(t). */
  readonly right: (t: Point) => number[];
  /** B. */
  readonly coefficients: RealMatrix;
}

/** A separable kernel that interpolates a given one. */
export interface KernelInterpolant extends SeparableKernel {
  /** The typical size of each η_i, by which the equations are freed of the kernel's units. */
  readonly units: readonly number[];
}

/** Σ φ_i(s) A_ij φ_j(t) with A_ij = K(t_i, t_j), which is exact at the nodes. The error is O(h^order). */
export function tensorKernel(kernel: PointKernel, bases: readonly NodalBasis[]): KernelInterpolant {
  const nodes = gridPoints(bases.map((basis) => basis.nodes));
  const values = (s: Point): number[] => outerProduct(bases.map((basis, axis) => basis.values(s[axis])));
  return {
    left: values,
    right: values,
    coefficients: RealMatrix.fromFunction(nodes.length, nodes.length, (i, j) => kernel(nodes[i], nodes[j])),
    units: nodes.map(() => 1),
  };
}

/**
 * Coons' patch, which is exact wherever s or t is a node. The error is O(h^(2 order)).
 *
 *     ζ(s) = [φ_i(s); K(s, t_i)],   η(t) = [φ_j(t); K(t_j, t)],   B = [-A 1; 1 0]
 */
export function blendedKernel(kernel: PointKernel, bases: readonly NodalBasis[]): KernelInterpolant {
  const nodes = gridPoints(bases.map((basis) => basis.nodes));
  const size = nodes.length;
  const tensor = tensorKernel(kernel, bases);
  // A kernel may vanish at every pair of nodes, but hardly between them too.
  const between = gridPoints(bases.map((basis) => basis.rule(1).points));
  const unit = between.reduce(
    (most, t, i) => Math.max(most, Math.abs(kernel(nodes[i], t)), Math.abs(kernel(t, nodes[i]))),
    tensor.coefficients.maxAbs(),
  );
  return {
    left: (s) => [...tensor.left(s), ...nodes.map((node) => kernel(s, node))],
    right: (t) => [...tensor.right(t), ...nodes.map((node) => kernel(node, t))],
    coefficients: RealMatrix.fromFunction(2 * size, 2 * size, (i, j) =>
      i < size && j < size ? -tensor.coefficients.get(i, j) : Number(Math.abs(i - j) === size),
    ),
    units: [...tensor.units, ...nodes.map(() => unit || 1)],
  };
}
