/**
 * The oblate spheroidal functions of η = z/r, with μ = |m| and p = γr²/2:
 *
 *     [-∂(1 - η²)∂ + μ²/(1 - η²) + p²(1 - η²)] Φ = λ Φ,    E = λ + γ m r²
 *
 * In normalised Legendre functions of one parity the operator is tridiagonal, so no degree overflows. See Vinitsky et al.,
 * "A symbolic-numerical algorithm for the computation of matrix elements in the parametric eigenvalue problem".
 */
import { RealMatrix } from "../../linalg/dense/real-matrix.js";
import { tridiagonalEigen } from "../../linalg/dense/tridiagonal-eigen.js";
import { legendreStep } from "../../numerics/legendre.js";
import { range } from "../../numerics/range.js";
import {
  type BasisPoint,
  type ChannelBasis,
  contracted,
  LANDAU_MARGIN,
  landauRadius,
  type Sector,
} from "./channel-basis.js";
import { legendreFunctions, poleSign, sineElement, sineSquared } from "./legendre.js";

/** Legendre functions beyond the last that is needed at r = 0 or far out; they cover the distances between. */
const SPARE_TERMS = 10;

/** The coefficients of Φ_j as columns; row s belongs to the degree `degrees[s]`. */
interface Expanded {
  readonly degrees: number[];
  readonly vectors: RealMatrix;
}

export class SpheroidalBasis implements ChannelBasis {
  readonly dimension = 3;
  readonly finestScale: number;
  private readonly mu: number;
  private readonly lowestDegree: number;

  constructor(
    readonly sector: Sector,
    readonly channels: number,
  ) {
    this.mu = Math.abs(sector.m);
    this.lowestDegree = this.mu + (sector.parity === "odd" ? 1 : 0);
    this.finestScale = 2 / Math.sqrt(sector.field);
  }

  at(r: number): BasisPoint & Expanded {
    const { mu, channels, sector } = this;
    const { field, m } = sector;
    const p = (field * r * r) / 2;
    // Far out Φ is a Landau state, whose wave number in ρ reaches γρ_max/2; the degree is r times that.
    const farDegree = (field * r * (landauRadius(sector, channels) + LANDAU_MARGIN / Math.sqrt(field))) / 2;
    const size = Math.ceil((Math.hypot(farDegree, mu + 2 * channels) - mu) / 2) + SPARE_TERMS;
    const degrees = range(size).map((s) => this.lowestDegree + 2 * s);
    const { diagonal, beside } = sineSquared(degrees, mu);
    const { values, vectors: all } = tridiagonalEigen(
      degrees.map((l, s) => l * (l + 1) + p * p * diagonal[s]),
      beside.map((entry) => p * p * entry),
    );
    for (let j = 0; j < channels; j++) {
      const column = all.column(j);
      if (poleSign(Array.from(column)) < 0) column.forEach((entry, s) => all.set(s, j, -entry));
    }
    const vectors = all.block(0, 0, size, channels);

    // With B = 1 - η², ⟨k|∂j⟩ = (p²)' B_kj/(λ_j - λ_k). Every k of the basis is at hand, so H is whole.
    const applied = RealMatrix.fromFunction(size, channels, (s, j) => {
      const below = s > 0 ? beside[s - 1] * vectors.get(s - 1, j) : 0;
      return below + diagonal[s] * vectors.get(s, j) + (s + 1 < size ? beside[s] * vectors.get(s + 1, j) : 0);
    });
    const elements = all.transpose().mul(applied);
    const slopes = RealMatrix.fromFunction(size, channels, (k, j) =>
      k === j ? 0 : (2 * p * field * r * elements.get(k, j)) / (values[j] - values[k]),
    );
    // λ - l(l + 1) as a Rayleigh quotient, which keeps its digits as r → 0.
    const shifts = range(channels).map((j) =>
      degrees.reduce(
        (sum, l, s) => sum + vectors.get(s, j) ** 2 * (l - degrees[j]) * (l + degrees[j] + 1),
        p * p * elements.get(j, j),
      ),
    );
    return {
      degrees,
      vectors,
      energies: shifts.map((shift, j) => degrees[j] * (degrees[j] + 1) + shift + field * m * r * r),
      smoothCurves: shifts.map((shift) => (r === 0 ? 0 : shift / (r * r)) + field * m),
      Q: RealMatrix.fromFunction(channels, channels, (i, j) => (slopes.get(j, i) - slopes.get(i, j)) / 2),
      H: slopes.transpose().mul(slopes),
      functions(eta) {
        const legendre = legendreFunctions(mu, degrees[size - 1], eta);
        return Array.from(vectors.transpose().apply(degrees.map((l) => legendre[l - mu])));
      },
    };
  }

  singularPart(j: number, r: number): number {
    const l = this.lowestDegree + 2 * j;
    return (l * (l + 1)) / (r * r) - (2 * this.sector.charge) / r;
  }

  dipole(other: this, r: number): RealMatrix {
    if (other.mu > this.mu) return other.dipole(this, r).transpose();
    const [mine, theirs] = [this.at(r), other.at(r)];
    const element = (l: number, k: number): number => {
      if (other.mu < this.mu) return sineElement(l, k, other.mu);
      return Math.abs(l - k) === 1 ? legendreStep(Math.max(l, k), this.mu) : 0;
    };
    const operator = RealMatrix.fromFunction(mine.degrees.length, theirs.degrees.length, (s, t) =>
      element(mine.degrees[s], theirs.degrees[t]),
    );
    return mine.vectors.transpose().mul(operator).mul(theirs.vectors).scale(r);
  }

  rebuild(radial: (r: number) => readonly number[], rho: number, z: number): number {
    const r = Math.hypot(rho, z);
    return contracted(radial(r), this.at(r).functions(r === 0 ? 1 : z / r));
  }
}
