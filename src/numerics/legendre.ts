/** Writes P_0(x) … P_degree(x), by (k + 1) P_{k+1} = (2k + 1) x P_k - k P_{k-1}. */
export function legendreValues(
  degree: number,
  x: number,
  values: Float64Array = new Float64Array(degree + 1),
): Float64Array {
  values[0] = 1;
  if (degree > 0) values[1] = x;
  for (let k = 1; k < degree; k++) {
    values[k + 1] = ((2 * k + 1) * x * values[k] - k * values[k - 1]) / (k + 1);
  }
  return values;
}

/** The s_l of x P_l = s_(l+1) P_(l+1) + s_l P_(l-1), for associated Legendre functions of order m and unit norm. */
export function legendreStep(l: number, m = 0): number {
  return l > Math.abs(m) ? Math.sqrt((l * l - m * m) / (4 * l * l - 1)) : 0;
}
