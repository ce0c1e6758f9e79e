/** Three bosons to a tolerance: the grids and the partial waves are refined together, level by level, until the answers settle. */
import { KantorError } from "../../../core/errors.js";
import { withProgress } from "../../../display/progress.js";
import { realLu } from "../../../linalg/dense/lu.js";
import { dot } from "../../../linalg/simd/blas.js";
import {
  deepestBinding,
  deepestState,
  formFactorsAt,
  inversePropagator,
  type PairForce,
  pairScatteringLength,
  type PairState,
  type SeparablePair,
  thresholdPropagator,
} from "../pair/separable-pair.js";
import type { Amplitude } from "../method.js";
import { blockLdl } from "./block-ldl.js";
import { EXCHANGE, FaddeevGrid } from "./faddeev-grid.js";
import { Spectator } from "./spectator.js";
import { findTrimers, type GridTrimer } from "./trimer-search.js";

const LEVELS = 11;

/** These bound the work: three matrices for trimers, or two for scattering, take 0.5 GB, and a factorisation seconds. */
const MOST_UNKNOWNS = { trimers: 4400, scattering: 5400 };

/** Higher waves are costly to set up, so a grid is not begun if this much growth, the least seen, would be too much. */
const LEAST_GROWTH = 1.5;

/** Where errors fall slowest, at a hard wall, a level halves them. The last change is then all that remains; twice is safe. */
const LAST_WEIGHT = 2;

/** The change before the last counts with this weight, in case the last two levels agree by chance. */
const EARLIER_WEIGHT = 0.5;

/** No error is reported below this, relatively: it is the rounding of the factorisations. */
const ROUNDING = 1e-11;

/** At the unitary limit trimers go on for ever. They are followed down to this share of the typical momentum. */
const LOWEST_MOMENTUM = 1e-8;

/** The lower bound is nearly reached in a deep well, where a coarse grid could put the ground state below it. */
const FLOOR_MARGIN = 1.5;

/** An energy goes as κ², and a trimer has three pairs. */
const BLUR_MARGIN = 2 * 3;

/** The share of the tolerance that the levels leave for that error. */
const BLUR_ROOM = 0.2;

/** The force at one level, and its dimer. */
export interface Level {
  readonly pair: SeparablePair;
  readonly dimer: PairState | undefined;
}

/** A value with its estimated error. */
export interface Estimate {
  readonly value: number;
  readonly error: number;
}

/** The lowest trimers, and whether their number has settled. */
export interface Spectrum {
  readonly states: readonly (Estimate & { readonly amplitude: Amplitude })[];
  readonly threshold: number;
  readonly isCounted: boolean;
}

/** A scattering length, and the size that its error is measured against. */
export interface Scattering extends Estimate {
  readonly amplitude: Amplitude;
  readonly scale: number;
}

/** The last of a sequence of approximations. With fewer than three, the error is infinite. */
function estimate(sequence: readonly number[], scale = 0): Estimate {
  const [value, previous, earlier] = [1, 2, 3].map((back) => sequence[sequence.length - back]);
  const change = LAST_WEIGHT * Math.abs(value - previous) + EARLIER_WEIGHT * Math.abs(previous - earlier);
  const floor = ROUNDING * Math.max(Math.abs(value), scale);
  return { value, error: Number.isNaN(change) ? Infinity : Math.max(change, floor) };
}

/** The s wave F(p, q) = g(p) · f(q). Plots run along p, and f is costly, so the last values of f are kept. */
function amplitudeOf(pair: SeparablePair, spectator: (q: number) => Float64Array): Amplitude {
  const known = new Map<number, Float64Array>();
  return (p, q) => {
    if (!(p >= 0 && q >= 0)) throw new KantorError(`p and q must not be negative, but are ${p} and ${q}`);
    if (p === Infinity || q === Infinity) return 0;
    const f = known.get(q) ?? spectator(q);
    if (known.size > 1000) known.clear();
    known.set(q, f);
    return dot(formFactorsAt(pair, p), f);
  };
}

/** The term that drives scattering at threshold, 4c g(q/√3) ψ(2q/√3), where the pair's momentum lies along q. */
export function drivingTerm(spectator: Spectator, dimer: PairState): Float64Array {
  const k = (2 * spectator.q) / Math.sqrt(3);
  const factor = (4 * EXCHANGE * dimer.formFactor(k)) / (k * k + dimer.binding);
  const values = new Float64Array(spectator.rank);
  spectator.formFactors(k / 2, k / 2, values, 0);
  return values.map((entry) => factor * entry);
}

/** The scattering length is this times Ω(0, 0)/φ(0). */
export const LENGTH_FACTOR = (Math.sqrt(3) * Math.PI) / 8;

/** Solves for one force, in units where ħ²/m = 1, and keeps what it has found. */
export class ConvergedBosons {
  private readonly levels: Level[] = [];
  private readonly spectra = new Map<number, Spectrum>();
  private scattered: Scattering | undefined;

  constructor(
    readonly force: PairForce,
    readonly tolerance: number,
  ) {}

  level(level: number): Level {
    if (this.levels[level]) return this.levels[level];
    const pair = this.force.expansion(level);
    this.levels[level] = { pair, dimer: deepestState(pair, this.force.momentum) };
    return this.levels[level];
  }

  /** Hall and Post's bound: H is a sum of three pair Hamiltonians with 2/3 of the kinetic energy each. */
  floor(pair: SeparablePair): number {
    return -2 * FLOOR_MARGIN * deepestBinding(pair, this.force.momentum, 1.5);
  }

  /** The relative error that no level removes from a state of wave number κ. Moving a wall by δ shifts κ by about k² δ. */
  private blurred(kappa: number): number {
    return (BLUR_MARGIN * this.force.momentum ** 2 * this.force.blur) / kappa;
  }

  /** The grid of a level, unless it has more than `most` unknowns. The first three are needed for any error. */
  private grid(level: number, lowest: number, most: number, coarser?: FaddeevGrid): FaddeevGrid | undefined {
    const limit = level > 2 ? most : Infinity;
    if (this.force.higherWaves && coarser && LEAST_GROWTH * coarser.size > limit) return undefined;
    const grid = new FaddeevGrid(this.force, this.level(level).pair, level, lowest);
    return grid.size > limit ? undefined : grid;
  }

  /** The dimer and the error of its binding, if there is one. */
  dimer(): { state: PairState; error: number } | undefined {
    const bindings: number[] = [];
    for (let level = 2; ; level++) {
      const state = this.level(level).dimer;
      bindings.push(state?.binding ?? 0);
      const { value, error } = estimate(bindings, Math.sqrt(state?.binding ?? 0) * this.force.momentum);
      if (
        error <= (1 - BLUR_ROOM) * this.tolerance * value ||
        (bindings.length > 2 && !state) ||
        level === LEVELS - 1
      ) {
        return state && { state, error: error + value * this.blurred(Math.sqrt(value)) };
      }
    }
  }

  trimers(count: number): Spectrum {
    const known = this.spectra.get(count);
    if (known) return known;
    const { force, tolerance } = this;
    const history: number[][] = [];
    let found: Spectrum = { states: [], threshold: 0, isCounted: false };
    let coarser: FaddeevGrid | undefined;
    withProgress({ label: "three-body grids", total: LEVELS }, (bar) => {
      for (let level = 0; level < LEVELS; level++) {
        const { pair, dimer } = this.level(level);
        const threshold = dimer ? -dimer.binding : 0;
        const floor = this.floor(pair);
        const guesses = (history.at(-1) ?? []).map((energy) => energy - found.threshold + threshold);
        const depths = guesses.map((energy) => Math.sqrt(threshold - energy));
        // While states are missing, the grid must reach down to where they may be.
        if (guesses.length < count) {
          depths.push(0.3 / Math.abs(pairScatteringLength(pair)), Math.sqrt(-threshold) || Infinity);
        }
        const lowest = Math.max(0.7 * Math.min(...depths), LOWEST_MOMENTUM * force.momentum);
        const grid = this.grid(level, lowest, MOST_UNKNOWNS.trimers, coarser);
        if (!grid) break;
        coarser = grid;

        const onStep = (): void => bar.set(level);
        const search = { count, floor, threshold, guesses, resolution: tolerance / 100, onStep };
        const trimers = floor < 0 ? findTrimers(grid, search) : [];
        history.push(trimers.map(({ energy }) => energy));
        const states = trimers.map((trimer, k) => ({
          ...estimate(history.map((energies) => energies[k] ?? threshold)),
          amplitude: this.boundAmplitude(grid, trimer),
        }));
        const isCounted = level >= 2 && history.slice(-2).every(({ length }) => length === states.length);
        found = { states, threshold, isCounted };
        if (isCounted && states.every(({ value, error }) => error <= (1 - BLUR_ROOM) * tolerance * -value)) {
          break;
        }
      }
    });
    const states = found.states.map((state) => ({
      ...state,
      error: state.error - state.value * this.blurred(Math.sqrt(-state.value)),
    }));
    const spectrum = { ...found, states };
    this.spectra.set(count, spectrum);
    return spectrum;
  }

  /** The equation itself gives f between the points of the grid. */
  private boundAmplitude(grid: FaddeevGrid, { energy, unknowns }: GridTrimer): Amplitude {
    const amplitude = amplitudeOf(grid.pair, (q) =>
      realLu(inversePropagator(grid.pair, q * q - energy)).solveVector(grid.exchanged(energy, unknowns, q)),
    );
    return (p, q) => amplitude(p, q) / amplitude(0, 0);
  }

  /** The scattering length of a particle on the dimer, if there is a dimer. */
  scattering(): Scattering | undefined {
    if (this.scattered || !this.dimer()) return this.scattered;
    const lengths: number[] = [];
    let found: Scattering | undefined;
    let coarser: FaddeevGrid | undefined;
    withProgress({ label: "three-body grids", total: LEVELS }, (bar) => {
      for (let level = 0; level < LEVELS; level++) {
        bar.set(level);
        const { dimer } = this.level(level);
        if (!dimer) continue;
        const kappa = Math.sqrt(dimer.binding);
        const grid = this.grid(level, 0.5 * kappa, MOST_UNKNOWNS.scattering, coarser);
        if (!grid) break;
        coarser = grid;
        const { length, amplitude } = scatterOnGrid(grid, dimer);
        lengths.push(length);
        const scale = Math.max(Math.abs(length), 1 / kappa);
        const { error } = estimate(lengths, scale);
        found = { value: length, error: error + scale * this.blurred(kappa), amplitude, scale };
        if (error <= (1 - BLUR_ROOM) * this.tolerance * scale) break;
      }
    });
    this.scattered = found;
    return found;
  }
}

/** With Ω = q² g · f, the equation at threshold is M(-b) f = d. */
function scatterOnGrid(grid: FaddeevGrid, dimer: PairState): { length: number; amplitude: Amplitude } {
  const { pair, spectators, roots } = grid;
  const energy = -dimer.binding;
  const driving = Float64Array.from(
    spectators.flatMap((spectator, i) =>
      Array.from(drivingTerm(spectator, dimer), (entry) => entry * roots[i]),
    ),
  );
  const unknowns = blockLdl(grid.assemble(energy), grid.starts).solve(driving);
  const amplitude = amplitudeOf(pair, (q) => {
    const exchanged = grid.exchanged(energy, unknowns, q);
    return thresholdPropagator(
      pair,
      dimer,
      q,
    )(drivingTerm(new Spectator(q, pair), dimer).map((entry, a) => entry - exchanged[a]));
  });
  return { length: (LENGTH_FACTOR * amplitude(0, 0)) / dimer.formFactor(0), amplitude };
}
