/** Any three particles in configuration space, to a tolerance and in the user's units. */
import { brief, KantorError } from "../../../core/errors.js";
import { lazy } from "../../../core/lazy.js";
import { range } from "../../../numerics/range.js";
import type { FoundLength, FoundState, FoundStates, FoundStrengths, ThreeBodyMethod } from "../method.js";
import type { RadialPotential } from "../pair/survey.js";
import type { ThreeBodySystem } from "../system.js";
import { neededBackgrounds } from "./backgrounds.js";
import type { ChannelField } from "./channel-field.js";
import type { FaddeevEquation } from "./faddeev-equation.js";
import { Forces } from "./forces.js";
import { FIRST_WAVES, refine, type Refined, type Sample } from "./refinement.js";
import { leastDepth, locateState, type Root, solveEnergy, stateTarget } from "./state-search.js";
import { spatialState } from "./wave-function.js";

/** Each grid is solved to this share of the tolerance, so that the differences between grids are clean. */
const SOLVING_SHARE = 0.01;

/** Rounding in the eigenvectors of graded grids leaves about this relative error. */
export const ROUNDING = 1e-11;

/** Scaled forces have another threshold, so a state is taken to decay at this share of the rate of three free particles. */
const SCALED_DECAY = 0.3;

/** An η below this belongs to the cluster at zero, where no finite strength binds. */
export const LEAST_EIGENVALUE = 1e-6;

/** A state in the shape that results take. */
export function foundState(
  energy: number,
  error: () => number,
  equation: FaddeevEquation,
  field: ChannelField,
): FoundState {
  const spatial = spatialState(equation, field);
  return { energy, error, spatial, amplitude: spatial.leading, plot: spatial.leading.plot };
}

/** What became of a located state: it is left out if it proved not to be bound. */
interface Outcome {
  readonly state?: FoundState;
  readonly warnings: string[];
}

/** The method that chooses its own map, grids and partial waves. Problems on any mesh share it. */
export class ConfigurationMethod implements ThreeBodyMethod {
  readonly description: string;
  readonly forces = lazy(() => new Forces(this.system, this.potentials()));
  private readonly located = new Map<number, Root | undefined>();
  private readonly states = new Map<number, Outcome>();

  constructor(readonly system: ThreeBodySystem) {
    this.description = `configuration space, to a tolerance of ${brief(system.tolerance)}`;
  }

  /** The energy at which the system falls apart, in the user's units. */
  get threshold(): number {
    return this.system.hbar2 * this.forces().threshold();
  }

  /** A rough energy of a state, in units with ħ = 1. */
  locate(index: number): Root | undefined {
    const { maxL = FIRST_WAVES, tolerance } = this.system;
    const within = (waves: number): Root | undefined => locateState(this.forces(), index, waves, tolerance);
    if (!this.located.has(index)) {
      // The higher waves are needed only for a state that the first ones do not bind.
      const rough = maxL > FIRST_WAVES ? within(FIRST_WAVES) : undefined;
      this.located.set(index, rough ?? within(maxL));
    }
    return this.located.get(index);
  }

  /** A converged state, if it lies below the threshold by more than its error. */
  state(index: number): Outcome {
    const outcome = this.states.get(index) ?? this.converge(index);
    this.states.set(index, outcome);
    return outcome;
  }

  boundStates(count: number): FoundStates {
    const states: FoundState[] = [];
    const warnings: string[] = [];
    for (let index = 0; index < count; index++) {
      const found = this.state(index);
      warnings.push(...found.warnings);
      if (!found.state) break;
      states.push(found.state);
    }
    // Degenerate states may come out in either order.
    states.sort((first, second) => first.energy - second.energy);
    return {
      states,
      threshold: this.threshold,
      warnings: [...warnings, ...this.shortfall(count, states.length)],
    };
  }

  /** The warning for fewer states than were asked for, if there are. */
  shortfall(count: number, found: number): string[] {
    if (found === count) return [];
    const depth = this.system.hbar2 * leastDepth(this.forces(), this.system.tolerance);
    const outcome =
      found === 0 ? "No state was found" : `${count} states were asked for, but only ${found} found`;
    const limit = depth > 0 ? `its error, or than about ${brief(depth, 1)},` : "its error";
    return [
      `${outcome} below the threshold at ${brief(this.threshold)}. A state nearer to it than ${limit} is not reported.`,
    ];
  }

  /** Checks that the forces can be scaled to bind at this energy, and returns it in units with ħ = 1. */
  scalableEnergy(energy: number): number {
    if (this.forces().pairs.some(({ limit }) => limit !== 0)) {
      throw new KantorError(
        "couplingStrengths needs potentials that die away; subtract a constant, or use boundStates",
      );
    }
    if (energy < 0) return energy / this.system.hbar2;
    throw new KantorError(`energy must be negative for a bound state, but is ${energy}`);
  }

  couplingStrengths(given: number, count: number): FoundStrengths {
    const energy = this.scalableEnergy(given);
    const forces = this.forces();
    const tolerance = Math.max(this.system.tolerance, ROUNDING);
    const attracts = forces.pairs.some((pair) => pair.attracts);
    const reach = (decay: number): number => decay / (SCALED_DECAY * Math.sqrt(-energy));
    const backgrounds = neededBackgrounds(forces, energy);
    const found: Refined<Sample>[] = [];
    for (const index of range(attracts ? count : 0)) {
      // The logarithm of Λ is converged, since its absolute error is the relative one of Λ.
      const find = (equation: FaddeevEquation, previous: Sample): Sample | undefined => {
        const accuracy = SOLVING_SHARE * tolerance * Math.exp(-previous.value);
        const { values, fields, residual } = equation.spectrum(energy, {
          count: index + 1,
          tolerance: accuracy,
          start: previous.fields,
        });
        const { re, im } = values[index];
        return re > LEAST_EIGENVALUE
          ? { value: -Math.log(re), noise: (residual + Math.abs(im)) / re, fields }
          : undefined;
      };
      const first = { value: 0, noise: Infinity, fields: [] };
      const refined = refine(
        forces,
        { first, allowed: tolerance, target: () => ({ backgrounds, index, reach }), find },
        this.system.maxL,
      );
      if (!refined) break;
      found.push(refined);
    }
    const warnings = found.flatMap((refined, k) => this.miss(`Strength ${k}`, refined, 1));
    if (found.length < count) {
      warnings.push(`${count} strengths were asked for, but only ${found.length} bind a state.`);
    }
    return {
      values: found.map(({ value }) => Math.exp(value)),
      errors: () => found.map(({ value, gridError, waveError }) => Math.exp(value) * (gridError + waveError)),
      warnings,
    };
  }

  scatteringLength(): FoundLength {
    throw new KantorError(
      "scatteringLength is found in momentum space, for three identical bosons with a short force; " +
        "give one potential, and leave out method and mesh",
    );
  }

  private potentials(): readonly RadialPotential[] {
    const { interaction } = this.system;
    if (interaction.kind === "distinct") return interaction.potentials;
    if (interaction.kind === "identical") return range(3).map(() => interaction.potential);
    throw new KantorError(
      "a separable force is not local, and is solved only in momentum space; give a potential",
    );
  }

  private converge(index: number): Outcome {
    const first = this.locate(index);
    if (!first) return { warnings: [] };
    const forces = this.forces();
    const { hbar2, tolerance, maxL } = this.system;
    const ceiling = forces.threshold();
    // A confined level may lie at zero, so the kinetic energy sets its scale.
    const scale = Math.max(
      Math.abs(first.value),
      forces.confined > 0 ? forces.size ** -2 : ceiling - first.value,
    );
    const accuracy = scale * Math.max(SOLVING_SHARE * tolerance, ROUNDING);
    const refined = refine(
      forces,
      {
        first,
        allowed: 0.9 * scale * Math.max(tolerance, ROUNDING / SOLVING_SHARE),
        target: ({ value }) => stateTarget(forces, forces.confined > 0 ? first.value : value, index),
        find: (equation, previous) => solveEnergy(equation, index, previous, { accuracy, ceiling }),
      },
      maxL,
    );
    if (!refined) return { warnings: [] };
    const error = refined.gridError + refined.waveError + ROUNDING * scale;
    if (refined.value + error >= ceiling) {
      const estimate = `${brief(hbar2 * refined.value)} ± ${brief(hbar2 * error, 1)}`;
      return {
        warnings:
          refined.value < ceiling ? [`State ${index} is in doubt: the grids put it at ${estimate}.`] : [],
      };
    }
    const state = foundState(
      hbar2 * refined.value,
      () => hbar2 * error,
      refined.equation,
      refined.sample.fields[index],
    );
    return { state, warnings: this.miss(`State ${index}`, refined, scale) };
  }

  /** The warning for an error above the tolerance, if it is. */
  private miss(
    quantity: string,
    { gridError, waveError, equation }: Refined<Sample>,
    scale: number,
  ): string[] {
    const { tolerance } = this.system;
    const error = (gridError + waveError) / scale + ROUNDING;
    if (error <= tolerance) return [];
    const cause =
      waveError > gridError
        ? `The partial waves had not settled at l = ${equation.grid.maxL}. Ask for less, or give a higher maxL.`
        : "The grids had not settled, as happens with jumps and steep cores. Ask for less, or give a finer mesh.";
    return [
      `${quantity} has a relative error of ${brief(error, 1)}, above the tolerance of ${brief(tolerance)}. ${cause}`,
    ];
  }
}
