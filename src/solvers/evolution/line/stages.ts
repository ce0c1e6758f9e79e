import type { Complex } from "../../../core/complex.js";
import type { SymmetricBand } from "../../../linalg/banded/symmetric-band.js";
import { pairedKernels } from "../../../linalg/simd/paired.js";
import { BandPool, type Blocks } from "./blocks.js";
import { coupledPairs, type Factor, GroupedBand, groupsOf } from "./grouped-band.js";
import { ChannelIteration, colouredOrder } from "./iteration.js";
import type { PacketSpace } from "./packet-space.js";
import { PairedSpace } from "./paired-space.js";

/** x = (A + zB)⁻¹ y for one operator A and one shift z. It spoils y. Both are addresses of `PairedSpace` vectors. */
export type Resolvent = (y: number, x: number) => void;

/** The operator of a stage: `blocks`, and H too if `hasHamiltonian`. */
export interface Operator {
  readonly hasHamiltonian: boolean;
  readonly blocks?: Blocks;
}

interface Kept extends Operator {
  readonly shift: Complex;
  readonly band: GroupedBand;
  readonly factor: Factor;
}

/** Enough for the stages of a step and of two kicks. */
const MOST_KEPT = 32;

/** Steps that were computed from different times, and are meant to be equal, differ by up to this. */
const SAME_SHIFT = 2e-13;

/** Up to this many channels a factorisation costs less than iterating on an old one. */
const FEW_CHANNELS = 3;

/**
 * Solves the linear systems of Padé stages on one mesh. It allocates in the workspace as it goes, so it must be made
 * and used directly inside one `withWorkspace`.
 */
export class Stages {
  readonly pairs: PairedSpace;
  /** For the operators of one step. */
  readonly pool = new BandPool();
  // Addresses of vectors.
  private readonly weighed: number;
  private readonly solution: number;
  private readonly iteration: ChannelIteration;
  private readonly hamiltonianPairs: number[];
  private readonly bands = new Map<string, { band: GroupedBand; spare: Factor[]; transient: Factor[] }>();
  private readonly kept: Kept[] = [];

  constructor(
    readonly home: PacketSpace,
    private readonly hamiltonian: SymmetricBand,
  ) {
    const pairs = (this.pairs = new PairedSpace(home));
    this.weighed = pairs.allocate();
    this.solution = pairs.allocate();
    this.iteration = new ChannelIteration(pairs);
    this.hamiltonianPairs = coupledPairs(home.space, hamiltonian);
  }

  /** Whether an operator that changes with time is better iterated on than factorised. */
  get prefersIteration(): boolean {
    return this.home.space.channels > FEW_CHANNELS;
  }

  private bandFor({ hasHamiltonian, blocks }: Operator): {
    band: GroupedBand;
    spare: Factor[];
    transient: Factor[];
  } {
    const { space, discretisation } = this.home;
    const groups = groupsOf(space.channels, [
      ...(hasHamiltonian ? this.hamiltonianPairs : []),
      ...(blocks?.keys() ?? []),
    ]);
    const key = groups.join();
    const entry = this.bands.get(key) ?? {
      band: new GroupedBand(space, groups, this.hamiltonian, discretisation.system.mass),
      spare: [],
      transient: [],
    };
    this.bands.set(key, entry);
    return entry;
  }

  /** For an operator that comes again, as H does between kicks: it is factorised once. */
  lasting(operator: Operator, shift: Complex): Resolvent {
    const { band, factor } = this.keptFor(operator, shift);
    return (y, x) => band.solve(factor, y, x);
  }

  private keptFor(operator: Operator, shift: Complex): Kept {
    const index = this.kept.findIndex(
      (kept) =>
        kept.blocks === operator.blocks &&
        kept.hasHamiltonian === operator.hasHamiltonian &&
        Math.abs(kept.shift.re - shift.re) + Math.abs(kept.shift.im - shift.im) <=
          SAME_SHIFT * Math.abs(shift.im),
    );
    const entry = index >= 0 ? this.kept.splice(index, 1)[0] : this.keep(operator, shift);
    this.kept.push(entry);
    return entry;
  }

  private keep(operator: Operator, shift: Complex): Kept {
    if (this.kept.length === MOST_KEPT) {
      const [oldest] = this.kept.splice(0, 1);
      this.bandFor(oldest).spare.push(oldest.factor);
    }
    const { band, spare } = this.bandFor(operator);
    const factor = spare.pop() ?? band.allocate();
    band.factorise(factor, shift, operator.hasHamiltonian, operator.blocks);
    return { ...operator, shift, band, factor };
  }

  /** For an operator that serves one step. The resolvent is valid until its `slot` is used again. */
  transient(operator: Operator, shift: Complex, slot = 0): Resolvent {
    const { band, transient } = this.bandFor(operator);
    const factor = (transient[slot] ??= band.allocate());
    band.factorise(factor, shift, operator.hasHamiltonian, operator.blocks);
    return (y, x) => band.solve(factor, y, x);
  }

  /** Gives the resolvents of an operator for one use each. Where that is quicker, they iterate on the lasting ones of H. */
  once(operator: Operator): (shift: Complex) => Resolvent {
    const { hasHamiltonian, blocks } = operator;
    if (!blocks || blocks.size === 0) return (shift) => this.lasting({ hasHamiltonian }, shift);
    if (!this.prefersIteration) return (shift) => this.transient(operator, shift);
    const rows = this.pairs.rowsOf(blocks, this.pool);
    let order: number[] | undefined;
    return (shift) => (y, x) => {
      const kept = this.keptFor({ hasHamiltonian }, shift);
      order ??= colouredOrder(kept.band.members, rows);
      if (!this.iteration.solve(kept, rows, order, y, x)) this.transient(operator, shift)(y, x);
    };
  }

  /** B x, valid until the next call. */
  weigh(x: number): number {
    this.pairs.weigh(x, this.weighed);
    return this.weighed;
  }

  /** (A + zB)⁻¹ B x, valid until the next call. */
  respond(resolve: Resolvent, x: number): number {
    resolve(this.weigh(x), this.solution);
    return this.solution;
  }

  /** Mixes the channels of a vector by the matrix at an address, in place. */
  rotate(matrix: number, x: number): void {
    const { channels, count, size } = this.pairs;
    pairedKernels.multiplyMatrices(channels, channels, count, 1, matrix, x, false, this.solution);
    pairedKernels.blend(size, 1, 0, this.solution, 0, x);
  }

  /** One unitary stage, y ← (z - z̄)(A + zB)⁻¹ B y - y, in place. */
  cayley(resolve: Resolvent, shift: Complex, y: number): void {
    pairedKernels.blend(this.pairs.size, 0, 2 * shift.im, this.respond(resolve, y), -1, y);
  }
}
