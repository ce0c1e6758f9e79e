import { lazy } from "../../core/lazy.js";
import { checkMemory } from "../../core/memory.js";
import type { RealMatrix } from "../../linalg/dense/real-matrix.js";
import { CellPattern } from "../../linalg/sparse/cell-matrix.js";
import { scratch } from "../../linalg/workspace.js";
import { Locator } from "./mesh/locator.js";
import type { Topology } from "./mesh/topology.js";
import type { Shape } from "./shapes.js";

/** The basis functions that live on one cell. */
export interface CellBasis {
  readonly shape: Shape;
  /** The unknown of each, or -1 for a function that the space leaves out. */
  readonly unknowns: Int32Array;
  /** Column s is function s in terms of the shape. Without it, the functions are those of the shape. */
  readonly transform?: RealMatrix;
}

/** Refuses cells with so many functions each if their matrices would not fit. */
export function checkSpaceMemory(cells: number, functions: number): void {
  // Two matrices, their copies in the workspace and the factor.
  checkMemory(
    `${cells} cells of ${functions} functions`,
    6 * cells * functions ** 2,
    "use fewer cells or a lower degree",
  );
}

/** Hands out numbers to the unknowns of nodes, edges and cells, as the cells ask for them. */
export class Numbering {
  /** Whether a Dirichlet condition sets each unknown. */
  readonly isFixed: boolean[] = [];
  private readonly firsts: number[];

  constructor(private readonly mesh: Topology) {
    this.firsts = new Array<number>(mesh.nodes.length + mesh.edges.length + mesh.cells.length).fill(-1);
  }

  /** The first of the `count` unknowns of a node. */
  ofNode(node: number, count: number): number {
    if (this.firsts[node] < 0) {
      this.firsts[node] = this.isFixed.length;
      for (let k = 0; k < count; k++) this.isFixed.push(false);
    }
    return this.firsts[node];
  }

  ofEdge(edge: number, count: number): number {
    return this.ofNode(this.mesh.nodes.length + edge, count);
  }

  ofCell(cell: number, count: number): number {
    return this.ofEdge(this.mesh.edges.length + cell, count);
  }
}

/**
 * Piecewise polynomials on a mesh. The `size` free unknowns come first, then those that Dirichlet conditions set.
 * A vector may stop after the free ones, which leaves the others at zero.
 */
export class PlaneSpace {
  readonly size: number;
  readonly total: number;
  /** The pattern of matrices on the free unknowns. */
  readonly pattern: () => CellPattern;
  readonly locator: () => Locator;

  /** The unknowns of `cells` are as `numbering` gave them, and are renumbered in place. */
  constructor(
    readonly mesh: Topology,
    readonly cells: readonly CellBasis[],
    { isFixed }: Numbering,
  ) {
    this.total = isFixed.length;
    this.size = isFixed.filter((fixed) => !fixed).length;
    const next = [0, this.size];
    const numbers = isFixed.map((fixed) => next[Number(fixed)]++);
    for (const { unknowns } of cells) {
      for (let i = 0; i < unknowns.length; i++) if (unknowns[i] >= 0) unknowns[i] = numbers[unknowns[i]];
    }
    this.pattern = lazy(
      () =>
        new CellPattern(
          this.size,
          cells.map(({ unknowns }) => unknowns),
          mesh.layout(),
        ),
    );
    this.locator = lazy(() => new Locator(mesh));
  }

  /** The entries of a vector that belong to a cell's functions. */
  gather(cell: number, vector: Float64Array): Float64Array {
    const { unknowns } = this.cells[cell];
    const local = new Float64Array(unknowns.length);
    for (let i = 0; i < local.length; i++) {
      if (unknowns[i] >= 0 && unknowns[i] < vector.length) local[i] = vector[unknowns[i]];
    }
    return local;
  }

  /** The same for several vectors, a row each, in the workspace. */
  gatherRows(cell: number, vectors: readonly Float64Array[]): Float64Array {
    const { unknowns } = this.cells[cell];
    const rows = scratch(vectors.length * unknowns.length);
    let at = 0;
    for (const vector of vectors) {
      for (let i = 0; i < unknowns.length; i++) {
        rows[at++] = unknowns[i] >= 0 && unknowns[i] < vector.length ? vector[unknowns[i]] : 0;
      }
    }
    return rows;
  }

  /** Adds a number for each of a cell's functions to a vector. */
  scatter(cell: number, local: Float64Array, vector: Float64Array): void {
    this.cells[cell].unknowns.forEach((unknown, i) => {
      if (unknown >= 0 && unknown < vector.length) vector[unknown] += local[i];
    });
  }

  /** A vector's function on a cell, in terms of the cell's shape. */
  coefficients(cell: number, vector: Float64Array): Float64Array {
    const local = this.gather(cell, vector);
    return this.cells[cell].transform?.apply(local) ?? local;
  }
}
