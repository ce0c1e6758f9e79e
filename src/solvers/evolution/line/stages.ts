import type { Complex } from "../../../core/complex.js";
import type { SymmetricBand } from "../../../linalg/banded/symmetric-band.js";
import { axpy } from "../../../linalg/simd/blas.js";
import { scratch, withWorkspace } from "../../../linalg/workspace.js";
import { BlockProduct, type Blocks, residentBlocks } from "./blocks.js";
import { coupledPairs, type Factor, GroupedBand, groupsOf } from "./grouped-band.js";
import type { PacketSpace } from "./packet-space.js";

/** x ← (A + zB)⁻¹ x for one operator A and one shift z. */
export type Resolvent = (x: Float64Array) => void;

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

/** A series whose terms fall more slowly than this is given up. */
const SLOWEST_RATE = 0.6;
const MOST_TERMS = 80;
const ROUNDING = 2 * Number.EPSILON;

/** Adds terms until the rest is rounding beside `size`; `next` adds one and gives its norm. False if they do not fall. */
export function sumSeries(size: number, next: () => number): boolean {
  let previous = size;
  for (let count = 1; count <= MOST_TERMS; count++) {
    const term = next();
    if (term * Math.min(1, (2 * term) / previous) <= ROUNDING * size || term === 0) return true;
    if (!(term < size * SLOWEST_RATE ** (count - 2))) return false;
    previous = term;
  }
  return false;
}

/**
 * Solves the linear systems of Padé stages on one mesh. It allocates in the workspace as it goes, so it must be made
 * and used directly inside one `withWorkspace`.
 */
export class Stages {
  readonly product: BlockProduct;
  private readonly mass: Blocks;
  private readonly solution: Float64Array;
  private readonly hamiltonianPairs: number[];
  private readonly bands = new Map<string, { band: GroupedBand; spare: Factor[]; transient: Factor[] }>();
  private readonly kept: Kept[] = [];

  constructor(
    readonly home: PacketSpace,
    private readonly hamiltonian: SymmetricBand,
  ) {
    this.product = new BlockProduct(home.space);
    this.mass = residentBlocks(home.mass);
    this.solution = scratch(2 * home.space.size);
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
    const { space, mass } = this.home;
    const groups = groupsOf(space.channels, [
      ...(hasHamiltonian ? this.hamiltonianPairs : []),
      ...(blocks?.keys() ?? []),
    ]);
    const key = groups.join();
    const entry = this.bands.get(key) ?? {
      band: new GroupedBand(space, groups, this.hamiltonian, mass),
      spare: [],
      transient: [],
    };
    this.bands.set(key, entry);
    return entry;
  }

  /** For an operator that comes again, as H does between kicks: it is factorised once. */
  lasting(operator: Operator, shift: Complex): Resolvent {
    const index = this.kept.findIndex(
      (kept) =>
        kept.blocks === operator.blocks &&
        kept.hasHamiltonian === operator.hasHamiltonian &&
        Math.abs(kept.shift.re - shift.re) + Math.abs(kept.shift.im - shift.im) <=
          SAME_SHIFT * Math.abs(shift.im),
    );
    const entry = index >= 0 ? this.kept.splice(index, 1)[0] : this.keep(operator, shift);
    this.kept.push(entry);
    return (x) => entry.band.solve(entry.factor, x);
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
    return (x) => band.solve(factor, x);
  }

  /** The same for one use, by the series Σ (-R D)^n R on the lasting resolvent R of H alone where that is quicker. */
  once(operator: Operator, shift: Complex): Resolvent {
    const { hasHamiltonian, blocks } = operator;
    if (!blocks || blocks.size === 0) return this.lasting({ hasHamiltonian }, shift);
    if (!this.prefersIteration) return this.transient(operator, shift);
    const { home } = this;
    const resolve = this.lasting({ hasHamiltonian }, shift);
    const bySeries = (x: Float64Array): boolean => {
      const [term, sum] = [scratch(x.length), scratch(x.length)];
      term.set(x);
      resolve(term);
      sum.set(term);
      let sign = 1;
      const hasConverged = sumSeries(home.roughNorm(sum), () => {
        resolve(this.product.apply(blocks, term, term));
        sign = -sign;
        axpy(sign, term, sum);
        return home.roughNorm(term);
      });
      if (hasConverged) x.set(sum);
      return hasConverged;
    };
    return (x) => {
      if (!withWorkspace(() => bySeries(x))) this.transient(operator, shift)(x);
    };
  }

  /** B x, valid until the next call. */
  weigh(x: Float64Array): Float64Array {
    return this.product.apply(this.mass, x, this.solution);
  }

  /** One unitary stage, y ← (z - z̄)(A + zB)⁻¹ B y - y, in place. */
  cayley(resolve: Resolvent, shift: Complex, vector: Float64Array): void {
    const { size } = this.home.space;
    const solution = this.weigh(vector);
    resolve(solution);
    const gap = 2 * shift.im;
    for (let at = 0; at < size; at++) {
      vector[at] = -gap * solution[size + at] - vector[at];
      vector[size + at] = gap * solution[at] - vector[size + at];
    }
  }
}
