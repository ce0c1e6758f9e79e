import type { SymmetricPencil } from "../pencil/pencil.js";
import { scratch, withWorkspace } from "../workspace.js";
import { bandLdl } from "./band-ldl.js";
import { bandPencil, shiftedScales } from "./band-pencil.js";
import { bandProfile, SymmetricBand } from "./symmetric-band.js";

/** The kernels take this many rows at a time if they share a first column. */
const TILE = 4;

/** Some entries of a lower triangle. */
interface Entries {
  readonly rows: number[];
  readonly columns: number[];
  readonly values: number[];
}

/** The entries of A ⊗ I that are not zero, with unknown i moved to places[i]. */
function movedEntries({ profile, values }: SymmetricBand, places: Int32Array): Entries {
  const { size, firsts, origins } = profile;
  const copies = Math.round(places.length / size);
  const entries: Entries = { rows: [], columns: [], values: [] };
  for (let i = 0; i < size; i++) {
    const origin = origins[i];
    for (let j = firsts[i]; j <= i; j++) {
      if (values[origin + j] === 0) continue;
      for (let copy = 0; copy < copies; copy++) {
        const row = places[i * copies + copy];
        const column = places[j * copies + copy];
        entries.rows.push(Math.max(row, column));
        entries.columns.push(Math.min(row, column));
        entries.values.push(values[origin + j]);
      }
    }
  }
  return entries;
}

/** The first column of each row. Rows that start near one another are padded to start together. */
function firstsOf(lists: readonly Entries[], size: number): Int32Array {
  const firsts = new Int32Array(size).map((_, i) => i);
  for (const { rows, columns } of lists) {
    for (let k = 0; k < rows.length; k++) firsts[rows[k]] = Math.min(firsts[rows[k]], columns[k]);
  }
  for (let i = 0; i + TILE <= size; i++) {
    const tile = firsts.subarray(i, i + TILE);
    const least = Math.min(...tile);
    if (Math.max(...tile) - least > (i - least) / TILE) continue;
    tile.fill(least);
    i += TILE - 1;
  }
  return firsts;
}

function addEntries(target: SymmetricBand, { rows, columns, values }: Entries, factor: number): void {
  const { origins } = target.profile;
  for (let k = 0; k < rows.length; k++) target.values[origins[rows[k]] + columns[k]] += factor * values[k];
}

/**
 * `bandPencil`, for matrices whose band is mostly zeros, and is narrower when unknown i is eliminated at places[i].
 * Vectors keep their own order.
 */
export function reorderedPencil(
  matrix: SymmetricBand,
  mass: SymmetricBand,
  places: Int32Array,
): SymmetricPencil {
  const { size } = matrix;
  const [matrixEntries, massEntries] = [matrix, mass].map((band) => movedEntries(band, places));
  const moved = new SymmetricBand(bandProfile(firstsOf([matrixEntries, massEntries], size)));
  addEntries(moved, matrixEntries, 1);
  const move = (x: Float64Array): Float64Array => {
    const placed = scratch(size);
    for (let i = 0; i < size; i++) placed[places[i]] = x[i];
    return placed;
  };
  return {
    ...bandPencil(matrix, mass),
    factor(shift) {
      const shifted = moved.inWorkspace();
      addEntries(shifted, massEntries, -shift);
      const { negativeCount, growth, solve } = bandLdl(
        shifted,
        move(shiftedScales(matrix, mass, Math.abs(shift))),
      );
      return {
        negativeCount,
        growth,
        solve: (x) =>
          withWorkspace(() => {
            const placed = move(x);
            solve(placed);
            for (let i = 0; i < size; i++) x[i] = placed[places[i]];
          }),
      };
    },
  };
}
