/** Iterating on the factors of H, where factorising H with its drive would cost more. */
import type { Complex } from "../../../core/complex.js";
import { pairedKernels } from "../../../linalg/simd/paired.js";
import type { Factor, GroupedBand } from "./grouped-band.js";
import type { Contribution, PairedSpace, Rows } from "./paired-space.js";

/** A series whose terms fall more slowly than this is given up. */
const SLOWEST_RATE = 0.6;
const MOST_TERMS = 80;
const ROUNDING = 2 * Number.EPSILON;

/** Adds terms until the rest is rounding beside `size`; `next` adds one and gives its norm. False if they do not fall. */
export function sumSeries(size: number, next: () => number): boolean {
  let previous = size;
  for (let count = 1; count <= MOST_TERMS; count++) {
    const term = next();
    if (term * Math.min(1, (2 * term) / previous) <= ROUNDING * size || term === 0) return true;
    if (!(term < size * SLOWEST_RATE ** (count - 2))) return false;
    previous = term;
  }
  return false;
}

/** About the most that a contribution can give, from a vector with these norms in its channels. */
function inflowOf({ reach, sources, factors }: Contribution, norms: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < sources.length; k++) sum += Math.abs(factors[k]) * norms[sources[k]];
  return reach * sum;
}

/**
 * Solves (R⁻¹ + D) x = y, with R = (H + zB)⁻¹, by Gauss-Seidel sweeps over the groups of channels that H keeps apart.
 * Each group in turn changes by δ = -R D δ, from the latest changes of the others. It lives in the workspace.
 */
export class ChannelIteration {
  /** The addresses of the latest change, and of the right side that it solves for. */
  private readonly change: number;
  private readonly load: number;
  /** The rough norm of that change in each channel. */
  private readonly norms: Float64Array;

  constructor(private readonly pairs: PairedSpace) {
    this.change = pairs.allocate();
    this.load = pairs.allocate();
    pairedKernels.clear(pairs.size, this.change);
    this.norms = new Float64Array(pairs.channels);
  }

  /** False if the changes do not fall. It leaves y as it is. */
  solve(
    { band, factor, shift }: { band: GroupedBand; factor: Factor; shift: Complex },
    rows: Rows,
    order: readonly number[],
    y: number,
    x: number,
  ): boolean {
    const { pairs, change, load, norms } = this;
    // ‖R‖ ≤ 1/|Im z|, so an inflow below `negligible` would change its channel by rounding only.
    const sweep = (isFirst: boolean, negligible: number): number => {
      const matters = (contribution: Contribution): boolean => inflowOf(contribution, norms) > negligible;
      let square = 0;
      for (const group of order) {
        const members = band.members[group];
        let isFed = false;
        for (const channel of members) {
          const target = pairs.channelOf(load, channel);
          if (pairs.multiplyRow(-1, rows[channel], change, target, matters)) isFed = true;
          if (isFirst) pairedKernels.blend(pairs.count, 1, 0, pairs.channelOf(y, channel), 1, target);
        }
        if (!isFirst && !isFed) {
          for (const channel of members) this.settle(channel);
          continue;
        }
        band.solveGroup(factor, group, load, change);
        for (const channel of members) {
          norms[channel] = Math.sqrt(pairs.accumulate(channel, change, x));
          square += norms[channel] ** 2;
        }
      }
      return Math.sqrt(square);
    };
    for (let channel = 0; channel < pairs.channels; channel++) this.settle(channel);
    pairedKernels.clear(pairs.size, x);
    const size = sweep(true, 0);
    const negligible = (ROUNDING * size * Math.abs(shift.im)) / Math.sqrt(pairs.channels);
    return sumSeries(size, () => sweep(false, negligible));
  }

  /** Sets the change of a channel to zero. */
  private settle(channel: number): void {
    const { pairs, norms } = this;
    if (norms[channel] !== 0) pairedKernels.clear(pairs.count, pairs.channelOf(this.change, channel));
    norms[channel] = 0;
  }
}

/**
 * The groups by colour, where no two of one colour are coupled. A dipole takes two colours, and one sweep in this order
 * then gains as much as two terms of the series Σ (-R D)^n R.
 */
export function colouredOrder(members: readonly (readonly number[])[], rows: Rows): number[] {
  const colours: number[] = rows.map(() => -1);
  const byColour: number[][] = [];
  members.forEach((channels, group) => {
    const isTaken: boolean[] = [];
    for (const channel of channels) {
      for (const { sources } of rows[channel]) {
        for (const source of sources) if (colours[source] >= 0) isTaken[colours[source]] = true;
      }
    }
    let colour = 0;
    while (isTaken[colour]) colour++;
    for (const channel of channels) colours[channel] = colour;
    (byColour[colour] ??= []).push(group);
  });
  return byColour.flat();
}
