/** The series of the energies, vectors and couplings of a perturbed ladder, each worked out when first asked for. */
import { KantorError, quote } from "../core/errors.js";
import { remembered } from "../core/lazy.js";
import { checkInteger } from "../core/options.js";
import { withProgress } from "../display/progress.js";
import { type Arithmetic, type Dual, duals, type Field } from "./arithmetic.js";
import type { LadderProblem, OperatorTerm } from "./ladder-problem.js";
import { Ladder, type LadderOperator } from "./ladder.js";
import { Polynomial } from "./polynomial.js";
import type { RationalFunction, SymbolValues } from "./rational-function.js";
import { gathered, normalised, rayleighSchrodinger, scaled, type Vector } from "./rayleigh-schrodinger.js";
import { Series } from "./series.js";

/** The number of a state, from 0, or a formula such as "n" or "n + 1". */
export type StateNumber = number | string;

/** A checked state. */
export function checkState(state: unknown): Polynomial {
  const formula = Polynomial.from(typeof state === "string" ? state : checkInteger("a state", state, 0));
  if (formula.variables.length === 0) checkInteger("a state", formula.evaluate(), 0);
  return formula;
}

/** How many rungs the second state lies above the first. */
export function distanceBetween(first: StateNumber, second: StateNumber): number {
  const [from, to] = [first, second].map(checkState);
  const distance = to.sub(from);
  if (distance.variables.length === 0 && distance.toRational().isInteger()) return distance.evaluate();
  throw new KantorError(
    `two states must differ by a whole number, as "n" and "n + 1" do, but are ${quote(first)} and ${quote(second)}`,
  );
}

/** One perturbed state, in one field. */
class State<T> {
  readonly ladder: Ladder<T>;
  readonly energies: T[];
  readonly #corrections: Vector<T>[];
  readonly #operator: (name: string) => LadderOperator<T>;
  readonly #powers = remembered((vector: Vector<T>) => remembered((_operator: string) => [vector]));
  #vectors?: Vector<T>[];

  constructor(
    private readonly problem: LadderProblem,
    private readonly field: Field<T>,
    private readonly lift: (formula: RationalFunction) => T,
    state: Polynomial,
    order: number,
  ) {
    const index = state.variables.length === 0 ? state.evaluate() : undefined;
    const rung = remembered((offset: number) =>
      problem.rung(String(index === undefined ? state.add(offset) : index + offset)),
    );
    const link = (offset: number): T =>
      (index ?? Infinity) + offset < 0 ? field.integer(0) : lift(rung(offset).link);
    this.ladder = new Ladder(field, remembered(link));
    this.#operator = remembered((name) => ({
      up: (offset) => lift(rung(offset).operators[name].up),
      diagonal: (offset) => lift(rung(offset).operators[name].diagonal),
      down: (offset) => lift(rung(offset).operators[name].down),
    }));
    const energy = lift(rung(0).energy);
    const gap = remembered((offset: number) => field.sum([lift(rung(offset).energy), field.neg(energy)]));
    const apply = (k: number, vector: Vector<T>): Vector<T> => this.applied(problem.potential, k, vector);
    const { energies, vectors } = withProgress({ label: "perturbation series", total: order }, (bar) =>
      rayleighSchrodinger({ field, state: 0, gap, apply }, order, () => bar.tick()),
    );
    this.energies = energies.with(0, energy);
    this.#corrections = vectors;
  }

  /** The series of the normalised vector. */
  get vectors(): Vector<T>[] {
    const series = this.#corrections;
    this.#vectors ??= normalised(
      this.field,
      series,
      this.ladder.overlap(series, this.weighted(series), 0, series.length - 1),
    );
    return this.#vectors;
  }

  /** The weight times a series of vectors. */
  weighted(series: readonly Vector<T>[]): readonly Vector<T>[] {
    return this.plusProduct(series, this.problem.weight, series);
  }

  /** start + operator · series. */
  plusProduct(
    start: readonly Vector<T>[],
    terms: readonly OperatorTerm[],
    series: readonly Vector<T>[],
  ): readonly Vector<T>[] {
    if (terms.length === 0) return start;
    return start.map((first, k) => {
      const products = series.slice(0, k + 1).flatMap((vector, j) => [...this.applied(terms, k - j, vector)]);
      return gathered(this.field, [...first, ...products]);
    });
  }

  private applied(terms: readonly OperatorTerm[], order: number, vector: Vector<T>): Vector<T> {
    const products = terms.flatMap((term) => {
      if (term.order !== order) return [];
      const powers = this.#powers(vector)(term.operator);
      while (powers.length <= term.power) {
        powers.push(this.ladder.apply(this.#operator(term.operator), powers[powers.length - 1]));
      }
      return scaled(this.field, this.lift(term.coefficient), powers[term.power]);
    });
    return gathered(this.field, products);
  }
}

/** The perturbation series of every state of a problem, through one order. */
export class LadderExpansion<T> {
  readonly lift: (formula: RationalFunction) => T;
  readonly #states: (state: string) => State<T>;
  readonly #slopes: (state: string) => { plain: readonly Vector<T>[]; weighted: readonly Vector<T>[] };

  constructor(
    readonly problem: LadderProblem,
    readonly arithmetic: Arithmetic<T>,
    readonly order: number,
    readonly values: SymbolValues = {},
  ) {
    this.lift = remembered((formula) => arithmetic.from(formula, values));
    // Differentiating by the parameter itself lowers each order by one.
    const depth = problem.parameter.power === 1 && !problem.slopeOf ? order + 1 : order;
    const solved = (reach: number): ((state: string) => State<T>) =>
      remembered((state) => new State(problem, arithmetic, this.lift, Polynomial.from(state), reach));
    this.#states = solved(order);
    const deeper = depth === order ? this.#states : solved(depth);
    this.#slopes = remembered((name) => {
      const state = deeper(name);
      const explicit = problem.slopeOf
        ? this.slopesByRates(name, problem.slopeOf)
        : this.slopesByParameter(state);
      const plain = state.plusProduct(explicit, problem.drift, state.vectors);
      return { plain, weighted: state.weighted(plain) };
    });
  }

  energy(state: StateNumber): Series<T> {
    return this.series(this.#states(keyOf(state)).energies);
  }

  /** The normalised vector by order, as `Ladder` stores vectors. */
  vectors(state: StateNumber): readonly Vector<T>[] {
    return this.#states(keyOf(state)).vectors;
  }

  /** The coefficient of a basis state in a normalised perturbed state. */
  component(state: StateNumber, basisState: StateNumber): Series<T> {
    const distance = distanceBetween(state, basisState);
    const { vectors, ladder } = this.#states(keyOf(state));
    return this.series(
      vectors.map((vector) => vector.get(distance) ?? this.arithmetic.integer(0)),
      ladder.span(distance),
    );
  }

  /** -⟨i|∂j⟩. */
  Q(i: StateNumber, j: StateNumber): Series<T> {
    return this.coupling(this.vectors(i), i, j).neg();
  }

  /** ⟨∂i|∂j⟩. */
  H(i: StateNumber, j: StateNumber): Series<T> {
    return this.coupling(this.#slopes(keyOf(i)).plain, i, j);
  }

  /** A series in the parameter of the problem. */
  series(coefficients: readonly T[], radicand?: T): Series<T> {
    return new Series(this.arithmetic, this.problem.parameter, coefficients, 0, radicand);
  }

  private coupling(left: readonly Vector<T>[], i: StateNumber, j: StateNumber): Series<T> {
    const distance = typeof i === "number" && typeof j === "number" ? j - i : distanceBetween(i, j);
    const { ladder } = this.#states(keyOf(i));
    return this.series(
      ladder.overlap(left, this.#slopes(keyOf(j)).weighted, distance, this.order),
      ladder.span(distance),
    );
  }

  /** With t = r^power, d(t^k)/dr = power k t^(k - power). */
  private slopesByParameter({ vectors }: State<T>): Vector<T>[] {
    const { power } = this.problem.parameter;
    return Array.from({ length: this.order + 1 }, (_, k) => {
      const source = k + power;
      return new Map(
        source > 0 ? scaled(this.arithmetic, this.arithmetic.integer(power * source), vectors[source]) : [],
      );
    });
  }

  private slopesByRates(
    state: string,
    slopeOf: (formula: RationalFunction) => RationalFunction,
  ): Vector<T>[] {
    const lift = (formula: RationalFunction): Dual<T> => ({
      value: this.lift(formula),
      slope: this.lift(slopeOf(formula)),
    });
    const { vectors } = new State(
      this.problem,
      duals(this.arithmetic),
      lift,
      Polynomial.from(state),
      this.order,
    );
    return vectors.map((vector) =>
      gathered(
        this.arithmetic,
        Array.from(vector, ([offset, { slope }]) => [offset, slope]),
      ),
    );
  }
}

function keyOf(state: StateNumber): string {
  return String(typeof state === "string" ? checkState(state) : checkInteger("a state", state, 0));
}
