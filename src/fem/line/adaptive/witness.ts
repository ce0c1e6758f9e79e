import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { symmetricEigen } from "../../../linalg/dense/symmetric-eigen.js";
import type { Coefficients } from "../coefficients.js";
import type { MatrixSamples, Samples } from "../samples.js";

/** What one sample says about a problem. Whatever models the coefficients later must agree with every witness. */
export interface Witness {
  readonly x: number;
  readonly isValid: boolean;
  /** The eigenvalues of `barrierAt`, ascending. */
  readonly levels: ArrayLike<number>;
  /** Its entry of `signalsAt`. */
  readonly signals: Signals;
}

/** The four coefficients of the weak form, p, w, wV and pQ, each reduced to one number. */
export type Signals = readonly [number, number, number, number];

export const STIFFNESS = 0;
export const WEIGHT = 1;
export const POTENTIAL = 2;
export const COUPLING = 3;

/** With more channels than this, the diagonal of V stands in for its eigenvalues. They only guide the first mesh. */
const MOST_DIAGONALISED = 8;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** The weights of `mix`, as far as they have been needed. */
const mixture: number[] = [];

/** A fixed generic combination of a matrix's lower triangle, which is as rough as its roughest entry. */
function mix(matrix: MatrixSamples | undefined, channels: number, point: number): number {
  if (!matrix) return 0;
  const { re, im } = matrix;
  while (mixture.length < (channels * (channels + 1)) / 2) {
    mixture.push(0.5 + ((0.5 + mixture.length * GOLDEN_RATIO) % 1));
  }
  let sum = 0;
  for (let i = 0, next = 0; i < channels; i++) {
    const row = (point * channels + i) * channels;
    for (let index = row; index <= row + i; index++) {
      sum += mixture[next++] * (im ? re[index] + GOLDEN_RATIO * im[index] : re[index]);
    }
  }
  return sum;
}

export function signalsAt(
  { channels, stiffness, weight, potential, coupling }: Samples,
  point: number,
): Signals {
  const potentialSignal = weight[point] * mix(potential, channels, point);
  return [
    stiffness[point],
    weight[point],
    potentialSignal,
    stiffness[point] * mix(coupling, channels, point),
  ];
}

/** Re V at one of the sampled points. */
export function realPotentialAt({ channels, potential }: Samples, point: number): RealMatrix {
  return new RealMatrix(
    channels,
    channels,
    potential.re.slice(point * channels ** 2, (point + 1) * channels ** 2),
  );
}

/** Re V + |Im V|/2 in one channel: a large imaginary potential damps a wave as a real one of half its size does. */
function barrierOf({ channels, potential: { re, im } }: Samples, point: number, channel: number): number {
  const index = (point * channels + channel) * channels + channel;
  return im ? re[index] + Math.abs(im[index]) / 2 : re[index];
}

/** Re V, with `barrierOf` on the diagonal. */
export function barrierAt(samples: Samples, point: number): RealMatrix {
  const matrix = realPotentialAt(samples, point);
  for (let i = 0; i < matrix.rows; i++) matrix.data[i * matrix.rows + i] = barrierOf(samples, point, i);
  return matrix;
}

function levelsAt(samples: Samples, point: number, isValid: boolean): ArrayLike<number> {
  const { channels, potential } = samples;
  if (channels === 1 && !potential.im) return [potential.re[point]];
  if (isValid && channels <= MOST_DIAGONALISED) {
    return symmetricEigen(barrierAt(samples, point), { vectors: false }).values;
  }
  const levels = new Float64Array(channels);
  for (let i = 0; i < channels; i++) levels[i] = barrierOf(samples, point, i);
  return levels.sort();
}

export function witnessOf(samples: Samples, point: number, isValid = true): Witness {
  return {
    x: samples.points[point],
    isValid,
    levels: levelsAt(samples, point, isValid),
    signals: signalsAt(samples, point),
  };
}

export function witnessesAt(coefficients: Coefficients, points: ArrayLike<number>): Witness[] {
  const probe = coefficients.probe(points);
  return probe.isValid.map((isValid, point) => witnessOf(probe, point, isValid));
}
