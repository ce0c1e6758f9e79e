import { Complex } from "../../../core/complex.js";
import { bandPencil } from "../../../linalg/banded/band-pencil.js";
import { Spectrum } from "../../../linalg/pencil/spectrum.js";
import { withWorkspace } from "../../../linalg/workspace.js";
import type { OpenProblem } from "../scattering/open-problem.js";
import type { ComplexState } from "./complex-vectors.js";
import { isPole, newtonPole } from "./newton.js";

/** A pole that rounding moves by more than this part of the window belongs to the cut in the tail, not to the potential. */
const LARGEST_ROUNDING = 1e-6;

/**
 * The poles of the discretisation as it stands, with real parts in a window.
 *
 * Closing the open ends with a Neumann condition leaves a level next to every narrow resonance, with much the same
 * function, and inertia finds all such levels. Newton's iteration starts from each. Broad poles may be missed.
 * Most levels of a long mesh are standing waves, from which the iteration only sinks; it is given up below `deepest`.
 */
export function roughPoles(
  problem: OpenProblem,
  from: number,
  to: number,
  { onProgress, deepest = Infinity }: { onProgress?: () => void; deepest?: number },
): Complex[] {
  const { discretisation, exteriors } = problem;
  const { matrix, mass } = discretisation.system;
  const levels = withWorkspace(() => {
    const spectrum = new Spectrum(bandPencil(matrix.real(), mass), {
      guess: from,
      spacing: (to - from) / 10,
      tolerance: 1e-8,
    });
    const first = Math.max(0, spectrum.countBelow(from) - 1);
    return spectrum.pairs(first, spectrum.countBelow(to) + 1 - first);
  });

  const poles: Complex[] = [];
  const largestRounding = LARGEST_ROUNDING * (to - from);
  const isLost = ({ energy, rounding }: ComplexState): boolean =>
    energy.im < -deepest || rounding > largestRounding;
  for (const { value, vector } of levels) {
    const state = newtonPole(discretisation, exteriors, new Complex(value), vector, isLost);
    onProgress?.();
    const { energy, rounding } = state;
    const isNew = poles.every((pole) => pole.sub(energy).abs() > 100 * rounding);
    if (isPole(state) && isNew && !isLost(state) && energy.re >= from && energy.re <= to) {
      poles.push(energy);
    }
  }
  return poles.sort((a, b) => a.re - b.re);
}
