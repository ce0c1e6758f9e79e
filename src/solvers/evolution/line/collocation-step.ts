import { brief, KantorError } from "../../../core/errors.js";
import { gemm } from "../../../linalg/simd/blas.js";
import { scratch } from "../../../linalg/workspace.js";
import { padeShifts } from "../../../magnus/pade.js";
import { type Tableau, tableauOf } from "../../../magnus/tableau.js";
import { BandPool, type Blocks } from "./blocks.js";
import { combine, type Field } from "./fields.js";
import { type Resolvent, type Stages, sumSeries } from "./stages.js";

/** A step is halved at most this often for its series to converge. */
const MOST_HALVINGS = 14;

/**
 * Gauss collocation, which is unitary, has twice the order of its number of stages, and needs no commutator. With the
 * drive frozen at F̄ it is the Padé step; the rest, ΔF_j = F(t_j) - F̄, enters by a series on the same factors:
 *
 *     W⁰_k = z_k (T⁻¹1)_k R_k B y,    Wⁿ⁺¹_k = -R_k (T⁻¹ ΔF T Wⁿ)_k,    R_k = (H + F̄ + z_k B)⁻¹
 *
 * It lives in the workspace.
 */
export class CollocationStep {
  private readonly tableau: Tableau;
  private readonly pool = new BandPool();
  /** A complex vector for each stage, in the eigenvectors and at the nodes; the last has one more for the end. */
  private readonly modes: Float64Array;
  private readonly loads: Float64Array;
  private readonly atNodes: Float64Array;

  constructor(
    private readonly stages: Stages,
    private readonly drive: Field,
    private readonly count: number,
    /** The energy that is taken out of H. */
    private readonly level: number,
  ) {
    const length = 2 * stages.home.space.size;
    this.tableau = tableauOf(count);
    this.modes = scratch(count * length);
    this.loads = scratch(count * length);
    this.atNodes = scratch((count + 1) * length);
  }

  /** Steps a vector in place. */
  step(vector: Float64Array, from: number, length: number, halvings = 0): void {
    const { stages, drive, tableau, pool } = this;
    const shifts = padeShifts(this.count, length).map((shift) => shift.sub(this.level));
    const drives = Array.from(tableau.nodes, (node) => drive.terms(drive.coordinates(from + node * length)));
    pool.reset();
    if (
      stages.prefersIteration ||
      drives.flat().every(({ blocks, factor }) => factor === 0 || blocks.size === 0)
    ) {
      const resolvents = shifts.map((shift) => stages.lasting({ hasHamiltonian: true }, shift));
      const changes = drives.map((terms) => combine(pool, [[1, terms]]));
      if (this.attempt(vector, length, resolvents, changes)) return;
    }
    const blocks = combine(
      pool,
      drives.map((terms, j) => [tableau.weights[j], terms]),
    );
    const resolvents = shifts.map((shift, slot) =>
      stages.transient({ hasHamiltonian: true, blocks }, shift, slot),
    );
    const changes = drives.map((terms) =>
      combine(pool, [
        [1, terms],
        [-1, [{ blocks, factor: 1 }]],
      ]),
    );
    if (this.attempt(vector, length, resolvents, changes)) return;
    if (halvings === MOST_HALVINGS) {
      throw new KantorError(
        `drive changes too fast near t = ${brief(from)} for steps of ${brief(length)}; take more steps, or order 4`,
      );
    }
    for (const start of [from, from + length / 2]) this.step(vector, start, length / 2, halvings + 1);
  }

  /** False, with the vector untouched, if the series does not converge. */
  private attempt(
    vector: Float64Array,
    length: number,
    resolvents: readonly Resolvent[],
    changes: readonly Blocks[],
  ): boolean {
    const shifts = padeShifts(this.count, length);
    const correction = changes.some(({ size }) => size > 0)
      ? this.correction(vector, length, resolvents, changes)
      : new Float64Array(0);
    if (!correction) return false;
    // The large part of the step is taken as a product of unitary stages, since T is not well conditioned.
    shifts.forEach((shift, k) => this.stages.cayley(resolvents[k], shift, vector));
    for (let at = 0; at < correction.length; at++) vector[at] += correction[at];
    return true;
  }

  private correction(
    vector: Float64Array,
    length: number,
    resolvents: readonly Resolvent[],
    changes: readonly Blocks[],
  ): Float64Array | undefined {
    const { count, tableau, modes, loads, atNodes } = this;
    const { home } = this.stages;
    const { size } = home.space;
    const part = (vectors: Float64Array, k: number): Float64Array =>
      vectors.subarray(2 * k * size, 2 * (k + 1) * size);
    const solveAndSpread = (): void => {
      resolvents.forEach((resolve, k) => resolve(part(modes, k)));
      gemm({
        rows: 2 * count + 2,
        columns: size,
        inner: 2 * count,
        a: tableau.toNodes,
        b: modes,
        c: atNodes,
      });
    };

    const weighed = this.stages.weigh(vector);
    padeShifts(count, length).forEach((shift, k) => {
      const { re, im } = shift.mul(tableau.start[k]);
      const mode = part(modes, k);
      for (let at = 0; at < size; at++) {
        mode[at] = re * weighed[at] - im * weighed[size + at];
        mode[size + at] = re * weighed[size + at] + im * weighed[at];
      }
    });
    solveAndSpread();

    const correction = new Float64Array(2 * size);
    const end = part(atNodes, count);
    const hasConverged = sumSeries(Math.sqrt(count) * home.roughNorm(vector), () => {
      changes.forEach((blocks, j) => this.stages.product.apply(blocks, part(atNodes, j), part(loads, j)));
      gemm({ rows: 2 * count, columns: size, inner: 2 * count, a: tableau.fromNodes, b: loads, c: modes });
      solveAndSpread();
      for (let at = 0; at < correction.length; at++) correction[at] += end[at];
      return home.roughNorm(atNodes);
    });
    return hasConverged ? correction : undefined;
  }
}
