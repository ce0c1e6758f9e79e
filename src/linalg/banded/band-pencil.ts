import { Complex } from "../../core/complex.js";
import type { SymmetricPencil } from "../pencil/pencil.js";
import { bandLdl } from "./band-ldl.js";
import type { SymmetricBand } from "./symmetric-band.js";

/** |A_ii| + |shift| B_ii: the size of the terms in the diagonal of A - shift · (B ⊗ I), which may cancel. */
export function shiftedScales(matrix: SymmetricBand, mass: SymmetricBand, shiftSize: number): Float64Array {
  const scales = matrix.diagonalSizes();
  const masses = mass.diagonalSizes();
  const copies = matrix.size / mass.size;
  for (let i = 0; i < masses.length; i++) {
    for (let at = i * copies; at < (i + 1) * copies; at++) scales[at] += shiftSize * masses[i];
  }
  return scales;
}

/** A - shift · (B ⊗ I) in the workspace; complex if A or the shift is, or on request. */
export function shiftedBand(
  matrix: SymmetricBand,
  mass: SymmetricBand,
  shift: Complex,
  isComplex = false,
): SymmetricBand {
  const shifted = matrix.inWorkspace(isComplex || shift.im !== 0);
  shifted.addScaled(mass, shift.neg());
  return shifted;
}

/** The pencil (A, B ⊗ I) of real banded matrices. It is valid until the enclosing `withWorkspace` returns. */
export function bandPencil(matrix: SymmetricBand, mass: SymmetricBand): SymmetricPencil {
  const residentMass = mass.inWorkspace();
  const diagonal = matrix.diagonalSizes();
  return {
    size: matrix.size,
    multiplyMass: (x, y) => residentMass.multiply(x, y),
    factor: (shift) =>
      bandLdl(shiftedBand(matrix, mass, new Complex(shift)), shiftedScales(matrix, mass, Math.abs(shift))),
    roundoff(vector) {
      let sum = 0;
      for (let i = 0; i < vector.length; i++) sum += diagonal[i] * vector[i] * vector[i];
      return Number.EPSILON * sum;
    },
  };
}
