import { Complex } from "../core/complex.js";
import { ComplexMatrix } from "../linalg/dense/complex-matrix.js";
import { applyRule, gaussLegendre } from "../numerics/quadrature.js";
import { padeShifts } from "./pade.js";

/**
 * Collocation at M Gauss nodes, Y_i = y - iτ Σ_j a_ij H(t_j) Y_j, in the eigenvectors T of the matrix a. Its eigenvalues
 * are 1/(iτz) with z the Padé shifts: for constant H the method is the Padé step.
 *
 * The matrices are stored by rows, with each complex number a pair (re, im).
 */
export interface Tableau {
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
  /** T⁻¹ (1, …, 1). */
  readonly start: readonly Complex[];
  /** T, with one more row that gives the change at the end of the step. */
  readonly toNodes: Float64Array;
  /** -T⁻¹. */
  readonly fromNodes: Float64Array;
}

/** Inverse iteration this near to an eigenvalue gains eight digits a round. */
const DETUNING = 1e-9;
const ROUNDS = 3;

const tableaux = new Map<number, Tableau>();

function pairsOf(rows: readonly (readonly Complex[])[]): Float64Array {
  return Float64Array.from(rows.flat().flatMap(({ re, im }) => [re, im]));
}

/** The tableau of order 2 · stages. */
export function tableauOf(stages: number): Tableau {
  let tableau = tableaux.get(stages);
  if (tableau) return tableau;
  const rule = gaussLegendre(stages);
  const nodes = rule.points;
  const lagrange = (j: number, time: number): number =>
    nodes.reduce(
      (product, node, k) => (k === j ? product : (product * (time - node)) / (nodes[j] - node)),
      1,
    );
  const matrix = ComplexMatrix.fromFunction(
    stages,
    stages,
    (i, j) => nodes[i] * applyRule(rule, (time) => lagrange(j, nodes[i] * time)),
  );
  const ones = Array.from(nodes, () => new Complex(1));
  const columns = padeShifts(stages, 1).map((shift) => {
    const eigenvalue = new Complex(0, -1 - DETUNING).div(shift);
    const shifted = matrix.sub(ComplexMatrix.identity(stages).scale(eigenvalue));
    let vector = ones;
    for (let round = 0; round < ROUNDS; round++) {
      vector = shifted.solve(vector).map((entry, _, all) => entry.div(all[stages - 1]));
    }
    return vector;
  });
  const vectors = ComplexMatrix.fromFunction(stages, stages, (i, j) => columns[j][i]);
  const end = ComplexMatrix.from([Array.from(rule.weights)]).mul(matrix.solve(vectors));
  tableau = {
    nodes,
    weights: rule.weights,
    start: vectors.solve(ones),
    toNodes: pairsOf([...vectors.to2DArray(), ...end.to2DArray()]),
    fromNodes: pairsOf(vectors.inverse().scale(-1).to2DArray()),
  };
  tableaux.set(stages, tableau);
  return tableau;
}
