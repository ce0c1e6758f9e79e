/** Three identical bosons, in momentum space and in the user's units. */
import type { Complex } from "../../../core/complex.js";
import { brief, KantorError } from "../../../core/errors.js";
import { plot, type Plot } from "../../../display/plot/plot.js";
import { withProgress } from "../../../display/progress.js";
import type { SplineSurface } from "../../../spline-projection/spline.js";
import type {
  Amplitude,
  FoundAmplitude,
  FoundLength,
  FoundState,
  FoundStates,
  ThreeBodyMethod,
} from "../method.js";
import { localForce } from "../pair/local-force.js";
import { Dimer } from "../pair/pair-problem.js";
import { separableForce } from "../pair/separable-force.js";
import { pairScatteringLength } from "../pair/separable-pair.js";
import { surveyPotential } from "../pair/survey.js";
import type { MomentumMesh, ThreeBodySystem } from "../system.js";
import { ConvergedBosons, LENGTH_FACTOR, type Level } from "./converged.js";
import { SplineFaddeev } from "./spline-faddeev.js";

/** The expansion of the force that a given mesh is used with. Its error is far below that of any mesh in reach. */
const MESH_LEVEL = 6;

/** Why momentum space cannot solve this system, if it cannot. */
export function momentumObstacle({ interaction, symmetry }: ThreeBodySystem): string | undefined {
  if (symmetry.sign < 0) {
    return "momentum space serves bosons, but exchange is antisymmetric; give a local potential";
  }
  if (interaction.kind === "distinct") {
    return "momentum space serves three identical bosons, and not the distinct particles of potentials; give one potential";
  }
  return undefined;
}

/** The force between two identical bosons, and all that is found from it alone. Problems on any mesh share it. */
export class Bosons {
  /** ħ²/m. */
  readonly unit: number;
  private solver: ConvergedBosons | undefined;

  constructor(readonly system: ThreeBodySystem) {
    this.unit = system.hbar2 / system.masses[0];
  }

  get converged(): ConvergedBosons {
    if (this.solver) return this.solver;
    const { interaction, tolerance, breakpoints, maxL } = this.system;
    if (interaction.kind === "distinct") {
      throw new KantorError(
        "distinct particles form three different pairs; give one potential to ask about its pair",
      );
    }
    const force =
      interaction.kind === "separable"
        ? separableForce(interaction.terms, this.unit)
        : localForce(
            surveyPotential(interaction.potential, this.unit, tolerance, breakpoints),
            tolerance,
            maxL ?? Infinity,
          );
    this.solver = new ConvergedBosons(force, tolerance);
    return this.solver;
  }

  /** The error for a request that needs a dimer. */
  noDimer(): KantorError {
    const length = pairScatteringLength(this.converged.level(MESH_LEVEL).pair);
    return new KantorError(
      `there is no dimer: the force binds no pair (its scattering length is ${brief(length, 4)}); ` +
        "make it more attractive, or check its sign and hbar2",
    );
  }

  /** The warning for an error above the tolerance, if it is. */
  miss(quantity: string, error: number, scale: number): string[] {
    const { tolerance } = this.system;
    if (error <= tolerance * scale) return [];
    const { higherWaves, wall } = this.converged.force;
    const remedy =
      higherWaves && wall > 0
        ? "; partial waves converge slowly at a hard core"
        : ", or give breakpoints at the potential's kinks";
    return [
      `${quantity} has a relative error of ${brief(error / scale, 2)} on the finest grid, above the tolerance of ` +
        `${brief(tolerance)}. Ask for less${remedy}.`,
    ];
  }

  dimer(): Dimer {
    const { force } = this.converged;
    const found = this.converged.dimer();
    if (!found) throw this.noDimer();
    const warnings = [...force.warnings, ...this.miss("The energy", found.error, found.state.binding)];
    return new Dimer(found.state, force, this.unit, this.unit * found.error, warnings);
  }
}

/** A heat map out to where the amplitude has mostly died away. `depth` is the wave number of the spectator's decay. */
function drawn(amplitude: Amplitude, label: string, momentum: number, depth = momentum): FoundAmplitude {
  const draw = (): Plot =>
    plot({
      x: { title: "p", domain: [0, 3 * momentum] },
      y: { title: "q", domain: [0, Math.min(2 * momentum, 4 * depth)] },
      heatmap: { f: amplitude, label },
    });
  return { amplitude, plot: draw };
}

/** The method that chooses its own grids. */
export class MomentumMethod implements ThreeBodyMethod {
  readonly description: string;

  constructor(private readonly bosons: Bosons) {
    this.description = `momentum space, to a tolerance of ${brief(bosons.system.tolerance)}`;
  }

  boundStates(count: number): FoundStates {
    const { bosons } = this;
    const { unit, converged } = bosons;
    const { states, threshold, isCounted } = converged.trimers(count);
    const warnings = [
      ...converged.force.warnings,
      ...states.flatMap(({ value, error }, k) => bosons.miss(`State ${k}`, error, -value)),
    ];
    const limit = threshold < 0 ? `the dimer at ${brief(unit * threshold)}` : "zero, and no dimer";
    if (states.length === 0) warnings.push(`There is no trimer below ${limit}.`);
    else if (states.length < count) {
      const existing = states.length === 1 ? "is only 1 trimer" : `are only ${states.length} trimers`;
      warnings.push(`${count} states were asked for, but there ${existing} below ${limit}.`);
    }
    if (!isCounted) {
      warnings.push("The number of states still changed on the finest grid; the last may be in doubt.");
    }
    return {
      threshold: unit * threshold,
      warnings,
      states: states.map(({ value, error, amplitude }) => ({
        energy: unit * value,
        error: () => unit * error,
        ...drawn(amplitude, "F(p, q)", converged.force.momentum, Math.sqrt(threshold - value)),
      })),
    };
  }

  scatteringLength(): FoundLength {
    const { bosons } = this;
    const { force } = bosons.converged;
    const found = bosons.converged.scattering();
    if (!found) throw bosons.noDimer();
    return {
      value: found.value,
      error: () => found.error,
      warnings: [...force.warnings, ...bosons.miss("The scattering length", found.error, found.scale)],
      ...drawn(found.amplitude, "Ω(p, q)", force.momentum),
    };
  }
}

function drawnSpline(spline: SplineSurface, label: string): FoundAmplitude {
  const draw = (): Plot =>
    spline.plot().with({
      x: { title: "s (p from 0 to ∞)", domain: [-1, 1] },
      y: { title: "t (q from 0 to ∞)", domain: [-1, 1] },
      heatmap: { f: spline.onMesh, label },
    });
  return { amplitude: spline, spline, plot: draw };
}

/** The method on a given mesh of splines. Its errors are its distances from the converged answers. */
export class SplineMethod implements ThreeBodyMethod {
  readonly description: string;
  private readonly reference: MomentumMethod;

  constructor(
    private readonly bosons: Bosons,
    private readonly mesh: MomentumMesh,
  ) {
    const { interaction, maxL } = bosons.system;
    if (interaction.kind !== "separable" && maxL !== 0) {
      const request = maxL === undefined ? "leaving out maxL asks for all partial waves" : `maxL is ${maxL}`;
      throw new KantorError(
        `a mesh of splines holds only the s wave of each pair, but ${request}; write maxL: 0, or leave out the mesh`,
      );
    }
    const [m, n] = mesh.bases.map(({ size }) => size);
    this.description = `momentum space, by ${mesh.projection} on ${m} × ${n} cubic splines`;
    this.reference = new MomentumMethod(bosons);
  }

  private get level(): Level {
    return this.bosons.converged.level(MESH_LEVEL);
  }

  private equation(): SplineFaddeev {
    return new SplineFaddeev(this.level.pair, this.mesh.bases, this.mesh.projection);
  }

  boundStates(count: number): FoundStates {
    const { unit } = this.bosons;
    const { states: exact, threshold, warnings } = this.reference.boundStates(count);
    const equation = this.equation();
    const states: FoundState[] = [];
    withProgress({ label: "trimers", total: exact.length }, (bar) => {
      for (const [k, state] of exact.entries()) {
        const root = equation.trimer(k, state.energy / unit, threshold / unit);
        if (!root) {
          warnings.push(
            `This mesh has no real root for state ${k}, which lies at ${brief(state.energy)}; its other roots are ` +
              "spurious and were discarded. Use more nodes, or a smaller scale for q.",
          );
          break;
        }
        const energy = unit * root.energy;
        const error = (): number => Math.abs(energy - state.energy) + state.error();
        states.push({ energy, error, ...drawnSpline(root.spline, "F(p, q)") });
        bar.tick();
      }
    });
    return { states, threshold, warnings };
  }

  scatteringLength(): FoundLength {
    const { dimer } = this.level;
    if (!dimer) throw this.bosons.noDimer();
    const spline = this.equation().scatter(dimer);
    const value = (LENGTH_FACTOR * spline(0, 0)) / dimer.formFactor(0);
    const error = (): number => {
      const exact = this.reference.scatteringLength();
      return Math.abs(value - exact.value) + exact.error();
    };
    return {
      value,
      error,
      warnings: [...this.bosons.converged.force.warnings],
      ...drawnSpline(spline, "Ω(p, q)"),
    };
  }

  /** The eigenvalues η of largest real part. */
  kernelEigenvalues(energy: number, count: number): Complex[] {
    const { unit } = this.bosons;
    const threshold = -unit * (this.level.dimer?.binding ?? 0);
    if (energy >= threshold) {
      throw new KantorError(`energy must lie below the threshold at ${brief(threshold)}, but is ${energy}`);
    }
    return this.equation()
      .eigenpairs(energy / unit, count)
      .map(({ value }) => value);
  }
}
