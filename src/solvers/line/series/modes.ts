/** The leading behaviour of the asymptotic solutions, and their reference waves. */
import { Complex } from "../../../core/complex.js";
import { KantorError } from "../../../core/errors.js";
import { ComplexMatrix } from "../../../linalg/dense/complex-matrix.js";
import { generalEigen } from "../../../linalg/dense/general-eigen.js";
import { hermitianEigen } from "../../../linalg/dense/hermitian-eigen.js";
import { coulombPhase } from "../../../numerics/special/coulomb.js";
import { decayBetween, logDerivative, standingPair, type Value } from "../exterior/channel-wave.js";
import { blockOf, type FarEquation, type Group } from "./far-equation.js";

/** A solution that tends to direction · exp(ikr) r^exponent, where exponent = coulomb/2ik. */
export interface Mode {
  readonly group: Group;
  readonly isOpen: boolean;
  /** k², and k, which is iκ in a closed channel. */
  readonly square: Complex;
  readonly waveNumber: Complex;
  readonly coulomb: Complex;
  readonly exponent: Complex;
  readonly l: number;
  /** Its components within the group. */
  readonly direction: readonly Complex[];
  /** W₁ + 2ik Q₁ within the group, if that is not diagonal. Direction and coulomb are then an eigenpair of it. */
  readonly turning?: ComplexMatrix;
}

const I = new Complex(0, 1);

/** One mode for each channel: outgoing if its threshold is below `sheet`, else decaying. */
export function modesOf(far: FarEquation, energy: Complex, sheet: number): Mode[] {
  return far.groups.flatMap((group) => {
    const { first, size } = group;
    const isOpen = far.thresholds[first] < sheet;
    const square = energy.sub(far.thresholds[first]).mul(far.metric.ratio);
    const waveNumber = isOpen ? square.sqrt() : square.neg().sqrt().mul(I);
    const channels = far.longRange.slice(first, first + size);
    const turning = far.isTurning ? turningOf(far, group, waveNumber) : undefined;
    const { values, vectors } = turning
      ? (waveNumber.im === 0 ? hermitianEigen : generalEigen)(turning)
      : { values: channels.map(({ coulomb }) => coulomb), vectors: ComplexMatrix.identity(size) };
    return channels.map(({ l }, j) => {
      const coulomb = Complex.from(values[j]);
      const exponent = coulomb.abs() === 0 ? coulomb : coulomb.div(waveNumber.mul(I).mul(2));
      if (far.reference === "elementary" && !Number.isFinite(exponent.abs())) {
        throw new KantorError(
          `the energy ${energy.re} is on the threshold of a Coulomb channel, where an elementary reference wave does not exist; move it off the threshold`,
        );
      }
      return {
        group,
        isOpen,
        square,
        waveNumber,
        coulomb,
        exponent,
        l,
        direction: withPhaseFixed(vectors.column(j)),
        turning,
      };
    });
  });
}

function turningOf(
  { potential, coupling, expansion }: FarEquation,
  group: Group,
  waveNumber: Complex,
): ComplexMatrix {
  const [coulomb, turn] = [potential, coupling].map((terms) => {
    const term = terms[expansion.division];
    return term ? ComplexMatrix.from(blockOf(term, group)) : new ComplexMatrix(group.size, group.size);
  });
  return coulomb.add(turn.scale(waveNumber.mul(I).mul(2)));
}

/** The vector with its largest component, or the first of several, real and positive. */
function withPhaseFixed(vector: Complex[]): Complex[] {
  const largest = vector.reduce((best, entry) => (entry.abs() > (1 + 1e-9) * best.abs() ? entry : best));
  return vector.map((entry) => entry.mul(largest.conj().div(largest.abs())));
}

/** The reference wave at r, scaled to be 1 at `origin`. Only a decaying wave may have the two apart. */
export function scaledWave(far: FarEquation, mode: Mode, r: number, origin = r): Value {
  const { square, waveNumber, exponent, isOpen, l } = mode;
  if (far.reference === "elementary") {
    const value = waveNumber
      .mul(I)
      .mul(r - origin)
      .add(exponent.mul(Math.log(r / origin)))
      .exp();
    return { value, slope: value.mul(waveNumber.mul(I).add(exponent.div(r))) };
  }
  const channel = { coulomb: mode.coulomb.re, l };
  const value = r === origin ? new Complex(1) : decayBetween(channel, square, origin, r);
  return { value, slope: value.mul(logDerivative(channel, square, isOpen, r)) };
}

/** The outgoing reference wave of unit flux at a real energy, and its phase. `isPlain` leaves σ - lπ/2 out of that. */
export function outgoingWave(
  far: FarEquation,
  mode: Mode,
  r: number,
  isPlain: boolean,
): Value & { phase: number } {
  const { square, l } = mode;
  const k = mode.waveNumber.re;
  const coulomb = mode.coulomb.re;
  if (far.reference === "elementary") {
    const eta = coulomb / (2 * k);
    const phase =
      k * r - eta * Math.log(2 * k * r) + (isPlain ? 0 : coulombPhase(l, eta) - (l * Math.PI) / 2);
    const value = Complex.polar(1 / Math.sqrt(k), phase);
    return { value, slope: value.mul(new Complex(0, k - eta / r)), phase };
  }
  const { regular, irregular, phase } = standingPair({ coulomb, l }, square, r, isPlain);
  const outgoing = (part: keyof Value): Complex =>
    new Complex(irregular[part].re, regular[part].re).div(Math.sqrt(k));
  return { value: outgoing("value"), slope: outgoing("slope"), phase };
}
