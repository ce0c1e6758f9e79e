/** The blocks of a block-tridiagonal system, as plain data that threads can exchange, and counted arithmetic on them. */
import { KantorError } from "../../core/errors.js";
import { ComplexFactors } from "../dense/complex-factors.js";
import { combined, type Shape } from "../dense/entries.js";
import { RealLu } from "../dense/lu.js";
import { RealMatrix } from "../dense/real-matrix.js";
import { gemm } from "../simd/blas.js";
import { View, workingCopy } from "../simd/view.js";
import { withWorkspace } from "../workspace.js";

/** A row-major matrix. The blocks of one system are all real or all complex, and are never changed. */
export interface Block extends Shape {
  readonly re: Float64Array;
  readonly im?: Float64Array;
}

/** `undefined` stands for a block that is zero by structure. Products with it cost nothing. */
export type SparseBlock = Block | undefined;

/** A X_{i-1} + C X_i + B X_{i+1} = F, for several F. */
export interface BlockRow {
  /** Its place in the user's system, for messages. */
  readonly index: number;
  readonly lower: SparseBlock;
  readonly diagonal: Block;
  readonly upper: SparseBlock;
  readonly sides: readonly SparseBlock[];
}

/** For each right side, a block for each row. */
export type BlockColumns = SparseBlock[][];

/** A block with fewer entries is copied to a thread sooner than shared memory is set up for it. */
const LEAST_SHARED = 512;

/** A pivot block is singular to rounding if its reciprocal condition, or what cancellation leaves of it, is below this. */
const SINGULAR = 2 * Number.EPSILON;

/** The block in a form that passes between threads at little cost. */
export function shareable(block: Block): Block {
  if (block.re.length < LEAST_SHARED) return block;
  const share = (plane: Float64Array): Float64Array => {
    const copy = new Float64Array(new SharedArrayBuffer(plane.byteLength));
    copy.set(plane);
    return copy;
  };
  return { ...block, re: share(block.re), im: block.im && share(block.im) };
}

/** The largest real or imaginary part in magnitude; NaN if any is. */
export function largestEntry(block: SparseBlock): number {
  let largest = 0;
  for (const plane of [block?.re, block?.im]) {
    for (let at = 0; plane && at < plane.length; at++) largest = Math.max(largest, Math.abs(plane[at]));
  }
  return largest;
}

/** X - Y. */
export function difference(x: SparseBlock, y: SparseBlock): SparseBlock {
  if (!y) return x;
  const sign = x ? 1 : 0;
  const { re, im } = x ?? y;
  return { ...y, re: combined(sign, re, -1, y.re), im: im && y.im && combined(sign, im, -1, y.im) };
}

function factorise(block: Block): RealLu | ComplexFactors {
  return block.im ? new ComplexFactors(block, block.re, block.im) : new RealLu(block, block.re);
}

/** The block with each row, and then each column, divided by its largest entry. */
function equilibrated({ rows: size, re, im }: Block): Block {
  const planes = (im ? [re, im] : [re]).map((plane) => plane.slice());
  for (const [between, along] of [
    [size, 1],
    [1, size],
  ]) {
    for (let line = 0; line < size; line++) {
      const places = Array.from({ length: size }, (_, k) => line * between + k * along);
      const unit = Math.max(...planes.flatMap((plane) => places.map((at) => Math.abs(plane[at])))) || 1;
      for (const plane of planes) places.forEach((at) => (plane[at] /= unit));
    }
  }
  return { rows: size, columns: size, re: planes[0], im: planes[1] };
}

/**
 * Block operations that add up their price in multiplications: n³ for the inverse of a block, and n² l for a product
 * with l columns. The inverse is held as LU factors, whose use costs the same as a product.
 */
export class Arithmetic {
  multiplications = 0;

  /** `isWary` refuses pivot blocks that are singular to rounding, and not only those that are exactly so. */
  constructor(private readonly isWary = true) {}

  /** C + sign A B. */
  addProduct(c: SparseBlock, sign: number, a: SparseBlock, b: SparseBlock): SparseBlock {
    if (!a || !b) return c;
    const { rows, columns } = b;
    this.multiplications += rows * rows * columns;
    if (!b.im) {
      const re = c?.re.slice() ?? new Float64Array(rows * columns);
      gemm({ rows, columns, inner: rows, a: a.re, b: b.re, c: re, alpha: sign, beta: 1 });
      return { rows, columns, re };
    }
    const { im: imaginary } = b;
    const read = (block: Block): View => View.reading(block.rows, block.columns, block.re, block.im);
    return withWorkspace(() => {
      const re = workingCopy((c ?? b).re);
      const im = workingCopy(c?.im ?? imaginary);
      View.over(rows, columns, re, im)
        .scale(c ? 1 : 0)
        .addProduct(read(a), read(b), sign);
      return { rows, columns, re: re.slice(), im: im.slice() };
    });
  }

  /** The map X → P⁻¹ X, where P is what elimination has made of the diagonal block of `row`. */
  inverse(pivot: Block, row: BlockRow): (block: SparseBlock) => SparseBlock {
    const size = pivot.rows;
    const factors = this.regularFactors(pivot, row);
    this.multiplications += size ** 3;
    return (block) => {
      if (!block) return undefined;
      const { rows, columns, re, im } = block;
      this.multiplications += size * size * columns;
      if (factors instanceof RealLu) {
        return { rows, columns, re: factors.solve(new RealMatrix(rows, columns, re)).data };
      }
      return { rows, columns, ...factors.solvePlanes({ ...block, im: im ?? new Float64Array(re.length) }) };
    };
  }

  private regularFactors(pivot: Block, row: BlockRow): RealLu | ComplexFactors {
    const largest = largestEntry(pivot);
    if (!Number.isFinite(largest)) {
      throw new KantorError(`the elimination overflows at block row ${row.index}; rescale the equations`);
    }
    const factors = factorise(pivot);
    // Mere differences of scale between equations or unknowns spoil the condition number too, but do no harm.
    const isLost = (): boolean =>
      largest < SINGULAR * largestEntry(row.diagonal) ||
      (factors.reciprocalCondition < SINGULAR &&
        factorise(equilibrated(pivot)).reciprocalCondition < SINGULAR);
    if (!factors.isSingular && !(this.isWary && isLost())) return factors;
    throw new KantorError(
      `the pivot of block row ${row.index} is singular. Rows are not exchanged between blocks, so every leading section of the system, and of each part, must be regular; check that row, or try other parts`,
    );
  }
}
