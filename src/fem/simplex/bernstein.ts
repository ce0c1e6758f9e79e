/**
 * Bernstein's polynomials on the triangle, B_ij = n!/(i! j! k!) z1^i z2^j z0^k with z0 = 1 - z1 - z2 and k = n - i - j.
 * Conditions at a corner touch only the few that are near it, so interpolation in them loses few digits.
 */

/** The pairs (i, j) of a degree, in the order of the basis: by i + j, then by j. */
export function bernsteinIndices(degree: number): [number, number][] {
  const indices: [number, number][] = [];
  for (let sum = 0; sum <= degree; sum++) for (let j = 0; j <= sum; j++) indices.push([sum - j, j]);
  return indices;
}

/** The number of polynomials of a degree in two variables. */
export function triangleDimension(degree: number): number {
  return ((degree + 1) * (degree + 2)) / 2;
}

/**
 * The derivative of every B_ij at a point, taken once along each of `directions`. With Z = z0 + z1 X + z2 Y, and V the
 * same for a direction, it is the coefficient of X^i Y^j in n (n - 1) … V V' … Z^(n - order).
 */
export function bernsteinDerivatives(
  degree: number,
  [z1, z2]: readonly number[],
  directions: readonly (readonly number[])[] = [],
): Float64Array {
  const row = new Float64Array(triangleDimension(degree));
  row[0] = 1;
  for (let n = 1; n <= degree; n++) {
    const direction = directions[degree - n];
    const one = direction ? n * direction[0] : z1;
    const two = direction ? n * direction[1] : z2;
    const zero = (direction ? 0 : 1) - one - two;
    for (let sum = n; sum >= 0; sum--) {
      const start = (sum * (sum + 1)) / 2;
      for (let j = 0; j <= sum; j++) {
        const lower = start - sum + j;
        row[start + j] =
          zero * row[start + j] + (j < sum ? one * row[lower] : 0) + (j > 0 ? two * row[lower - 1] : 0);
      }
    }
  }
  return row;
}
