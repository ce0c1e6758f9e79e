import { realLu } from "../../linalg/dense/lu.js";
import { RealMatrix } from "../../linalg/dense/real-matrix.js";
import { largest } from "../../linalg/largest.js";
import { bernsteinDerivatives } from "./bernstein.js";
import { type Condition, pointOf } from "./scheme.js";

/**
 * The basis of a triangle in floating point: column s holds the Bernstein coefficients of the polynomial that is dual
 * to condition s. `directions` holds those of each condition's derivative, in local coordinates.
 */
export function dualBasis(
  degree: number,
  conditions: readonly Condition[],
  directions: readonly (readonly (readonly number[])[])[],
): RealMatrix {
  const size = conditions.length;
  const matrix = new RealMatrix(size, size);
  // Derivatives of different orders differ in size by powers of the cell's diameter, which would misguide pivoting.
  const scales = conditions.map((condition, r) => {
    const row = bernsteinDerivatives(degree, pointOf(condition), directions[r]);
    const scale = 1 / largest(row);
    matrix.data.set(
      row.map((entry) => scale * entry),
      r * size,
    );
    return scale;
  });
  const factors = realLu(matrix);
  const target = RealMatrix.diagonal(scales);
  const basis = factors.solve(target);
  return basis.add(factors.solve(target.sub(matrix.mul(basis))));
}
