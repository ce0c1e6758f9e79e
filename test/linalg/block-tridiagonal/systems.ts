import { seededRandom } from "../../../src/linalg/random.js";

/** Random blocks with a dominant diagonal, as nested arrays. */
export function randomBlocks({ rows, n, l = 1, isComplex = false, seed = 1 }) {
  const random = seededRandom(seed);
  const list = (length, entry) => Array.from({ length }, (_, i) => entry(i));
  const block = (columns, shift) =>
    list(n, (i) =>
      list(columns, (j) => {
        // The large entries lie off the diagonal of the block, so rows must be exchanged within it.
        const re = random() - 0.5 + (i + j === n - 1 ? shift : 0);
        return isComplex ? { re, im: random() - 0.5 } : re;
      }),
    );
  return {
    diagonal: list(rows, () => block(n, 3 * n)),
    lower: list(rows, () => block(n, 0)),
    upper: list(rows, () => block(n, 0)),
    rightSide: list(rows, () => block(l, 0)),
  };
}
