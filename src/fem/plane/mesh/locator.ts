import { type Box, boxOf, extentOf } from "./point.js";
import type { Topology } from "./topology.js";

interface Branch {
  readonly box: Box;
  readonly cells: number[];
  halves?: Branch[];
}

const LEAF_CELLS = 6;

/** A point this far outside a cell, in local coordinates, is on its edge but for rounding. */
const SLACK = 1e-9;

/** Finds the cell that holds a point, through a tree of boxes that grows where it is searched. */
export class Locator {
  private readonly root: Branch;
  private recent = 0;

  constructor(private readonly mesh: Topology) {
    this.root = this.branch(mesh.cells.map((_, cell) => cell));
  }

  /** The cell in which the point lies deepest, if it lies in any. */
  cellAt(x: number, y: number): number | undefined {
    if (this.depth(this.recent, x, y) > SLACK) return this.recent;
    const cells = this.cellsAt(x, y);
    if (cells.length === 0) return undefined;
    this.recent = cells.reduce((best, cell) =>
      this.depth(cell, x, y) > this.depth(best, x, y) ? cell : best,
    );
    return this.recent;
  }

  /** All the cells that hold the point, inside or on an edge. */
  cellsAt(x: number, y: number): number[] {
    const found: number[] = [];
    const pending = [this.root];
    for (let branch = pending.pop(); branch; branch = pending.pop()) {
      const { box, cells } = branch;
      if (!(x >= box.x[0] && x <= box.x[1] && y >= box.y[0] && y <= box.y[1])) continue;
      if (cells.length > LEAF_CELLS) pending.push(...(branch.halves ??= this.halve(branch)));
      else found.push(...cells.filter((cell) => this.depth(cell, x, y) >= -SLACK));
    }
    return found;
  }

  private depth(cell: number, x: number, y: number): number {
    const [z1, z2] = this.mesh.maps[cell].local(x, y);
    return Math.min(z1, z2, this.mesh.corners === 3 ? 1 - z1 - z2 : 1 - Math.max(z1, z2));
  }

  private branch(cells: number[]): Branch {
    const { x, y } = boxOf(
      cells.flatMap((cell) => this.mesh.cells[cell].map((node) => this.mesh.nodes[node])),
    );
    const margin = SLACK * extentOf({ x, y });
    return { cells, box: { x: [x[0] - margin, x[1] + margin], y: [y[0] - margin, y[1] + margin] } };
  }

  private halve({ box, cells }: Branch): Branch[] {
    const axis = box.x[1] - box.x[0] > box.y[1] - box.y[0] ? 0 : 1;
    const keyed = cells.map((cell) => ({ cell, key: this.mesh.centre(cell)[axis] }));
    const sorted = keyed.sort((a, b) => a.key - b.key).map(({ cell }) => cell);
    return [sorted.slice(0, cells.length >> 1), sorted.slice(cells.length >> 1)].map((half) =>
      this.branch(half),
    );
  }
}
