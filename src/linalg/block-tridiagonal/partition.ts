/** How a block-tridiagonal system is cut into parts, and what that costs. */
import { KantorError, quote } from "../../core/errors.js";
import { checkInteger, checkNumbers, checkPositive } from "../../core/options.js";

/** A way to cut a system of N block rows. One part means the Thomas algorithm. */
export interface Partition {
  /** The number M of parts, or their sizes, which add up to N - M + 1: a separator row lies between each two. */
  readonly parts?: number | readonly number[];
  /** The number J of subparts into which each part is cut in turn. Default 1. */
  readonly subparts?: number;
  /** The number m of parts into which the head, the system for the separators, is cut. Default 1. */
  readonly headParts?: number;
  /** The sizes of the first and last parts relative to the others. Being cheaper, they may be about [7/4, 7/6]. */
  readonly ends?: readonly number[];
}

/** The names in `Partition`. */
export const PARTITION_OPTIONS = ["parts", "subparts", "headParts", "ends"];

/** Multiplications, at n³ for a product or inverse of blocks and n² l for a block times a right side. */
export interface Operations {
  readonly total: number;
  /** Those that must follow one another, given a processor for each part: the dearest part, then the head. */
  readonly criticalPath: number;
}

/** The sizes of two or more parts, and the layouts of the parts and of the head if they are cut too. */
export interface Layout {
  readonly sizes: readonly number[];
  readonly parts?: readonly Layout[];
  readonly head?: Layout;
}

/** Requires two positive factors. */
export function checkEnds(ends: unknown = [1, 1]): number[] {
  const factors = checkNumbers("ends", ends);
  if (factors.length === 2) return factors.map((factor, i) => checkPositive(`ends[${i}]`, factor));
  throw new KantorError(`ends must be two factors such as [7 / 4, 7 / 6], but is ${quote(ends)}`);
}

function divide(name: string, whole: string, rows: number, count: number, [first, last] = [1, 1]): number[] {
  if (2 * count - 1 > rows) {
    throw new KantorError(
      `${name} is ${count}, but ${whole} has ${rows} block rows, enough for ${Math.ceil(rows / 2)} with their separators; ask for fewer`,
    );
  }
  const shared = rows - count + 1;
  const sizes: number[] = [];
  for (let k = 0, used = 0; k < count; used += sizes[k++]) {
    const ideal = k === count - 1 ? shared : Math.round((shared * (first + k)) / (count - 2 + first + last));
    sizes.push(Math.min(Math.max(1, ideal - used), shared - used - (count - 1 - k)));
  }
  return sizes;
}

function sizesOf(rows: number, { parts = 1, ends }: Partition): number[] {
  if (!Array.isArray(parts)) {
    const [first, last] = checkEnds(ends);
    return divide("parts", "the system", rows, checkInteger("parts", parts), [first, last]);
  }
  if (ends !== undefined) throw new KantorError("ends has no use when parts lists the sizes; leave it out");
  const sizes = parts.map((size, k) => checkInteger(`parts[${k}]`, size));
  if (sizes.reduce((sum, size) => sum + size + 1, -1) === rows) return sizes;
  throw new KantorError(
    `the ${sizes.length} sizes in parts must add up to ${rows - sizes.length + 1}, the rows that are not separators, but are ${quote(parts)}`,
  );
}

/** The layout of a system of `rows` block rows; none for the Thomas algorithm. */
export function layoutOf(rows: number, partition: Partition): Layout | undefined {
  const sizes = sizesOf(rows, partition);
  const subparts = checkInteger("subparts", partition.subparts ?? 1);
  const headParts = checkInteger("headParts", partition.headParts ?? 1);
  if (sizes.length === 1) {
    if (subparts === 1 && headParts === 1) return undefined;
    throw new KantorError("subparts and headParts need parts of at least 2; give parts too");
  }
  return {
    sizes,
    parts:
      subparts > 1
        ? sizes.map((size) => ({ sizes: divide("subparts", "a part", size, subparts) }))
        : undefined,
    head: headParts > 1 ? { sizes: divide("headParts", "the head", sizes.length - 1, headParts) } : undefined,
  };
}

/** The most tasks that a layout has at one time. */
export function widthOf(layout: Layout | undefined): number {
  if (!layout) return 1;
  return layout.sizes.length * widthOf(layout.parts?.[0]);
}

/** A layout in words. */
export function describeLayout(layout: Layout | undefined): string {
  if (!layout) return "Thomas algorithm";
  const subparts = layout.parts ? ` of ${layout.parts[0].sizes.length} subparts` : "";
  const head = layout.head ? `, head in ${layout.head.sizes.length} parts` : "";
  return `${layout.sizes.length} parts${subparts}${head}`;
}
