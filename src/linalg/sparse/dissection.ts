/** Nested dissection of a mesh, after George, "Nested dissection of a regular finite element mesh". */

/** Where cells lie and how they touch. */
export interface CellLayout {
  /** x and y of the middle of each cell. */
  readonly centres: Float64Array;
  /** The nodes of each cell, `corners` at a time. */
  readonly cells: Int32Array;
  readonly corners: number;
}

/** The cells at positions `from` to `to` of the order. A part that is no leaf is the union of two earlier parts. */
export interface Part {
  readonly from: number;
  readonly to: number;
  readonly isLeaf: boolean;
}

/** The cells in order, and the parts with each after its two halves. */
export interface Dissection {
  readonly order: Int32Array;
  readonly parts: readonly Part[];
}

/** The smaller half has at least this share of the cells, which bounds the depth. */
const LEAST_SHARE = 0.3;

/** Parts of fewer cells are only cut along the axes: their separators are short whichever way. */
const FEW_CELLS = 12;

/** Halves the cells again and again, down to parts of `leafSize` cells, each time across the fewest nodes. */
export function dissect({ centres, cells, corners }: CellLayout, leafSize: number): Dissection {
  const order = Int32Array.from({ length: cells.length / corners }, (_, cell) => cell);
  const nodeCount = cells.reduce((most, node) => Math.max(most, node), 0) + 1;
  const lastSeen = new Int32Array(nodeCount).fill(-1);
  const keys = new Float64Array(order.length);
  const changes = new Int32Array(order.length + 1);
  const parts: Part[] = [];

  /** The best place to cut a sorted list, and the nodes cut there, weighed against the imbalance. */
  function bestCut(sorted: number[]): [at: number, cost: number] {
    changes.fill(0, 0, sorted.length + 1);
    for (let position = 0; position < sorted.length; position++) {
      for (let k = corners * sorted[position]; k < corners * (sorted[position] + 1); k++) {
        if (lastSeen[cells[k]] >= 0) {
          changes[lastSeen[cells[k]] + 1]++;
          changes[position + 1]--;
        }
        lastSeen[cells[k]] = position;
      }
    }
    for (const cell of sorted) for (let k = 0; k < corners; k++) lastSeen[cells[corners * cell + k]] = -1;

    let bestAt = sorted.length >> 1;
    let least = Infinity;
    let crossing = 0;
    for (let at = 1; at < sorted.length; at++) {
      crossing += changes[at];
      const share = Math.min(at, sorted.length - at) / sorted.length;
      const cost = (crossing + 1) / Math.sqrt(share * (1 - share));
      if (share < LEAST_SHARE || cost >= least) continue;
      bestAt = at;
      least = cost;
    }
    return [bestAt, least];
  }

  function halve(from: number, to: number): number {
    const members = Array.from(order.subarray(from, to));
    const medians: number[] = [];
    // Circles around the median separate the layers of a mesh that is graded towards a point.
    const sweeps: ((x: number, y: number) => number)[] = [
      (x) => x,
      (_, y) => y,
      (x, y) => x + y,
      (x, y) => x - y,
      (x, y) => (x - medians[0]) ** 2 + (y - medians[1]) ** 2,
    ];
    let bestAt = 0;
    let least = Infinity;
    sweeps.slice(0, members.length < FEW_CELLS ? 2 : undefined).forEach((sweep, index) => {
      for (const cell of members) keys[cell] = sweep(centres[2 * cell], centres[2 * cell + 1]);
      members.sort((a, b) => keys[a] - keys[b]);
      if (index < 2) medians.push(keys[members[members.length >> 1]]);
      const [at, cost] = bestCut(members);
      if (index > 0 && cost >= least) return;
      bestAt = at;
      least = cost;
      order.set(members, from);
    });
    return from + bestAt;
  }

  function visit(from: number, to: number): void {
    const isLeaf = to - from <= leafSize;
    if (!isLeaf) {
      const middle = halve(from, to);
      visit(from, middle);
      visit(middle, to);
    }
    parts.push({ from, to, isLeaf });
  }

  visit(0, order.length);
  return { order, parts };
}
