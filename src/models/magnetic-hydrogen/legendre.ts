/** Associated Legendre functions of order μ and unit norm, which are positive next to η = 1. */
import { legendreStep } from "../../numerics/legendre.js";

/** The last coefficient above this part of the largest has the sign of Φ next to η = 1. */
const VISIBLE = 1e-4;

/** P_l(η) for l = μ, μ + 1, … `highest`. */
export function legendreFunctions(mu: number, highest: number, eta: number): number[] {
  let first = Math.SQRT1_2;
  for (let l = 1; l <= mu; l++) first *= Math.sqrt((1 + 0.5 / l) * (1 - eta) * (1 + eta));
  const values = [first];
  for (let l = mu; l < highest; l++) {
    values.push(
      (eta * values[l - mu] - legendreStep(l, mu) * (values[l - mu - 1] ?? 0)) / legendreStep(l + 1, mu),
    );
  }
  return values;
}

/** ⟨l, μ + 1|√(1 - η²)|k, μ⟩. */
export function sineElement(l: number, k: number, mu: number): number {
  if (l === k + 1) return Math.sqrt(((k + mu + 1) * (k + mu + 2)) / (4 * l * l - 1));
  return l === k - 1 ? -Math.sqrt(((k - mu) * (k - mu - 1)) / (4 * k * k - 1)) : 0;
}

/** The tridiagonal matrix of 1 - η² among degrees that rise in steps of 2. */
export function sineSquared(
  degrees: readonly number[],
  mu: number,
): { diagonal: number[]; beside: number[] } {
  return {
    diagonal: degrees.map((l) => 1 - legendreStep(l, mu) ** 2 - legendreStep(l + 1, mu) ** 2),
    beside: degrees.map((l) => -legendreStep(l + 1, mu) * legendreStep(l + 2, mu)),
  };
}

/** A number with the sign next to η = 1 of the spheroidal function that has these coefficients. */
export function poleSign(coefficients: readonly number[]): number {
  const least = VISIBLE * Math.max(...coefficients.map(Math.abs));
  return coefficients.findLast((entry) => Math.abs(entry) > least) ?? 1;
}

/** The reciprocal of the norm √(2(l + μ)!/((2l + 1)(l - μ)!)) of Ferrers' function. It underflows near μ = 150. */
export function inverseFerrersNorm(l: number, mu: number): number {
  let inverse = Math.sqrt(l + 0.5);
  for (let k = l - mu + 1; k <= l + mu; k++) inverse /= Math.sqrt(k);
  return inverse;
}
