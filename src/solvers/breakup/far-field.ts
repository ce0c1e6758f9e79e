/**
 * The waves that a solution is matched to on two neighbouring arcs:
 *
 *   u = incoming + a₀ elastic + Σ a_k φ_k(ρ|θ) H_k(√E ρ),   H_k(t) = √(πt/2) H⁽¹⁾_2k(t) exp(iπ/4 + iπk) → exp(it).
 */
import { Complex } from "../../core/complex.js";
import { ComplexMatrix } from "../../linalg/dense/complex-matrix.js";
import { RealMatrix } from "../../linalg/dense/real-matrix.js";
import { range } from "../../numerics/range.js";
import { coulombWave } from "../../numerics/special/coulomb.js";
import type { AngularGrid } from "./angular-grid.js";
import type { Arc } from "./radial-scheme.js";
import type { Collision, Particles } from "./system.js";

/**
 * The form of the elastic wave. "hyperspherical" is φ₀(ρ|θ) H₀(qρ), Eq. (25) of Belov, Nugumanov and Yakovlev, which
 * is wrong by O(1/ρ). "cartesian" is the exact √ρ φ(x) exp(iqy), and lets each breakup wave drag a dimer along.
 */
export type Matching = "cartesian" | "hyperspherical";

/** The waves on one arc, as values of v = u/√(dρ/dm). */
export interface Waves {
  readonly incoming: ComplexMatrix;
  /** A column for each dimer, then for k = 1, 2, … */
  readonly outgoing: ComplexMatrix;
}

/** The waves on the last arc and on the next, and the functions φ_k of the last. */
export interface FarField {
  readonly inner: Waves;
  readonly outer: Waves;
  readonly functions: RealMatrix;
  /** Takes values to their components along `functions`. */
  readonly projection: RealMatrix;
}

/** Waves with 2k > √E ρ lie under the centrifugal barrier. Beyond this many of them nothing reaches the arc. */
const CLOSED_WAVES = 8;

/** A real matrix as a complex one. */
export function complexOf({ rows, columns, data }: RealMatrix): ComplexMatrix {
  return new ComplexMatrix(rows, columns, data);
}

/** H_0(t) … H_highest(t). The recurrence in the order is stable upwards, where Hankel functions do not fall. */
function hankels(highest: number, t: number): Complex[] {
  const waves = [-0.5, 0.5].map((l) => {
    const { F, G } = coulombWave(l, 0, t);
    return new Complex(G, F);
  });
  for (let order = 1; order < 2 * highest; order++) {
    waves.push(waves[order].mul((2 * order) / t).sub(waves[order - 1]));
  }
  return range(highest + 1).map((k) => waves[2 * k].mul(Complex.polar(k % 2 === 0 ? 1 : -1, -Math.PI / 4)));
}

function withSigns(functions: RealMatrix, signs: readonly number[]): RealMatrix {
  const { rows, columns, data } = functions;
  return RealMatrix.fromFunction(
    rows,
    signs.length,
    (i, k) => (signs[k] < 0 ? -1 : 1) * data[i * columns + k],
  );
}

/** The far field on two arcs. */
export function farField(
  { dimers }: Particles,
  grid: AngularGrid,
  { energy }: Collision,
  matching: Matching,
  arcs: readonly [Arc, Arc],
): FarField {
  const { size } = grid;
  const { points, weights } = grid.basis;
  const [{ radius }, { radius: nextRadius }] = arcs;
  const momentum = Math.sqrt(Math.max(energy, 0));
  const count = Math.min(size, dimers.length + Math.ceil((momentum * radius) / 2) + CLOSED_WAVES);
  const channels = range(count);

  // The ground state is positive, and the breakup functions rise from θ = 0 as sin 2kθ does.
  const unsigned = grid.eigenfunctions(radius);
  const functions = withSigns(
    unsigned,
    channels.map((k) =>
      k === 0 ? unsigned.column(0).reduce((sum, value) => sum + value) : unsigned.get(0, k),
    ),
  );
  const projection = RealMatrix.fromFunction(
    count,
    size,
    (k, i) => weights[i] * functions.data[i * count + k],
  );
  const unsignedNext = grid.eigenfunctions(nextRadius);
  const overlaps = projection.mul(unsignedNext);
  const nextSigns = channels.map((k) => Math.sign(overlaps.get(k, k)));

  // A breakup wave drives dimer j with the amplitude ⟨φ_j| λ V ∫ |φ_k⟩/ε_j, which falls only as ρ^(-3/2).
  const mixing = ComplexMatrix.identity(count);
  if (matching === "cartesian" && energy > 0) {
    const sources = projection.mul(grid.source(radius, functions));
    dimers.slice(0, count).forEach((dimer, j) => {
      for (const k of channels.slice(dimers.length)) mixing.set(j, k, sources.get(j, k) / dimer.energy);
    });
  }

  const wavesOn = ({ radius: rho, spacing }: Arc, basis: RealMatrix): Waves => {
    const breakup = energy > 0 ? hankels(Math.max(0, count - dimers.length), momentum * rho) : [];
    const factors = channels.map((k) => {
      const kinetic = energy - (dimers[k]?.energy ?? 0);
      if (kinetic <= 0) return Math.exp(-Math.sqrt(-kinetic) * (rho - radius));
      return k < dimers.length ? hankels(0, Math.sqrt(kinetic) * rho)[0] : breakup[k + 1 - dimers.length];
    });
    const outgoing = complexOf(basis).mul(mixing.mul(ComplexMatrix.diagonal(factors)));
    dimers.slice(0, matching === "cartesian" ? count : 0).forEach((dimer, j) => {
      if (energy <= dimer.energy) return;
      const q = Math.sqrt(energy - dimer.energy);
      points.forEach((theta, i) => {
        const height = Math.sqrt(rho) * dimer.wave(rho * Math.cos(theta));
        outgoing.set(i, j, Complex.polar(height, q * rho * Math.sin(theta)));
      });
    });
    const scaled = outgoing.scale(1 / Math.sqrt(spacing));
    return { outgoing: scaled, incoming: new ComplexMatrix(size, 1, scaled.block(0, 0, size, 1).im) };
  };
  return {
    inner: wavesOn(arcs[0], functions),
    outer: wavesOn(arcs[1], withSigns(unsignedNext, nextSigns)),
    functions,
    projection,
  };
}
