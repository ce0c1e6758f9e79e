import { Complex } from "../../../core/complex.js";
import { outward, type Side } from "../../../fem/line/equation.js";
import { ComplexMatrix } from "../../../linalg/dense/complex-matrix.js";
import {
  advanced,
  decayBetween,
  logDerivative,
  type LongRange,
  type StandingPair,
  standingPair,
  type Value,
} from "./channel-wave.js";
import type { Channels } from "./channels.js";
import type { Columns, Exterior, Waves } from "./exterior.js";

/**
 * Uncoupled channels, each with Coulomb and centrifugal terms at most. With p ∝ r^a and w/p constant, u = √p y obeys
 *
 *     u'' + (k² - c/r - l(l + 1)/r²) u = 0,    k² = (E - threshold) w/p
 */
export interface Asymptotics extends Channels {
  readonly longRange: readonly LongRange[];
  /** w/p. */
  readonly ratio: number;
  /** a. */
  readonly stiffnessPower: number;
  /** Whether phases leave out σ - lπ/2, and so tend to those of exp(±ikx) but for the Coulomb logarithm. */
  readonly isPlain: boolean;
}

/** What V has beyond the end besides those terms, times w/p, in each channel: on a quadrature rule, and at the end. */
export interface Remainder {
  readonly radii: ArrayLike<number>;
  readonly weights: ArrayLike<number>;
  readonly values: readonly (readonly number[])[];
  readonly atEnd: readonly number[];
}

/** The exterior of a constant, Coulomb or centrifugal tail. */
export class ReferenceExterior implements Exterior {
  readonly thresholds: readonly Complex[];
  readonly ceiling: number;
  private readonly radius: number;

  /** `stiffness` is p at the end. */
  constructor(
    readonly side: Side,
    readonly position: number,
    private readonly stiffness: number,
    readonly asymptotics: Asymptotics,
    readonly warnings: readonly string[] = [],
    private readonly remainder?: Remainder,
  ) {
    const { thresholds, longRange, ratio } = asymptotics;
    this.thresholds = thresholds;
    this.radius = outward(side) * position;
    this.ceiling = Math.min(
      ...thresholds.map(
        ({ re }, j) => re + (longRange[j].coulomb < 0 ? longRange[j].coulomb / (ratio * this.radius) : 0),
      ),
    );
  }

  private squaredWaveNumber(energy: Complex, channel: number): Complex {
    return energy.sub(this.thresholds[channel]).mul(this.asymptotics.ratio);
  }

  /** p at a point beyond the end. */
  stiffnessAt(x: number): number {
    const { stiffnessPower } = this.asymptotics;
    return stiffnessPower === 0 ? this.stiffness : this.stiffness * (x / this.position) ** stiffnessPower;
  }

  /** V at a point beyond the end. */
  potentialAt(x: number): ComplexMatrix {
    const { vectors, longRange, ratio, stiffnessPower } = this.asymptotics;
    const r = Math.abs(x);
    const levels = longRange.map(({ coulomb, l }, j) => {
      const centrifugal = l * (l + 1) - (stiffnessPower / 2) * (stiffnessPower / 2 - 1);
      return coulomb === 0 && centrifugal === 0
        ? this.thresholds[j]
        : this.thresholds[j].add((coulomb / r + centrifugal / r ** 2) / ratio);
    });
    return vectors.mul(ComplexMatrix.diagonal(levels)).mul(vectors.transpose());
  }

  /** y'/y - u'/u. */
  private drift(r: number): number {
    return this.asymptotics.stiffnessPower === 0 ? 0 : -this.asymptotics.stiffnessPower / (2 * r);
  }

  robin(energy: Complex, sheet: number): ComplexMatrix {
    const { vectors, longRange } = this.asymptotics;
    const entries = longRange.map((channel, j) => {
      const rate = logDerivative(
        channel,
        this.squaredWaveNumber(energy, j),
        this.thresholds[j].re < sheet,
        this.radius,
      );
      // The remainder changes the local wave number: (u'/u)² grows by it.
      const shift = this.remainder?.atEnd[j] ?? 0;
      const shifted =
        Math.abs(shift) < 0.1 * rate.abs() ** 2 ? rate.add(new Complex(shift / 2).div(rate)) : rate;
      return shifted.add(this.drift(this.radius)).mul(outward(this.side) * this.stiffness);
    });
    return vectors.mul(ComplexMatrix.diagonal(entries)).mul(vectors.transpose());
  }

  waves(energy: number): Waves {
    return this.wavesScaled(energy, this.position, this.stiffness);
  }

  wavesAt(energy: number, x: number): Waves {
    return this.wavesScaled(energy, x, 1);
  }

  private wavesScaled(energy: number, x: number, fluxFactor: number): Waves {
    const { longRange, isPlain } = this.asymptotics;
    const r = outward(this.side) * x;
    const regular: Value[] = [];
    const irregular: Value[] = [];
    let phase: number | undefined;
    longRange.forEach((channel, j) => {
      const square = this.squaredWaveNumber(new Complex(energy), j);
      // On a threshold a channel is closed: S is then its limit from below.
      if (square.re <= 0) {
        const value = r === this.radius ? new Complex(1) : decayBetween(channel, square, this.radius, r);
        irregular.push({ value, slope: value.mul(logDerivative(channel, square, false, r)) });
        return;
      }
      const pair = this.corrected(standingPair(channel, square, r, isPlain), j, square, r);
      const norm = square.sqrt().sqrt();
      regular.push({ value: pair.regular.value.div(norm), slope: pair.regular.slope.div(norm) });
      irregular.push({ value: pair.irregular.value.div(norm), slope: pair.irregular.slope.div(norm) });
      phase ??= pair.phase;
    });
    return {
      regular: this.columns(regular, x, fluxFactor),
      irregular: this.columns(irregular, x, fluxFactor),
      phase,
    };
  }

  /**
   * The first WKB correction for the remainder δ, with q the local wave number without it:
   *
   *     phase += ∫_r^∞ (q - √(q² - δ)) dr,    amplitude *= (1 - δ/q²)^(-1/4)
   */
  private corrected(pair: StandingPair, channel: number, square: Complex, r: number): StandingPair {
    if (!this.remainder || square.im !== 0) return pair;
    const { radii, weights, values, atEnd } = this.remainder;
    const { coulomb, l } = this.asymptotics.longRange[channel];
    const local = (radius: number): number => square.re - coulomb / radius - (l * (l + 1)) / radius ** 2;
    if (!(local(this.radius) > square.re / 4 && Math.abs(atEnd[channel]) < local(this.radius) / 10)) {
      return pair;
    }
    let angle = 0;
    values.forEach((remainders, i) => {
      if (radii[i] < r) return;
      angle +=
        (weights[i] * remainders[channel]) /
        (Math.sqrt(local(radii[i])) + Math.sqrt(local(radii[i]) - remainders[channel]));
    });
    const amplitude = r === this.radius ? (1 - atEnd[channel] / local(r)) ** -0.25 : 1;
    const scaled = ({ value, slope }: Value): Value => ({
      value: value.mul(amplitude),
      slope: slope.div(amplitude),
    });
    const { regular, irregular, phase } = advanced(pair, angle);
    return { regular: scaled(regular), irregular: scaled(irregular), phase };
  }

  /** y = Ψ u/√p, and `fluxFactor` times its derivative in x. */
  private columns(waves: Value[], x: number, fluxFactor: number): Columns {
    const { vectors } = this.asymptotics;
    const amplitude = 1 / Math.sqrt(this.stiffnessAt(x));
    const build = (entries: Complex[]): ComplexMatrix =>
      ComplexMatrix.fromFunction(vectors.rows, waves.length, (i, j) => vectors.get(i, j).mul(entries[j]));
    const slopes = waves.map(({ value, slope }) => slope.add(value.mul(this.drift(Math.abs(x)))));
    return {
      values: build(waves.map(({ value }) => value.mul(amplitude))),
      fluxes: build(slopes.map((slope) => slope.mul(amplitude * fluxFactor * outward(this.side)))),
    };
  }
}
