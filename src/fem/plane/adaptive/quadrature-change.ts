/** What the finer quadrature of a level changes in xᵀ(A - E B)x, from the values of a few solutions and no second assembly. */
import { gemm } from "../../../linalg/simd/blas.js";
import { scratch, withWorkspace } from "../../../linalg/workspace.js";
import { type Quadrature, sampleEdge } from "../assembler.js";
import { localTensor } from "../cell-forms.js";
import { planeTable } from "../shapes.js";
import type { Trial } from "./indicators.js";
import type { Level } from "./level.js";

/** The finer rule is not exact either: at a singular point it removes only a part of the error. */
export const QUADRATURE_MARGIN = 4;

/** For each trial, the change on each cell. The coefficients must be real. */
export function quadratureChanges({ system, finer }: Level, trials: readonly Trial[]): Float64Array[] {
  const { equation, space } = system;
  const changes = trials.map(() => new Float64Array(space.cells.length));
  if (!finer) return changes;
  const vectors = trials.map(({ vector }) => vector);

  /** A row for each trial, from a table with a row for each function of the cell. */
  const combine = (cell: number, table: Float64Array): Float64Array => {
    const inner = space.cells[cell].shape.size;
    const columns = table.length / inner;
    const c = scratch(trials.length * columns);
    gemm({ rows: trials.length, columns, inner, a: space.gatherRows(cell, vectors), b: table, c });
    return c;
  };

  const addCell = (cell: number, quadrature: Quadrature, sign: number): void => {
    const map = space.mesh.maps[cell];
    const rule = quadrature.rule(cell);
    const count = rule.weights.length;
    const table = planeTable(space.cells[cell].shape, rule);
    const [weights] = equation.weight.sample(map, rule);
    const [potentials] = equation.potential.sample(map, rule);
    const values = combine(cell, table.values);
    trials.forEach(({ energy }, k) => {
      let sum = 0;
      for (let q = 0; q < count; q++) {
        sum += rule.weights[q] * weights[q] * (potentials[q] - energy) * values[k * count + q] ** 2;
      }
      changes[k][cell] += sign * map.jacobian * sum;
    });
    // Both rules are exact for a constant stiffness.
    if (equation.stiffness.constant) return;
    const [t11, t12, t22] = localTensor(map, equation.stiffness.sample(map, rule));
    const slopes = combine(cell, table.slopes);
    changes.forEach((change, k) => {
      let sum = 0;
      for (let q = 0; q < count; q++) {
        const one = slopes[2 * k * count + q];
        const two = slopes[(2 * k + 1) * count + q];
        sum += rule.weights[q] * (t11[q] * one * one + 2 * t12[q] * one * two + t22[q] * two * two);
      }
      change[cell] += sign * sum;
    });
  };

  const addBoundary = (quadrature: Quadrature, sign: number): void => {
    for (const edge of space.mesh.boundary) {
      const { robin } = equation.condition(edge);
      if (!robin || robin.constant) continue;
      const { rule, parts } = sampleEdge(space, quadrature, edge, robin);
      withWorkspace(() => {
        const values = combine(edge.cell, planeTable(space.cells[edge.cell].shape, rule).values);
        rule.weights.forEach((weight, q, { length }) => {
          changes.forEach((change, k) => {
            change[edge.cell] -= sign * weight * parts[0][q] * values[k * length + q] ** 2;
          });
        });
      });
    }
  };

  [system.quadrature, finer].forEach((quadrature, side) => {
    const sign = 2 * side - 1;
    space.cells.forEach((_, cell) => withWorkspace(() => addCell(cell, quadrature, sign)));
    addBoundary(quadrature, sign);
  });
  return changes;
}
