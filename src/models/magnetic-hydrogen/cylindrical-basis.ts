/**
 * The transverse states at a fixed z, by finite elements in ρ:
 *
 *     [-(1/ρ)∂ρ∂ + m²/ρ² + γm + γ²ρ²/4 - 2Z/√(ρ² + z²)] Φ = E Φ
 *
 * See Chuluunbaatar et al., "A symbolic-numerical algorithm for solving the eigenvalue problem for a hydrogen atom in the
 * magnetic field: cylindrical coordinates".
 */
import { lazy } from "../../core/lazy.js";
import { lagrange } from "../../fem/line/element.js";
import { RealMatrix } from "../../linalg/dense/real-matrix.js";
import { compositeRule, gaussLegendre } from "../../numerics/quadrature.js";
import { parametric } from "../../solvers/adiabatic/parametric.js";
import { schrodinger } from "../../solvers/line/schrodinger.js";
import {
  atomicLength,
  type BasisPoint,
  type ChannelBasis,
  contracted,
  LANDAU_MARGIN,
  landauRadius,
  type Sector,
} from "./channel-basis.js";

/** Elements of this degree that span this many radians leave relative errors near 1e-12 in the energies. */
const DEGREE = 10;
const ELEMENT_PHASE = 6;

/** Towards the nucleus each element is this many times shorter, down to |z| or to this part of the atom's size. */
const GRADING = 3;
const SMALLEST_ELEMENT = 1e-6;

/** A picture of Ψ asks for a few hundred values of z again and again. */
const MOST_KEPT = 512;

/** `Math.hypot` would cost more than the rest of the potential. */
function distance(rho: number, z: number): number {
  return Math.sqrt(rho * rho + z * z);
}

export class CylindricalBasis implements ChannelBasis {
  readonly dimension = 1;
  readonly finestScale: number;
  private readonly kept = new Map<number, BasisPoint>();

  constructor(
    readonly sector: Sector,
    readonly channels: number,
  ) {
    // The higher |m| is, the less a state sees of the nucleus, and the milder is its cusp at z = 0.
    this.finestScale =
      atomicLength(sector) * 10 ** (-3 / (1 + Math.abs(sector.m))) * (1 + Math.abs(sector.m));
  }

  private meshAt(z: number): number[] {
    const { sector, channels } = this;
    const { field, charge, m } = sector;
    const end = landauRadius(sector, channels) + LANDAU_MARGIN / Math.sqrt(field);
    const first = Math.max(z, SMALLEST_ELEMENT * atomicLength(sector)) * (1 + Math.abs(m));
    const nodes = [0];
    for (let rho = 0; rho < end;) {
      const coulomb = (2 * Math.abs(charge)) / Math.hypot(rho, z, atomicLength(sector));
      const longest = ELEMENT_PHASE / Math.sqrt(field * (2 * channels + 12) + coulomb);
      rho += Math.min(longest, Math.max(first, (GRADING - 1) * rho));
      nodes.push(rho);
    }
    return nodes;
  }

  at(z: number): BasisPoint {
    const { field, charge, m } = this.sector;
    const mesh = this.meshAt(z);
    const transverse = parametric(
      (height) =>
        schrodinger({
          // As a square, the magnetic terms do not cancel for negative m.
          potential: (rho) => (m / rho + (field * rho) / 2) ** 2 - (2 * charge) / distance(rho, height),
          stiffness: (rho) => rho,
          weight: (rho) => rho,
          left: m === 0 ? "neumann" : "dirichlet",
          right: "dirichlet",
          mesh,
          element: lagrange(DEGREE),
          quadrature: DEGREE + 3,
        }),
      {
        derivatives: (height) => ({
          potential: (rho: number) => (2 * charge * height) / distance(rho, height) ** 3,
          stiffness: 0,
        }),
      },
    ).at(z, { count: this.channels });
    // The solver makes the last lobe positive, and the convention here the first.
    const signed = (name: "Q" | "H"): RealMatrix =>
      RealMatrix.fromFunction(
        this.channels,
        this.channels,
        (i, j) => (-1) ** (i + j) * transverse[name].get(i, j),
      );
    const functions = lazy(() => transverse.functions);
    return {
      energies: transverse.energies,
      smoothCurves: transverse.energies,
      Q: signed("Q"),
      H: signed("H"),
      functions: (rho) =>
        functions().map((wave, j) => (rho < mesh[mesh.length - 1] ? (-1) ** j * wave(rho) : 0)),
    };
  }

  singularPart(): number {
    return 0;
  }

  dipole(other: this, z: number): RealMatrix {
    if (other.sector.m === this.sector.m) {
      return RealMatrix.fromFunction(this.channels, other.channels, (i, j) => (i === j ? z : 0));
    }
    const finer = other.channels > this.channels ? other : this;
    const { points, weights } = compositeRule(gaussLegendre(DEGREE + 3), finer.meshAt(z));
    const [mine, theirs] = [this, other].map((basis) =>
      RealMatrix.from(Array.from(points, basis.at(z).functions)),
    );
    return RealMatrix.fromFunction(
      mine.columns,
      mine.rows,
      (j, k) => mine.get(k, j) * weights[k] * points[k] ** 2,
    ).mul(theirs);
  }

  rebuild(radial: (r: number) => readonly number[], rho: number, z: number): number {
    if (this.kept.size > MOST_KEPT) this.kept.clear();
    const point = this.kept.get(z) ?? this.at(z);
    this.kept.set(z, point);
    // The radial functions have unit norm on half the axis.
    return Math.SQRT1_2 * contracted(radial(z), point.functions(rho));
  }
}
