/** The speed-up of the arrowhead decomposition over the Thomas algorithm, and the partition that makes the most of it. */
import { availableParallelism } from "node:os";
import { brief, KantorError } from "../../core/errors.js";
import { checkChoice, checkInteger, checkOptions, checkPositive } from "../../core/options.js";
import { plot, type Plot } from "../../display/plot/plot.js";
import { type Equation, Problem } from "../../display/problem.js";
import { countOperations } from "./counts.js";
import { checkEnds, layoutOf, type Operations, type Partition, PARTITION_OPTIONS } from "./partition.js";

/** The options of `blockCosts`. */
export interface BlockCostsOptions {
  /** The number N of block rows. */
  readonly rows: number;
  /** The order n of a block. */
  readonly blockSize: number;
  /** The number l of right sides. Default 1. */
  readonly rightSides?: number;
}

/** A partition whose numbers need not be whole. */
export interface SmoothPartition extends Partition {
  readonly parts: number;
  /** The number of parts that each processor takes in turn. Default 1. */
  readonly queue?: number;
}

/** The maximum of the smooth model. A level that is not cut has no number. */
export interface Optimum extends SmoothPartition {
  readonly processors: number;
  readonly speedUp: number;
}

/** The best partition into whole numbers. */
export interface BlockPlan {
  /** Whether the model favours the Thomas algorithm or cutting the system into parts. */
  readonly method: "thomas" | "decomposition";
  /** To be passed to `solve`. */
  readonly partition: Partition;
  /** The count of the Thomas algorithm over the critical path: a model, not a measurement. */
  readonly speedUp: number;
}

const RECURSIONS = ["none", "head", "parts", "both"] as const;

/**
 * Decomposition is planned only if it promises this much. Two balanced parts promise 1.25 to 1.35 for over half as
 * much work again, and lose that to the threads and to LU factors being cheaper than the inverse that is counted.
 */
const LEAST_GAIN = 1.5;

/** Whole numbers are tried up to this multiple of the smooth optimum, beyond which the speed-up only falls. */
const SEARCH_MARGIN = 1.5;

/** Newton's method descends monotonically on these convex polynomials, and needs far fewer steps. */
const NEWTON_STEPS = 100;

/** The positive root of (leading J + next) J^power = value. */
function positiveRoot(leading: number, next: number, power: number, value: number): number {
  let root = (value / next) ** (1 / power);
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const slope = ((power + 1) * leading * root + power * next) * root ** (power - 1);
    root -= ((leading * root + next) * root ** power - value) / slope;
  }
  return root;
}

/** What it costs to solve a block-tridiagonal system of a given shape. */
export class BlockCosts extends Problem {
  /** N, the number of rows of blocks. */
  readonly rows: number;
  /** n, the order of a block. */
  readonly blockSize: number;
  /** l, the number of columns of a right side. */
  readonly rightSides: number;

  constructor(options: BlockCostsOptions) {
    super();
    checkOptions("blockCosts", options, ["rows", "blockSize", "rightSides"]);
    this.rows = checkInteger("rows", options.rows);
    this.blockSize = checkInteger("blockSize", options.blockSize);
    this.rightSides = checkInteger("rightSides", options.rightSides ?? 1);
  }

  /** The multiplications that `solve` counts for this partition; by default, for the Thomas algorithm. */
  count(partition: Partition = {}): Operations {
    checkOptions("count", partition, PARTITION_OPTIONS);
    return countOperations(this.rows, this.blockSize, this.rightSides, layoutOf(this.rows, partition));
  }

  /**
   * The speed-up in the smooth model, which prices every part as a middle one. It equals the counted one if the sizes
   * divide evenly and each level has three parts or more. A level is cut if its number is given and is not 1.
   */
  speedUp(partition: SmoothPartition): number {
    checkOptions("speedUp", partition, [...PARTITION_OPTIONS, "queue"]);
    const M = checkPositive("parts", partition.parts);
    const [J, m, queue] = (["subparts", "headParts", "queue"] as const).map((name) =>
      checkPositive(name, partition[name] ?? 1),
    );
    if (M === 1) return 1;
    const [alpha, beta] = checkEnds(partition.ends);
    const r = this.rightSides / this.blockSize;
    const size = (this.rows - M + 1) / (M - 2 + alpha + beta);
    const body =
      J === 1
        ? (7 + 5 * r) * size
        : ((11 + 5 * r) * (size - J + 1)) / J + 7 * J - 7 + (3 * J - 3 + 2 * size) * r;
    const top = m === 1 ? (3 * M - 5) * (1 + r) : ((7 + 5 * r) * (M - m)) / m + (3 * m - 5) * (1 + r);
    return ((3 * this.rows - 2) * (1 + r)) / (queue * body + top);
  }

  /** The maximum of `speedUp`, on exactly `processors` or on as many as is best. `recursion` is by default "none". */
  optimum(
    options: { readonly recursion?: (typeof RECURSIONS)[number]; readonly processors?: number } = {},
  ): Optimum {
    checkOptions("optimum", options, ["recursion", "processors"]);
    const recursion = checkChoice("recursion", options.recursion ?? "none", RECURSIONS);
    const r = this.rightSides / this.blockSize;
    const [a, b, c] = [11 + 5 * r, 7 + 3 * r, (7 + 5 * r) / (1 + r)];
    const n1 = this.rows + 1;
    // With subparts the free optimum has M J² = a (N + 1)/b, and J is a root of Eq. (16) or (18).
    const withSubparts = (power: number, value: number): number =>
      (a * n1) / (b * positiveRoot(2 * r, a, power, value));
    const free = {
      none: () => Math.sqrt((c * n1) / 3),
      head: () => Math.cbrt((c * n1 * n1) / 3),
      parts: () => withSubparts(3, 3 * (1 + r) * n1 * (a / b) ** 2),
      both: () => withSubparts(2, (a / b) ** 1.5 * (1 + r) * Math.sqrt(3 * n1 * c)),
    };
    const processors = checkPositive("processors", options.processors ?? free[recursion]());
    if (processors < 1) throw new KantorError(`processors must be at least 1, but is ${processors}`);

    const load = (b * processors + 2 * r * n1) / (1 + r);
    const unbounded = {
      none: processors,
      head: processors,
      parts: Math.sqrt(load / 3),
      both: Math.cbrt((load * load) / (3 * c)),
    };
    const parts = Math.min(unbounded[recursion], processors);
    const headParts = Math.max(1, Math.min(Math.sqrt((c * parts) / 3), parts / 3));
    const partition = {
      parts,
      ...(recursion === "parts" || recursion === "both" ? { subparts: processors / parts } : {}),
      ...(recursion === "head" || recursion === "both" ? { headParts } : {}),
    };
    return { ...partition, processors, speedUp: this.speedUp(partition) };
  }

  /** The partition with the shortest counted critical path on at most `processors`, by default those of this machine. */
  plan(options: { readonly processors?: number } = {}): BlockPlan {
    checkOptions("plan", options, ["processors"]);
    const processors = checkInteger("processors", options.processors ?? availableParallelism());
    const serial = this.count().total;
    let best: BlockPlan = { method: "thomas", partition: { parts: 1 }, speedUp: 1 };
    for (const partition of this.candidates(processors)) {
      const speedUp = serial / this.count(partition).criticalPath;
      if (speedUp > Math.max(best.speedUp, LEAST_GAIN)) {
        best = { method: "decomposition", partition, speedUp };
      }
    }
    return best;
  }

  private *candidates(processors: number): Generator<Partition> {
    const { rows } = this;
    const r = this.rightSides / this.blockSize;
    const balanced = [(7 + 5 * r) / (4 + 4 * r), (7 + 5 * r) / (6 + 4 * r)];
    const useful = SEARCH_MARGIN * this.optimum({ recursion: "both" }).processors;
    const most = Math.min(processors, useful, (rows + 1) / 2);
    for (let parts = 2; parts <= most; parts++) {
      const headParts = this.bestHeadParts(parts);
      yield { parts, headParts, ends: balanced };
      for (let subparts = 1; parts * subparts <= most; subparts++) yield { parts, subparts, headParts };
    }
  }

  /** The head is a system of its own, so its best cut does not depend on the parts. */
  private bestHeadParts(parts: number): number {
    const path = (count: number): number =>
      countOperations(parts - 1, this.blockSize, this.rightSides, layoutOf(parts - 1, { parts: count }))
        .criticalPath;
    const most = Math.min(parts / 2, SEARCH_MARGIN * Math.sqrt((7 * parts) / 3));
    let best = { count: 1, length: path(1) };
    for (let count = 2; count <= most; count++) {
      const length = path(count);
      if (length < best.length) best = { count, length };
    }
    return best.count;
  }

  equation(): Equation {
    return {
      latex: "S = \\frac{(3N-2)(n^3+n^2l)}{\\text{dearest part} + \\text{head}}",
      text: "S = (3N - 2)(n³ + n² l) / (dearest part + head)",
    };
  }

  description(): string[] {
    return [
      `N = ${this.rows} block rows, blocks of order n = ${this.blockSize}, l = ${this.rightSides}`,
      `the Thomas algorithm takes ${brief(this.count().total)} multiplications`,
    ];
  }

  override plot(): Plot | undefined {
    const domain = [4, (this.rows + 1) / 3];
    if (domain[1] <= domain[0]) return undefined;
    const lines = RECURSIONS.map((recursion) => ({
      label: `recursion: ${recursion}`,
      f: (processors: number) => this.optimum({ recursion, processors }).speedUp,
    }));
    return plot({ x: { title: "processors P", domain }, y: "modelled speed-up S", lines });
  }
}

/**
 * The cost model of block-tridiagonal systems: exact counts, the modelled speed-up, its optimum, and a planner.
 *
 * @example
 * const costs = blockCosts({ rows: 3071, blockSize: 400 });
 * costs.speedUp({ parts: 64 }); // 17.86
 * costs.plan({ processors: 2 }).method; // "thomas"
 */
export function blockCosts(options: BlockCostsOptions): BlockCosts {
  return new BlockCosts(options);
}
