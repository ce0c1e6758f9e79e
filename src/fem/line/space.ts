import { counted, KantorError } from "../../core/errors.js";
import { checkMemory } from "../../core/memory.js";
import { type BandProfile, bandProfile, blockProfile } from "../../linalg/banded/symmetric-band.js";
import { lastAtOrBelow } from "../../numerics/search.js";
import { blankShapes, type ShapeTable, shapeFunctions } from "./shape-functions.js";

/** Cells between ascending nodes, each with its degree. */
export interface LineMesh {
  readonly nodes: readonly number[];
  readonly degrees: readonly number[];
  /** The functions that neighbouring cells share: 1 for continuous values, 2 for continuous slopes too, and so on. */
  readonly shared: number;
}

/** The conditions that are built into the space. All others are natural, and are terms of the weak form. */
export interface Constraints {
  readonly isLeftZero?: boolean;
  readonly isRightZero?: boolean;
  readonly isPeriodic?: boolean;
  /** Makes a periodic space antiperiodic. */
  readonly changesSign?: boolean;
}

/** Stands for the number of a function that a Dirichlet end removes. */
export const REMOVED = -1;

/** The matrix, its factors (complex at worst) and the samples of the coefficients are alive together. */
const COPIES_OF_MATRIX = 5;

/** Refuses a mesh whose matrices would not fit. */
export function checkMeshFits(degrees: readonly number[], channels: number): void {
  const entries = degrees.reduce((sum, degree) => sum + (channels ** 2 * (degree + 2) ** 2) / 2, 0);
  const job = `a mesh of ${degrees.length} elements in ${counted(channels, "channel")}`;
  checkMemory(job, COPIES_OF_MATRIX * entries, "use fewer channels, fewer elements or a looser tolerance");
}

/**
 * Piecewise polynomials on a mesh, with `channels` components.
 * Functions are numbered from left to right, and unknown `function · channels + channel` is the coefficient of one.
 */
export class LineSpace {
  /** The number of scalar functions. */
  readonly functionCount: number;
  /** The profile of a form of the scalar functions, such as the mass matrix. */
  readonly scalarProfile: BandProfile;
  /** The profile of a form of all unknowns. */
  readonly profile: BandProfile;
  private readonly offsets: Int32Array;
  private readonly numbers: Int32Array;
  /** A buffer for each degree, since a wave function is evaluated at thousands of points. */
  private readonly shapes: ShapeTable[] = [];

  constructor(
    readonly mesh: LineMesh,
    readonly channels: number,
    readonly constraints: Constraints,
  ) {
    const { degrees, shared } = mesh;
    checkMeshFits(degrees, channels);
    this.offsets = new Int32Array(degrees.length + 1);
    degrees.forEach((degree, cell) => {
      this.offsets[cell + 1] = this.offsets[cell] + degree + 1 - shared;
    });

    const rightEnd = this.offsets[degrees.length];
    this.numbers = new Int32Array(rightEnd + shared);
    let count = 0;
    for (let i = constraints.isPeriodic ? shared : 0; i < this.numbers.length; i++) {
      const isRemoved = (i === 0 && constraints.isLeftZero) || (i === rightEnd && constraints.isRightZero);
      this.numbers[i] = isRemoved ? REMOVED : count++;
    }
    // A periodic space takes its left end from its right, so that only the last rows reach back across the band.
    if (constraints.isPeriodic) this.numbers.copyWithin(0, rightEnd);
    if (count === 0) {
      throw new KantorError("the mesh leaves no unknowns between its Dirichlet ends; add elements");
    }
    this.functionCount = count;

    const firsts = new Int32Array(count).fill(count);
    for (let cell = 0; cell < degrees.length; cell++) {
      const numbers = this.functionsOf(cell);
      let least = count;
      for (const number of numbers) if (number !== REMOVED) least = Math.min(least, number);
      for (const number of numbers) if (number !== REMOVED) firsts[number] = Math.min(firsts[number], least);
    }
    this.scalarProfile = bandProfile(firsts);
    this.profile = blockProfile(this.scalarProfile, channels);
  }

  /** The number of unknowns. */
  get size(): number {
    return this.functionCount * this.channels;
  }

  get cellCount(): number {
    return this.mesh.degrees.length;
  }

  lengthOf(cell: number): number {
    return this.mesh.nodes[cell + 1] - this.mesh.nodes[cell];
  }

  /** The numbers of a cell's functions, in the order of its shape functions. */
  functionsOf(cell: number): Int32Array {
    return this.numbers.subarray(this.offsets[cell], this.offsets[cell + 1] + this.mesh.shared);
  }

  /** The number of the function that is 1 at a node. */
  functionAt(node: number): number {
    return this.numbers[this.offsets[node]];
  }

  /** The cell that holds x, or the outermost one on its side. */
  cellAt(x: number): number {
    return Math.min(Math.max(lastAtOrBelow(this.mesh.nodes, x), 0), this.cellCount - 1);
  }

  /**
   * A cell's table with the functions for κ-th derivatives scaled by h^κ, so that neighbours agree on those.
   * In an antiperiodic space, the functions that the left end takes from the right are negated.
   */
  scaled(cell: number, table: ShapeTable): ShapeTable {
    const { degrees, shared } = this.mesh;
    const leftSign = cell === 0 && this.constraints.changesSign ? -1 : 1;
    if (shared === 1 && leftSign === 1) return table;
    const count = table.values.length / (degrees[cell] + 1);
    const rightEnd = degrees[cell] + 1 - shared;
    const scale = (entry: number, index: number): number => {
      const local = Math.floor(index / count);
      const order = local < shared ? local : Math.max(0, local - rightEnd);
      return (local < shared ? leftSign : 1) * entry * this.lengthOf(cell) ** order;
    };
    return { values: table.values.map(scale), slopes: table.slopes.map(scale) };
  }

  /** A cell's functions and their d/dξ at x. The table is overwritten by the next call. */
  shapesAt(cell: number, x: number): ShapeTable {
    const { nodes, degrees, shared } = this.mesh;
    const table = (this.shapes[degrees[cell]] ??= blankShapes(degrees[cell]));
    return this.scaled(
      cell,
      shapeFunctions(degrees[cell], shared, (x - nodes[cell]) / this.lengthOf(cell), table),
    );
  }

  /** The components of a real vector at x, or of its derivative. */
  evaluate(vector: Float64Array, x: number, isDerivative = false): number[] {
    const { channels } = this;
    const cell = this.cellAt(x);
    const { values, slopes } = this.shapesAt(cell, x);
    const components = new Array<number>(channels).fill(0);
    for (let local = 0; local < values.length; local++) {
      const number = this.numbers[this.offsets[cell] + local];
      if (number === REMOVED) continue;
      const shape = isDerivative ? slopes[local] / this.lengthOf(cell) : values[local];
      for (let i = 0; i < channels; i++) components[i] += shape * vector[number * channels + i];
    }
    return components;
  }

  /** The components of a real vector at a node. */
  valuesAt(vector: Float64Array, node: number): Float64Array {
    const start = this.functionAt(node) * this.channels;
    return start < 0 ? new Float64Array(this.channels) : vector.subarray(start, start + this.channels);
  }

  /** The real part of a vector, and its imaginary part if it has one. */
  planesOf(vector: Float64Array): Float64Array[] {
    return vector.length === this.size
      ? [vector]
      : [vector.subarray(0, this.size), vector.subarray(this.size)];
  }
}
