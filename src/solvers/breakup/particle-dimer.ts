import { withChanges } from "../../core/changes.js";
import { brief, KantorError } from "../../core/errors.js";
import { lazy } from "../../core/lazy.js";
import { checkNumbers, checkOptions, checkPositive, checkTolerance } from "../../core/options.js";
import { plot, type Plot } from "../../display/plot/plot.js";
import { type Equation, Problem } from "../../display/problem.js";
import { snapshot } from "../../display/shown.js";
import { type BlockSolveOptions, SOLVE_OPTIONS } from "../../linalg/block-tridiagonal/problem.js";
import { ScatteringComponent } from "./component.js";
import { converge, distanceBetween, runOn } from "./converge.js";
import { checkMesh, type ArcMesh, propose } from "./discretisation.js";
import { DimerScattering } from "./results.js";
import type { Discretisation } from "./sweep.js";
import {
  checkCollision,
  checkParticles,
  type Collision,
  type CollisionOptions,
  type ParticleOptions,
  type Particles,
} from "./system.js";

/** The options of `particleDimer`. */
export interface ParticleDimerOptions extends ParticleOptions {
  /** The absolute error allowed in the elastic amplitude, whose size is at most 1. Default 1e-5. */
  readonly tolerance?: number;
  /** A grid to be used exactly as it is given. */
  readonly mesh?: ArcMesh;
}

/** The options of `scattering`. */
export interface DimerScatteringOptions extends CollisionOptions {
  /** On a given mesh, the outer radii for `matches`. One sweep serves them all. */
  readonly radii?: readonly number[];
}

/** The options of `component`. */
export interface ComponentOptions extends CollisionOptions, BlockSolveOptions {
  /** The outer radius, if no mesh gives one. By default ten sizes of the dimer. */
  readonly radius?: number;
}

const OPTIONS = ["potential", "hbar2", "masses", "symmetry", "breakpoints", "tolerance", "mesh"];
const DEFAULT_TOLERANCE = 1e-5;

/** The automatic solution that a given mesh is judged by need not be better than this. */
const REFERENCE_TOLERANCE = 5e-4;

/** A component is wanted as a picture, and every arc of it is stored. */
const COMPONENT = { level: 0, dimerSizes: 10 };

/** The s-wave scattering of a particle on a bound pair of its own kind. */
export class ParticleDimerProblem extends Problem {
  /** The energies of the s-wave dimers, deepest first. The deepest is the target. */
  readonly dimerEnergies: number[];
  /** The options as they were given. */
  readonly options: ParticleDimerOptions;
  private readonly particles: Particles;
  private readonly tolerance: number;
  private readonly onMesh?: (collision: Collision) => Discretisation;

  constructor(options: ParticleDimerOptions) {
    super();
    checkOptions("particleDimer", options, OPTIONS);
    if (options.mesh !== undefined && options.tolerance !== undefined) {
      throw new KantorError("give either mesh or tolerance: a mesh is used exactly as it is");
    }
    this.options = snapshot(options);
    this.tolerance = checkTolerance(options.tolerance, DEFAULT_TOLERANCE);
    this.particles = checkParticles(options);
    this.onMesh = options.mesh === undefined ? undefined : checkMesh(this.particles, options.mesh);
    this.dimerEnergies = this.particles.dimers.map(({ energy }) => energy * this.particles.unit);
    Object.freeze(this);
  }

  /** The problem with some options changed; `undefined` removes one. A `tolerance` replaces a `mesh`, and the reverse. */
  with(changes: Partial<ParticleDimerOptions>): ParticleDimerProblem {
    return new ParticleDimerProblem(withChanges(this.options, changes, ["mesh"]));
  }

  /** The phase shift, the inelasticity and the breakup amplitude at one energy. */
  scattering(options: DimerScatteringOptions): DimerScattering {
    checkOptions("scattering", options, ["labEnergy", "energy", "radii"]);
    const { particles } = this;
    const collision = checkCollision(particles, options);
    const radii = this.checkRadii(options.radii);
    if (!this.onMesh) {
      const run = converge(particles, collision, this.tolerance);
      const warnings = [...particles.warnings, ...run.warnings];
      return new DimerScattering(particles, collision, run, () => run.accuracy, warnings);
    }
    const run = runOn(particles, collision, this.onMesh(collision), radii);
    const accuracy = lazy(() => {
      const reference = converge(particles, collision, REFERENCE_TOLERANCE);
      const { elastic, breakup } = distanceBetween(run.limit, reference.limit);
      return { elastic: elastic + reference.accuracy.elastic, breakup: breakup + reference.accuracy.breakup };
    });
    return new DimerScattering(particles, collision, run, accuracy, [...particles.warnings]);
  }

  /** The Faddeev component U(x, y) within a finite radius. It takes the options of a block-tridiagonal `solve` too. */
  component(options: ComponentOptions): ScatteringComponent {
    checkOptions("component", options, ["labEnergy", "energy", "radius", ...SOLVE_OPTIONS]);
    const { labEnergy, energy, radius, ...solving } = options;
    const { particles } = this;
    const collision = checkCollision(particles, { labEnergy, energy });
    if (this.onMesh && radius !== undefined) {
      throw new KantorError("mesh gives the radius already; leave radius out");
    }
    const size = Math.max(1 / Math.sqrt(-particles.dimers[0].energy), particles.survey.reach);
    const outer = checkPositive("radius", radius ?? COMPONENT.dimerSizes * size);
    if (outer < size) {
      throw new KantorError(`radius must exceed the size of the dimer, ${brief(size, 3)}, but is ${outer}`);
    }
    const discretisation =
      this.onMesh?.(collision) ?? propose(particles, collision, COMPONENT.level, outer).build();
    return new ScatteringComponent(particles, collision, discretisation, solving);
  }

  equation(): Equation {
    const [latex, text] = this.options.symmetry === "quartet" ? ["\\frac12", "½"] : ["-", "-"];
    return {
      latex: `\\Big(-\\frac{\\hbar^2}{m}(\\partial_x^2 + \\partial_y^2) + V(x) - E\\Big) U(x, y) = ${latex} V(x) \\int_{-1}^1 \\frac{xy}{x'y'}\\, U(x', y')\\, d\\mu`,
      text: `(-(ħ²/m)(∂x² + ∂y²) + V(x) - E) U(x, y) = ${text} V(x) ∫ xy/(x′y′) U(x′, y′) dμ`,
    };
  }

  description(): string[] {
    const { symmetry, mesh } = this.options;
    const particles = symmetry === "quartet" ? "three nucleons of total spin 3/2" : "three identical bosons";
    return [
      `${particles}, ħ²/m = ${brief(this.particles.unit)}, s waves only`,
      `dimer energy ${this.dimerEnergies.map((energy) => brief(energy)).join(", ")}`,
      mesh
        ? `${mesh.scheme ?? "numerov"} scheme with step ${brief(mesh.step)} out to ρ = ${brief(mesh.radius)}`
        : `tolerance ${brief(this.tolerance)}`,
    ];
  }

  override plot(): Plot {
    const { dimers, survey } = this.particles;
    const end = 3 * (survey.reach + 1 / Math.sqrt(-dimers[0].energy));
    return plot(dimers[0].wave, [0, end], { x: "x", y: "dimer φ(x)", height: 180 });
  }

  private checkRadii(given: readonly number[] | undefined): number[] {
    if (given === undefined) return [];
    const { mesh } = this.options;
    if (!mesh) throw new KantorError("radii needs a mesh, such as { radius: 200, step: 0.15, angles: 20 }");
    return checkNumbers("radii", given).map((radius, i) => {
      if (radius >= mesh.step && radius <= mesh.radius) return radius;
      throw new KantorError(`radii[${i}] must lie between mesh.step and mesh.radius, but is ${radius}`);
    });
  }
}

/**
 * A particle meets a dimer of two like it, below or above breakup. This solves the s-wave Faddeev equation in polar
 * coordinates, with H = -Σ hbar2 ∇ᵢ²/(2m) + Σ V as in `threeBody`. x is the distance within the pair, and y is 2/√3
 * times that of the third particle from its centre.
 *
 * @example
 * const nd = particleDimer({ potential: nuclearForce("MT-III"), hbar2: 41.47, symmetry: "quartet", tolerance: 1e-3 });
 * nd.scattering({ labEnergy: 14.1 }).inelasticity; // 0.978
 */
export function particleDimer(options: ParticleDimerOptions): ParticleDimerProblem {
  return new ParticleDimerProblem(options);
}
