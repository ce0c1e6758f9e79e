/** The resonances of a normal form, and the combinations of actions that they leave conserved. */
import { gcd, Rational } from "../rational.js";

/** The same direction in the smallest whole numbers, the first of them positive. */
function wholeVector(vector: readonly Rational[]): number[] {
  const multiple = vector.reduce((result, { denominator }) => result * denominator, 1n);
  const whole = vector.map((entry) => entry.mul(multiple).numerator);
  const sign = (whole.find((entry) => entry !== 0n) ?? 1n) < 0n ? -1n : 1n;
  const common = whole.reduce(gcd, 0n) * sign;
  return whole.map((entry) => Number(entry / common));
}

/** A basis of the span of some whole vectors, and one of the vectors orthogonal to them, by Gauss-Jordan elimination. */
export function spanAndComplement(
  vectors: readonly (readonly number[])[],
  size: number,
): { span: number[][]; complement: number[][] } {
  const rows = new Map<number, Rational[]>();
  const without = (row: readonly Rational[], pivot: number, unit: readonly Rational[]): Rational[] =>
    row.map((entry, i) => entry.sub(unit[i].mul(row[pivot])));
  for (const vector of vectors) {
    const rest = [...rows].reduce(
      (row, [pivot, unit]) => without(row, pivot, unit),
      vector.map(Rational.from),
    );
    const pivot = rest.findIndex((entry) => !entry.isZero());
    if (pivot < 0) continue;
    const unit = rest.map((entry) => entry.div(rest[pivot]));
    for (const [other, row] of rows) rows.set(other, without(row, pivot, unit));
    rows.set(pivot, unit);
  }
  const indices = Array.from({ length: size }, (_, i) => i);
  const complement = indices
    .filter((free) => !rows.has(free))
    .map((free) => indices.map((i) => rows.get(i)?.[free].neg() ?? Rational.from(i === free ? 1n : 0n)));
  return {
    span: indices.flatMap((i) => (rows.has(i) ? [wholeVector(rows.get(i) ?? [])] : [])),
    complement: complement.map(wholeVector),
  };
}
