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

/** A fixed generic combination of a matrix's lower triangle, which is as rough as its roughest entry. */
function mix(matrix: MatrixSamples | undefined, channels: number, point: number): number {
  if (!matrix) return 0;
  const { re, im } = matrix;
  let sum = 0;
  for (let i = 0, phase = 0.5; i < channels; i++) {
    for (let j = 0; j <= i; j++, phase += GOLDEN_RATIO) {
      const index = (point * channels + i) * channels + j;
      sum += (0.5 + phase - Math.floor(phase)) * (re[index] + (im ? GOLDEN_RATIO * im[index] : 0));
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

/** Re V + |Im V|/2 on the diagonal: a large imaginary potential damps a wave as a real one of half its size does. */
export function barrierAt(samples: Samples, point: number): RealMatrix {
  const { channels, potential } = samples;
  const matrix = realPotentialAt(samples, point);
  for (let i = 0; potential.im && i < channels; i++) {
    matrix.data[i * channels + i] += Math.abs(potential.im[(point * channels + i) * channels + i]) / 2;
  }
  return matrix;
}

function levelsAt(samples: Samples, point: number, isValid: boolean): ArrayLike<number> {
  const { channels, potential } = samples;
  if (channels === 1 && !potential.im) return [potential.re[point]];
  const matrix = barrierAt(samples, point);
  if (isValid && channels <= MOST_DIAGONALISED) return symmetricEigen(matrix, { vectors: false }).values;
  return Float64Array.from({ length: channels }, (_, i) => matrix.get(i, i)).sort();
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
