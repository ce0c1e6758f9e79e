/** An order of elimination for channels that are coupled only to their neighbours, as selection rules often have it. */
import type { Samples } from "./samples.js";
import { REMOVED } from "./space.js";
import type { LineSystem } from "./system.js";

/** Reordering pays if it leaves at most this part of the band (measured). */
const WORTHWHILE = 0.45;

/** The largest |i - j| for which V_ij or Q_ij is ever other than 0, or else any number above `limit`. */
function couplingReach({ channels, potential, coupling }: Samples, limit: number): number {
  let reach = 0;
  for (const entries of coupling ? [potential.re, coupling.re] : [potential.re]) {
    for (let row = 0; row < entries.length / channels && reach <= limit; row++) {
      const i = row % channels;
      for (let j = 0; j < i - reach; j++) if (entries[row * channels + j] !== 0) reach = i - j;
    }
  }
  return reach;
}

/**
 * The place of each unknown if a cell's interior is taken channel by channel, and each node after both its cells.
 * Undefined if that would gain little. With n functions a cell and couplings that reach b channels, a cell then has
 * about n²N(b + 1/2) + 3nN²/2 entries in place of n²N²/2.
 */
export function channelWiseOrder({ space, samples }: LineSystem): Int32Array | undefined {
  const { channels, cellCount, mesh, constraints } = space;
  const perCell = space.functionCount / cellCount;
  const limit = channels * (WORTHWHILE / 2 - (1.5 * mesh.shared) / perCell) - 0.5;
  if (constraints.isPeriodic || limit < 0 || couplingReach(samples, limit) > limit) return undefined;

  const places = new Int32Array(space.size);
  let next = 0;
  const place = (numbers: Int32Array): void => {
    for (let channel = 0; channel < channels; channel++) {
      for (const number of numbers) if (number !== REMOVED) places[number * channels + channel] = next++;
    }
  };
  for (let cell = 0; cell < cellCount; cell++) {
    const numbers = space.functionsOf(cell);
    place(numbers.subarray(mesh.shared, -mesh.shared));
    place(numbers.subarray(0, mesh.shared));
  }
  place(space.functionsOf(cellCount - 1).subarray(-mesh.shared));
  return places;
}
