import { lastAtOrBelow } from "../../../numerics/search.js";
import { STIFFNESS, WEIGHT, type Witness } from "./witness.js";

/** How a solution at one energy behaves along the line, at each witness. */
export interface Profile {
  /** ∫ |k| dx from the left of the range. */
  readonly phase: Float64Array;
  /** ∫ κ dx from the nearest place where the solution can be large. */
  readonly decay: Float64Array;
}

/** A count of states is only a guide, so a tenth of a state is near enough. */
const COUNT_ACCURACY = 0.1;
const MOST_BISECTIONS = 200;

/**
 * The semiclassical picture of a problem, from its witnesses. It places the first mesh and the first shift; the
 * answer never rests on it.
 *
 * In a coordinate s with ds = dx/ℓ, the amplitude u = √(p/ℓ) y has the local wave number
 *
 *     k² = (E - V) w/p - g²,    g = (ln(p/ℓ))'/2.
 *
 * With ℓ the distance to a wall this is Langer's correction, which keeps a Coulomb or inverse-square end finite.
 */
export class Landscape {
  readonly positions: Float64Array;
  /** The length that each witness stands for. */
  readonly widths: Float64Array;
  /** w/p. */
  readonly ratios: Float64Array;
  private readonly langerTerms: Float64Array;
  private readonly levels: Float64Array;
  private readonly channels: number;
  private sortedLevels?: Float64Array;

  /** `witnesses` are valid and ascending; `walls` are the finite ends at which the principal solution is taken. */
  constructor(witnesses: readonly Witness[], walls: readonly number[]) {
    const count = witnesses.length;
    this.channels = witnesses[0].levels.length;
    this.positions = new Float64Array(count);
    this.widths = new Float64Array(count);
    this.ratios = new Float64Array(count);
    this.langerTerms = new Float64Array(count);
    this.levels = new Float64Array(count * this.channels);
    witnesses.forEach(({ x, levels, signals }, i) => {
      const before = witnesses[Math.max(0, i - 1)];
      const after = witnesses[Math.min(count - 1, i + 1)];
      const span = after.x - before.x;
      const change = after.signals[STIFFNESS] / before.signals[STIFFNESS];
      let slope = change === 1 ? 0 : Math.log(change) / span;
      for (const wall of walls) slope -= 1 / (x - wall);
      this.positions[i] = x;
      this.widths[i] = span / 2;
      this.ratios[i] = signals[WEIGHT] / signals[STIFFNESS];
      this.langerTerms[i] = (slope * slope) / 4;
      for (let channel = 0; channel < this.channels; channel++) {
        this.levels[i * this.channels + channel] = levels[channel];
      }
    });
  }

  /** The witness at or just before x. */
  indexAt(x: number): number {
    return Math.max(0, lastAtOrBelow(this.positions, x));
  }

  /** The lowest eigenvalue of V at a witness. */
  bareLevel(i: number): number {
    return this.levels[i * this.channels];
  }

  /** The energy above which the lowest channel oscillates at a witness. */
  level(i: number): number {
    return this.ratios[i] > 0 ? this.bareLevel(i) + this.langerTerms[i] / this.ratios[i] : Infinity;
  }

  /** k² in the lowest channel, with or without the term g². */
  squaredWaveNumber(i: number, energy: number, withLanger = true): number {
    return (energy - this.bareLevel(i)) * this.ratios[i] - (withLanger ? this.langerTerms[i] : 0);
  }

  /** κ in the lowest channel; 0 where it oscillates. */
  decayRate(i: number, energy: number, withLanger = true): number {
    return Math.sqrt(Math.max(0, -this.squaredWaveNumber(i, energy, withLanger)));
  }

  /** The witness with the lowest level. */
  lowestIndex(): number {
    let lowest = 0;
    for (let i = 1; i < this.positions.length; i++) if (this.level(i) < this.level(lowest)) lowest = i;
    return lowest;
  }

  /** (1/π) Σ ∫ k dx over the channels: about the number of states below an energy. */
  countBelow(energy: number): number {
    const { levels, ratios, langerTerms, widths, channels } = this;
    let phase = 0;
    for (let i = 0; i < widths.length; i++) {
      for (let index = i * channels; index < (i + 1) * channels; index++) {
        const square = (energy - levels[index]) * ratios[i] - langerTerms[i];
        if (!(square > 0)) break;
        phase += widths[i] * Math.sqrt(square);
      }
    }
    return phase / Math.PI;
  }

  /** The energy with `count` states below it, or the ceiling if it has fewer. */
  energyFor(count: number, ceiling = Infinity): number {
    if (ceiling < Infinity && this.countBelow(ceiling) <= count) return ceiling;
    let [low, high] = this.bracket(count, ceiling);
    for (let step = 0; step < MOST_BISECTIONS; step++) {
      const middle = (low + high) / 2;
      const excess = this.countBelow(middle) - count;
      if (Math.abs(excess) < Math.min(COUNT_ACCURACY, count / 5) || middle === low || middle === high) {
        return middle;
      }
      if (excess < 0) low = middle;
      else high = middle;
    }
    return low;
  }

  /** The levels themselves bracket an energy, whatever its units; above them all, the count grows as in a box. */
  private bracket(count: number, ceiling: number): [number, number] {
    const steps = (this.sortedLevels ??= this.positions.map((_, i) => this.level(i)).sort());
    let low = 0;
    let high = lastAtOrBelow(steps, Math.min(ceiling, Number.MAX_VALUE)) + 1;
    const finiteCount = high;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.countBelow(steps[middle]) < count) low = middle;
      else high = middle;
    }
    if (high < finiteCount) return [steps[low], steps[high]];
    if (ceiling < Infinity) return [steps[low], ceiling];
    const length = this.widths.reduce((sum, width, i) => sum + width * Math.sqrt(this.ratios[i]), 0);
    return [steps[low], steps[low] + ((Math.PI * (count + 1)) / length) ** 2];
  }

  /** ∫ κ dx over the step after witness i. Across a sudden rise the smaller rate is taken, to be safe. */
  stepDecay(i: number, energy: number, withLanger = true): number {
    const here = this.decayRate(i, energy, withLanger);
    const next = this.decayRate(i + 1, energy, withLanger);
    const rate = Math.max(here, next) < 2 * Math.min(here, next) ? (here + next) / 2 : Math.min(here, next);
    return rate * (this.positions[i + 1] - this.positions[i]);
  }

  /** `sources` are further points at which the solution can be large. Phase is counted within `range`, down to `deepest` decay. */
  profile(energy: number, sources: readonly number[], deepest: number, range: readonly number[]): Profile {
    const count = this.positions.length;
    const decay = this.positions.map((_, i) => (this.squaredWaveNumber(i, energy) > 0 ? 0 : Infinity));
    for (const x of sources) decay.fill(0, this.indexAt(x), this.indexAt(x) + 2);
    for (let i = 1; i < count; i++) {
      decay[i] = Math.min(decay[i], decay[i - 1] + this.stepDecay(i - 1, energy));
    }
    for (let i = count - 2; i >= 0; i--) {
      decay[i] = Math.min(decay[i], decay[i + 1] + this.stepDecay(i, energy));
    }

    const phase = new Float64Array(count);
    const waveNumber = (i: number): number => Math.sqrt(Math.abs(this.squaredWaveNumber(i, energy, false)));
    const last = Math.min(count - 1, this.indexAt(range[1]) + 1);
    for (let i = this.indexAt(range[0]) + 1; i <= last; i++) {
      const step = ((waveNumber(i - 1) + waveNumber(i)) / 2) * (this.positions[i] - this.positions[i - 1]);
      const room = decay[i - 1] + decay[i] === 0 ? Infinity : deepest - Math.min(decay[i - 1], decay[i]);
      phase[i] = phase[i - 1] + Math.max(0, Math.min(step, room));
    }
    return { phase: phase.fill(phase[last], last), decay };
  }

  /** Interpolates a quantity that is known at the witnesses. */
  interpolate(values: Float64Array, x: number): number {
    const i = Math.min(this.indexAt(x), this.positions.length - 2);
    const fraction = (x - this.positions[i]) / (this.positions[i + 1] - this.positions[i]);
    return values[i] + (values[i + 1] - values[i]) * Math.min(1, Math.max(0, fraction));
  }
}
