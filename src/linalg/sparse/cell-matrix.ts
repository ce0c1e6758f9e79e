import { lazy } from "../../core/lazy.js";
import { checkMemory } from "../../core/memory.js";
import { blankFor, resident, residentIndices, scratch, withWorkspace, writeBack } from "../workspace.js";
import type { CellLayout } from "./dissection.js";
import { type Fronts, planFronts } from "./fronts.js";
import { realSparseKernels } from "./kernels.js";

/** Which unknowns each cell couples. Matrices on one pattern share the plan of their elimination. */
export class CellPattern {
  /** The unknowns of all cells in turn; -1 marks a row of a block that is left out. */
  readonly unknowns: Int32Array;
  /** Where each cell begins in `unknowns`, and where the last ends. */
  readonly starts: Int32Array;
  /** The same for the entries of the blocks. */
  readonly blockStarts: Float64Array;
  readonly largestBlock: number;
  readonly fronts: () => Fronts;

  /** Entries of `lists` outside 0 … size - 1 are left out. */
  constructor(
    readonly size: number,
    lists: readonly Int32Array[],
    layout: CellLayout,
  ) {
    this.starts = new Int32Array(lists.length + 1);
    this.blockStarts = new Float64Array(lists.length + 1);
    lists.forEach(({ length }, cell) => {
      this.starts[cell + 1] = this.starts[cell] + length;
      this.blockStarts[cell + 1] = this.blockStarts[cell] + length * length;
    });
    const unknowns = new Int32Array(this.starts[lists.length]);
    lists.forEach((list, cell) => unknowns.set(list, this.starts[cell]));
    for (let k = 0; k < unknowns.length; k++) if (unknowns[k] < 0 || unknowns[k] >= size) unknowns[k] = -1;
    this.unknowns = unknowns;
    this.largestBlock = lists.reduce((most, { length }) => Math.max(most, length), 0);
    this.fronts = lazy(() => planFronts(size, this.starts, this.unknowns, layout));
  }

  get cellCount(): number {
    return this.starts.length - 1;
  }
}

/** A real symmetric matrix, kept as the sum of one dense block for each cell. It is never assembled. */
export class CellMatrix {
  readonly entries: Float64Array;

  constructor(
    readonly pattern: CellPattern,
    entries?: Float64Array,
  ) {
    const length = pattern.blockStarts[pattern.cellCount];
    if (!entries) {
      checkMemory(`a matrix of ${pattern.size} unknowns`, length, "use fewer cells or a lower degree");
    }
    this.entries = entries ?? new Float64Array(length);
  }

  /** The block of a cell, by rows. Writing to it changes the matrix. */
  block(cell: number): Float64Array {
    return this.entries.subarray(this.pattern.blockStarts[cell], this.pattern.blockStarts[cell + 1]);
  }

  /** A copy that the kernels read in place, valid until the enclosing `withWorkspace` returns. */
  inWorkspace(): CellMatrix {
    return new CellMatrix(this.pattern, resident(this.entries));
  }

  /** For each diagonal entry, the sum of the sizes of its terms. */
  diagonalSizes(): Float64Array {
    const { size, starts, blockStarts, unknowns, cellCount } = this.pattern;
    const sizes = new Float64Array(size);
    for (let cell = 0; cell < cellCount; cell++) {
      const count = starts[cell + 1] - starts[cell];
      for (let i = 0; i < count; i++) {
        const unknown = unknowns[starts[cell] + i];
        if (unknown >= 0) sizes[unknown] += Math.abs(this.entries[blockStarts[cell] + i * (count + 1)]);
      }
    }
    return sizes;
  }

  /** y = A x. Call it on `inWorkspace()` if there are many products. */
  multiply(x: Float64Array, y: Float64Array = new Float64Array(this.pattern.size)): Float64Array {
    const { starts, unknowns, cellCount, largestBlock } = this.pattern;
    withWorkspace(() => {
      const product = blankFor(y).fill(0);
      // prettier-ignore
      realSparseKernels.multiply(
        cellCount, residentIndices(starts).byteOffset, residentIndices(unknowns).byteOffset,
        resident(this.entries).byteOffset, resident(x).byteOffset, product.byteOffset,
        scratch(2 * largestBlock).byteOffset,
      );
      writeBack(y, product);
    });
    return y;
  }
}
