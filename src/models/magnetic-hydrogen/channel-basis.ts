import type { RealMatrix } from "../../linalg/dense/real-matrix.js";

/** A nucleus of charge Z in a field γ, and the symmetry of the electron. */
export interface Sector {
  readonly field: number;
  readonly charge: number;
  readonly m: number;
  readonly parity: "even" | "odd";
}

/** The fast problem at one distance. */
export interface BasisPoint {
  /** E_j, in units of 2E. */
  readonly energies: number[];
  /** The potential curves without their terms in 1/r and 1/r² at the origin. */
  readonly smoothCurves: number[];
  readonly Q: RealMatrix;
  readonly H: RealMatrix;
  /** Φ_j for every j, of ρ or of η. */
  functions(coordinate: number): number[];
}

/** One way of splitting the atom into a fast problem and a slow distance r ≥ 0. */
export interface ChannelBasis {
  readonly sector: Sector;
  readonly channels: number;
  /** The radial equations have the weight r^(dimension - 1). */
  readonly dimension: number;
  /** The smallest distance over which the channels change, apart from a cusp. */
  readonly finestScale: number;
  at(r: number): BasisPoint;
  /** What `smoothCurves` leaves out of curve j. */
  singularPart(j: number, r: number): number;
  /** ⟨Φ_i|z|Φ'_j⟩ for another basis of this kind with the same m, and ⟨Φ_i|ρ|Φ'_j⟩ if its m differs by 1. */
  dipole(other: this, r: number): RealMatrix;
  /** Ψ(ρ, z) for z ≥ 0, without its factor exp(imφ)/√(2π), from the radial functions. */
  rebuild(radial: (r: number) => readonly number[], rho: number, z: number): number;
}

/** The outer turning point in ρ of the highest of the first Landau states. */
export function landauRadius({ field, m }: Sector, channels: number): number {
  return Math.sqrt(2 / field) * (Math.sqrt(Math.abs(m) + channels) + Math.sqrt(channels));
}

/** This many magnetic lengths beyond its turning point, a Landau state is below 1e-12. */
export const LANDAU_MARGIN = 7.5;

/** The smaller of the Bohr radius and the magnetic length. */
export function atomicLength({ field, charge }: Sector): number {
  return 1 / Math.max(Math.abs(charge), Math.sqrt(field));
}

/** Σ a_j b_j, over the entries of `a`. */
export function contracted(a: readonly number[], b: readonly number[]): number {
  return a.reduce((sum, entry, j) => sum + entry * b[j], 0);
}
