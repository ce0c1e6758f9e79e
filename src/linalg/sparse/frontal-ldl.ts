/**
 * L D Lᵀ of real and complex symmetric sums of cell matrices, by the method of Duff and Reid, "The multifrontal
 * solution of indefinite sparse symmetric linear equations". There is no pivoting: `growth` says what that cost.
 */
import { Complex, type ComplexLike } from "../../core/complex.js";
import { checkMemory } from "../../core/memory.js";
import type { ShiftedFactor } from "../pencil/pencil.js";
import { subtractUpperProduct, View } from "../simd/view.js";
import { resident, residentIndices, scratch, withWorkspace, writeBack, zeros } from "../workspace.js";
import type { CellMatrix, CellPattern } from "./cell-matrix.js";
import type { Front } from "./fronts.js";
import { realSparseKernels, sparseKernels } from "./kernels.js";

/** factor · matrix. */
export interface MatrixTerm {
  readonly matrix: CellMatrix;
  readonly factor: ComplexLike;
}

/** Rows eliminated before the rest of a front is updated by one product. */
const PANEL = 24;

/** The state of one elimination. Everything in it lies in the workspace. */
class Elimination {
  negativeCount = 0;
  readonly scales: Float64Array;
  readonly magnitudes: Float64Array;
  private readonly terms: { entries: Float64Array; factor: Complex }[];
  private readonly planes: number;
  private readonly frontSpace: Float64Array;
  private readonly panelSpace: Float64Array;
  private readonly places: Int32Array;
  private readonly placeOf: Int32Array;
  private readonly stack: { unknowns: Int32Array; update: View }[] = [];
  private stackTop: number;
  private nextRow: number;

  constructor(
    private readonly pattern: CellPattern,
    terms: readonly MatrixTerm[],
    rows: Float64Array,
    private readonly rowPlane: number,
  ) {
    const { largest, waiting } = pattern.fronts();
    this.planes = rowPlane === 0 ? 1 : 2;
    this.terms = terms.map(({ matrix, factor }) => ({
      entries: resident(matrix.entries),
      factor: Complex.from(factor),
    }));
    this.scales = zeros(pattern.size);
    terms.forEach(({ matrix }, index) => {
      const size = this.terms[index].factor.abs();
      matrix.diagonalSizes().forEach((entry, i) => (this.scales[i] += size * entry));
    });
    this.magnitudes = zeros(pattern.size);
    this.frontSpace = scratch(this.planes * largest * largest);
    this.panelSpace = scratch(this.planes * PANEL * largest);
    this.places = residentIndices(new Int32Array(Math.max(largest, pattern.largestBlock)));
    this.placeOf = new Int32Array(pattern.size);
    this.stackTop = scratch(this.planes * waiting).byteOffset;
    this.nextRow = rows.byteOffset;
  }

  /** Sums a front, eliminates its pivots and leaves the remainder on the stack. `listed` addresses its unknowns. */
  process(front: Front, listed: number): void {
    const { pivots, unknowns } = front;
    const size = unknowns.length;
    const matrix = this.view(this.frontSpace.byteOffset, size, size).scale(0);
    for (let i = 0; i < size; i++) this.placeOf[unknowns[i]] = i;
    if (front.isLeaf) this.addCells(front, matrix);
    else this.addRemainders(matrix);

    for (let done = 0; done < pivots; done += PANEL) {
      const height = Math.min(PANEL, pivots - done);
      const width = size - done;
      const scaled = this.view(this.panelSpace.byteOffset, height, width);
      // prettier-ignore
      this.negativeCount += sparseKernels.eliminate(
        height, width, matrix.at(done, done), matrix.rowStep, matrix.plane, scaled.address, scaled.plane,
        this.nextRow, this.rowPlane, listed + 4 * done, this.scales.byteOffset, this.magnitudes.byteOffset,
      );
      this.nextRow += 8 * (height * width - (height * (height - 1)) / 2);
      const next = done + height;
      subtractUpperProduct(
        matrix.block(next, next, size - next, size - next),
        scaled.block(0, height, height, size - next).transpose(),
        matrix.block(done, next, height, size - next),
      );
    }

    const rest = size - pivots;
    const update = this.view(this.stackTop, rest, rest).assign(matrix.block(pivots, pivots, rest, rest));
    this.stack.push({ unknowns: unknowns.subarray(pivots), update });
    this.stackTop += 8 * this.planes * rest * rest;
  }

  private view(address: number, rows: number, columns: number): View {
    return new View(address, rows, columns, 8 * columns, 8, 8 * (this.planes - 1) * rows * columns, 1);
  }

  private locate(unknowns: Int32Array): number {
    for (let i = 0; i < unknowns.length; i++) {
      this.places[i] = unknowns[i] < 0 ? -1 : this.placeOf[unknowns[i]];
    }
    return this.places.byteOffset;
  }

  private addCells({ from, to }: Front, { address, rowStep, plane }: View): void {
    const { starts, blockStarts, unknowns } = this.pattern;
    for (const cell of this.pattern.fronts().order.subarray(from, to)) {
      const count = starts[cell + 1] - starts[cell];
      const places = this.locate(unknowns.subarray(starts[cell], starts[cell + 1]));
      for (const { entries, factor } of this.terms) {
        const block = entries.byteOffset + 8 * blockStarts[cell];
        if (factor.re !== 0) sparseKernels.addCell(count, block, factor.re, places, address, rowStep);
        if (factor.im !== 0) sparseKernels.addCell(count, block, factor.im, places, address + plane, rowStep);
      }
    }
  }

  private addRemainders({ address, rowStep, plane }: View): void {
    const halves = this.stack.splice(-2);
    for (const { unknowns, update } of halves) {
      const places = this.locate(unknowns);
      sparseKernels.addUpdate(update.rows, update.address, places, address, rowStep);
      if (plane === 0) continue;
      sparseKernels.addUpdate(update.rows, update.address + update.plane, places, address + plane, rowStep);
    }
    this.stackTop = halves[0].update.address;
  }
}

/** Whether a sum of terms has an imaginary part. */
export function isComplexSum(terms: readonly MatrixTerm[]): boolean {
  return terms.some(({ factor }) => Complex.from(factor).im !== 0);
}

/**
 * Factorises a sum of matrices on one pattern. The factor is valid until the enclosing `withWorkspace` returns.
 * If the sum is complex, `solve` takes the real parts followed by the imaginary ones, and the count means nothing.
 */
export function frontalLdl(terms: readonly MatrixTerm[]): ShiftedFactor {
  const { pattern } = terms[0].matrix;
  const { list, entries, largest, waiting } = pattern.fronts();
  const planes = isComplexSum(terms) ? 2 : 1;
  checkMemory(
    `factorising ${pattern.size} unknowns`,
    planes * (entries + waiting + largest ** 2) + 2 * terms.length * terms[0].matrix.entries.length,
    "use fewer cells or a lower degree",
  );
  const rows = scratch(planes * entries);
  const work = scratch(planes * largest);
  const shapes = residentIndices(
    new Int32Array(list.flatMap(({ pivots, unknowns }) => [pivots, unknowns.length])),
  );
  const listed = residentIndices(
    new Int32Array(list.reduce((sum, { unknowns }) => sum + unknowns.length, 0)),
  );
  const planeOf = (length: number): number => 8 * (planes - 1) * length;

  const { negativeCount, growth } = withWorkspace(() => {
    const elimination = new Elimination(pattern, terms, rows, planeOf(entries));
    let start = 0;
    for (const front of list) {
      listed.set(front.unknowns, start);
      elimination.process(front, listed.byteOffset + 4 * start);
      start += front.unknowns.length;
    }
    const { magnitudes, scales } = elimination;
    return {
      negativeCount: elimination.negativeCount,
      growth: magnitudes.reduce((most, magnitude, i) => Math.max(most, magnitude / scales[i]), 1),
    };
  });

  const solve = (x: Float64Array): void =>
    withWorkspace(() => {
      const copy = resident(x);
      const factor = [list.length, shapes.byteOffset, listed.byteOffset, rows.byteOffset] as const;
      if (planes === 1) realSparseKernels.solve(...factor, copy.byteOffset, work.byteOffset);
      else {
        // prettier-ignore
        sparseKernels.solveComplex(
          ...factor, planeOf(entries), copy.byteOffset, planeOf(pattern.size), work.byteOffset, planeOf(largest),
        );
      }
      writeBack(x, copy);
    });
  return { negativeCount, growth, solve };
}
