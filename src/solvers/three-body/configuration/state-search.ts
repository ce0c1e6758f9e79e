/**
 * Energies from η(E) = 1. The eigenvalues above 1 count the states below E, so state k is where the k-th largest
 * passes through 1. A core only adds negative ones.
 */
import { findRoot } from "../../../numerics/roots.js";
import { neededBackgrounds, screeningBackgrounds } from "./backgrounds.js";
import type { ChannelField } from "./channel-field.js";
import { FaddeevEquation } from "./faddeev-equation.js";
import type { Forces } from "./forces.js";
import { automaticGrid, type Target } from "./grids.js";
import type { Sample } from "./refinement.js";

/** An energy, and dη/dE there. */
export interface Root extends Sample {
  readonly slope: number;
}

/** The accuracy of η, and of the ladder's parameter, while a state is only being located. */
const ROUGH = { eigenvalue: 1e-5, parameter: 0.02 };

/** The ladder's rungs. Each changes the depth below the threshold by a factor e². */
const MOST_RUNGS = 30;

/** Beyond a thousand times the size of the forces the first grid no longer resolves a pair. */
const LEAST_WAVE_NUMBER = 1e-3;

const MOST_STEPS = 25;

/** A secant over a change of η below this many residuals is mostly noise. */
const CLEAR_CHANGE = 300;

/** No slope is trusted to better than this share, so that the eigenvector belongs to nearly the final energy. */
const LEAST_DOUBT = 0.01;

/** Far from the root, η - 1 is needed only to this share, which is well within the least doubt of the step it leads to. */
const EXCESS_SHARE = LEAST_DOUBT / 100;

/** A state this near the threshold, as a share of its first depth, has left the grid's bound spectrum. */
const LOST_DEPTH = 1e-2;

/** The grids' target for a state near an energy. */
export function stateTarget(forces: Forces, energy: number, index: number): Target {
  const backgrounds = (forces.isComplete ? screeningBackgrounds : neededBackgrounds)(forces, energy);
  return { backgrounds, index, reach: (decay) => forces.reach(energy, decay) };
}

/** States less deep than this below the threshold are not sought. */
export function leastDepth(forces: Forces, tolerance: number): number {
  return Math.max(tolerance * Math.abs(forces.threshold()), (LEAST_WAVE_NUMBER / forces.size) ** 2);
}

/** Locates a state with no starting energy, on coarse grids that follow the trial energy. */
export function locateState(
  forces: Forces,
  index: number,
  maxL: number,
  tolerance: number,
): Root | undefined {
  if (forces.confined === 0 && !forces.pairs.some(({ attracts }) => attracts)) return undefined;
  const threshold = forces.threshold();
  const unit = forces.size ** -2;
  const isConfined = threshold === Infinity;
  const middle = isConfined ? forces.pairs.reduce((sum, pair) => sum + pair.level(), 0) : 0;
  const energyAt = (t: number): number =>
    isConfined ? middle + unit * Math.sinh(t) : threshold - unit * Math.exp(-2 * t);
  const lastRung = isConfined ? MOST_RUNGS : Math.log(unit / leastDepth(forces, tolerance)) / 2;

  let fields: ChannelField[] | undefined;
  const known = new Map<number, number>();
  const excessAt = (t: number): number => {
    const energy = energyAt(t);
    if (!known.has(t)) {
      const equation = new FaddeevEquation(
        forces,
        automaticGrid(forces, stateTarget(forces, energy, index), 0, maxL),
      );
      const found = equation.spectrum(energy, {
        count: index + 1,
        tolerance: ROUGH.eigenvalue,
        start: fields,
      });
      fields = found.fields;
      known.set(t, found.values[index].re - 1);
    }
    return known.get(t) ?? NaN;
  };

  let [low, high] = [0, 0];
  while (excessAt(low) > 0 && low > -MOST_RUNGS) [low, high] = [low - 1, low];
  while (excessAt(high) <= 0 && high < lastRung) [low, high] = [high, Math.min(high + 1, lastRung)];
  if (excessAt(low) > 0 || excessAt(high) <= 0) return undefined;
  const value = energyAt(findRoot(excessAt, [low, high], { tolerance: ROUGH.parameter }));
  const slope = (excessAt(high) - excessAt(low)) / (energyAt(high) - energyAt(low));
  return { value, slope, noise: Infinity, fields: fields ?? [] };
}

/** The root of eigenvalue `index` on one grid, by secants from a nearby one; undefined if none lies below `ceiling`. */
export function solveEnergy(
  equation: FaddeevEquation,
  index: number,
  near: Root,
  { accuracy, ceiling }: { readonly accuracy: number; readonly ceiling: number },
): Root | undefined {
  let { value: energy, slope, fields } = near;
  let last: { energy: number; excess: number } | undefined;
  for (let step = 1; ; step++) {
    const tolerance = accuracy * slope;
    const found = equation.spectrum(energy, {
      count: index + 1,
      tolerance,
      share: EXCESS_SHARE,
      start: fields,
    });
    fields = found.fields;
    const excess = found.values[index].re - 1;
    let doubt = 1;
    if (
      last &&
      Math.abs(excess - last.excess) > Math.min(CLEAR_CHANGE * found.residual, Math.abs(last.excess) / 2)
    ) {
      const secant = (excess - last.excess) / (energy - last.energy);
      if (secant > 0) {
        slope = secant;
        // η bends on the scale of the depth, or of the energy over which it changes by 1.
        const bend = Math.abs(energy - last.energy) * Math.max(slope, 1 / (ceiling - energy));
        doubt = Math.min(1, LEAST_DOUBT + 4 * (bend + found.residual / Math.abs(excess - last.excess)));
      }
    }
    last = { energy, excess };
    const change = -excess / slope;
    const blur = found.residual / slope;
    if (doubt * Math.abs(change) <= Math.max(accuracy, blur) || step === MOST_STEPS) {
      const value = energy + change;
      const noise = doubt * Math.abs(change) + blur + Math.abs(found.values[index].im) / slope;
      return value < ceiling ? { value, slope, fields, noise } : undefined;
    }
    if (change > 0 && ceiling - energy < LOST_DEPTH * (ceiling - near.value)) return undefined;
    energy += Math.min(change, 0.8 * (ceiling - energy));
  }
}
