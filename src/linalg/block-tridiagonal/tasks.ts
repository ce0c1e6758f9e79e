/** The pieces of work that run side by side. They are plain data, and give the same bits on any thread. */
import { Arithmetic, type BlockColumns, type BlockRow, type SparseBlock } from "./blocks.js";
import { thomas } from "./thomas.js";

/** Solves a system by the Thomas algorithm. */
interface Sweep {
  readonly kind: "sweep";
  readonly rows: readonly BlockRow[];
}

/** Multiplies the first and last blocks of each solution by the blocks of the separators that meet them. */
interface Couple {
  readonly kind: "couple";
  readonly factors: readonly SparseBlock[];
  readonly ends: BlockColumns;
}

/** X = z - Z_L h_before - Z_R h_after. The last two of `solved` are Z_L and Z_R. */
interface Recombine {
  readonly kind: "recombine";
  readonly solved: BlockColumns;
  readonly before: readonly SparseBlock[];
  readonly after: readonly SparseBlock[];
}

/** A piece of work, with the first and last of the user's block rows that it concerns. */
export type Task = (Sweep | Couple | Recombine) & { readonly span: readonly [number, number] };

/** What a task gives, and what it cost. */
export interface Outcome {
  readonly columns: BlockColumns;
  readonly multiplications: number;
}

/** Runs independent tasks, and returns their outcomes in order. */
export type Runner = (tasks: readonly Task[]) => Outcome[];

function compute(arithmetic: Arithmetic, task: Task, onRow: () => void): BlockColumns {
  if (task.kind === "sweep") return thomas(arithmetic, task.rows, onRow);
  if (task.kind === "couple") {
    return task.ends.map((pair) =>
      pair.map((block, end) => arithmetic.addProduct(undefined, 1, task.factors[end], block)),
    );
  }
  const [left, right] = task.solved.slice(-2);
  return task.solved.slice(0, -2).map((column, s) =>
    column.map((z, i) => {
      const partial = arithmetic.addProduct(z, -1, left[i], task.before[s]);
      return arithmetic.addProduct(partial, -1, right[i], task.after[s]);
    }),
  );
}

/** Runs a task on this thread. `onRow` is called for each row that is eliminated. */
export function runTask(task: Task, onRow: () => void): Outcome {
  const arithmetic = new Arithmetic();
  const columns = compute(arithmetic, task, onRow);
  return { columns, multiplications: arithmetic.multiplications };
}
