import { Complex } from "../../../core/complex.js";
import { lazy } from "../../../core/lazy.js";
import type { CondensedSystem } from "../../../fem/line/condensed.js";
import type { Discretisation } from "../../../fem/line/discretisation.js";
import { outward, type Side } from "../../../fem/line/equation.js";
import { addPointTerm } from "../../../fem/line/system.js";
import { stableBandFactor } from "../../../linalg/banded/band-lu.js";
import { shiftedBand, shiftedScales } from "../../../linalg/banded/band-pencil.js";
import type { SymmetricBand } from "../../../linalg/banded/symmetric-band.js";
import { ComplexMatrix } from "../../../linalg/dense/complex-matrix.js";
import { gemm } from "../../../linalg/simd/blas.js";
import { scratch, withWorkspace } from "../../../linalg/workspace.js";
import type { Columns } from "../exterior/exterior.js";

/** A basis of the solutions inside the mesh at one energy, with their values and fluxes at the open ends, left end first. */
export interface Interior extends Columns {
  /** A flux that is as large as a value of 1, at each open end. */
  readonly impedances: readonly number[];
  /** The number of eigenvalues below the energy if the ends had the condition p(y' - Qy) = ∓ impedance · y. */
  readonly negativeCount: number;
  /** The solutions as rows, real or complex. */
  readonly vectors: () => Float64Array;
}

/** Values this many times their natural size mean that the auxiliary problem is near one of its own eigenvalues. */
const NEAR_POLE = 1e3;

/** Unrelated factors, so that no energy is an eigenvalue for all of them. */
const IMPEDANCE_FACTORS = [0.7321, 2.9137, 0.1847];

/**
 * Solves (A - E B + γ D) U = D, where D picks the values at the open ends. Then U has the outward flux 1 - γU there.
 *
 * This is the Schur complement on the end nodes, G = ±(U⁻¹ - γ), in a form that has no poles at the energies where the
 * interior has a Dirichlet or Neumann level, and that stays real for real coefficients.
 */
export function solveInterior(
  discretisation: Discretisation,
  sides: readonly Side[],
  energy: number,
  condensed?: CondensedSystem,
): Interior {
  const natural = sides.map((side) => naturalImpedance(discretisation, side, energy));
  let best: { interior: Interior; size: number } | undefined;
  for (const factor of IMPEDANCE_FACTORS) {
    const interior = solveWith(
      discretisation,
      sides,
      energy,
      natural.map((impedance) => factor * impedance),
      condensed,
    );
    const size = interior.values.maxAbs() * Math.min(...natural);
    if (!best || size < best.size) best = { interior, size };
    if (size < NEAR_POLE) break;
  }
  return (best as { interior: Interior }).interior;
}

/** p times the local wave number, or over the length of the mesh if that is more. */
function naturalImpedance(
  { system: { samples, space } }: Discretisation,
  side: Side,
  energy: number,
): number {
  const point = side * (samples.points.length - 1);
  const { nodes } = space.mesh;
  const stiffness = samples.stiffness[point];
  const kinetic = Math.abs(energy - samples.potential.re[point * samples.channels ** 2]);
  return (
    Math.sqrt(stiffness * samples.weight[point] * kinetic) + stiffness / (nodes[space.cellCount] - nodes[0])
  );
}

function solveWith(
  { system }: Discretisation,
  sides: readonly Side[],
  energy: number,
  impedances: number[],
  modes?: CondensedSystem,
): Interior {
  const interiorLevels = modes?.interiorLevelsBelow(energy);
  const condensed = interiorLevels === undefined ? undefined : modes;
  const { space, matrix, mass } = condensed ?? system;
  const { channels, size } = space;
  const unknowns = sides.flatMap((side) =>
    Array.from(
      { length: channels },
      (_, channel) => space.functionAt(side * space.cellCount) * channels + channel,
    ),
  );
  const length = matrix.isComplex ? 2 * size : size;
  const vectors = new Float64Array(unknowns.length * length);
  const build = (): SymmetricBand => {
    const shifted = shiftedBand(matrix, mass, new Complex(energy));
    condensed?.addInteriors(shifted, energy);
    sides.forEach((side, i) =>
      addPointTerm(shifted, space, {
        node: side * space.cellCount,
        matrix: ComplexMatrix.identity(channels).scale(impedances[i]),
      }),
    );
    return shifted;
  };
  const negativeCount = withWorkspace(() => {
    const factor = stableBandFactor(build, shiftedScales(matrix, mass, Math.abs(energy)));
    const solution = scratch(length);
    unknowns.forEach((unknown, column) => {
      solution.fill(0);
      solution[unknown] = 1;
      factor.solve(solution);
      vectors.set(solution, column * length);
    });
    return factor.negativeCount + (interiorLevels ?? 0);
  });

  const count = unknowns.length;
  const values = ComplexMatrix.fromFunction(count, count, (row, column) => {
    const index = column * length + unknowns[row];
    return new Complex(vectors[index], matrix.isComplex ? vectors[index + size] : 0);
  });
  const fluxes = ComplexMatrix.fromFunction(count, count, (row, column) => {
    const end = Math.floor(row / channels);
    return values
      .get(row, column)
      .mul(-impedances[end])
      .add(row === column ? 1 : 0)
      .mul(outward(sides[end]));
  });
  return {
    values,
    fluxes,
    impedances,
    negativeCount,
    vectors: lazy(() => condensed?.expand(vectors, energy) ?? vectors),
  };
}

/** The complex solutions that the columns of `weights` make of the basis. */
export function combine(interior: Interior, size: number, weights: ComplexMatrix): Float64Array[] {
  if (weights.columns === 0) return [];
  const vectors = interior.vectors();
  const length = vectors.length / weights.rows;
  const [byReal, byImaginary] = [weights.re, weights.im].map((plane) => {
    const product = new Float64Array(weights.columns * length);
    gemm({
      rows: weights.columns,
      columns: length,
      inner: weights.rows,
      a: plane,
      b: vectors,
      c: product,
      transposeA: true,
    });
    return product;
  });
  return Array.from({ length: weights.columns }, (_, column) => {
    const start = column * length;
    const vector = new Float64Array(2 * size);
    vector.set(byReal.subarray(start, start + size));
    vector.set(byImaginary.subarray(start, start + size), size);
    for (let i = 0; length > size && i < size; i++) {
      vector[i] -= byImaginary[start + size + i];
      vector[size + i] += byReal[start + size + i];
    }
    return vector;
  });
}
