/** Configuration space on a given mesh. Its errors are its distances from the converged answers. */
import { brief } from "../../../core/errors.js";
import { lazy } from "../../../core/lazy.js";
import type { FoundLength, FoundState, FoundStates, FoundStrengths, ThreeBodyMethod } from "../method.js";
import { neededBackgrounds } from "./backgrounds.js";
import { type ConfigurationMethod, foundState, LEAST_EIGENVALUE, ROUNDING } from "./configuration-method.js";
import { FaddeevEquation } from "./faddeev-equation.js";
import type { PolarKnots } from "./polar-mesh.js";
import { type Root, solveEnergy } from "./state-search.js";

/** The relative accuracy to which the equations of a mesh are solved. */
const ACCURACY = 1e-9;

/** At a state's energy, an η above this is not the state's own: it belongs to a deeper state, or is spurious. */
const HIGHEST_OWN = 1.1;

/** The most spurious eigenvalues that are passed over. */
const MOST_SPURIOUS = 8;

/** The accuracy of η while the state's own is picked out. */
const PICKING = 1e-4;

/** Cores are lowered to this over x², beyond which the eigensolver would not converge. */
const WALL = 1e4;

/** A confined state falls by e to this power within the hyperradius that stands in for the same multiple of 1/κ. */
const CONFINED_DECAY = 6;

/** The method on the user's knots. */
export class PolarMeshMethod implements ThreeBodyMethod {
  readonly description: string;

  constructor(
    private readonly reference: ConfigurationMethod,
    private readonly mesh: PolarKnots,
    private readonly maxL: number,
  ) {
    const [m, n] = [mesh.radial, mesh.angular].map((knots) => knots.length - 1);
    this.description = `configuration space, on ${m} × ${n} intervals of degree ${mesh.degree}, with κ/λ = ${brief(mesh.ratio)}`;
  }

  boundStates(count: number): FoundStates {
    const { reference } = this;
    const { hbar2 } = reference.system;
    const states: FoundState[] = [];
    const warnings: string[] = [];
    // A mesh too large for memory is refused before the search for states.
    const first = this.equation();
    for (let index = 0; index < count; index++) {
      const near = reference.locate(index);
      if (!near) {
        warnings.push(...reference.shortfall(count, index));
        break;
      }
      const equation = index > 0 && reference.forces().confined > 0 ? this.equationFor(near.value) : first;
      const root = this.rootNear(equation, index, near);
      if (!root) {
        warnings.push(
          `This mesh has no real root below the threshold for state ${index}, which lies near ` +
            `${brief(hbar2 * near.value, 3)}. Use more intervals, crowded towards θ = π/2, or another ratio.`,
        );
        break;
      }
      const energy = hbar2 * root.value;
      const error = (): number => {
        const exact = reference.state(index).state;
        return exact ? Math.abs(energy - exact.energy) + exact.error() : reference.threshold - energy;
      };
      states.push(foundState(energy, error, equation, root.fields[root.fields.length - 1]));
    }
    return { states, threshold: reference.threshold, warnings };
  }

  couplingStrengths(energy: number, count: number): FoundStrengths {
    const scaled = this.reference.scalableEnergy(energy);
    const found = this.equation().spectrum(scaled, { count, tolerance: ACCURACY });
    const values = found.values
      .filter(({ re, im }) => im === 0 && re > LEAST_EIGENVALUE)
      .map(({ re }) => 1 / re);
    const errors = lazy(() => {
      const exact = this.reference.couplingStrengths(energy, count);
      const distances = (value: number): number[] =>
        exact.values.map((other, k) => Math.abs(value - other) + exact.errors()[k]);
      return values.map((value) => Math.min(value, ...distances(value)) + ROUNDING);
    });
    const warnings = [];
    if (values.length < count) {
      warnings.push(
        `${count} strengths were asked for, but only ${values.length} are real and positive on this mesh.`,
      );
    }
    if (found.residual > 10 * ACCURACY) {
      warnings.push(`The eigensolver stopped at a residual of ${brief(found.residual, 1)}; soften the core.`);
    }
    return { values, errors, warnings };
  }

  scatteringLength(): FoundLength {
    return this.reference.scatteringLength();
  }

  /** Only the splitting of a confining force needs an energy in advance. */
  private readonly equation = lazy(() =>
    this.equationFor(this.reference.forces().confined > 0 ? (this.reference.locate(0)?.value ?? 0) : 0),
  );

  private equationFor(energy: number): FaddeevEquation {
    const forces = this.reference.forces();
    const { mesh, maxL } = this;
    const breakup = forces.pairs.reduce((sum, { limit }) => sum + limit, 0);
    const kappa = (trial: number): number =>
      breakup < Infinity ? Math.sqrt(breakup - trial) : CONFINED_DECAY / forces.reach(energy, CONFINED_DECAY);
    return new FaddeevEquation(forces, {
      ...mesh,
      maxL,
      backgrounds: neededBackgrounds(forces, energy),
      wall: WALL,
      rate: (trial) => kappa(trial) / mesh.ratio,
    });
  }

  /** A coarse mesh adds eigenvalues above the physical ones, so the state's own is the one nearest to 1 at its energy. */
  private rootNear(equation: FaddeevEquation, index: number, near: Root): Root | undefined {
    for (let place = index; place <= index + MOST_SPURIOUS && place < equation.size; place++) {
      // A start from the physical state would hide the spurious ones now, only for them to turn up later.
      const found = equation.spectrum(near.value, { count: place + 1, tolerance: PICKING });
      if (found.values[place].re > HIGHEST_OWN) continue;
      const distances = found.values.map((value) => value.sub(1).abs());
      const own = place > index && distances[place - 1] < distances[place] ? place - 1 : place;
      const scale = Math.abs(near.value) + ROUNDING / near.slope;
      const limits = { accuracy: ACCURACY * scale, ceiling: equation.forces.threshold() };
      const root = solveEnergy(equation, own, { ...near, fields: found.fields }, limits);
      return root && root.noise < PICKING * scale ? root : undefined;
    }
    return undefined;
  }
}
