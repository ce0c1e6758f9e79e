/**
 * The arrowhead decomposition of Belov, Nugumanov and Yakovlev, "Decomposition method for block-tridiagonal matrix
 * systems". Separator rows cut a system into independent parts. Eliminating the parts leaves a block-tridiagonal
 * system for the separators, the head. Parts and head may be decomposed in turn.
 */
import { type Block, type BlockColumns, type BlockRow, difference } from "./blocks.js";
import type { Layout, Operations } from "./partition.js";
import type { Outcome, Runner, Task } from "./tasks.js";

/** A system, and how to cut it. Without a layout it is swept whole. */
export interface Job {
  readonly rows: readonly BlockRow[];
  readonly layout?: Layout;
}

/** The solutions for each right side, and the multiplications that were counted on the way. */
export interface Solved extends Operations {
  readonly columns: BlockColumns;
}

/** Rows between two separators. Their last two right sides are the wings, (A, 0, …, 0) and (0, …, 0, B). */
interface Part extends Job {
  /** Which job it belongs to, and its place there. */
  readonly job: number;
  readonly place: number;
  readonly before?: BlockRow;
  readonly after?: BlockRow;
}

const spanOf = ({ rows }: Job): [number, number] => [rows[0].index, rows[rows.length - 1].index];

function cut({ rows, layout }: Job, job: number): Part[] {
  let first = 0;
  return (layout?.sizes ?? []).map((size, place) => {
    const own = rows.slice(first, first + size).map((row, i) => {
      const [isFirst, isLast] = [i === 0, i === size - 1];
      return {
        ...row,
        lower: isFirst ? undefined : row.lower,
        upper: isLast ? undefined : row.upper,
        sides: [...row.sides, isFirst ? row.lower : undefined, isLast ? row.upper : undefined],
      };
    });
    const [before, after] = [rows[first - 1], rows[first + size]];
    first += size + 1;
    return { rows: own, layout: layout?.parts?.[place], job, place, before, after };
  });
}

/** The row of the head for a separator, from the products A X_last of the part above it and B X_first of that below. */
function headRow(separator: BlockRow, above: Outcome, below: Outcome): BlockRow {
  const fromAbove = above.columns.map(([, last]) => last);
  const fromBelow = below.columns.map(([first]) => first);
  const [left, right] = [separator.sides.length, separator.sides.length + 1];
  return {
    index: separator.index,
    lower: difference(undefined, fromAbove[left]),
    diagonal: difference(difference(separator.diagonal, fromAbove[right]), fromBelow[left]) as Block,
    upper: difference(undefined, fromBelow[right]),
    sides: separator.sides.map((side, s) => difference(difference(side, fromAbove[s]), fromBelow[s])),
  };
}

function decompose(jobs: readonly Job[], run: Runner): Solved[] {
  const parts = jobs.flatMap(cut);
  const members = jobs.map((): number[] => []);
  parts.forEach(({ job }, k) => members[job].push(k));

  const solved = solveAll(parts, run);
  const coupled = run(
    parts.map((part, k): Task => {
      const ends = solved[k].columns.map((column) => [column[0], column.at(-1)]);
      return { kind: "couple", span: spanOf(part), factors: [part.before?.upper, part.after?.lower], ends };
    }),
  );
  const heads = solveAll(
    members.map((own, job) => ({
      rows: own.slice(0, -1).map((k) => headRow(parts[k].after as BlockRow, coupled[k], coupled[k + 1])),
      layout: jobs[job].layout?.head,
    })),
    run,
  );
  const recombined = run(
    parts.map((part, k): Task => {
      const [before, after] = [part.place - 1, part.place].map((at) =>
        heads[part.job].columns.map((column) => column[at]),
      );
      return { kind: "recombine", span: spanOf(part), solved: solved[k].columns, before, after };
    }),
  );

  const joining = (k: number): number => coupled[k].multiplications + recombined[k].multiplications;
  return heads.map((head, job) => ({
    columns: head.columns.map((separators, s) =>
      members[job].flatMap((k, place) => [
        ...recombined[k].columns[s],
        ...separators.slice(place, place + 1),
      ]),
    ),
    total: members[job].reduce((sum, k) => sum + solved[k].total + joining(k), head.total),
    criticalPath:
      head.criticalPath +
      members[job].reduce((most, k) => Math.max(most, solved[k].criticalPath + joining(k)), 0),
  }));
}

/**
 * Solves independent systems, which either all have a layout or all have none. They advance stage by stage together,
 * so that the subparts of all parts reach the runner at once.
 */
export function solveAll(jobs: readonly Job[], run: Runner): Solved[] {
  if (jobs[0].layout) return decompose(jobs, run);
  return run(jobs.map((job) => ({ kind: "sweep", span: spanOf(job), rows: job.rows }))).map(
    ({ columns, multiplications }) => ({ columns, total: multiplications, criticalPath: multiplications }),
  );
}
