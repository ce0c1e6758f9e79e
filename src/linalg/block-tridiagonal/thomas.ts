/** Gaussian elimination on blocks: the Thomas algorithm, or matrix sweep. */
import type { Arithmetic, Block, BlockColumns, BlockRow, SparseBlock } from "./blocks.js";

/** A row after elimination: X_i = b_i - a_i X_{i+1}, with a b for each right side. */
export interface SweptRow {
  readonly a: SparseBlock;
  readonly b: readonly SparseBlock[];
}

/**
 * One step of the forward sweep, which needs nothing but the step before:
 * G_i = (C_i - A_i a_{i-1})⁻¹, a_i = G_i B_i, b_i = G_i (F_i - A_i b_{i-1}).
 */
export function sweepRow(arithmetic: Arithmetic, row: BlockRow, previous?: SweptRow): SweptRow {
  const pivot = arithmetic.addProduct(row.diagonal, -1, row.lower, previous?.a) as Block;
  const divide = arithmetic.inverse(pivot, row);
  return {
    a: divide(row.upper),
    b: row.sides.map((side, s) => divide(arithmetic.addProduct(side, -1, row.lower, previous?.b[s]))),
  };
}

/** The solutions for all right sides. `onRow` is called after each step forwards. */
export function thomas(arithmetic: Arithmetic, rows: readonly BlockRow[], onRow: () => void): BlockColumns {
  const swept: SweptRow[] = [];
  for (const row of rows) {
    swept.push(sweepRow(arithmetic, row, swept.at(-1)));
    onRow();
  }
  return rows[0].sides.map((_, s) => {
    const solution = swept.map(({ b }) => b[s]);
    for (let i = rows.length - 2; i >= 0; i--) {
      solution[i] = arithmetic.addProduct(solution[i], -1, swept[i].a, solution[i + 1]);
    }
    return solution;
  });
}
