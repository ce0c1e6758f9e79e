/**
 * The eigenvalues of largest modulus of an operator that is known only by its action (Stewart, "A Krylov-Schur
 * algorithm for large eigenproblems").
 *
 * One Krylov sequence holds one copy of a multiple eigenvalue. So the search goes in rounds: what has converged is
 * locked, and a new random start looks for more, until a round shows that no wanted eigenvalue has a further copy.
 */
import type { Complex } from "../../core/complex.js";
import { checkMemory } from "../../core/memory.js";
import { checkFunction, checkInteger, checkOptions, checkPositive } from "../../core/options.js";
import { View } from "../simd/view.js";
import { scratch, withWorkspace } from "../workspace.js";
import { ComplexMatrix } from "./complex-matrix.js";
import { modulus } from "./entries.js";
import type { GeneralEigen } from "./general-eigen.js";
import { KrylovBasis, type Operator, rowLength } from "./krylov-basis.js";
import { makeSchur } from "./schur.js";
import { SchurForm } from "./schur-form.js";
import { sortByModulus } from "./schur-order.js";
import { normaliseColumns, schurVectors } from "./schur-vectors.js";

/** An operator, and what is wanted of it. */
export interface ArnoldiOptions<Apply> {
  /** The length of a vector. */
  size: number;
  /** How many eigenvalues, copies included; at most `size`. */
  count: number;
  /** Writes A x to y, which starts as zeros. The arrays lie in the workspace, and must not be kept. */
  apply: Apply;
  /** The residual sought, relative to the smallest wanted modulus. Default 1e-12. Rounding in A sets a floor. */
  tolerance?: number;
  /** A residual that also suffices, given the last wanted eigenvalue as it stands. It is absolute. */
  slack?: (value: Complex) => number;
  /** The most vectors held, at least `count` + 6. Default 2 `count` + 30. More help with a crowded spectrum. */
  basisSize?: number;
  /** Default 300. */
  maxRestarts?: number;
  /** Chooses the random starts. Default 1. */
  seed?: number;
  /** Seek the largest real parts in place of the largest moduli. `tolerance` is then absolute. */
  rightmost?: boolean;
  /** A real first vector in place of a random one, such as the answer to a neighbouring problem. */
  start?: Float64Array;
}

/** `count` eigenpairs by descending modulus; of a conjugate pair, the upper member first. */
export interface ArnoldiResult extends GeneralEigen {
  /** |A x - λ x| for each pair, measured by applying the operator. */
  readonly residuals: number[];
  /** False if the restarts ran out. The pairs are then the best so far. */
  readonly isConverged: boolean;
  /** How often the operator was applied. */
  readonly applications: number;
}

const OPTIONS = [
  "size",
  "count",
  "apply",
  "tolerance",
  "slack",
  "basisSize",
  "maxRestarts",
  "seed",
  "rightmost",
  "start",
];

/** A copy is missed only if the start holds less than this fraction of a typical share of it, which is about as unlikely. */
const MISSED_SHARE = 1e-7;

/** No residual is asked to fall below this, relative to the largest eigenvalue or to the operator's `unit`. */
const ROUNDING = 4 * Number.EPSILON;

/** Steps before the first look at convergence, at least. */
const LEAST_STEPS = 8;

/**
 * A look costs the Schur form of a projection of order m, as much as m² times this over `size` steps of Gram-Schmidt.
 * So long vectors are looked at sooner.
 */
const LOOK_COST = 40;

/** The dominant eigenpairs of a complex operator. */
export function complexArnoldi(options: ArnoldiOptions<Operator>): ArnoldiResult {
  checkOptions("complexArnoldi", options, OPTIONS);
  checkFunction("apply", options.apply, "(xRe, xIm, yRe, yIm) => { … }");
  return solve(options, options.apply, true);
}

/** The dominant eigenpairs of a real operator. They are exactly real or exactly conjugate; `count` may part a pair. */
export function realArnoldi(
  options: ArnoldiOptions<(x: Float64Array, y: Float64Array) => void>,
): ArnoldiResult {
  checkOptions("realArnoldi", options, OPTIONS);
  checkFunction("apply", options.apply, "(x, y) => { … }");
  return solve(options, (x, _xIm, y) => options.apply(x, y), false);
}

function solve(options: ArnoldiOptions<unknown>, operator: Operator, isComplex: boolean): ArnoldiResult {
  const size = checkInteger("size", options.size);
  const count = checkInteger("count", options.count, 1, size);
  const tolerance = checkPositive("tolerance", options.tolerance ?? 1e-12);
  const capacity = Math.min(
    size,
    checkInteger("basisSize", options.basisSize ?? 2 * count + 30, Math.min(size, count + 6)),
  );
  const maxRestarts = checkInteger("maxRestarts", options.maxRestarts ?? 300, 0);
  const seed = checkInteger("seed", options.seed ?? 1, 0);
  const doubles = (isComplex ? 2 : 1) * size * (2 * capacity + 5) + 4 * size * count + 14 * capacity ** 2;
  checkMemory(
    `a search for ${count} eigenvalues among ${size}`,
    doubles,
    "ask for fewer, or use fewer unknowns",
  );

  return withWorkspace(() => {
    const basis = new KrylovBasis(operator, size, capacity, isComplex, seed);
    const search = new Search(
      basis,
      count,
      tolerance,
      maxRestarts,
      options.rightmost ?? false,
      options.slack,
    );
    if (options.start) basis.startFrom(options.start);
    while (!search.isOver) withWorkspace(() => search.advance());
    return { ...ritzPairs(basis, count), isConverged: search.isConverged, applications: basis.applications };
  });
}

/** Leaves the wanted Schur vectors, and no others, in the basis. */
class Search {
  isOver = false;
  isConverged = false;
  /** The eigenvalues of the leading vectors, which earlier rounds found, by descending modulus. */
  private locked: Complex[] = [];
  /** The Ritz values dropped in this round. With the present ones they are the roots of the basis's polynomial. */
  private dropped: Complex[] = [];
  private rounds = 0;
  private restarts = 0;

  constructor(
    private readonly basis: KrylovBasis,
    private readonly count: number,
    private readonly tolerance: number,
    private readonly maxRestarts: number,
    private readonly isRightmost: boolean,
    private readonly slack: (value: Complex) => number = () => 0,
  ) {
    basis.restartAtRandom();
  }

  /** The size by which eigenvalues are ranked. */
  private readonly measure = (re: number, im: number): number => (this.isRightmost ? re : modulus(re, im));

  private sizeOf({ re, im }: Complex): number {
    return this.measure(re, im);
  }

  /** Adds some vectors, then locks, restarts or ends as their Ritz values suggest. */
  advance(): void {
    const { basis, count, locked } = this;
    const most = Math.max(LEAST_STEPS, Math.ceil(basis.capacity / 4));
    const isFirstLook = basis.length <= locked.length;
    const steps = isFirstLook
      ? most
      : Math.min(most, Math.ceil((LOOK_COST * basis.length ** 2) / basis.size));
    basis.extend(Math.min(basis.capacity, Math.max(count, basis.length) + steps));
    const { length } = basis;
    const form = SchurForm.of(basis.projection.block(0, 0, length, length));
    makeSchur(form);
    sortByModulus(form, locked.length, length, this.measure);

    const values = form.values();
    const moduli = values.map((value) => value.abs()).sort((first, second) => second - first);
    const scale = this.isRightmost ? 1 / basis.unit : moduli[count - 1];
    const slack = this.slack(values[count - 1].mul(basis.unit)) / basis.unit;
    const accuracy = Math.max(this.tolerance * scale, slack, ROUNDING * Math.max(1, moduli[0]));
    const wanted = wholeBlocks(form, this.wantedEnd(values, accuracy));
    const residuals = basis.residualRow(form).block(0, 0, 1, wanted);

    if (length === basis.size) {
      this.finish(form, length, true);
    } else if (wanted === locked.length && this.excludesCopies(values.slice(wanted), accuracy)) {
      this.finish(form, wanted, true);
    } else if (wanted > locked.length && rowLength(residuals) <= accuracy) {
      this.lock(form, wanted, accuracy);
    } else if (length === basis.capacity && this.restarts++ >= this.maxRestarts) {
      this.finish(form, wanted, false);
    } else if (length === basis.capacity) {
      const kept = wholeBlocks(form, Math.min(length - 2, (wanted + length) >> 1));
      this.dropped.push(...values.slice(kept));
      basis.truncate(form, kept);
    }
  }

  /** The end of the run of Ritz values that belong among the first `count`. A tie goes to the locked value. */
  private wantedEnd(values: Complex[], accuracy: number): number {
    const { locked, count } = this;
    if (locked.length === 0) return count;
    let end = locked.length;
    for (let rival = count - 1; rival >= 0 && end < values.length; rival--, end++) {
      if (this.sizeOf(values[end]) <= this.sizeOf(locked[rival]) + accuracy) break;
    }
    return end;
  }

  /** The locked values of which a further copy would change the answer. */
  private suspects(accuracy: number): Complex[] {
    const least = this.sizeOf(this.locked[this.count - 1]) + 2 * accuracy;
    return this.locked.filter((value) => this.sizeOf(value) > least);
  }

  /**
   * The last vector is p(A) times the start, so it holds |p(λ)| times the start's share of any further copy of λ.
   * It has length 1. A huge |p(λ)| therefore leaves no room for such a copy.
   */
  private excludesCopies(ritzValues: Complex[], accuracy: number): boolean {
    const roots = [...this.dropped, ...ritzValues];
    const needed = Math.log(Math.sqrt(this.basis.size) / MISSED_SHARE) + this.basis.logNormalisation;
    return this.suspects(accuracy).every(
      (value) => roots.reduce((sum, root) => sum + Math.log(value.sub(root).abs()), 0) >= needed,
    );
  }

  private lock(form: SchurForm, end: number, accuracy: number): void {
    this.keepLargest(form, end);
    this.locked = form.values().slice(0, this.basis.length);
    this.dropped = [];
    this.isConverged = this.suspects(accuracy).length === 0;
    // Each round adds a wanted value, so `count` rounds suffice. Any beyond them are charged as restarts.
    this.isOver = this.isConverged || (++this.rounds > this.count && this.restarts++ >= this.maxRestarts);
    this.basis.restartAtRandom();
  }

  private finish(form: SchurForm, end: number, isConverged: boolean): void {
    this.keepLargest(form, end);
    this.isOver = true;
    this.isConverged = isConverged;
  }

  private keepLargest(form: SchurForm, end: number): void {
    sortByModulus(form, 0, end, this.measure);
    this.basis.truncate(form, wholeBlocks(form, this.count));
  }
}

/** `end`, or one more if it would part a conjugate pair. */
function wholeBlocks(form: SchurForm, end: number): number {
  return end - 1 + form.blockFrom(end - 1);
}

/** The first `count` eigenpairs within a basis of Schur vectors, with their true residuals. */
function ritzPairs(basis: KrylovBasis, count: number): GeneralEigen & { residuals: number[] } {
  const { size, length, unit } = basis;
  const form = SchurForm.of(basis.projection.block(0, 0, length, length));
  const values = form.values().slice(0, count);
  const mixing = schurVectors(form);
  const re = scratch(size * count);
  const im = scratch(size * count);
  const columns = View.over(size, count, re, im);
  const weights = View.reading(length, length, mixing.re, mixing.im).block(0, 0, length, count);
  columns.setProduct(basis.vectors.block(0, 0, length, size).transpose(), weights);
  normaliseColumns(new ComplexMatrix(size, count, re, im));

  const residuals = values.map(
    (value, j) => unit * withWorkspace(() => residual(basis, value, columns.block(0, j, size, 1))),
  );
  const vectors = new ComplexMatrix(size, count, re.slice(), im.slice());
  return { values: values.map((value) => value.mul(unit)), vectors, residuals };
}

function residual(basis: KrylovBasis, value: Complex, column: View): number {
  const x = View.blank(1, basis.size, true).assign(column.transpose());
  const image = View.blank(1, basis.size, true).scale(0);
  if (basis.isComplex) image.assign(basis.apply(x));
  else {
    image.realPart().assign(basis.apply(x.realPart()));
    if (value.im !== 0) image.imaginaryPart().assign(basis.apply(x.imaginaryPart()));
  }
  const factor = View.blank(1, 1, true);
  factor.set(0, 0, value);
  return rowLength(image.addProduct(factor, x, -1));
}
