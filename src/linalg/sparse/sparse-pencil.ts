import type { SymmetricPencil } from "../pencil/pencil.js";
import type { CellMatrix } from "./cell-matrix.js";
import { frontalLdl } from "./frontal-ldl.js";

/** The pencil (A, B) of two matrices on one pattern. It is valid until the enclosing `withWorkspace` returns. */
export function sparsePencil(matrix: CellMatrix, mass: CellMatrix): SymmetricPencil {
  const residentMatrix = matrix.inWorkspace();
  const residentMass = mass.inWorkspace();
  const diagonal = matrix.diagonalSizes();
  return {
    size: matrix.pattern.size,
    multiplyMass: (x, y) => residentMass.multiply(x, y),
    factor: (shift) =>
      frontalLdl([
        { matrix: residentMatrix, factor: 1 },
        { matrix: residentMass, factor: -shift },
      ]),
    roundoff(vector) {
      let sum = 0;
      for (let i = 0; i < vector.length; i++) sum += diagonal[i] * vector[i] * vector[i];
      return Number.EPSILON * sum;
    },
  };
}
