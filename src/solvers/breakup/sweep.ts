/** One forward sweep of the Thomas algorithm, which serves every outer radius on its way. */
import { Complex } from "../../core/complex.js";
import { withProgress } from "../../display/progress.js";
import { complexLu } from "../../linalg/dense/complex-lu.js";
import type { RealMatrix } from "../../linalg/dense/real-matrix.js";
import { withWorkspace } from "../../linalg/workspace.js";
import { type AngularGrid, QUARTER } from "./angular-grid.js";
import { complexOf, farField, type FarField, type Matching } from "./far-field.js";
import { ForwardSweep } from "./forward-sweep.js";
import { arcNear, arcOf, type RadialScheme } from "./radial-scheme.js";
import type { Collision, Particles } from "./system.js";

/** All that fixes a discrete problem, but for the energy. */
export interface Discretisation {
  readonly grid: AngularGrid;
  readonly scheme: RadialScheme;
  readonly radius: number;
  readonly matching: Matching;
}

/** A wave sin 2kθ counts as resolved if the grid has this many points to each of its half-periods everywhere. */
const POINTS_PER_LOBE = 2.5;

/** a₀ = (η exp(2iδ) - 1)/(2i), and the breakup amplitude as a series of sines. */
export class Amplitudes {
  /** δ in radians, from 0 up to π. */
  readonly phaseShift: number;
  /** η, which is 1 if nothing but elastic scattering happens. */
  readonly inelasticity: number;

  constructor(
    /** a₀. */
    readonly elastic: Complex,
    /** a_k for k = 1, 2, … There are none below breakup. */
    readonly coefficients: readonly Complex[],
  ) {
    const s = elastic.mul(new Complex(0, 2)).add(1);
    this.phaseShift = (s.arg() / 2 + Math.PI) % Math.PI;
    this.inelasticity = s.abs();
  }

  /** A(θ) = Σ a_k (2/√π) sin 2kθ. */
  readonly breakup = (theta: number): Complex =>
    this.coefficients.reduce(
      (sum, a, k) => sum.add(a.mul(Math.sin(2 * (k + 1) * theta) / Math.sqrt(QUARTER / 2))),
      new Complex(0),
    );
}

/** The amplitudes that come of imposing the far field at a finite radius. */
export class Match extends Amplitudes {
  /** Σ a_k φ_k(ρ|θ), with the angular functions of this radius in place of their limits. */
  readonly breakupOnArc: (theta: number) => Complex;

  /** `solved` holds the amplitudes of the dimers, then the a_k. */
  constructor(
    readonly radius: number,
    solved: readonly Complex[],
    { dimers }: Particles,
    { energy }: Collision,
    { basis }: AngularGrid,
    { functions }: FarField,
  ) {
    const widest = Math.max(...basis.knots.slice(1).map((knot, i) => knot - basis.knots[i]));
    const resolved = (QUARTER / widest) * (basis.size / (basis.knots.length - 1) / POINTS_PER_LOBE);
    super(solved[0], energy > 0 ? solved.slice(dimers.length, dimers.length + Math.ceil(resolved)) : []);
    const [re, im] = (["re", "im"] as const).map((part) => {
      const weights = solved.map((a, k) => (energy > 0 && k >= dimers.length ? a[part] : 0));
      return basis.interpolation().apply(functions.apply(weights));
    });
    this.breakupOnArc = (theta) => new Complex(basis.evaluate(re, theta), basis.evaluate(im, theta));
  }
}

/** The far field on arc m and the next. */
export function farFieldAt(
  particles: Particles,
  collision: Collision,
  { grid, scheme, matching }: Discretisation,
  m: number,
): FarField {
  return farField(particles, grid, collision, matching, [arcOf(scheme, m), arcOf(scheme, m + 1)]);
}

/** The amplitudes for which the far field obeys v_m + a v_{m+1} = 0, as every solution that is regular at 0 does. */
function solveMatching({ inner, outer, projection }: FarField, a: RealMatrix): Complex[] {
  const here = complexOf(projection);
  const next = complexOf(projection.mul(a));
  const matrix = here.mul(inner.outgoing).add(next.mul(outer.outgoing));
  const side = here.mul(inner.incoming).add(next.mul(outer.incoming));
  return complexLu(matrix).solve(side.scale(-1)).column(0);
}

/** The matches on the arcs nearest to `radii`, in their order. Nothing else is stored. */
export function sweep(
  particles: Particles,
  collision: Collision,
  discretisation: Discretisation,
  radii: readonly number[],
): Match[] {
  const { grid, scheme } = discretisation;
  const arcs = radii.map((radius) => arcNear(scheme, radius));
  const wanted = new Set(arcs);
  const total = arcs.reduce((most, m) => Math.max(most, m));
  const matches = new Map<number, Match>();
  withProgress({ label: "arcs", total }, (bar) =>
    withWorkspace(() => {
      const forward = new ForwardSweep(grid, scheme, collision.energy);
      for (let m = 1; m <= total; m++) {
        const a = forward.step();
        bar.tick();
        if (!wanted.has(m)) continue;
        const field = farFieldAt(particles, collision, discretisation, m);
        const solved = solveMatching(field, a);
        matches.set(m, new Match(arcOf(scheme, m).radius, solved, particles, collision, grid, field));
      }
    }),
  );
  return arcs.map((m) => matches.get(m) as Match);
}
