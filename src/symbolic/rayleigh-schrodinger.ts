/** The Rayleigh-Schrödinger recursion, on any basis and in any arithmetic. */
import { KantorError } from "../core/errors.js";
import { type Field, relativePower } from "./arithmetic.js";
import { Rational } from "./rational.js";

/** The components of a vector that do not vanish, by basis state. */
export type Vector<T, State = number> = ReadonlyMap<State, T>;

/** H = H_0 + Σ t^k V_k, in a basis of eigenstates of H_0. The basis need not be normalised, nor V symmetric. */
export interface PerturbedState<T, State> {
  readonly field: Field<T>;
  /** The basis state that is perturbed. */
  readonly state: State;
  /** The unperturbed energy of another state, less that of this one. */
  gap(other: State): T;
  /** V_order · vector. */
  apply(order: number, vector: Vector<T, State>): Vector<T, State>;
}

/** Adds up terms by state. */
export function gathered<T, State>(field: Field<T>, terms: Iterable<readonly [State, T]>): Vector<T, State> {
  const vector = field.add ? runningSums(field.add, terms) : wholeSums(field, terms);
  for (const [state, sum] of vector) if (field.isZero(sum)) vector.delete(state);
  return vector;
}

function runningSums<T, State>(add: (a: T, b: T) => T, terms: Iterable<readonly [State, T]>): Map<State, T> {
  const sums = new Map<State, T>();
  for (const [state, term] of terms) {
    const known = sums.get(state);
    sums.set(state, known === undefined ? term : add(known, term));
  }
  return sums;
}

function wholeSums<T, State>(field: Field<T>, terms: Iterable<readonly [State, T]>): Map<State, T> {
  const parts = new Map<State, T[]>();
  for (const [state, term] of terms) {
    const known = parts.get(state);
    if (known) known.push(term);
    else parts.set(state, [term]);
  }
  const sums = new Map<State, T>();
  for (const [state, list] of parts) sums.set(state, field.sum(list));
  return sums;
}

/** The terms of factor · vector. */
export function scaled<T, State>(field: Field<T>, factor: T, vector: Vector<T, State>): [State, T][] {
  const terms: [State, T][] = [];
  if (!field.isZero(factor)) vector.forEach((entry, state) => terms.push([state, field.mul(factor, entry)]));
  return terms;
}

/**
 * The corrections of orders 0 to `order` to the energy (that of order 0 is zero) and to the vector. With
 *
 *     f = Σ_{j=1..k} V_j b_(k-j) - Σ_{j=1..k-1} E_j b_(k-j),
 *
 * E_k is the component of f on the state itself, and b_k = -f/gap on the others. The state's own component stays 1.
 */
export function rayleighSchrodinger<T, State>(
  problem: PerturbedState<T, State>,
  order: number,
  afterOrder?: () => void,
): { energies: T[]; vectors: Vector<T, State>[] } {
  const { field, state } = problem;
  const energies = [field.integer(0)];
  const vectors: Vector<T, State>[] = [new Map([[state, field.integer(1)]])];
  for (let k = 1; k <= order; k++) {
    const terms: [State, T][] = [];
    for (let j = 1; j <= k; j++) {
      if (vectors[k - j].size === 0) continue;
      problem.apply(j, vectors[k - j]).forEach((entry, other) => terms.push([other, entry]));
      if (j < k) for (const term of scaled(field, field.neg(energies[j]), vectors[k - j])) terms.push(term);
    }
    const source = gathered(field, terms);
    const correction = new Map<State, T>();
    for (const [other, component] of source) {
      if (other === state) continue;
      const gap = problem.gap(other);
      if (field.isZero(gap)) {
        throw new KantorError(
          `at order ${k} the perturbation mixes two states of equal energy; stop below that order, or choose a basis in which it does not`,
        );
      }
      correction.set(other, field.neg(field.div(component, gap)));
    }
    energies.push(source.get(state) ?? field.integer(0));
    vectors.push(correction);
    afterOrder?.();
  }
  return { energies, vectors };
}

/** A series of vectors divided by its norm, given the series of the squared norm, which starts with 1. */
export function normalised<T, State>(
  field: Field<T>,
  vectors: readonly Vector<T, State>[],
  squaredNorm: readonly T[],
): Vector<T, State>[] {
  const factors = relativePower(field, squaredNorm, Rational.of(-1n, 2n));
  return vectors.map((_, k) =>
    gathered(
      field,
      factors.slice(0, k + 1).flatMap((factor, j) => scaled(field, factor, vectors[k - j])),
    ),
  );
}
