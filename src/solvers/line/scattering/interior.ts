import { Complex } from "../../../core/complex.js";
import type { CondensedSystem } from "../../../fem/line/condensed.js";
import type { Discretisation } from "../../../fem/line/discretisation.js";
import { outward, type Side } from "../../../fem/line/equation.js";
import { addPointTerm } from "../../../fem/line/system.js";
import type { BandFactor } from "../../../linalg/banded/band-ldl.js";
import { stableBandFactor } from "../../../linalg/banded/band-lu.js";
import { shiftedBand, shiftedScales } from "../../../linalg/banded/band-pencil.js";
import type { SymmetricBand } from "../../../linalg/banded/symmetric-band.js";
import { ComplexMatrix } from "../../../linalg/dense/complex-matrix.js";
import { withWorkspace, zeros } from "../../../linalg/workspace.js";
import { range } from "../../../numerics/range.js";
import type { Columns } from "../exterior/exterior.js";

/** A basis of the solutions inside the mesh at one energy, with their values and fluxes at the open ends, left end first. */
export interface Interior extends Columns {
  /** A flux that is as large as a value of 1, at each open end. */
  readonly impedances: readonly number[];
  /** The number of eigenvalues below the energy if the ends had the condition p(y' - Qy) = ∓ impedance · y. */
  readonly negativeCount: number;
}

/** The same with its factor, which lives in the workspace. */
export interface FactoredInterior {
  readonly interior: Interior;
  /** The complex solutions that the columns of `weights` make of the basis. */
  combine(weights: ComplexMatrix): Float64Array[];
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
 * Call it inside `withWorkspace`.
 */
export function solveInterior(
  discretisation: Discretisation,
  sides: readonly Side[],
  energy: number,
  condensed?: CondensedSystem,
): FactoredInterior {
  const natural = sides.map((side) => naturalImpedance(discretisation, side, energy));
  const solve = (factor: number): FactoredInterior => {
    const impedances = natural.map((impedance) => factor * impedance);
    return solveWith(discretisation, sides, energy, impedances, condensed);
  };
  const sizeOf = ({ interior }: FactoredInterior): number => interior.values.maxAbs() * Math.min(...natural);
  const first = solve(IMPEDANCE_FACTORS[0]);
  let best = { factor: IMPEDANCE_FACTORS[0], size: sizeOf(first) };
  for (const factor of IMPEDANCE_FACTORS.slice(1)) {
    if (best.size < NEAR_POLE) break;
    const size = withWorkspace(() => sizeOf(solve(factor)));
    if (size < best.size) best = { factor, size };
  }
  return best.factor === IMPEDANCE_FACTORS[0] ? first : solve(best.factor);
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
): FactoredInterior {
  const interiorLevels = modes?.interiorLevelsBelow(energy);
  const condensed = interiorLevels === undefined ? undefined : modes;
  const { space, matrix, mass } = condensed ?? system;
  const { channels } = space;
  const starts = sides.map((side) => space.functionAt(side * space.cellCount) * channels);
  const unknowns = starts.flatMap((start) => range(start, start + channels));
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
  const factor = stableBandFactor(build, shiftedScales(matrix, mass, Math.abs(energy)));
  const count = unknowns.length;
  const entries = factor.inverseAmong?.(starts, channels);
  const values = entries ? new ComplexMatrix(count, count, entries) : solvedValues(factor, matrix, unknowns);
  const fluxes = new ComplexMatrix(count, count);
  for (let row = 0; row < count; row++) {
    const end = Math.floor(row / channels);
    const sign = outward(sides[end]);
    for (let column = 0, at = row * count; column < count; column++, at++) {
      fluxes.re[at] = sign * ((row === column ? 1 : 0) - impedances[end] * values.re[at]);
      fluxes.im[at] = -sign * impedances[end] * values.im[at];
    }
  }
  const negativeCount = factor.negativeCount + (interiorLevels ?? 0);
  return {
    interior: { values, fluxes, impedances, negativeCount },
    combine(weights) {
      const solved = solutionsFor(factor, matrix, unknowns, weights);
      const whole = condensed?.expand(solved, energy) ?? solved;
      const length = 2 * system.space.size;
      return range(weights.columns).map((column) => whole.subarray(column * length, (column + 1) * length));
    },
  };
}

/** The entries of the inverse among some unknowns, by a solution for each. */
function solvedValues(
  factor: BandFactor,
  { size, isComplex }: SymmetricBand,
  unknowns: number[],
): ComplexMatrix {
  const count = unknowns.length;
  const values = new ComplexMatrix(count, count);
  unknowns.forEach((loaded, column) =>
    withWorkspace(() => {
      const solution = zeros(isComplex ? 2 * size : size);
      solution[loaded] = 1;
      factor.solve(solution);
      unknowns.forEach((unknown, row) => {
        values.re[row * count + column] = solution[unknown];
        if (isComplex) values.im[row * count + column] = solution[size + unknown];
      });
    }),
  );
  return values;
}

/** The complex solutions, one after another, whose right sides are the columns of `loads` at some unknowns. */
function solutionsFor(
  factor: BandFactor,
  { size, isComplex }: SymmetricBand,
  unknowns: number[],
  loads: ComplexMatrix,
): Float64Array {
  const solutions = new Float64Array(2 * size * loads.columns);
  for (let column = 0; column < loads.columns; column++) {
    const solution = solutions.subarray(2 * size * column, 2 * size * (column + 1));
    unknowns.forEach((unknown, row) => {
      solution[unknown] = loads.re[row * loads.columns + column];
      solution[size + unknown] = loads.im[row * loads.columns + column];
    });
    const planes = isComplex ? [solution] : [solution.subarray(0, size), solution.subarray(size)];
    for (const plane of planes) factor.solve(plane);
  }
  return solutions;
}
