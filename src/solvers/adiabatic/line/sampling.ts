import { KantorError } from "../../../core/errors.js";
import { Coefficients } from "../../../fem/line/coefficients.js";
import type { PointTerm } from "../../../fem/line/system.js";

/** The coefficients of the line equation. */
export type CoefficientName = "potential" | "stiffness" | "weight" | "coupling";

/** A point term of A', with a bound on the error of its entries. */
export type SlopeTerm = PointTerm & { readonly error: number };

/** One coefficient alone at some points. It may have any sign, and need not be finite. */
export function sampleOne(
  name: CoefficientName,
  source: unknown,
  channels: number,
  points: ArrayLike<number>,
): Float64Array {
  const isScalar = name === "stiffness" || name === "weight";
  if (source === undefined) {
    return new Float64Array(points.length * (isScalar ? 1 : channels ** 2)).fill(+isScalar);
  }
  const values = isScalar || channels === 1 ? numbersAt(source, points) : undefined;
  if (values) return values;
  if (isScalar) return new Float64Array(points.length).fill(NaN);
  const coefficients = Coefficients.from({ [name]: source }, points[0]);
  if (coefficients.channels < channels) {
    throw new KantorError(
      `the derivative of ${name} must be a ${channels} × ${channels} matrix, like ${name} itself`,
    );
  }
  return coefficients.withChannels(channels).probe(points)[name]?.re as Float64Array;
}

/** The values of a coefficient, unless one of them is more than a plain number. */
function numbersAt(source: unknown, points: ArrayLike<number>): Float64Array | undefined {
  const values = new Float64Array(points.length);
  for (let i = 0; i < values.length; i++) {
    const value: unknown = typeof source === "function" ? source(points[i]) : source;
    if (typeof value !== "number") return undefined;
    values[i] = value;
  }
  return values;
}
