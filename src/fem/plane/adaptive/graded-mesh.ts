import { triangleDimension } from "../../simplex/bernstein.js";
import { bisect } from "../mesh/bisection.js";
import { extentOf } from "../mesh/point.js";
import type { Topology } from "../mesh/topology.js";

/** The error estimates compare the last two degrees with the two before. */
export const LEAST_DEGREE = 4;

/** Beyond this a further degree costs more than halving the cell. */
export const GREATEST_DEGREE = 16;

/** The degree of the cells that touch a singular point, where higher ones gain little. */
export const CORNER_DEGREE = 5;

/** In a layer of cells around a singular point, each degree divides the squared error by at least this (measured). */
const GAIN_PER_DEGREE = 14;

/** An edge this short, relative to its coordinates, has only a few digits left to place its middle. */
const SHORTEST_EDGE = 1e-14;

/** At the origin there are always digits left. No tolerance needs cells smaller than this part of the domain. */
const SMALLEST_CELL = 1e-40;

/** A request to halve the cells at a node so many times, where the solution goes like r^exponent. */
export interface Grading {
  readonly node: number;
  readonly levels: number;
  readonly exponent: number;
}

/** What a cell passes on to its parts. */
export interface CellState {
  readonly degree: number;
  /** How many times in a row it was cut because its expansion did not converge. */
  readonly roughness: number;
}

/** Triangles, each with its own degree. Refinement returns a new one. */
export class GradedMesh {
  constructor(
    readonly mesh: Topology,
    readonly states: readonly CellState[],
  ) {}

  get degrees(): number[] {
    return this.states.map(({ degree }) => degree);
  }

  /** About the number of unknowns. */
  get unknowns(): number {
    return this.states.reduce((sum, { degree }) => sum + (degree * degree) / 2, 0);
  }

  /** About the number of entries in the blocks of a matrix. */
  get entries(): number {
    return this.states.reduce((sum, { degree }) => sum + triangleDimension(degree) ** 2, 0);
  }

  /** Whether a refinement has changed nothing. */
  equals({ mesh, states }: GradedMesh): boolean {
    return mesh === this.mesh && states.every(({ degree }, cell) => degree === this.states[cell].degree);
  }

  /** Cuts each of some cells in four. */
  split(cells: readonly number[]): GradedMesh {
    return this.halve(cells.flatMap((cell) => this.mesh.cellEdges[cell]));
  }

  /**
   * Lays geometric layers around nodes. A layer has 2^(-2 exponent) of the error of the one outside it, so the degree
   * falls linearly towards the node (Babuška and Guo, "The h-p version of the finite element method").
   */
  graded(gradings: readonly Grading[], level = 1): GradedMesh {
    const active = new Map(gradings.filter(({ levels }) => levels >= level).map((each) => [each.node, each]));
    if (active.size === 0) return this;
    const spokes = this.mesh.edges.flatMap(({ from, to }, edge) =>
      active.has(from) || active.has(to) ? [edge] : [],
    );
    const states = this.states.map((state, cell) => {
      const degrees = this.mesh.cells[cell].flatMap((node) => {
        const grading = active.get(node);
        if (!grading) return [];
        const rise = ((grading.levels - level) * grading.exponent * Math.log(4)) / Math.log(GAIN_PER_DEGREE);
        return [Math.min(GREATEST_DEGREE, CORNER_DEGREE + Math.round(rise))];
      });
      if (degrees.length === 0) return state;
      return { ...state, degree: Math.max(...degrees, level === 1 ? state.degree : 0) };
    });
    return new GradedMesh(this.mesh, states).halve(spokes).graded(gradings, level + 1);
  }

  private halve(edges: readonly number[]): GradedMesh {
    const smallest = SMALLEST_CELL * extentOf(this.mesh.box());
    const divisible = edges.filter((edge) => {
      const [x, y] = this.mesh.nodes[this.mesh.edges[edge].from];
      return this.mesh.length(edge) > Math.max(smallest, SHORTEST_EDGE * (Math.abs(x) + Math.abs(y)));
    });
    if (divisible.length === 0) return this;
    const { topology, parents } = bisect(this.mesh, divisible);
    return new GradedMesh(
      topology,
      parents.map((parent) => this.states[parent]),
    );
  }
}
