/**
 * The propagator of y'' = (Z + Δ(t)) y over 0 ≤ t ≤ 1, for a polynomial Δ and any Z, by the constant perturbation
 * method of Ixaru, "Numerical Methods for Differential Equations and Applications". A solution is
 *
 *     y = a η₋₁(Z t²) + Σ_m C_m(t) t^(2m+1) η_m(Z t²),    C_m = ½ t^-m ∫₀ᵗ s^(m-1) (Δ C_{m-1} - C_{m-1}'') ds,
 *
 * with η₋₁ = cosh √Z, η₀ = sinh √Z/√Z and η_m = (η_{m-2} - (2m - 1) η_{m-1})/Z. The polynomials C_m do not depend
 * on Z, and |η_m| only falls as Z → -∞, so one step serves any number of wavelengths.
 */

/** The series is cut where its terms, at most C_m/(2m + 1)!!, fall below this. */
const NEGLIGIBLE = 1e-17;
const MOST_TERMS = 30;
const MOST_COEFFICIENTS = 64;

/** Miller's downward recurrence forgets its arbitrary start within this many terms. */
const RUN_UP = 16;

/** The weights of η₋₁, η₀, η₁, … in a solution and in its derivative at t = 1. */
interface Weights {
  readonly value: number[];
  readonly slope: number[];
}

function nextPolynomial(
  previous: readonly number[],
  perturbation: readonly number[],
  m: number,
  negligible: number,
): number[] {
  const next = new Array<number>(Math.min(MOST_COEFFICIENTS, previous.length + perturbation.length - 1)).fill(
    0,
  );
  for (let k = 0; k < next.length; k++) {
    let sum = k + 2 < previous.length ? -(k + 2) * (k + 1) * previous[k + 2] : 0;
    for (let j = Math.max(0, k - previous.length + 1); j <= k && j < perturbation.length; j++) {
      sum += perturbation[j] * previous[k - j];
    }
    next[k] = sum / (2 * (k + m));
  }
  while (next.length > 0 && Math.abs(next[next.length - 1]) * next.length < negligible) next.pop();
  return next;
}

/** The solution that starts with the polynomial C₀, and with `amplitude` times η₋₁. */
function weightsOf(amplitude: number, start: number[], perturbation: readonly number[]): Weights {
  const value = [amplitude];
  const slope = [0];
  let polynomial = start;
  let doubleFactorial = 1;
  for (let m = 0; polynomial.length > 0 && m < MOST_TERMS; m++) {
    // (C t^(2m+1) η_m)' = C' t^(2m+1) η_m + C t^(2m) η_{m-1}
    const atEnd = polynomial.reduce((sum, coefficient) => sum + coefficient, 0);
    value.push(atEnd);
    slope[m] += atEnd;
    slope.push(polynomial.reduce((sum, coefficient, k) => sum + k * coefficient, 0));
    doubleFactorial *= 2 * m + 1;
    polynomial = nextPolynomial(polynomial, perturbation, m + 1, NEGLIGIBLE * doubleFactorial);
  }
  return { value, slope };
}

const etas = new Float64Array(MOST_TERMS + 2);

/** η₋₁ to η_{count-2} in `etas`, all divided by exp √Z if Z > 0. */
function fillEtas(z: number, count: number): void {
  const root = Math.sqrt(Math.abs(z));
  const decay = z > 0 ? Math.expm1(-2 * root) : 0;
  const cosine = z > 0 ? 1 + decay / 2 : Math.cos(root);
  const sine = root === 0 ? 1 : (z > 0 ? -decay / 2 : Math.sin(root)) / root;
  if (root > count) {
    etas[0] = cosine;
    etas[1] = sine;
    const inverse = 1 / z;
    for (let i = 2; i < count; i++) etas[i] = (etas[i - 2] - (2 * i - 3) * etas[i - 1]) * inverse;
    return;
  }
  let upper = 0;
  let current = 1;
  for (let i = Math.max(count, Math.ceil(root) + RUN_UP); i > 0; i--) {
    const lower = z * upper + (2 * i - 1) * current;
    upper = current;
    current = lower;
    if (i <= count) etas[i - 1] = lower;
  }
  const scale = Math.abs(cosine) > 0.5 ? cosine / current : sine / upper;
  for (let i = 0; i < count; i++) etas[i] *= scale;
}

/** One step of the method. */
export class PerturbedStep {
  /** The weights of each η in u, v, u' and v', four by four. */
  private readonly weights: number[] = [];
  private readonly count: number;

  /** `perturbation` holds the coefficients of Δ by ascending power. Δ should be at most a few in size. */
  constructor(perturbation: readonly number[]) {
    const cosineLike = weightsOf(
      1,
      [0, ...perturbation.map((coefficient, k) => coefficient / (2 * (k + 1)))],
      perturbation,
    );
    const sineLike = weightsOf(0, [1], perturbation);
    this.count = Math.max(cosineLike.value.length, sineLike.value.length);
    for (let i = 0; i < this.count; i++) {
      for (const list of [cosineLike.value, sineLike.value, cosineLike.slope, sineLike.slope]) {
        this.weights.push(i < list.length ? list[i] : 0);
      }
    }
  }

  /** Writes u, v, u', v' at t = 1 to `target`, where u(0) = v'(0) = 1. For Z > 0 they are divided by exp √Z. */
  propagator(z: number, target: Float64Array): void {
    fillEtas(z, this.count);
    const { weights } = this;
    let u = 0;
    let v = 0;
    let uSlope = 0;
    let vSlope = 0;
    for (let i = this.count - 1; i >= 0; i--) {
      u += weights[4 * i] * etas[i];
      v += weights[4 * i + 1] * etas[i];
      uSlope += weights[4 * i + 2] * etas[i];
      vSlope += weights[4 * i + 3] * etas[i];
    }
    target[0] = u;
    target[1] = v;
    target[2] = uSlope + z * etas[1];
    target[3] = vSlope;
  }
}
