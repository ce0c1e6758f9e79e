/** The solution of a block-tridiagonal system, with what it cost and how far it can be trusted. */
import { Matrix } from "ml-matrix";
import { brief } from "../../core/errors.js";
import { lazy } from "../../core/lazy.js";
import { plot, type Plot } from "../../display/plot/plot.js";
import { Result } from "../../display/result.js";
import { table, type Table } from "../../display/table.js";
import { ComplexMatrix } from "../dense/complex-matrix.js";
import { Arithmetic, type Block, type BlockRow, largestEntry, type SparseBlock } from "./blocks.js";
import type { Solved } from "./decomposition.js";
import { describeLayout, type Layout, type Operations } from "./partition.js";

/** A stable elimination leaves a residual of a few roundings. Above this, a third of the digits have gone. */
const LARGE_RESIDUAL = 1e-10;

/** A correction is itself computed from a rounded residual, so it gives only the size of the error. */
const ERROR_MARGIN = 10;

const MOST_PLOTTED = 4;

/** How a system was solved. */
export interface Method {
  readonly layout: Layout | undefined;
  readonly workers: number;
  /** Solves other rows in the same way. */
  solve(rows: readonly BlockRow[]): Solved;
}

/** A copy of a block for a user: a `Matrix` if it is real. */
export function toMatrix({ rows, columns, re, im }: Block): Matrix | ComplexMatrix {
  if (!im) return Matrix.from1DArray(rows, columns, re);
  return new ComplexMatrix(rows, columns, re.slice(), im.slice());
}

/** F - A X_{i-1} - C X_i - B X_{i+1}. */
function residualOf({ index, lower, diagonal, upper, sides }: BlockRow, x: readonly Block[]): SparseBlock {
  const arithmetic = new Arithmetic();
  return [lower, diagonal, upper].reduce(
    (rest, block, k) => arithmetic.addProduct(rest, -1, block, x[index + k - 1]),
    sides[0],
  );
}

const largestOf = (blocks: readonly SparseBlock[]): number =>
  blocks.reduce((most, block) => Math.max(most, largestEntry(block)), 0);

/** The X_i of a block-tridiagonal system. */
export class BlockSolution extends Result {
  /** X_i, each of n x l entries: a `Matrix` if the system is real. */
  readonly blocks: (Matrix | ComplexMatrix)[];
  /** The multiplications that were counted while solving. */
  readonly operations: Operations;
  /** The number of worker threads; 0 if all ran on the calling thread. */
  readonly workers: number;
  /** The largest residual of a block row, relative to the size of its terms. */
  readonly residual: number;
  readonly warnings: string[] = [];
  readonly #x: Block[];
  readonly #estimates: () => number[];
  readonly #method: Method;

  constructor(rows: readonly BlockRow[], method: Method) {
    super();
    this.#method = method;
    const { columns, total, criticalPath } = method.solve(rows);
    this.#x = columns[0] as Block[];
    this.blocks = this.#x.map(toMatrix);
    this.operations = { total, criticalPath };
    this.workers = method.workers;

    const size = largestOf(this.#x);
    const residuals = rows.map((row) => residualOf(row, this.#x));
    this.residual = rows.reduce((most, { lower, diagonal, upper, sides }, i) => {
      const terms = largestOf([lower, diagonal, upper]) * size + largestOf(sides);
      return Math.max(most, terms === 0 ? 0 : largestEntry(residuals[i]) / terms);
    }, 0);
    if (!(this.residual <= LARGE_RESIDUAL)) {
      this.warnings.push(
        `The relative residual is ${brief(this.residual, 2)}: a pivot block was nearly singular, and rows are not exchanged between blocks. Read errors, and try other parts.`,
      );
    }
    this.#estimates = lazy(() => {
      const corrections = method.solve(rows.map((row, i) => ({ ...row, sides: [residuals[i]] }))).columns[0];
      const floor = Math.max(Number.EPSILON * size, largestOf(corrections));
      return corrections.map(() => ERROR_MARGIN * floor);
    });
  }

  /** For each X_i, an estimate of the absolute error of its entries. Reading it solves once more, for the residual. */
  get errors(): number[] {
    return this.#estimates();
  }

  table(): Table {
    const { total, criticalPath } = this.operations;
    return table(
      { multiplications: [total], "critical path": [criticalPath], residual: [this.residual] },
      {
        caption: `${this.#x.length} blocks of ${this.#x[0].rows} x ${this.#x[0].columns}: ${describeLayout(this.#method.layout)}`,
        digits: { residual: 1 },
      },
    );
  }

  plot(): Plot {
    const { rows, columns, im } = this.#x[0];
    const lines = Array.from({ length: Math.min(rows, MOST_PLOTTED) }, (_, k) => ({
      label: `entry ${k}`,
      y: this.#x.map(({ re }) => re[k * columns]),
    }));
    return plot({ x: "block row i", y: im ? "Re X" : "X", lines });
  }
}
