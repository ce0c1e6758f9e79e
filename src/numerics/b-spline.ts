/**
 * B-splines by de Boor's recurrences. With ascending `knots` t_0 … t_{n+degree} there are n of them, and they
 * span the splines on [t_degree, t_n].
 */

/** The index s with t_s ≤ x < t_{s+1}. The last span includes its right end, and x outside gets the nearest. */
export function findSpan(knots: ArrayLike<number>, degree: number, x: number): number {
  let low = degree;
  let high = knots.length - degree - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (x < knots[middle]) high = middle;
    else low = middle;
  }
  return low;
}

/** Writes a derivative (0 for the value) of B_{span-degree} … B_span, the B-splines that are nonzero on a span. */
export function bSplineValues(
  knots: ArrayLike<number>,
  degree: number,
  span: number,
  x: number,
  derivative = 0,
  values: Float64Array = new Float64Array(degree + 1),
): Float64Array {
  values[0] = derivative > degree ? 0 : 1;
  for (let k = 1; k <= degree; k++) {
    // With b_i = B_{i,k-1}/(t_{i+k} - t_i):  B_{i,k} = (x - t_i) b_i + (t_{i+k+1} - x) b_{i+1}
    // and B'_{i,k} = k (b_i - b_{i+1}).
    const isDifferentiated = k > degree - derivative;
    let carried = 0;
    for (let j = 0; j < k; j++) {
      const left = knots[span + j + 1 - k];
      const right = knots[span + j + 1];
      const b = values[j] / (right - left);
      values[j] = carried + b * (isDifferentiated ? -k : right - x);
      carried = b * (isDifferentiated ? k : x - left);
    }
    values[k] = carried;
  }
  return values;
}
