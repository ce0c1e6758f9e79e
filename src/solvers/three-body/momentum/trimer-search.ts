/**
 * The roots of M(E) f = 0. M rises with E, so every trimer below E is one more positive eigenvalue of M(E). That
 * count brackets each root, and Newton's method, by inverse iteration with M⁻¹ M', homes in on it.
 */
import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { seededRandom } from "../../../linalg/random.js";
import { dot } from "../../../linalg/simd/blas.js";
import { blockLdl } from "./block-ldl.js";
import type { FaddeevGrid } from "./faddeev-grid.js";

/** A root, and its unknowns on the grid. */
export interface GridTrimer {
  readonly energy: number;
  readonly unknowns: Float64Array;
}

/** What is sought. */
export interface TrimerSearch {
  readonly count: number;
  /** No trimer lies below this energy. */
  readonly floor: number;
  readonly threshold: number;
  /** The energies on a coarser grid. */
  readonly guesses: readonly number[];
  /** The relative accuracy of a root. */
  readonly resolution: number;
  /** Called after each factorisation. */
  readonly onStep: () => void;
}

/** The nearest root of M(E) + step · M'(E), and whether it is a state of three particles. */
interface NewtonStep {
  readonly step: number;
  readonly unknowns: Float64Array;
  readonly isTrue: boolean;
}

/** Bisection alone narrows any bracket to rounding in fewer steps. */
const MOST_STEPS = 60;

/** Inverse iteration ends when the Newton step has settled to this share of itself, or after so many rounds. */
const SETTLED = 1e-6;
const MOST_ROUNDS = 25;

/**
 * Inside a hard core the equation nearly holds at every energy for components that cancel in the wave function, and
 * quadrature errors can make roots of them. A true state has 1 to 3 times the norm of its component; these, about 0.
 */
const LEAST_NORM = 0.02;

/** Roots that are looked at and discarded, at most. */
const MOST_SPURIOUS = 6;

/** The trimers on one grid, in ascending order. */
export function findTrimers(grid: FaddeevGrid, search: TrimerSearch): GridTrimer[] {
  const { count, floor, threshold, guesses, resolution } = search;
  const { size, starts } = grid;
  const slope = new RealMatrix(size, size);
  const counted = new Map<number, number>();
  const factorise = (energy: number, withSlope: boolean) => {
    const factors = blockLdl(grid.assemble(energy, withSlope ? slope : undefined), starts);
    counted.set(energy, factors.positiveCount);
    search.onStep();
    return factors;
  };
  const countAt = (energy: number): number => counted.get(energy) ?? factorise(energy, false).positiveCount;
  const base = countAt(floor);

  const steps = new Map<number, NewtonStep>();
  const newton = (energy: number): NewtonStep => {
    const known = steps.get(energy);
    if (known) return known;
    const factors = factorise(energy, true);
    const random = seededRandom(1);
    let unknowns: Float64Array = Float64Array.from({ length: size }, () => random());
    let image = slope.apply(unknowns);
    let [step, norm] = [Infinity, 0];
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const solved = factors.solve(image);
      const length = Math.sqrt(dot(solved, solved));
      unknowns = solved.map((entry) => entry / length);
      const residual = dot(unknowns, image) / length;
      image = slope.apply(unknowns);
      norm = dot(unknowns, image);
      const previous = step;
      step = -residual / norm;
      if (Math.abs(step - previous) <= SETTLED * Math.abs(step)) break;
    }
    const found = { step, unknowns, isTrue: norm > LEAST_NORM * grid.componentNorm(energy, unknowns) };
    steps.set(energy, found);
    return found;
  };

  /** The root at which the count passes `index`, if there is one below the threshold. */
  const findRoot = (index: number, guess?: number): (GridTrimer & { isTrue: boolean }) | undefined => {
    let next = guess;
    for (let attempt = 0; attempt < MOST_STEPS; attempt++) {
      const known = [...counted.keys()];
      const high = Math.min(threshold, ...known.filter((energy) => countAt(energy) > index));
      const low = Math.max(floor, ...known.filter((energy) => energy < high && countAt(energy) <= index));
      if (next === undefined || !(next >= low && next <= high) || (attempt > 0 && counted.has(next))) {
        if (countAt(high) <= index) return undefined;
        // Levels crowd geometrically towards the threshold.
        const depth =
          high < threshold ? Math.sqrt((threshold - low) * (threshold - high)) : (threshold - low) / 8;
        next = threshold - depth;
      }
      const energy: number = next;
      if (energy >= threshold) return undefined;
      const { step, unknowns, isTrue } = newton(energy);
      const isAdjacent = countAt(energy) === (step > 0 ? index : index + 1);
      // The error after a step is below step²/depth, since nothing in M is singular below the threshold.
      const depth = threshold - energy;
      const isSmall = Math.abs(step) < depth / 100 && step * step < resolution * -energy * depth;
      const isRounding = Math.min(Math.abs(step), high - low) < 1e-12 * -energy;
      if ((isAdjacent && isSmall) || isRounding) return { energy: energy + step, unknowns, isTrue };
      next = isAdjacent ? energy + step : undefined;
    }
    return undefined;
  };

  const trimers: GridTrimer[] = [];

  /** A spurious root can also lower the count. The state of a coarser grid then tells what the count has become. */
  const recount = (index: number, guess: number): number => {
    const { step, isTrue } = newton(guess);
    const own = countAt(guess) - (step > 0 ? 0 : 1);
    const gap = Math.min(threshold - guess, guess - (trimers.at(-1)?.energy ?? floor));
    if (own >= index || !isTrue || Math.abs(step) > gap / 4) return index;
    for (const energy of counted.keys()) if (energy < guess && countAt(energy) > own) counted.delete(energy);
    return own;
  };

  let index = base;
  for (let tried = 0; trimers.length < count && tried < count + MOST_SPURIOUS; tried++) {
    const guess: number | undefined = guesses[trimers.length];
    if (guess !== undefined) index = recount(index, guess);
    const root = findRoot(index++, guess);
    if (!root) break;
    if (root.isTrue) trimers.push(root);
  }
  return trimers;
}
