import { Complex } from "../../../core/complex.js";
import type { Discretisation } from "../../../fem/line/discretisation.js";
import { outward, type Side } from "../../../fem/line/equation.js";
import { type PointTerm, robinTerm } from "../../../fem/line/system.js";
import type { ComplexMatrix } from "../../../linalg/dense/complex-matrix.js";
import { type Continuation, endValues } from "../wave-function.js";

/** Solutions as columns: their values y, and their fluxes p(y' - Qy). */
export interface Columns {
  readonly values: ComplexMatrix;
  readonly fluxes: ComplexMatrix;
}

/** The standing waves beyond an end, in the outward coordinate r = ±x. The outgoing wave is irregular + i · regular. */
export interface Waves {
  /** Like sin kr, for each open channel. */
  readonly regular: Columns;
  /** Like cos kr for each open channel, then the decaying solution of each closed one. */
  readonly irregular: Columns;
  /** To within a radian, the phase of the first regular wave, counted continuously from r = 0. */
  readonly phase?: number;
}

/** What lies beyond an open end of a mesh. Every kind of tail is one of these. */
export interface Exterior {
  readonly side: Side;
  readonly position: number;
  /** Ascending by real part; empty where they are not known. */
  readonly thresholds: readonly Complex[];
  /** Up to this energy the decaying solutions have no node outside the mesh. */
  readonly ceiling: number;
  readonly warnings: readonly string[];
  /** The waves at the end. */
  waves(energy: number): Waves;
  /**
   * G in p(y' - Qy) = G y, for solutions that are outgoing in the channels whose threshold is below `sheet` and decay in
   * the others. Undefined where there are none.
   */
  robin(energy: Complex, sheet: number): ComplexMatrix | undefined;
  /** The waves at a point beyond the end, on the same scale, if they are known there. `fluxes` holds their derivatives. */
  wavesAt?(energy: number, x: number): Waves;
}

/** The part of the distance to the nearest threshold over which G is differenced; the error is its square. */
const DIFFERENCE_STEP = 1e-5;

/** The Robin terms of the open ends at an energy, or undefined if one has none there. */
export function openTerms(
  { system }: Discretisation,
  exteriors: readonly Exterior[],
  energy: Complex,
  sheet = energy.re,
): PointTerm[] | undefined {
  const terms: PointTerm[] = [];
  for (const exterior of exteriors) {
    const robin = exterior.robin(energy, sheet);
    if (!robin) return undefined;
    terms.push(robinTerm(system.space, exterior.side, robin));
  }
  return terms;
}

/**
 * Minus the derivatives of those terms in the energy. For a decaying solution, yᵀ M y is its norm beyond the end:
 *
 *     ∫_b^∞ w y² dx = y(b)ᵀ (∂G/∂E) y(b)
 */
export function openMassTerms(
  { system }: Discretisation,
  exteriors: readonly Exterior[],
  energy: Complex,
): PointTerm[] {
  return exteriors.flatMap((exterior) => {
    const step =
      DIFFERENCE_STEP * Math.min(...exterior.thresholds.map((threshold) => threshold.sub(energy).abs()));
    if (!(step > 0 && step < Infinity)) return [];
    const [above, below] = [step, -step].map((offset) => exterior.robin(energy.add(offset), energy.re));
    if (!above || !below) return [];
    return {
      node: exterior.side * system.space.cellCount,
      matrix: above.sub(below).scale(outward(exterior.side) / (2 * step)),
    };
  });
}

/** How a solution at a real energy goes on beyond each open end: as the combination of waves that it is at the end. */
export function continuationsOf(
  discretisation: Discretisation,
  exteriors: readonly Exterior[],
  energy: number,
  vector: Float64Array,
  regularAmplitudes: (exterior: Exterior) => Complex[] = () => [],
): (Continuation | undefined)[] {
  const continuations: (Continuation | undefined)[] = [undefined, undefined];
  for (const exterior of exteriors) {
    const wavesAt = exterior.wavesAt?.bind(exterior);
    if (!wavesAt) continue;
    const regular = regularAmplitudes(exterior);
    let irregular: Complex[] | undefined;
    continuations[exterior.side] = (x, isDerivative) => {
      if (!irregular) {
        const atEnd = exterior.waves(energy);
        const known = atEnd.regular.values.apply(regular);
        irregular = atEnd.irregular.values.solve(
          endValues(discretisation, vector, exterior.side).map((value, i) => value.sub(known[i])),
        );
      }
      const waves = wavesAt(energy, x);
      const part = isDerivative ? "fluxes" : "values";
      const first = waves.regular[part].apply(regular);
      return waves.irregular[part].apply(irregular).map((value, i) => value.add(first[i] ?? new Complex(0)));
    };
  }
  return continuations;
}
