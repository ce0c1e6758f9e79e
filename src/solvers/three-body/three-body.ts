import { withChanges } from "../../core/changes.js";
import type { Complex } from "../../core/complex.js";
import { brief, KantorError, quote } from "../../core/errors.js";
import { checkChoice, checkFinite, checkInteger, checkOptions } from "../../core/options.js";
import { plot, type Plot } from "../../display/plot/plot.js";
import { type Equation, Problem } from "../../display/problem.js";
import { snapshot } from "../../display/shown.js";
import { linspace } from "../../numerics/range.js";
import { ConfigurationMethod } from "./configuration/configuration-method.js";
import { hasLongRange } from "./configuration/pair-force.js";
import { checkPolarMesh, isPolarMesh } from "./configuration/polar-mesh.js";
import { PolarMeshMethod } from "./configuration/polar-mesh-method.js";
import { plotPotentials } from "./configuration/potential-plot.js";
import type { ThreeBodyMethod } from "./method.js";
import { Bosons, MomentumMethod, momentumObstacle, SplineMethod } from "./momentum/momentum-method.js";
import { type Dimer, pairMatrix, type PairMatrix } from "./pair/pair-problem.js";
import { inversePropagator } from "./pair/separable-pair.js";
import { hasHardCore } from "./pair/survey.js";
import { CouplingStrengths, ScatteringLength, Trimers } from "./results.js";
import { checkMesh, checkSystem, type ThreeBodyOptions } from "./system.js";

const METHODS = ["momentum", "configuration"] as const;

/** The options that leave the particles and their force as they are. */
const DISCRETISATION = ["mesh", "projection", "method"];

/** What problems that differ only in their discretisation share. */
interface Solvers {
  readonly bosons: Bosons;
  readonly configuration: ConfigurationMethod;
}

function solversFor(options: ThreeBodyOptions): Solvers {
  const system = checkSystem(options);
  return { bosons: new Bosons(system), configuration: new ConfigurationMethod(system) };
}

function defaultMethod(
  { mesh, projection }: ThreeBodyOptions,
  { system, unit }: Bosons,
): (typeof METHODS)[number] {
  if (isPolarMesh(mesh)) return "configuration";
  const { interaction } = system;
  if (mesh !== undefined || projection !== undefined || interaction.kind === "separable") return "momentum";
  if (interaction.kind === "distinct" || momentumObstacle(system) || hasLongRange(interaction.potential)) {
    return "configuration";
  }
  // A hard wall cuts across the grids of configuration space, which then give barely a digit.
  return system.maxL === 0 || hasHardCore(interaction.potential, unit, system.tolerance)
    ? "momentum"
    : "configuration";
}

/** The method that suits the request. This is the one place that knows them all. */
function chooseMethod(options: ThreeBodyOptions, { bosons, configuration }: Solvers): ThreeBodyMethod {
  const { system } = bosons;
  if (checkChoice("method", options.method ?? defaultMethod(options, bosons), METHODS) === "momentum") {
    const obstacle = momentumObstacle(system);
    if (obstacle !== undefined) throw new KantorError(obstacle);
    const mesh = checkMesh(options);
    return mesh ? new SplineMethod(bosons, mesh) : new MomentumMethod(bosons);
  }
  if (system.interaction.kind === "separable" || options.projection !== undefined) {
    const name = options.projection === undefined ? "separable" : "projection";
    throw new KantorError(`${name} belongs to momentum space; leave it out, or leave out method and mesh`);
  }
  if (options.mesh === undefined) return configuration;
  const mesh = checkPolarMesh(options.mesh);
  if (system.maxL !== undefined) return new PolarMeshMethod(configuration, mesh, system.maxL);
  throw new KantorError(
    "a mesh is used exactly as given, and needs maxL too; give it, or leave out the mesh",
  );
}

/** Three particles with forces between pairs. */
export class ThreeBodyProblem extends Problem {
  /** The options as they were given. */
  readonly options: ThreeBodyOptions;
  private readonly method: ThreeBodyMethod;
  private readonly bosons: Bosons;

  constructor(
    options: ThreeBodyOptions,
    private readonly solvers = solversFor(options),
  ) {
    super();
    this.options = snapshot(options);
    this.bosons = solvers.bosons;
    this.method = chooseMethod(this.options, solvers);
    Object.freeze(this);
  }

  /** The problem with some options changed; `undefined` removes one. If only the mesh changes, what is known of the force is reused. */
  with(changes: ThreeBodyOptions): ThreeBodyProblem {
    const options = withChanges(this.options, changes);
    const isSameSystem = Object.keys(changes).every((name) => DISCRETISATION.includes(name));
    return new ThreeBodyProblem(options, isSameSystem ? this.solvers : undefined);
  }

  /** The lowest `count` states (by default 1); fewer, with a warning, if no more lie below the dimer. */
  boundStates(options: { readonly count?: number } = {}): Trimers {
    checkOptions("boundStates", options, ["count"]);
    return new Trimers(this.method.boundStates(checkInteger("count", options.count ?? 1)));
  }

  /**
   * The lowest `count` factors (by default 1) by which all potentials must be multiplied to bind a state at a negative
   * `energy`. They are found in configuration space.
   */
  couplingStrengths(options: { readonly energy: number; readonly count?: number }): CouplingStrengths {
    checkOptions("couplingStrengths", options, ["energy", "count"]);
    const energy = checkFinite("energy", options.energy);
    const method = this.method instanceof PolarMeshMethod ? this.method : this.solvers.configuration;
    return new CouplingStrengths(
      energy,
      method.couplingStrengths(energy, checkInteger("count", options.count ?? 1)),
    );
  }

  /** The scattering length of a particle on the deepest dimer. Without a dimer it throws. */
  scatteringLength(): ScatteringLength {
    // Only momentum space scatters, so it serves whenever it can and no method is named.
    const isFree = this.options.method === undefined && this.method instanceof ConfigurationMethod;
    const method =
      isFree && !momentumObstacle(this.bosons.system) ? new MomentumMethod(this.bosons) : this.method;
    return new ScatteringLength(method.scatteringLength());
  }

  /** The deepest s-wave bound state of a pair. Without one it throws. */
  dimer(): Dimer {
    return this.bosons.dimer();
  }

  /** v(p, p') = ∫ j₀(p r) V(r) j₀(p' r) r² dr/(2π²), in energy · length³. */
  momentumPotential(): PairMatrix {
    return pairMatrix(this.bosons.converged.force, this.bosons.unit, (pair) => pair.inverseStrength);
  }

  /** The off-shell s-wave t(p, p'; energy) = v + v G₀ t of a pair, at an energy of 0 or below. */
  tMatrix(options: { readonly energy: number }): PairMatrix {
    checkOptions("tMatrix", options, ["energy"]);
    const energy = checkFinite("energy", options.energy);
    if (energy > 0) throw new KantorError(`energy must be 0 or below, where t is real, but is ${energy}`);
    const { converged, unit } = this.bosons;
    return pairMatrix(converged.force, unit, (pair) => inversePropagator(pair, -energy / unit));
  }

  /** On a mesh, the `count` eigenvalues η of the Faddeev kernel with the largest real parts. A trimer has η = 1. */
  kernelEigenvalues(options: { readonly energy: number; readonly count?: number }): Complex[] {
    checkOptions("kernelEigenvalues", options, ["energy", "count"]);
    if (!(this.method instanceof SplineMethod)) {
      throw new KantorError(
        "kernelEigenvalues needs a mesh, such as cubicSplines({ nodes: 12, domain: [0, Infinity] })",
      );
    }
    return this.method.kernelEigenvalues(
      checkFinite("energy", options.energy),
      checkInteger("count", options.count ?? 1),
    );
  }

  equation(): Equation {
    return {
      latex: "\\Big(-\\sum_i \\frac{\\hbar^2}{2 m_i} \\nabla_i^2 + \\sum_{i<j} V_{ij}\\Big) \\Psi = E \\Psi",
      text: "(-Σ ħ²∇ᵢ²/(2mᵢ) + Σ Vᵢⱼ) Ψ = E Ψ",
    };
  }

  description(): string[] {
    const { interaction, masses, hbar2, maxL, symmetry } = this.bosons.system;
    const exchange = symmetry.sign > 0 ? "symmetric" : "antisymmetric";
    const identical =
      symmetry.identical.length > 0 ? `, ${exchange} in particles ${symmetry.identical.join(", ")}` : "";
    const particles =
      interaction.kind === "distinct" || symmetry.sign < 0
        ? `masses ${quote(masses)}${identical}`
        : `three identical bosons of mass ${brief(masses[0])}`;
    const waves = maxL === undefined ? "all partial waves" : `partial waves up to l = ${maxL}`;
    const force =
      interaction.kind === "separable"
        ? `a separable s-wave force of rank ${interaction.terms.length}`
        : waves;
    return [`${particles}, ħ² = ${brief(hbar2)}`, force, this.method.description];
  }

  override plot(): Plot | undefined {
    const { interaction } = this.bosons.system;
    const isSpatial = this.method instanceof ConfigurationMethod || this.method instanceof PolarMeshMethod;
    if (isSpatial || interaction.kind === "distinct") {
      return plotPotentials(this.solvers.configuration.forces(), this.bosons.system.hbar2);
    }
    const { reach, momentum } = this.bosons.converged.force;
    if (interaction.kind === "separable") {
      const lines = interaction.terms.map(({ formFactor }, i) => ({ f: formFactor, label: `term ${i}` }));
      return plot({ x: { title: "p", domain: [0, 5 * momentum] }, y: "form factor g(p)", lines });
    }
    // A core or a 1/r would flatten the well, so the range of V follows its size at the reach.
    const { potential } = interaction;
    const end = Math.min(4 * reach, potential.domain?.[1] ?? Infinity);
    const depth = 1.2 * Math.max(...linspace(reach / 4, Math.min(reach, end), 60).map((r) => -potential(r)));
    const y = depth > 0 ? { title: "V(r)", domain: [-depth, depth] as [number, number] } : "V(r)";
    return plot(potential, [Math.max(end / 1000, potential.domain?.[0] ?? 0), end], { x: "r", y });
  }
}

/**
 * Three particles at total angular momentum zero, with H = -Σ hbar2 ∇ᵢ²/(2 mᵢ) + Σ V. Energies count from three
 * free particles. Without a `mesh` the Faddeev equation is solved to `tolerance`.
 *
 * @example
 * const bosons = threeBody({ potential: (r) => -51.5 * Math.exp(-((r / 1.6) ** 2)), hbar2: 41.47, maxL: 0 });
 * bosons.boundStates({ count: 2 }).energies; // [-9.7571, -0.48154]
 * bosons.scatteringLength().value; // 29.260
 *
 * const attraction = (r: number) => -2 / r;
 * const helium = threeBody({ masses: [Infinity, 1, 1], potentials: [(r) => 1 / r, attraction, attraction], identical: [1, 2] });
 * helium.boundStates().energies; // [-2.90372]
 */
export function threeBody(options: ThreeBodyOptions): ThreeBodyProblem {
  return new ThreeBodyProblem(options);
}
