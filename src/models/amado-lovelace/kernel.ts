/**
 * The kernel of three identical bosons with Yamaguchi's force, in the s wave (Eyre, "Solving Three-Body Integral
 * Equations with Blending Functions", section 3). Energies are in units of ħ²/m, so E = -γ² - κ².
 */
import { gaussLegendre } from "../../numerics/quadrature.js";

/** The force, and the map p = scale (1 + x)/(1 - x). All three are wave numbers. */
export interface YamaguchiForce {
  /** The dimer is bound by γ². */
  readonly gamma: number;
  /** The form factor is C/(q² + ν²). */
  readonly nu: number;
  readonly scale: number;
}

/** Points of the angular integral: these, and so many for each unit of its length in the logarithm, reach rounding. */
const LEAST_POINTS = 8;
const POINTS_PER_UNIT = 3;

/** The functions of the equation at κ below the threshold for a particle and a dimer. */
export class ExchangeKernel {
  constructor(
    private readonly force: YamaguchiForce,
    private readonly kappa: number,
  ) {}

  /** p(x). */
  momentum(x: number): number {
    return (this.force.scale * (1 + x)) / (1 - x);
  }

  /** x(p). */
  coordinate(p: number): number {
    return (p - this.force.scale) / (p + this.force.scale);
  }

  /**
   * U(p, p') = -∫ dy Q(q₁) Q(q₂)/(p² + p'² + p p' y - E), with q₁² = p²/4 + p'² + p p' y and q₂ likewise.
   * Each denominator is its value at y = -1 plus p p' (1 + y). The logarithm of the smallest is the variable of
   * integration, which keeps the poles away however large the momenta are.
   */
  exchange(p: number, other: number): number {
    const { gamma, nu } = this.force;
    const product = p * other;
    const first = (p / 2 - other) ** 2 + nu * nu;
    const second = (other / 2 - p) ** 2 + nu * nu;
    const third = (p - other) ** 2 + product + gamma * gamma + this.kappa ** 2;
    const strength = 2 * gamma * nu * (gamma + nu) ** 3;
    if (product === 0) return (-2 * strength) / (first * second * third);

    const least = Math.min(first, second, third);
    const length = Math.log1p((2 * product) / least);
    const { points, weights } = gaussLegendre(LEAST_POINTS + Math.floor(POINTS_PER_UNIT * length));
    const [one, two, three] = [first - least, second - least, third - least];
    const integrand = (smallest: number): number =>
      smallest / ((one + smallest) * (two + smallest) * (three + smallest));
    let sum = 0;
    // The points lie in mirrored pairs, which share one exponential.
    for (let k = 0; 2 * k < points.length; k++) {
      const growth = Math.exp(length * points[k]);
      const mirrored = 2 * k + 1 < points.length ? integrand((least + 2 * product) / growth) : 0;
      sum += weights[k] * (integrand(least * growth) + mirrored);
    }
    return (-strength * length * sum) / product;
  }

  /**
   * w = p √(scale D)/(1 - x), where D = S(ξ)/(3p²/4 + κ²) propagates the dimer, ξ² = 3p²/4 - E and
   *
   *     S(ξ) = (ξ + ν)² / (γ (γ + ν) [1 + 2ν/(γ + ξ)])
   *
   * The paper prints ν + ξ in the bracket, with which S(γ) is not 1.
   */
  weight(x: number): number {
    const { gamma, nu, scale } = this.force;
    const p = this.momentum(x);
    const kinetic = 0.75 * p * p + this.kappa ** 2;
    const xi = Math.sqrt(kinetic + gamma * gamma);
    const residue = (xi + nu) ** 2 / (gamma * (gamma + nu) * (1 + (2 * nu) / (gamma + xi)));
    // At the threshold the pole of D cancels p².
    const ratio = this.kappa === 0 ? 4 / 3 : (p * p) / kinetic;
    return Math.sqrt(scale * residue * ratio) / (1 - x);
  }

  /** The symmetric kernel -(4/π) w U w on [-1, 1], which tends to 0 at x = 1. */
  at(x: number, y: number): number {
    if (x === 1 || y === 1) return 0;
    return (
      (-4 / Math.PI) * this.weight(x) * this.exchange(this.momentum(x), this.momentum(y)) * this.weight(y)
    );
  }
}
