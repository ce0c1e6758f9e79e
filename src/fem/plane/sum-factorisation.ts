/**
 * Integrals of products of tensor-product functions, one coordinate at a time (Orszag, "Spectral methods for problems in
 * complex geometries"). With n functions and Q points each way, a block takes n⁴ Q multiplications in place of n⁴ Q².
 */
import { gemm } from "../../linalg/simd/blas.js";
import { scratch, withWorkspace } from "../../linalg/workspace.js";
import type { PlaneRule } from "./rules.js";
import type { Shape } from "./shapes.js";

/** Which of the two functions of a product is differentiated: neither, or the one of the row, the column, or both. */
type Pairing = "neither" | "row" | "column" | "both";

/** block_ij += Σ_q weight_q density_q φ_i φ_j, with φ_i and φ_j differentiated in z1 and in z2 as stated. */
export interface ProductTerm {
  readonly density: ArrayLike<number>;
  readonly inZ1: Pairing;
  readonly inZ2: Pairing;
}

/** Whether the sums of a shape and a rule factorise. */
export function isProduct(shape: Shape, rule: PlaneRule): boolean {
  return shape.factors !== undefined && rule.abscissae !== undefined;
}

/** For each abscissa, a row of the products f_i f_k. */
type PairTables = Record<Pairing, Float64Array>;

const tables = new WeakMap<PlaneRule, Map<Shape, PairTables>>();

function pairTables(shape: Shape, rule: PlaneRule): PairTables {
  const known = tables.get(rule) ?? new Map<Shape, PairTables>();
  const cached = known.get(shape);
  if (cached) return cached;
  const samples = Array.from(rule.abscissae ?? []).flatMap((z) => shape.factors?.(z) ?? []);
  const order = shape.degree + 1;
  const products = (row: "values" | "slopes", column: "values" | "slopes"): Float64Array =>
    Float64Array.from({ length: samples.length * shape.size }, (_, at) => {
      const sample = samples[Math.floor(at / shape.size)];
      return sample[row][Math.floor(at / order) % order] * sample[column][at % order];
    });
  const made = {
    neither: products("values", "values"),
    row: products("slopes", "values"),
    column: products("values", "slopes"),
    both: products("slopes", "slopes"),
  };
  tables.set(rule, known.set(shape, made));
  return made;
}

/** Adds the terms to a block. The shape and the rule must pass `isProduct`. */
export function addFactorised(
  block: Float64Array,
  shape: Shape,
  rule: PlaneRule,
  terms: readonly ProductTerm[],
): void {
  const pairs = pairTables(shape, rule);
  const { size } = shape;
  const order = shape.degree + 1;
  const count = pairs.neither.length / size;
  withWorkspace(() => {
    const weighted = scratch(count * count);
    const summedInZ1 = scratch(terms.length * count * size);
    const pairsInZ2 = scratch(summedInZ1.length);
    terms.forEach(({ density, inZ1, inZ2 }, term) => {
      for (let q = 0; q < weighted.length; q++) weighted[q] = rule.weights[q] * density[q];
      const c = summedInZ1.subarray(term * count * size);
      gemm({ rows: count, columns: size, inner: count, a: weighted, transposeA: true, b: pairs[inZ1], c });
      pairsInZ2.set(pairs[inZ2], term * count * size);
    });
    const sums = scratch(size * size);
    const inner = terms.length * count;
    gemm({ rows: size, columns: size, inner, a: pairsInZ2, transposeA: true, b: summedInZ1, c: sums });

    // The sums are listed by (j, l, i, k), and the block of f_i f_j with f_k f_l by (j, i, l, k).
    for (let j = 0, from = 0; j < order; j++) {
      for (let l = 0; l < order; l++) {
        for (let i = 0; i < order; i++) {
          const to = (j * order + i) * size + l * order;
          for (let k = 0; k < order; k++) block[to + k] += sums[from++];
        }
      }
    }
  });
}
