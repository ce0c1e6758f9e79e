/** What the kernels of banded.ts compute, in plain TypeScript on full complex matrices. The tests compare the two. */
import { Complex } from "../../core/complex.js";

type Rows = Complex[][];

/** y = A x. */
export function multiplyTwin(matrix: Rows, x: Complex[]): Complex[] {
  return matrix.map((row) => row.reduce((sum, entry, j) => sum.add(entry.mul(x[j])), new Complex(0)));
}

/** Solves A x = b by Gaussian elimination, with or without row exchanges, and gives the pivots too. */
export function eliminationTwin(
  matrix: Rows,
  b: Complex[],
  exchangesRows: boolean,
): { x: Complex[]; pivots: Complex[] } {
  const size = b.length;
  const rows = matrix.map((row, i) => [...row, b[i]]);
  for (let k = 0; k < size; k++) {
    for (let i = k + 1; exchangesRows && i < size; i++) {
      if (rows[i][k].abs() > rows[k][k].abs()) [rows[k], rows[i]] = [rows[i], rows[k]];
    }
    for (let i = k + 1; i < size; i++) {
      const multiplier = rows[i][k].div(rows[k][k]);
      rows[i] = rows[i].map((entry, j) => entry.sub(multiplier.mul(rows[k][j])));
    }
  }
  const x = rows.map((row) => row[size]);
  for (let i = size - 1; i >= 0; i--) {
    for (let j = i + 1; j < size; j++) x[i] = x[i].sub(rows[i][j].mul(x[j]));
    x[i] = x[i].div(rows[i][i]);
  }
  return { x, pivots: rows.map((row, i) => row[i]) };
}
