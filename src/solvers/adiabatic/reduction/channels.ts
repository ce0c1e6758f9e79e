/** What a reduction computes at each r, and how that makes the coefficients of the slow equation. */
import type { RealMatrix } from "../../../linalg/dense/real-matrix.js";

/** The numbers of one value of r, in one list. They are smooth in r wherever the fast problem is. */
export interface Sample {
  readonly values: Float64Array;
  /** For each value, its error, and the size to which a tolerance is relative if the value varies by less. */
  readonly errors: Float64Array;
  readonly scales: Float64Array;
  /** The lowest curve, and the lowest that is left out. */
  readonly lowest: number;
  readonly omitted: number;
}

/** V and Q of the slow equation at one r, or their errors. */
export interface SlowMatrices {
  readonly potential: RealMatrix;
  readonly coupling?: RealMatrix;
}

/** The channels of a reduction. */
export interface Channels<Wave = unknown> {
  readonly hasCoupling: boolean;
  readonly warnings: readonly string[];
  /** Signs are followed from the points sampled so far, in steps no shorter than `shortest`. */
  sample(r: number, shortest: number): Sample;
  /** Samples ever farther out in a tail. They are forgotten again unless `accept` gives a result. */
  sampleTail<Fit>(accept: (sample: (r: number) => Sample) => Fit | undefined): Fit | undefined;
  /** Throws if the states could not be followed somewhere. */
  requireSmooth(): void;
  matrices(values: Float64Array, r: number): SlowMatrices;
  /** Bounds on the entries of the matrices' errors. */
  matrixErrors(values: Float64Array, errors: Float64Array, r: number): SlowMatrices;
  /** The fast functions that the channels stand for. */
  functionsAt(r: number, shortest: number): Wave[];
}

/** The user's functions of the slow coordinate. */
export interface SlowFunctions {
  curve(energy: number, r: number): number;
  /** p/w. */
  ratio(r: number): number;
}

/** The slow motion is taken to vary over this part of the span. */
const FEATURE_SHARE = 1 / 8;

/** The change of a fast energy that matters: the spacing of the channels, or the slow kinetic energy if that is less. */
export function energyScale(
  slow: SlowFunctions,
  energy: number,
  spacing: number,
  r: number,
  span: number,
): number {
  const kinetic = slow.ratio(r) / (FEATURE_SHARE * span) ** 2 / curveSlope(slow, energy, r);
  return kinetic < spacing ? kinetic : spacing;
}

/** |∂curve/∂energy|, to a few digits. */
export function curveSlope({ curve }: SlowFunctions, energy: number, r: number): number {
  const step = 1e-6 * (Math.abs(energy) || 1);
  return Math.abs(curve(energy + step, r) - curve(energy, r)) / step;
}
