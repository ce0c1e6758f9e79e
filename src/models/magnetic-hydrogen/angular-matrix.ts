/** The spheroidal problem as a matrix in Legendre functions: A = l(l + 1) + γm r² + γ²r⁴(1 - η²)/4. */
import { Matrix } from "ml-matrix";
import { RealMatrix } from "../../linalg/dense/real-matrix.js";
import { range } from "../../numerics/range.js";
import { matrixFamily, type MatrixFamily } from "../../solvers/series/matrix-family.js";
import type { Sector } from "./channel-basis.js";
import { inverseFerrersNorm, poleSign, sineSquared } from "./legendre.js";
import { SpheroidalBasis } from "./spheroidal-basis.js";

/** The spheroidal channels at one radius, as sums of associated Legendre functions of order |m|. */
export interface LegendreExpansion {
  /** λ_j = E_j - γm r². */
  readonly eigenvalues: number[];
  /** The degree l of each row. */
  readonly degrees: number[];
  /** A column for each channel, in functions of unit norm. */
  readonly coefficients: Matrix;
  /** The same in Ferrers' functions, without the factor (-1)^m. Beyond |m| = 150 or so these underflow to 0. */
  readonly unnormalised: Matrix;
}

/** The expansion of the first channels, with as many terms as the radius needs. */
export function legendreExpansion(sector: Sector, channels: number, r: number): LegendreExpansion {
  const { energies, degrees, vectors } = new SpheroidalBasis(sector, channels).at(r);
  const coefficients = vectors.toMatrix();
  const scales = degrees.map((l) => inverseFerrersNorm(l, Math.abs(sector.m)));
  return {
    eigenvalues: energies.map((energy) => energy - sector.field * sector.m * r * r),
    degrees,
    coefficients,
    unnormalised: new Matrix(coefficients).mulColumnVector(scales),
  };
}

/** The derivative of rⁿ of some order. */
function powerDerivative(r: number, n: number, order: number): number {
  return order > n ? 0 : range(order).reduce((product, k) => product * (n - k), r ** (n - order));
}

/** A(r) in the first Legendre functions of the sector. Its eigenvalues are the E_j. */
export function angularMatrix({ field, m, parity }: Sector, terms: number): MatrixFamily {
  const mu = Math.abs(m);
  const degrees = range(terms).map((s) => mu + 2 * s + (parity === "odd" ? 1 : 0));
  const { diagonal, beside } = sineSquared(degrees, mu);
  const derivative = (r: number, order: number): RealMatrix => {
    const diamagnetic = (field ** 2 / 4) * powerDerivative(r, 4, order);
    const zeeman = field * m * powerDerivative(r, 2, order);
    return RealMatrix.fromFunction(terms, terms, (s, t) => {
      if (s !== t) return Math.abs(s - t) === 1 ? diamagnetic * beside[Math.min(s, t)] : 0;
      const centrifugal = order === 0 ? degrees[s] * (degrees[s] + 1) : 0;
      return centrifugal + zeeman + diamagnetic * diagonal[s];
    });
  };
  return matrixFamily({ derivative, sign: poleSign });
}
