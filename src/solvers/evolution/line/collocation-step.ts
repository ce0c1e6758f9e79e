import { brief, KantorError } from "../../../core/errors.js";
import { pairedKernels } from "../../../linalg/simd/paired.js";
import { resident } from "../../../linalg/workspace.js";
import { padeShifts } from "../../../magnus/pade.js";
import { type Tableau, tableauOf } from "../../../magnus/tableau.js";
import type { Blocks } from "./blocks.js";
import type { Field } from "./fields.js";
import { sumSeries } from "./iteration.js";
import type { Resolvent, Stages } from "./stages.js";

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
  // The rest are addresses in the workspace.
  private readonly toNodes: number;
  private readonly fromNodes: number;
  /** A vector for each stage, in the eigenvectors and at the nodes; the last has one more for the end. */
  private readonly modes: number;
  private readonly atNodes: number;
  /** As many again, for what is on its way between the two. */
  private readonly between: number;
  /** What the series adds to the Padé step. */
  private readonly correction: number;

  constructor(
    private readonly stages: Stages,
    private readonly drive: Field,
    private readonly count: number,
    /** The energy that is taken out of H. */
    private readonly level: number,
  ) {
    const { pairs } = stages;
    this.tableau = tableauOf(count);
    this.toNodes = resident(this.tableau.toNodes).byteOffset;
    this.fromNodes = resident(this.tableau.fromNodes).byteOffset;
    this.modes = pairs.allocate(count);
    this.between = pairs.allocate(count);
    this.atNodes = pairs.allocate(count + 1);
    this.correction = pairs.allocate();
  }

  /** Steps a vector of a `PairedSpace` in place. */
  step(vector: number, from: number, length: number, halvings = 0): void {
    const { stages, drive, tableau } = this;
    const { pool } = stages;
    const shifts = padeShifts(this.count, length).map((shift) => shift.sub(this.level));
    const drives = Array.from(tableau.nodes, (node) => drive.terms(drive.coordinates(from + node * length)));
    pool.reset();
    if (
      stages.prefersIteration ||
      drives.flat().every(({ blocks, factor }) => factor === 0 || blocks.size === 0)
    ) {
      const resolvents = shifts.map((shift) => stages.lasting({ hasHamiltonian: true }, shift));
      const changes = drives.map((terms) => pool.combine([[1, terms]]));
      if (this.attempt(vector, length, resolvents, changes)) return;
    }
    const blocks = pool.combine(drives.map((terms, j) => [tableau.weights[j], terms]));
    const resolvents = shifts.map((shift, slot) =>
      stages.transient({ hasHamiltonian: true, blocks }, shift, slot),
    );
    const changes = drives.map((terms) =>
      pool.combine([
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
    vector: number,
    length: number,
    resolvents: readonly Resolvent[],
    changes: readonly Blocks[],
  ): boolean {
    const shifts = padeShifts(this.count, length);
    const isDriven = changes.some(({ size }) => size > 0);
    if (isDriven && !this.sumCorrection(vector, length, resolvents, changes)) return false;
    // The large part of the step is taken as a product of unitary stages, since T is not well conditioned.
    shifts.forEach((shift, k) => this.stages.cayley(resolvents[k], shift, vector));
    if (isDriven) pairedKernels.blend(this.stages.pairs.size, 1, 0, this.correction, 1, vector);
    return true;
  }

  private sumCorrection(
    vector: number,
    length: number,
    resolvents: readonly Resolvent[],
    changes: readonly Blocks[],
  ): boolean {
    const { count, tableau, modes, between, atNodes, correction } = this;
    const { pairs, pool } = this.stages;
    const { size, channels } = pairs;
    const part = (vectors: number, k: number): number => pairs.channelOf(vectors, k * channels);
    const solveAndSpread = (): void => {
      resolvents.forEach((resolve, k) => resolve(part(modes, k), part(between, k)));
      pairedKernels.multiplyMatrices(count + 1, count, size, 1, this.toNodes, between, false, atNodes);
    };

    const weighed = this.stages.weigh(vector);
    padeShifts(count, length).forEach((shift, k) => {
      const { re, im } = shift.mul(tableau.start[k]);
      pairedKernels.blend(size, re, im, weighed, 0, part(modes, k));
    });
    solveAndSpread();

    const operators = changes.map((blocks) => pairs.rowsOf(blocks, pool));
    pairedKernels.clear(size, correction);
    return sumSeries(Math.sqrt(count * pairs.roughSquare(vector)), () => {
      operators.forEach((rows, j) => pairs.multiply(rows, part(atNodes, j), part(between, j)));
      pairedKernels.multiplyMatrices(count, count, size, 1, this.fromNodes, between, false, modes);
      solveAndSpread();
      pairedKernels.blend(size, 1, 0, part(atNodes, count), 1, correction);
      return Math.sqrt(pairs.roughSquare(atNodes, (count + 1) * channels));
    });
  }
}
