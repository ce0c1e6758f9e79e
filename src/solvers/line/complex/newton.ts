import { Complex } from "../../../core/complex.js";
import type { Discretisation } from "../../../fem/line/discretisation.js";
import { addPointTerm, type LineSystem } from "../../../fem/line/system.js";
import { stableBandFactor } from "../../../linalg/banded/band-lu.js";
import { shiftedBand, shiftedScales } from "../../../linalg/banded/band-pencil.js";
import type { SymmetricBand } from "../../../linalg/banded/symmetric-band.js";
import { modulus } from "../../../linalg/dense/entries.js";
import { seededRandom } from "../../../linalg/random.js";
import { withWorkspace } from "../../../linalg/workspace.js";
import { type Exterior, openMassTerms, openTerms } from "../exterior/exterior.js";
import {
  addTermProducts,
  bilinear,
  type ComplexState,
  relativeResidual,
  residualOf,
  roundingOf,
  withUnitMass,
} from "./complex-vectors.js";

const MOST_STEPS = 40;

/** Inverse iterations at the start itself, which pick out the pole that is nearest to it. */
const FIRST_SOLVES = 12;

/** These may overshoot, so they do not yet tell where the iteration is going. */
const FIRST_STEPS = 2;

/** A true pole leaves a residual of rounding; a hop between sheets leaves one of order 1. */
const LARGEST_RESIDUAL = 1e-9;

/** Further starts lie below a failed one, by these multiples of the largest step. */
const RETRY_DEPTHS = [0.5, 2];

/** Whether Newton's iteration ended on a pole. */
export function isPole({ residual }: ComplexState): boolean {
  return residual < LARGEST_RESIDUAL;
}

/** The change of energy that turns the phase across the mesh by about a radian: T is not linear over more. */
function largestStep({ samples, assembler }: LineSystem, energy: Complex): number {
  const { channels, potential, weight, stiffness } = samples;
  let length = 0;
  let time = 0;
  const least = 1e-3 * energy.abs();
  assembler.rules.weights.forEach((width, point) => {
    const opticalWidth = width * Math.sqrt(weight[point] / stiffness[point]);
    const kinetic = modulus(energy.re - potential.re[point * channels * channels], energy.im);
    length += opticalWidth;
    time += opticalWidth / Math.sqrt(kinetic + least);
  });
  return 2 / time + 1 / length ** 2;
}

/** The pole that Newton's iteration reaches from a start or, failing that, from deeper in the lower half-plane. */
export function poleNear(
  discretisation: Discretisation,
  exteriors: readonly Exterior[],
  start: Complex,
): ComplexState {
  let state = newtonPole(discretisation, exteriors, start);
  for (const depth of RETRY_DEPTHS) {
    if (isPole(state)) break;
    state = newtonPole(
      discretisation,
      exteriors,
      start.sub(new Complex(0, depth * largestStep(discretisation.system, start))),
    );
  }
  return state;
}

/**
 * Newton's iteration for T(E) y = 0, where T = A + G(E) - E B is complex symmetric:
 *
 *     y ← T⁻¹ T' y,    E ← E - yᵀT y / yᵀT' y
 *
 * Waves are outgoing in the channels whose threshold is below Re E. `guess` is a real or complex vector to start from.
 * The iteration is given up at a state that `isLost`.
 */
export function newtonPole(
  discretisation: Discretisation,
  exteriors: readonly Exterior[],
  start: Complex,
  guess?: Float64Array,
  isLost?: (state: ComplexState) => boolean,
): ComplexState {
  const { system } = discretisation;
  const { space, matrix, mass } = system;
  const random = seededRandom(1);
  let vector: Float64Array = new Float64Array(2 * space.size);
  vector.set(guess ?? Float64Array.from({ length: space.size }, () => random() - 0.5));
  let energy = start;
  let isSettled = false;
  for (let step = 0; ; step++) {
    const terms = openTerms(discretisation, exteriors, energy) ?? [];
    const massTerms = openMassTerms(discretisation, exteriors, energy);
    const weighted = (y: Float64Array): Float64Array =>
      addTermProducts(mass.multiplyComplex(y), space, massTerms, y);
    const build = (): SymmetricBand => {
      const shifted = shiftedBand(matrix, mass, energy, true);
      for (const term of terms) addPointTerm(shifted, space, term);
      return shifted;
    };
    withWorkspace(() => {
      const factor = stableBandFactor(build, shiftedScales(matrix, mass, energy.abs()));
      for (let solve = 0; solve < (step === 0 && !guess ? FIRST_SOLVES : 1); solve++) {
        const next = weighted(vector);
        factor.solve(next);
        // With yᵀy real, the small imaginary part of a narrow resonance's vector, and so its width, keeps its own digits.
        vector = withUnitMass(next, weighted(next));
      }
    });

    const residual = residualOf(system, terms, energy, vector);
    const correction = bilinear(vector, residual);
    const state = {
      energy: energy.add(correction),
      vector,
      rounding: roundingOf(system, energy, vector),
      residual: relativeResidual(system, energy, vector, residual),
    };
    if (!Number.isFinite(correction.abs())) return { ...state, energy, residual: Infinity };
    if (step >= FIRST_STEPS && isLost?.({ ...state, energy }) && isLost(state)) {
      return { ...state, residual: Infinity };
    }
    // One step beyond convergence settles an imaginary part that is below the rounding of the real one.
    if (isSettled || step === MOST_STEPS) return state;
    isSettled = correction.abs() <= 10 * state.rounding;
    energy = energy.add(correction.mul(Math.min(1, largestStep(system, energy) / correction.abs())));
  }
}
