/**
 * Exact matching of the solutions in constant layers.
 *
 * Transfer matrices overflow in a thick barrier, and log-derivatives have poles. So y and p y' are written at each edge
 * as a right-going and a left-going wave of one impedance σ,
 *
 *     y = (z + z̃)/√σ,    p y' = i√σ (z - z̃),
 *
 * and each layer as the amplitudes with which it reflects and transmits those waves. These are bounded by 1, and are
 * combined by summing the multiple reflections (Redheffer's star product). No result depends on σ but through rounding.
 */
import { Complex } from "../../core/complex.js";
import { complexLu } from "../../linalg/dense/complex-lu.js";
import { ComplexMatrix } from "../../linalg/dense/complex-matrix.js";
import { generalEigen } from "../../linalg/dense/general-eigen.js";
import type { Layer, Stack, StackEnd } from "./layers.js";

const I = new Complex(0, 1);
const ONE = new Complex(1);

/** The rounding of a few operations. */
export const ROUNDING = 4 * Number.EPSILON;

/** The impedance of the second opinion is larger by this factor, which is no power of 2 so that it rounds otherwise. */
const OTHER_IMPEDANCE = 1.37;

/** A stretch of the line. It is reciprocal, so it transmits to the left by the transpose of `forward`. */
export interface Section {
  /** The reflection of a wave that comes from the left. */
  readonly fromLeft: ComplexMatrix;
  readonly fromRight: ComplexMatrix;
  readonly forward: ComplexMatrix;
}

/** One channel of a finite layer. Its transmission is exp(i · phase)/denominator. */
interface Crossing {
  readonly reflection: Complex;
  readonly transmission: Complex;
  /** k times the length, with Im k ≥ 0. */
  readonly phase: Complex;
  readonly denominator: Complex;
}

/** Ψ diag(values) Ψᵀ. */
function inChannelsOf({ vectors }: Layer, values: readonly Complex[]): ComplexMatrix {
  return vectors.mul(ComplexMatrix.diagonal(values)).mul(vectors.transpose());
}

/** exp(iφ) sin(φ)/φ, which is bounded for Im φ ≥ 0. */
function dampedSinc(phase: Complex, wave: Complex): Complex {
  if (phase.abs() === 0) return ONE;
  if (phase.im > 1) return wave.mul(wave).sub(1).div(phase.mul(I).mul(2));
  const { re, im } = phase;
  return new Complex(Math.sin(re) * Math.cosh(im), Math.cos(re) * Math.sinh(im)).mul(wave).div(phase);
}

/** The size of p k in the finite layer where it is least: waves of that impedance lose the fewest digits. */
function impedanceAt({ layers, ends }: Stack, energy: number): number {
  const width = ends[1].position - ends[0].position;
  let least = Infinity;
  let greatest = 0;
  for (const { length, stiffness, thresholds } of layers) {
    const own = Math.sqrt(
      stiffness * Math.min(...thresholds.map((threshold) => threshold.sub(energy).abs())),
    );
    greatest = Math.max(greatest, own);
    if (length < Infinity) least = Math.min(least, Math.max(own, stiffness / width));
  }
  return Math.min(least, greatest) || (least < Infinity ? least : 1);
}

/** The layers of a stack near one real energy, which fixes the impedance and which channels are open. */
export class Matching {
  private readonly impedance: number;

  /** A second opinion rounds differently, and moves lengths and thresholds by their own rounding. */
  constructor(
    private readonly stack: Stack,
    private readonly energy: number,
    private readonly isSecondOpinion = false,
  ) {
    this.impedance = impedanceAt(stack, energy) * (isSecondOpinion ? OTHER_IMPEDANCE : 1);
  }

  /** The whole line. Its ports are the channels of the two ends, with phases referred to x = 0. */
  whole(): Section {
    return this.sweep(new Complex(this.energy));
  }

  /**
   * The logarithm of the determinant that vanishes at bound states and resonances. The exponential growth of closed
   * channels is left out, as it has no zeros and would mislead Newton's iteration.
   */
  logDeterminant(energy: Complex): Complex {
    let sum = new Complex(0);
    this.sweep(energy, (echo, crossings, layer) => {
      sum = sum.add(echo.determinant().log());
      crossings.forEach(({ phase, denominator }, j) => {
        sum = sum.add(denominator.log());
        if (layer && layer.thresholds[j].re < this.energy) sum = sum.sub(phase.mul(I));
      });
    });
    return sum;
  }

  /**
   * The number of bound states below the energy, by the matrix form of Prüfer's angle. The eigenvalues of each echo
   * matrix lie in the right half-plane, so their principal arguments follow the angle through a layer without loss of turns.
   */
  countBelow(): number {
    const energy = new Complex(this.energy);
    let angle = this.stack.ends.reduce((sum, end) => sum + this.angleAt(end), 0);
    this.sweep(energy, (echo, crossings, layer) => {
      for (const { phase, denominator } of crossings) angle += phase.re - denominator.arg();
      for (const value of generalEigen(echo, { vectors: false }).values) {
        // At the right end the round trip 1 - echo is unitary, and a level passes whenever an eigenvalue is 1.
        angle -= layer ? value.arg() : halfTurn(ONE.sub(value));
      }
    });
    return Math.max(0, Math.round(angle / Math.PI));
  }

  /** Joins the sections from left to right. `visit` sees each echo matrix 1 - R r, which sums the multiple reflections. */
  private sweep(
    energy: Complex,
    visit?: (echo: ComplexMatrix, crossings: readonly Crossing[], layer?: Layer) => void,
  ): Section {
    const { channels, layers, ends } = this.stack;
    const unit = ComplexMatrix.identity(channels);
    let joined = this.endSection(ends[0], 1, energy);
    const join = (next: Section, crossings: readonly Crossing[], layer?: Layer): void => {
      const echo = unit.sub(joined.fromRight.mul(next.fromLeft));
      visit?.(echo, crossings, layer);
      let factors = complexLu(echo);
      // The energy is exactly that of a state which is shut in.
      if (factors.isSingular) factors = complexLu(echo.add(unit.scale(ROUNDING)));
      const entering = factors.solve(joined.forward);
      const returning = factors.solve(joined.fromRight);
      joined = {
        fromLeft: joined.fromLeft.add(joined.forward.transpose().mul(next.fromLeft).mul(entering)),
        fromRight: next.fromRight.add(next.forward.mul(returning).mul(next.forward.transpose())),
        forward: next.forward.mul(entering),
      };
    };

    for (const layer of layers.filter(({ length }) => length < Infinity)) {
      const crossings = this.kineticEnergies(layer, energy).map((kinetic) => this.crossing(layer, kinetic));
      const reflection = inChannelsOf(
        layer,
        crossings.map((crossing) => crossing.reflection),
      );
      const forward = inChannelsOf(
        layer,
        crossings.map((crossing) => crossing.transmission),
      );
      join({ fromLeft: reflection, fromRight: reflection, forward }, crossings, layer);
    }
    const mirrored = this.endSection(ends[1], -1, energy);
    join(
      { fromLeft: mirrored.fromRight, fromRight: mirrored.fromLeft, forward: mirrored.forward.transpose() },
      [],
    );
    return joined;
  }

  private kineticEnergies({ thresholds, uncertainty }: Layer, energy: Complex): Complex[] {
    return thresholds.map((threshold) => energy.sub(threshold).add(this.isSecondOpinion ? uncertainty : 0));
  }

  /**
   * With s = sin(kL)/k, α = σ/2p and β = pk²/2σ:
   *
   *     t = 1/(cos kL - i s (α + β)),    r = i s (β - α) t
   */
  private crossing(layer: Layer, kinetic: Complex): Crossing {
    const length = layer.length * (this.isSecondOpinion ? 1 + ROUNDING : 1);
    const root = kinetic.div(layer.stiffness).sqrt();
    const phase = root.mul(root.im < 0 ? -length : length);
    const wave = phase.mul(I).exp();
    const sine = dampedSinc(phase, wave).mul(I).mul(length);
    const alpha = this.impedance / (2 * layer.stiffness);
    const beta = kinetic.div(2 * this.impedance);
    const denominator = wave
      .mul(wave)
      .add(1)
      .div(2)
      .sub(sine.mul(beta.add(alpha)));
    return {
      reflection: sine.mul(beta.sub(alpha)).div(denominator),
      transmission: wave.div(denominator),
      phase,
      denominator,
    };
  }

  /** p k beyond an open end: outgoing in the open channels, and decaying in the others. */
  private impedancesBeyond(layer: Layer, energy: Complex): Complex[] {
    return this.kineticEnergies(layer, energy).map((kinetic, j) => {
      const square = kinetic.mul(layer.stiffness);
      return layer.thresholds[j].re < this.energy ? square.sqrt() : square.neg().sqrt().mul(I);
    });
  }

  /** An end as seen from outside, as if it were the left one. `inward` is the direction of the layers from it. */
  private endSection({ position, beyond }: StackEnd, inward: 1 | -1, energy: Complex): Section {
    const { channels } = this.stack;
    if (typeof beyond === "string") {
      const zero = new ComplexMatrix(channels, channels);
      const fromRight = ComplexMatrix.identity(channels).scale(beyond === "dirichlet" ? -1 : 1);
      return { fromLeft: zero, fromRight, forward: zero };
    }
    const ports = this.impedancesBeyond(beyond, energy).map((own, j) => {
      const isOpen = beyond.thresholds[j].re < this.energy && energy.im === 0;
      const travel = isOpen
        ? own.mul(new Complex(0, (inward * position) / beyond.stiffness)).exp()
        : new Complex(0);
      const sum = own.add(this.impedance);
      const reflection = own.sub(this.impedance).div(sum);
      return {
        outside: reflection.mul(travel).mul(travel),
        inside: reflection.neg(),
        through: own.mul(this.impedance).sqrt().mul(2).div(sum).mul(travel),
      };
    });
    return {
      fromLeft: ComplexMatrix.diagonal(ports.map(({ outside }) => outside)),
      fromRight: inChannelsOf(
        beyond,
        ports.map(({ inside }) => inside),
      ),
      forward: beyond.vectors.mul(ComplexMatrix.diagonal(ports.map(({ through }) => through))),
    };
  }

  /** The sum over channels of arctan(σ y/|p y'|) for the solutions that obey an end's condition. */
  private angleAt({ beyond }: StackEnd): number {
    if (typeof beyond === "string") return beyond === "dirichlet" ? 0 : (this.stack.channels * Math.PI) / 2;
    const impedances = this.impedancesBeyond(beyond, new Complex(this.energy));
    return impedances.reduce((sum, own) => sum + Math.atan2(this.impedance, own.abs()), 0);
  }
}

/** Half the argument, in [0, π). */
function halfTurn(value: Complex): number {
  const half = value.arg() / 2;
  return half < 0 ? half + Math.PI : half;
}
