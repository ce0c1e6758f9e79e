import { ComplexMatrix } from "../../../linalg/dense/complex-matrix.js";
import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { gaussLegendre } from "../../../numerics/quadrature.js";
import type { Coefficients } from "../coefficients.js";
import { leadingOrder, type PowerEnd } from "./end-behaviour.js";
import { realPotentialAt } from "./witness.js";

interface CapIntegrals {
  readonly remainder: RealMatrix;
  readonly mass: number;
}

/** Two rules, whose difference shows the error of the finer. */
const POINT_COUNTS = [2, 4];

/** The leading power of p at a point, with its first correction extrapolated away from a second point nearer the end. */
function leadingStiffness(coefficients: Coefficients, end: PowerEnd, position: number): number {
  const { origin, approach, stiffnessPower, correctionPower } = end;
  const { points, stiffness } = coefficients.sample([position, origin + (position - origin) / 2 ** approach]);
  const nearer = stiffness[1] * ((position - origin) / (points[1] - origin)) ** stiffnessPower;
  return nearer + (nearer - stiffness[0]) / (2 ** correctionPower - 1);
}

/**
 * The last stretch before a singular end, as an element with the one function φ = (d/ε)^α in each channel.
 * The leading powers of the coefficients integrate in closed form, even where each term alone diverges:
 *
 *     ∫ p₀ φ'² + m p₀ φ²/d² = ± α p₀(ε)/ε,    p₀ ∝ d^a
 *
 * and what is left of p, w and V is integrated numerically. The error is then of second order in that remainder.
 */
export class Cap {
  /** The cap's terms of the two matrices, at the node where the mesh stops. */
  readonly matrix: ComplexMatrix;
  readonly mass: number;
  private readonly distance: number;
  private readonly stiffness: number;
  private readonly coarse: CapIntegrals;
  private readonly fine: CapIntegrals;

  constructor(
    private readonly coefficients: Coefficients,
    private readonly end: PowerEnd,
    private readonly position: number,
  ) {
    this.distance = Math.abs(position - end.origin);
    this.stiffness = leadingStiffness(coefficients, end, position);
    [this.coarse, this.fine] = POINT_COUNTS.map((count) => this.integrate(count));
    const leading = RealMatrix.diagonal(
      end.powers.map((power) => (end.approach * power * this.stiffness) / this.distance),
    );
    this.matrix = ComplexMatrix.from(this.inChannels(leading.add(this.fine.remainder)));
    this.mass = this.fine.mass;
  }

  private inChannels(matrix: RealMatrix): RealMatrix {
    return this.end.eigenvectors.mul(matrix).mul(this.end.eigenvectors.transpose());
  }

  /** Gauss quadrature in u, with d a power of u that makes the leading term constant. No point lies very near the end. */
  private integrate(count: number): CapIntegrals {
    const { origin, approach, powers, eigenvectors, limit, stiffnessPower } = this.end;
    const rule = gaussLegendre(count);
    const stretch = 1 / Math.max(0.2, leadingOrder(this.end) + this.end.correctionPower);
    const probe = this.coefficients.probe(
      rule.points.map((u) => origin + (this.position - origin) * u ** (stretch * approach)),
    );
    let remainder = limit.scale(0);
    let mass = 0;
    rule.points.forEach((u, point) => {
      if (!probe.isValid[point]) return;
      const distance = Math.abs(probe.points[point] - origin);
      const fraction = distance / this.distance;
      const weight = (stretch * rule.weights[point] * distance) / u;
      const powerLaw = this.stiffness * fraction ** stiffnessPower;
      const leading = limit.scale(powerLaw / distance ** 2);
      const potential = realPotentialAt(probe, point).scale(probe.weight[point]).sub(leading);
      const rotated = eigenvectors.transpose().mul(potential).mul(eigenvectors);
      const kinetic = (i: number): number =>
        (probe.stiffness[point] - powerLaw) * (powers[i] / distance) ** 2;
      const integrand = (i: number, j: number): number =>
        (rotated.get(i, j) + (i === j ? kinetic(i) : 0)) * fraction ** (powers[i] + powers[j]);
      remainder = remainder.add(
        RealMatrix.fromFunction(powers.length, powers.length, integrand).scale(weight),
      );
      // The mass matrix is the same in every channel; the first is the largest at the end.
      mass += weight * probe.weight[point] * fraction ** (2 * powers[0]);
    });
    return { remainder, mass };
  }

  /** The errors in the energy of a solution with |y|² = 1 at the cap's node: the one that a shorter cap reduces, and the one that it may not. */
  errors(energySize: number): { truncation: number; rounding: number } {
    const size = this.fine.remainder.maxAbs() + energySize * this.fine.mass;
    const quadrature =
      this.fine.remainder.sub(this.coarse.remainder).maxAbs() +
      energySize * Math.abs(this.fine.mass - this.coarse.mass);
    // Rounding the distance from the end changes the coefficients in proportion.
    const rounding =
      2 * Number.EPSILON * (1 + Math.abs(this.end.origin) / this.distance) * (size + this.matrix.maxAbs());
    const secondOrder = size * Math.min(1, (2 * size * this.distance) / this.stiffness);
    return { truncation: 3 * quadrature + secondOrder, rounding };
  }

  /** The matrix that takes the solution at the cap's node to the solution, or its derivative, at x inside the cap. */
  continuation(x: number, isDerivative: boolean): ComplexMatrix {
    const fraction = Math.abs(x - this.end.origin) / this.distance;
    const slope = (power: number): number =>
      power === 0 ? 0 : (power * fraction ** (power - 1)) / (this.position - this.end.origin);
    const factors = this.end.powers.map((power) => (isDerivative ? slope(power) : fraction ** power));
    const { length } = factors;
    const matrix =
      length === 1 ? RealMatrix.diagonal(factors) : this.inChannels(RealMatrix.diagonal(factors));
    return new ComplexMatrix(length, length, matrix.data);
  }
}
