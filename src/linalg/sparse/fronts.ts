/** The plan of a multifrontal elimination: which unknowns meet in each dense front, and which leave there. */
import { type CellLayout, dissect, type Part } from "./dissection.js";

/** The unknowns of a part that are not yet eliminated: first the `pivots` that no cell outside it touches. */
export interface Front extends Part {
  readonly pivots: number;
  /** In the order of elimination. */
  readonly unknowns: Int32Array;
}

/** The fronts, each after the two whose remainders it sums. */
export interface Fronts {
  readonly order: Int32Array;
  readonly list: readonly Front[];
  /** The entries of the triangular factor. */
  readonly entries: number;
  readonly largest: number;
  /** The most entries of remainders that wait at one time. */
  readonly waiting: number;
}

/** Cells are gathered until a leaf has about this many rows, below which overheads exceed the arithmetic. */
const LEAF_ROWS = 30;

/** Plans the elimination of `size` unknowns, of which cell c has those from `starts[c]` to `starts[c + 1]`. */
export function planFronts(
  size: number,
  starts: Int32Array,
  unknowns: Int32Array,
  layout: CellLayout,
): Fronts {
  const leafSize = Math.max(1, Math.floor((LEAF_ROWS * (starts.length - 1)) / Math.max(1, unknowns.length)));
  const { order, parts } = dissect(layout, leafSize);
  const first = new Int32Array(size).fill(-1);
  const last = new Int32Array(size);
  order.forEach((cell, position) => {
    for (let k = starts[cell]; k < starts[cell + 1]; k++) {
      if (unknowns[k] < 0) continue;
      if (first[unknowns[k]] < 0) first[unknowns[k]] = position;
      last[unknowns[k]] = position;
    }
  });

  const ranks = new Int32Array(size);
  const byRank = new Int32Array(size);
  const seenIn = new Int32Array(size).fill(-1);
  const remainders: number[][] = [];
  let eliminated = 0;
  let waiting = 0;
  let mostWaiting = 0;
  const list = parts.map((part, index): Front => {
    const members: number[] = [];
    const remainder: number[] = [];
    const meet = (unknown: number): void => {
      if (unknown < 0 || seenIn[unknown] === index) return;
      seenIn[unknown] = index;
      members.push(unknown);
      if (first[unknown] < part.from || last[unknown] >= part.to) remainder.push(unknown);
      else {
        ranks[unknown] = eliminated;
        byRank[eliminated++] = unknown;
      }
    };
    if (part.isLeaf) {
      for (const cell of order.subarray(part.from, part.to)) {
        for (let k = starts[cell]; k < starts[cell + 1]; k++) meet(unknowns[k]);
      }
    }
    for (const half of part.isLeaf ? [] : remainders.splice(-2)) {
      half.forEach(meet);
      waiting -= half.length ** 2;
    }
    remainders.push(remainder);
    waiting += remainder.length ** 2;
    mostWaiting = Math.max(mostWaiting, waiting);
    return { ...part, pivots: members.length - remainder.length, unknowns: new Int32Array(members) };
  });

  let entries = 0;
  let largest = 0;
  for (const { pivots, unknowns: members } of list) {
    for (let i = 0; i < members.length; i++) members[i] = ranks[members[i]];
    members.sort();
    for (let i = 0; i < members.length; i++) members[i] = byRank[members[i]];
    entries += pivots * members.length - (pivots * (pivots - 1)) / 2;
    largest = Math.max(largest, members.length);
  }
  return { order, list, entries, largest, waiting: mostWaiting };
}
