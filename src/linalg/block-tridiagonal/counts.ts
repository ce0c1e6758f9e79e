/** The exact operation counts of Belov, Nugumanov and Yakovlev: their Tables 1 and 2, and section 4.2. */
import type { Layout, Operations } from "./partition.js";

/** slope · size + offset. */
type Line = readonly [slope: number, offset: number];

/** A count for the first, a middle and the last part in terms of its size, and for the head in terms of their number. */
type Prices = Readonly<Record<Place | "head", Line>>;
type Place = "first" | "middle" | "last";

/** In units of n² l. These are the same at every level. */
const RIGHT_SIDE: Prices = { first: [4, -1], middle: [5, 0], last: [4, -1], head: [3, -5] };

/** In units of n³: for a whole system, and for a part, which hands its one or two wings down as right sides. */
const MATRIX: Readonly<Record<Place | "whole", Prices>> = {
  whole: { first: [4, -1], middle: [7, 0], last: [6, -3], head: [3, -5] },
  first: { first: [5, -1], middle: [9, 0], last: [8, -2], head: [4, -6] },
  middle: { first: [9, -2], middle: [11, 0], last: [9, -2], head: [7, -11] },
  last: { first: [8, -2], middle: [9, 0], last: [7, -3], head: [6, -10] },
};

/** The multiplications for a system of `rows` block rows, blocks of order n and l right sides. */
export function countOperations(rows: number, n: number, l: number, layout?: Layout): Operations {
  const [cube, square] = [n ** 3, n * n * l];
  const serial = (total: number): Operations => ({ total, criticalPath: total });

  function count({ sizes, parts, head }: Layout, prices: Prices): Operations {
    const price = (item: keyof Prices, size: number): Operations =>
      serial(
        cube * (prices[item][0] * size + prices[item][1]) +
          square * (RIGHT_SIDE[item][0] * size + RIGHT_SIDE[item][1]),
      );
    const costOf = (size: number, k: number): Operations => {
      const place = k === 0 ? "first" : k === sizes.length - 1 ? "last" : "middle";
      if (!parts) return price(place, size);
      // Each wing meets each separator once, and each row of the right side once more.
      const wings = place === "middle" ? 2 : 1;
      const joining = wings * wings * cube + wings * (size + 1) * square;
      const inner = count(parts[k], MATRIX[place]);
      return { total: inner.total + joining, criticalPath: inner.criticalPath + joining };
    };
    const top = head ? count(head, prices) : price("head", sizes.length);
    let { total } = top;
    let dearest = 0;
    for (let k = 0; k < sizes.length; k++) {
      const cost = costOf(sizes[k], k);
      total += cost.total;
      dearest = Math.max(dearest, cost.criticalPath);
    }
    return { total, criticalPath: top.criticalPath + dearest };
  }

  return layout ? count(layout, MATRIX.whole) : serial((3 * rows - 2) * (cube + square));
}
