/** Free radial waves of any angular momentum. */

/** Starting this many orders too high, the downward recurrence for j_n/j_(n-1) has forgotten its start. */
const RECURRENCE_LEAD = 18;

/** Writes the spherical Bessel functions j_0(z), j_1(z), … for z > 0. */
export function sphericalBessels(z: number, values: Float64Array): void {
  const count = values.length;
  values[0] = Math.sin(z) / z;
  if (z > count) {
    values[1] = (values[0] - Math.cos(z)) / z;
    for (let n = 2; n < count; n++) values[n] = ((2 * n - 1) / z) * values[n - 1] - values[n - 2];
    return;
  }
  let ratio = 0;
  for (let n = count + RECURRENCE_LEAD; n > 0; n--) {
    ratio = z / (2 * n + 1 - z * ratio);
    if (n < count) values[n] = ratio;
  }
  for (let n = 1; n < count; n++) values[n] *= values[n - 1];
}

/** A and B in z j_l(z) = A sin z + B cos z. They vary slowly once z is above l(l + 1)/2. */
export function besselEnvelopes(l: number, z: number): { sine: number; cosine: number } {
  let [sine, cosine, lowerSine, lowerCosine] = [1, 0, 0, 1];
  for (let n = 0; n < l; n++) {
    const nextSine = ((2 * n + 1) / z) * sine - lowerSine;
    const nextCosine = ((2 * n + 1) / z) * cosine - lowerCosine;
    lowerSine = sine;
    lowerCosine = cosine;
    sine = nextSine;
    cosine = nextCosine;
  }
  return { sine, cosine };
}

/** -u'/u at r for the wave u = r k_l(κ r) that dies away, and its derivative by κ², which is ∫ u² dr/u² beyond r. */
export function decayRate(l: number, kappa: number, r: number): { rate: number; slope: number } {
  // The recurrence is that of κ k_(n-1)/k_n.
  let [ratio, slope] = [kappa, 1 / (2 * kappa)];
  for (let n = 0; n < l; n++) {
    const denominator = ratio + (2 * n + 1) / r;
    ratio = (kappa * kappa) / denominator;
    slope = (1 - ratio * slope) / denominator;
  }
  return { rate: ratio + l / r, slope };
}
