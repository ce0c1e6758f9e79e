/** The scattered wave on a given mesh, or on ever finer ones until its amplitudes agree. */
import { Complex } from "../../core/complex.js";
import { levelOf } from "../../fem/plane/adaptive/level.js";
import { firstMesh } from "../../fem/plane/adaptive/survey.js";
import { complexField } from "../../fem/plane/fields.js";
import { legendreValues } from "../../numerics/legendre.js";
import { linspace } from "../../numerics/range.js";
import { assess } from "../plane/adaptive-source.js";
import type { SourceRequest } from "../plane/discrete-source.js";
import { Budget, meshForEnergy } from "../plane/limits.js";
import { givenSystem, type PlaneModel } from "../plane/model.js";
import { type DiscreteWave, discreteWave } from "./discrete-wave.js";
import { type AxialModel, ballModel, scaledPotential } from "./model.js";

/** A wave and, from an automatic mesh, a bound on the error of f(θ) and what the tolerance allows it, in units of the radius. */
export interface SolvedWave extends DiscreteWave {
  /** Whether the potential is complex anywhere. */
  readonly isAbsorbing?: boolean;
  readonly accuracy?: { readonly error: number; readonly allowed: number; readonly tolerance: number };
}

const FIRST_CELLS = 64;

/** Waves beyond l = κ die away over a few κ^(1/3). Each finer mesh takes so many more, so that their effect shows too. */
const SPARE_WAVES = 4;

/** A solution is compared with an earlier one whose estimate was at least this many times its own. */
const CLEAR_GAIN = 8;

/** Each mesh is made for at most this part of the last one's estimate, and at least for that. */
const LEAST_GAIN = 3e-2;
const MOST_GAIN = 1e-4;

/** Amplitudes are known to about so many roundings. */
const AMPLITUDE_ROUNDING = 1000 * Number.EPSILON;

/** A sum of L waves is read at so many times L angles, between which it is at most this much larger (Bernstein). */
const ANGLES_PER_WAVE = 4;
const BETWEEN_ANGLES = 1.1;

/** f(θ) = Σ (2l + 1) f_l P_l(cos θ). */
export function amplitudeAt(partial: readonly Complex[], theta: number): Complex {
  const legendre = legendreValues(partial.length - 1, Math.cos(theta));
  return partial.reduce((sum, f, l) => sum.add(f.mul((2 * l + 1) * legendre[l])), new Complex(0));
}

/** The largest difference of two amplitudes at any angle, or the largest size of one. */
export function amplitudeDistance(one: readonly Complex[], other: readonly Complex[] = []): number {
  const [longer, shorter] = one.length >= other.length ? [one, other] : [other, one];
  const difference = longer.map((f, l) => f.sub(shorter[l] ?? 0));
  const angles = linspace(0, Math.PI, ANGLES_PER_WAVE * difference.length);
  return BETWEEN_ANGLES * Math.max(...angles.map((theta) => amplitudeAt(difference, theta).abs()));
}

/** Solves (-Δ + U - κ²) Φ = -U exp(iκ s cos θ) for κ = `size`. */
export function solveWave(model: AxialModel, size: number, beat: () => void): SolvedWave {
  const ball = ballModel(model, size);
  let isAbsorbing = false;
  const source = (s: number, theta: number): Complex => {
    const potential = scaledPotential(model, s, theta);
    isAbsorbing ||= potential.im !== 0;
    if (potential.re === 0 && potential.im === 0) return potential;
    return potential.mul(Complex.polar(-1, size * s * Math.cos(theta)));
  };
  const request = { source: complexField("potential", source), energy: new Complex(size * size) };
  const wavesAt = (round: number): number =>
    model.maxL ?? Math.ceil(size + SPARE_WAVES * (Math.cbrt(size) + round + 1));
  const wave = ball.given
    ? discreteWave(givenSystem(ball, ball.given, beat), request, wavesAt(1), model.isExact)
    : adaptiveWave(ball, request, wavesAt, model.isExact, beat);
  return { ...wave, isAbsorbing };
}

/** Amplitudes are stationary, so their errors go like the estimate in the energy form, and not like its root. */
function adaptiveWave(
  { equation, mesh, hints, tolerance }: PlaneModel,
  request: SourceRequest,
  wavesAt: (round: number) => number,
  isExact: boolean,
  beat: () => void,
): SolvedWave {
  let graded = meshForEnergy(
    equation,
    firstMesh(equation, mesh, FIRST_CELLS, hints),
    "(k · radius)²",
    request.energy.re,
  );
  const budget = new Budget(graded);
  const earlier: { amplitudes: Complex[]; estimate: number }[] = [];
  for (;;) {
    const level = levelOf(equation, graded, beat);
    const wave = discreteWave(level.system, request, wavesAt(earlier.length), isExact);
    const { assessment, estimate } = assess(level, request, wave);
    const clear = earlier.findLast((each) => each.estimate >= CLEAR_GAIN * estimate);
    const reference = clear ?? earlier[0];
    const scale = amplitudeDistance(wave.amplitudes);
    const rounding = scale * (wave.rounding + AMPLITUDE_ROUNDING);
    const distance = reference ? amplitudeDistance(wave.amplitudes, reference.amplitudes) : Infinity;
    const error = scale === 0 ? 0 : distance + rounding;
    const solved = { ...wave, accuracy: { error, allowed: tolerance * scale, tolerance } };
    if (scale === 0 || distance <= rounding || (clear && error <= tolerance * scale)) return solved;

    const current = reference ? (error * estimate) / reference.estimate : Math.min(scale, estimate);
    const gain = Math.min(LEAST_GAIN, Math.max(MOST_GAIN, (tolerance * scale) / (4 * current)));
    const next = budget.nearest(assessment, 1 / gain);
    if ((reference && next.equals(graded)) || !budget.allows(next)) return solved;
    earlier.push({ amplitudes: wave.amplitudes, estimate });
    graded = next;
  }
}
