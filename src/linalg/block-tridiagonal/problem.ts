import { availableParallelism } from "node:os";
import type { Matrix } from "ml-matrix";
import { KantorError } from "../../core/errors.js";
import { lazy } from "../../core/lazy.js";
import { checkMemory } from "../../core/memory.js";
import { checkInteger, checkOptions } from "../../core/options.js";
import { plot, type Plot } from "../../display/plot/plot.js";
import { type Equation, Problem } from "../../display/problem.js";
import { withProgress } from "../../display/progress.js";
import type { ComplexMatrix } from "../dense/complex-matrix.js";
import { Arithmetic, type Block, type BlockRow, shareable } from "./blocks.js";
import { BlockCosts } from "./cost-model.js";
import { solveAll } from "./decomposition.js";
import { asComplex, type BlockTridiagonalOptions, isComplexRow, mapRow, RowSource } from "./input.js";
import { type Layout, layoutOf, type Partition, PARTITION_OPTIONS, widthOf } from "./partition.js";
import { BlockSolution, type Method, toMatrix } from "./solution.js";
import { type Runner, runTask } from "./tasks.js";
import { sweepRow, type SweptRow } from "./thomas.js";
import { poolOf } from "./threads.js";

/** The options of `solve`. Without `parts` the planner chooses the partition. */
export interface BlockSolveOptions extends Partition {
  /** The number of worker threads, or 0 for none. By default one for each part, up to the number of processors. */
  readonly workers?: number;
}

/** The speed-up of a partition over the Thomas algorithm. */
export interface SpeedUp {
  /** From the counted critical path, with a processor for each part. */
  readonly modelled: number;
  /** From the clock, on `workers` threads and under whatever load the machine had. */
  readonly measured: number;
  readonly workers: number;
}

/** The names in `BlockSolveOptions`. */
export const SOLVE_OPTIONS = [...PARTITION_OPTIONS, "workers"];

/** Below this many multiplications, or this order of block, starting and feeding threads outlasts the sweep. */
const WORTH_THREADS = { multiplications: 2e9, blockSize: 24 };

const MOST_WORKERS = 256;

/** Blocks held for each row: its own three and a_i, and in a decomposition the two wings with their shared copies. */
const BLOCKS_HELD = { thomas: 4, decomposition: 8 };

/** The objects around each of those, its right side and its solution take the room of about so many numbers. */
const BLOCK_OVERHEAD = 80;

/** Beyond this many block rows a picture of the pattern shows no blocks. */
const MOST_DRAWN = 200;

function methodFor(layout: Layout | undefined, workers: number): Method {
  const solve: Method["solve"] = (rows) =>
    withProgress({ label: "block rows", total: rows.length }, (bar) => {
      const run: Runner = (tasks) =>
        workers > 0 && tasks.length > 1
          ? poolOf(workers).run(tasks, (count) => bar.tick(count))
          : tasks.map((task) => runTask(task, () => bar.tick()));
      return solveAll([{ rows, layout }], run)[0];
    });
  return { layout, workers, solve };
}

/** A block-tridiagonal system, real or complex. */
export class BlockTridiagonalProblem extends Problem {
  /** The cost model for a system of this shape. */
  readonly costs: BlockCosts;
  private readonly source: RowSource;
  private readonly stored = lazy((): BlockRow[] => {
    const { source } = this;
    const rows = Array.from({ length: source.rows }, (_, i) => mapRow(source.row(i), shareable));
    if (!rows.some(isComplexRow)) return rows;
    this.checkRoom(2 * BLOCKS_HELD.thomas);
    return rows.map((row) =>
      mapRow(row, (block) => (block.im ? block : shareable(asComplex(block) as Block))),
    );
  });

  constructor(options: BlockTridiagonalOptions) {
    super();
    this.source = new RowSource(options);
    const { rows, blockSize, rightSides } = this.source;
    this.costs = new BlockCosts({ rows, blockSize, rightSides });
  }

  /** All X_i. For a given partition the answer is the same to the last bit on any number of workers. */
  solve(options: BlockSolveOptions = {}): BlockSolution {
    const method = this.choose("solve", options);
    return new BlockSolution(this.stored(), method);
  }

  /** The last X alone, by a forward sweep that stores nothing. Blocks given as functions need no memory at all. */
  last(): Matrix | ComplexMatrix {
    const { source } = this;
    const arithmetic = new Arithmetic();
    return withProgress({ label: "block rows", total: source.rows }, (bar) => {
      let swept: SweptRow | undefined;
      for (let i = 0; i < source.rows; i++) {
        let row = source.row(i);
        if (isComplexRow(row) || swept?.b[0]?.im) {
          row = mapRow(row, asComplex);
          swept &&= { a: asComplex(swept.a), b: swept.b.map(asComplex) };
        }
        swept = sweepRow(arithmetic, row, swept);
        bar.tick();
      }
      return toMatrix(swept?.b[0] as Block);
    });
  }

  /** Times the Thomas algorithm and a partition, each on its second run, when the threads have started. */
  measureSpeedUp(options: BlockSolveOptions): SpeedUp {
    const method = this.choose("measureSpeedUp", options);
    const [serial, parallel] = [methodFor(undefined, 0), method].map(({ solve }) => {
      solve(this.stored());
      const start = performance.now();
      return { path: solve(this.stored()).criticalPath, time: performance.now() - start };
    });
    return {
      modelled: serial.path / parallel.path,
      measured: serial.time / parallel.time,
      workers: method.workers,
    };
  }

  /** A picture of the blocks that are not zero. `arrowhead` moves the separators last. */
  pattern(options: Pick<Partition, "parts" | "ends"> & { readonly arrowhead?: boolean } = {}): Plot {
    checkOptions("pattern", options, ["parts", "ends", "arrowhead"]);
    const rows = checkInteger("the number of block rows to draw", this.source.rows, 1, MOST_DRAWN);
    let row = -1;
    const separators = (layoutOf(rows, options)?.sizes ?? []).slice(0, -1).map((size) => (row += size + 1));
    const rank = (i: number): number => Number(separators.includes(i));
    const order = Array.from({ length: rows }, (_, i) => i);
    if (options.arrowhead) order.sort((i, j) => rank(i) - rank(j));
    const cells = order.flatMap((i, y) =>
      order.flatMap((j, x) => (Math.abs(i - j) > 1 ? [] : [{ x, y, kind: rank(i) + rank(j) }])),
    );
    const side = 260;
    const points = ["parts", "wings", "head"].flatMap((label, kind) => {
      const own = cells.filter((cell) => cell.kind === kind);
      const [x, y] = [own.map((cell) => cell.x), own.map((cell) => cell.y)];
      return own.length > 0 ? [{ label, x, y, shape: "square" as const, size: (0.9 * side) / rows }] : [];
    });
    const domain = [-0.5, rows - 0.5];
    return plot({
      x: { title: "block column", domain },
      y: { title: "block row", domain, reverse: true },
      points,
      width: side,
      height: side,
    });
  }

  equation(): Equation {
    return {
      latex: "A_i X_{i-1} + C_i X_i + B_i X_{i+1} = F_i",
      text: "Aᵢ Xᵢ₋₁ + Cᵢ Xᵢ + Bᵢ Xᵢ₊₁ = Fᵢ",
    };
  }

  description(): string[] {
    return this.costs.description();
  }

  private choose(owner: string, options: BlockSolveOptions): Method {
    checkOptions(owner, options, SOLVE_OPTIONS);
    const { workers, ...given } = options;
    const most = checkInteger(
      "workers",
      workers ?? Math.min(availableParallelism(), MOST_WORKERS),
      0,
      MOST_WORKERS,
    );
    if (given.parts === undefined && Object.values(given).some((value) => value !== undefined)) {
      throw new KantorError("subparts, headParts and ends need parts; give that too, or leave them all out");
    }
    this.checkRoom(BLOCKS_HELD.thomas);
    const isLarge =
      this.costs.count().total >= WORTH_THREADS.multiplications &&
      this.source.blockSize >= WORTH_THREADS.blockSize;
    const isPlanned = given.parts === undefined && isLarge && most > 1;
    const layout = layoutOf(
      this.source.rows,
      isPlanned ? this.costs.plan({ processors: most }).partition : given,
    );
    if (layout) this.checkRoom(BLOCKS_HELD.decomposition);
    return methodFor(layout, layout ? Math.min(most, widthOf(layout)) : 0);
  }

  private checkRoom(blocksHeld: number): void {
    const { rows, blockSize, rightSides } = this.source;
    checkMemory(
      `a system of ${rows} block rows of order ${blockSize}`,
      blocksHeld * rows * (blockSize * (blockSize + rightSides) + BLOCK_OVERHEAD),
      "use fewer or smaller blocks, or last(), which stores nothing",
    );
  }
}

/**
 * The system A_i X_{i-1} + C_i X_i + B_i X_{i+1} = F_i, with square blocks and any number of right sides. Rows are
 * exchanged within a block but not between blocks, which suits discretised differential equations.
 *
 * @example
 * const chain = blockTridiagonal({
 *   rows: 99,
 *   diagonal: () => [[4, -1], [-1, 4]],
 *   lower: () => [[-1, 0], [0, -1]],
 *   upper: () => [[-1, 0], [0, -1]],
 *   rightSide: () => [1, 1],
 * });
 * chain.solve({ parts: 4 }).blocks[49].get(0, 0); // 1
 */
export function blockTridiagonal(options: BlockTridiagonalOptions): BlockTridiagonalProblem {
  return new BlockTridiagonalProblem(options);
}
