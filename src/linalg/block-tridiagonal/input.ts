/** The user's blocks, checked and turned into rows. */
import type { ComplexLike } from "../../core/complex.js";
import { KantorError, quote } from "../../core/errors.js";
import { checkInteger, checkOptions } from "../../core/options.js";
import { ComplexMatrix, type ComplexMatrixLike } from "../dense/complex-matrix.js";
import { shapeOf } from "../dense/entries.js";
import { RealMatrix } from "../dense/real-matrix.js";
import { type Block, type BlockRow, largestEntry, type SparseBlock } from "./blocks.js";

/** A matrix; a flat list, for one column; or a number, for a 1 x 1 block. */
export type BlockLike = ComplexMatrixLike | ArrayLike<ComplexLike> | ComplexLike;

/** A list of blocks, or a function that gives the block of row i. */
export type BlockSource = readonly BlockLike[] | ((i: number) => BlockLike);

/** A_i X_{i-1} + C_i X_i + B_i X_{i+1} = F_i for i = 0, …, N - 1. */
export interface BlockTridiagonalOptions {
  /** C_i, of n x n entries. */
  readonly diagonal: BlockSource;
  /** A_i. A list holds those of rows 1 to N - 1; in a list of N, the first is ignored. */
  readonly lower: BlockSource;
  /** B_i. A list holds those of rows 0 to N - 2; in a list of N, the last is ignored. */
  readonly upper: BlockSource;
  /** F_i, of n x l entries for l right sides. */
  readonly rightSide: BlockSource;
  /** N. It is needed only if `diagonal` is a function. */
  readonly rows?: number;
}

const SOURCES = ["diagonal", "lower", "upper", "rightSide"] as const;
type SourceName = (typeof SOURCES)[number];

function toBlock(name: string, given: BlockLike): Block {
  if (given instanceof RealMatrix && Number.isFinite(given.maxAbs())) {
    return { rows: given.rows, columns: given.columns, re: given.data.slice() };
  }
  const isScalar = (value: unknown): boolean =>
    typeof value === "number" || typeof (value as { re?: unknown } | null)?.re === "number";
  const list: unknown = isScalar(given) ? [given] : given;
  const isColumn = (Array.isArray(list) || list instanceof Float64Array) && isScalar(list[0]);
  const source = isColumn ? Array.from(list, (entry) => [entry]) : list;
  const { rows, columns, re, im } = ComplexMatrix.from(source as ComplexMatrixLike, name);
  const block = { rows, columns, re: re.slice(), im: im.some((part) => part !== 0) ? im.slice() : undefined };
  if (re.length > 0 && Number.isFinite(largestEntry(block))) return block;
  throw new KantorError(`${name} must hold finite numbers, but is ${quote(given)}`);
}

/** A block with an imaginary plane, if only of zeros. */
export function asComplex(block: SparseBlock): SparseBlock {
  return !block || block.im ? block : { ...block, im: new Float64Array(block.re.length) };
}

/** The row with `change` applied to each of its blocks. */
export function mapRow(row: BlockRow, change: (block: Block) => SparseBlock): BlockRow {
  const [lower, diagonal, upper, ...sides] = [row.lower, row.diagonal, row.upper, ...row.sides].map(
    (block) => block && change(block),
  );
  return { index: row.index, lower, diagonal: diagonal as Block, upper, sides };
}

/** Whether any block of the row is complex. */
export function isComplexRow(row: BlockRow): boolean {
  return [row.lower, row.diagonal, row.upper, ...row.sides].some((block) => block?.im);
}

/** The rows of a system. Lists are copied at once; functions are called whenever a row is asked for. */
export class RowSource {
  readonly rows: number;
  readonly blockSize: number;
  readonly rightSides: number;
  private readonly readers: Record<SourceName, (i: number) => Block>;

  constructor(options: BlockTridiagonalOptions) {
    checkOptions("blockTridiagonal", options, [...SOURCES, "rows"]);
    for (const name of SOURCES) {
      if (Array.isArray(options[name]) || typeof options[name] === "function") continue;
      throw new KantorError(
        `${name} must be a list of blocks or a function such as (i) => [[2, 1], [1, 2]], but is ${quote(options[name])}`,
      );
    }
    const listed = Array.isArray(options.diagonal) ? options.diagonal.length : undefined;
    this.rows = checkInteger("rows, the number of block rows,", options.rows ?? listed);
    const [diagonal, lower, upper, rightSide] = SOURCES.map((name) => this.reader(name, options[name]));
    this.readers = { diagonal, lower, upper, rightSide };
    this.blockSize = diagonal(0).rows;
    this.rightSides = rightSide(0).columns;
    this.row(0);
  }

  row(index: number): BlockRow {
    const read = (name: SourceName, columns = this.blockSize): Block => {
      const block = this.readers[name](index);
      if (block.rows === this.blockSize && block.columns === columns) return block;
      throw new KantorError(
        `${name} of block row ${index} must be ${this.blockSize} x ${columns}, but is ${shapeOf(block)}; all blocks are square and of one order, and all right sides of one width`,
      );
    };
    return {
      index,
      diagonal: read("diagonal"),
      lower: index > 0 ? read("lower") : undefined,
      upper: index < this.rows - 1 ? read("upper") : undefined,
      sides: [read("rightSide", this.rightSides)],
    };
  }

  private reader(name: SourceName, source: BlockSource): (i: number) => Block {
    const convert = (block: BlockLike, i: number): Block => toBlock(`${name} of block row ${i}`, block);
    if (typeof source === "function") return (i) => convert(source(i), i);
    const needed = name === "lower" || name === "upper" ? this.rows - 1 : this.rows;
    if (source.length !== needed && source.length !== this.rows) {
      throw new KantorError(`${name} must list ${needed} blocks, but lists ${source.length}`);
    }
    const first = name === "lower" ? 1 : 0;
    const skipped = first * (source.length - needed);
    const blocks = Array.from({ length: needed }, (_, k) => convert(source[k + skipped], k + first));
    return (i) => blocks[i - first];
  }
}
