import { KantorError, quote } from "../../core/errors.js";
import { checkInteger, checkOptions } from "../../core/options.js";
import { ComplexMatrix } from "../../linalg/dense/complex-matrix.js";
import { hermitianEigen } from "../../linalg/dense/hermitian-eigen.js";
import { checkState, type StateNumber } from "../../symbolic/ladder-expansion.js";
import { combinedFrequency } from "../../symbolic/normal-form/homological.js";
import type { PhaseSpace } from "../../symbolic/normal-form/phase-space.js";
import { type ShellExpansion, shellExpansion } from "../../symbolic/normal-form/shell-series.js";
import { weylTerms } from "../../symbolic/normal-form/weyl.js";
import { Polynomial } from "../../symbolic/polynomial.js";
import type { SymbolValues } from "../../symbolic/rational-function.js";
import { checkParameter, ORDER_COUNTER, type SmallParameter } from "../../symbolic/small-parameter.js";
import { degreeOf } from "../../symbolic/terms.js";
import { ShellLevels } from "./shell-levels.js";
import { WeylOperator } from "./weyl-operator.js";

/** The options of `levels`. */
export interface ShellLevelsOptions {
  /** The quantum numbers of any one state of the shell, such as [2, 0]. */
  readonly shell: readonly number[];
  /** Numbers for the symbols. */
  readonly values?: SymbolValues;
}

/** The options of `series`. */
export interface ShellSeriesOptions {
  /** The quantum numbers of the unperturbed state: numbers, or formulas such as ["k1", "k2"]. */
  readonly state: readonly StateNumber[];
  /** The small quantity, such as "a" or "1/R". By default it is `epsilon`, with degree s of Γ as order s - 2. */
  readonly parameter?: string;
  /** The highest power. The default is the highest that the degree of the normal form determines. */
  readonly order?: number;
}

/** A shell is diagonalised as a dense matrix, whose entries are worked out exactly. */
const MOST_SHELL_STATES = 1000;
const MOST_TRIED_STATES = 1e6;

/** States this close in unperturbed energy, relatively, are then compared exactly. */
const ENERGY_SLACK = 1e-9;

/** The operator of a normal form. It couples only states of equal unperturbed energy, which form a shell. */
export class QuantisedNormalForm extends WeylOperator {
  readonly #space: PhaseSpace;
  readonly #normal: readonly Polynomial[];
  readonly #original: Polynomial;

  constructor(space: PhaseSpace, normal: readonly Polynomial[], original: Polynomial) {
    const clash = space.numbered("k").find((name) => original.variables.includes(name));
    if (clash !== undefined) {
      throw new KantorError(`${clash} is a quantum number; give the symbol of the Hamiltonian another name`);
    }
    super(space, weylTerms(space, Polynomial.sum(normal)));
    this.#space = space;
    this.#normal = normal;
    this.#original = original;
  }

  /** The eigenvalues and eigenvectors in one shell. */
  levels(options: ShellLevelsOptions): ShellLevels {
    checkOptions("levels", options, ["shell", "values"]);
    const values = { ...options.values };
    const states = this.shellOf(this.checkState("shell", options.shell), values);
    const solve = (operator: WeylOperator): ReturnType<typeof hermitianEigen> =>
      hermitianEigen(
        ComplexMatrix.from(states.map((bra) => states.map((ket) => operator.element(bra, ket, values)))),
      );
    const { values: energies, vectors } = solve(this);
    const errors = (): number[] => {
      const last = this.#normal.findLastIndex((part) => !part.isZero());
      if (last <= 2) {
        return states.map(() => (this.#space.degrees(this.#original).some((s) => s > 2) ? Infinity : 0));
      }
      const shorter = weylTerms(this.#space, Polynomial.sum(this.#normal.slice(0, last)));
      const changes = solve(new WeylOperator(this.#space, shorter)).values.map((energy, i) =>
        Math.abs(energy - energies[i]),
      );
      return states.map(() => Math.max(...changes));
    };
    return new ShellLevels(states, [...energies], errors(), vectors);
  }

  /** The exact series of one level and of its eigenvector. The first order that splits the shell must be diagonal. */
  series(options: ShellSeriesOptions): ShellExpansion {
    checkOptions("series", options, ["state", "parameter", "order"]);
    const state = this.checkList("state", options.state).map(checkState);
    const isCounted = options.parameter === undefined;
    const parameter = isCounted ? ORDER_COUNTER : checkParameter(options.parameter);
    if (isCounted && this.#original.variables.includes(parameter.name)) {
      throw new KantorError(
        `the Hamiltonian has a symbol ${parameter.name}; give parameter: "${parameter.name}", or another`,
      );
    }
    const known = this.knownOrder(isCounted ? undefined : parameter);
    const order = checkInteger("order", options.order ?? known, 0);
    if (order > known) {
      throw new KantorError(
        `order is ${order}, but the normal form determines only orders through ${known}; raise its degree`,
      );
    }
    const counter = Polynomial.variable(parameter.name);
    const counted = (): Polynomial =>
      Polynomial.sum(this.#normal.map((part, s) => part.mul(counter.pow(Math.max(0, s - 2)))));
    return shellExpansion(
      this.#space,
      isCounted ? weylTerms(this.#space, counted()) : this.terms,
      state,
      parameter,
      order,
    );
  }

  /**
   * If every term of H of degree s has an order of at least c (s - 2), so has every term of Γ. The first degree that
   * Γ lacks then bounds the orders that it has in full. An even H has no odd degrees to lack.
   */
  private knownOrder(parameter: SmallParameter | undefined): number {
    const { variables } = this.#space;
    const degree = this.#normal.length - 1;
    const isEven = this.#space.degrees(this.#original).every((s) => s % 2 === 0);
    const lacking = isEven && degree % 2 === 0 ? degree + 2 : degree + 1;
    if (parameter === undefined) return lacking - 3;
    const bounds = this.#original
      .collect([parameter.name, ...variables])
      .flatMap(({ powers: [exponent, ...powers] }) => {
        const order = exponent * parameter.power;
        const s = degreeOf(powers);
        if (s > 2 ? order > 0 : order === 0 || (s === 0 && order > 0)) {
          return s > 2 ? [Math.ceil((order * (lacking - 2)) / (s - 2)) - 1] : [];
        }
        throw new KantorError(
          `the terms of H above degree 2, and no quadratic ones, must vanish with the parameter, but one of degree ${s} has ${parameter.name}^${exponent}; leave out parameter to count by degree`,
        );
      });
    return bounds.length === 0 ? lacking - 3 : Math.min(...bounds);
  }

  private shellOf(member: readonly number[], values: SymbolValues): number[][] {
    const frequencies = this.#space.oscillators.map(({ frequency }) => frequency.evaluate(values));
    if (this.terms.every(({ shift }) => !shift.some(Boolean)) && frequencies.some((omega) => omega <= 0)) {
      return [[...member]];
    }
    if (frequencies.some((omega) => omega <= 0)) {
      throw new KantorError(
        `a shell is finite only if all frequencies are positive, but they are ${quote(frequencies)}`,
      );
    }
    const energy = degreeOf(member, frequencies);
    const slack = ENERGY_SLACK * energy;
    const states: number[][] = [];
    let tried = 0;
    const fill = (start: number[], left: number): void => {
      if (++tried > MOST_TRIED_STATES || states.length > MOST_SHELL_STATES) {
        throw new KantorError(
          `the shell of ${quote(member)} is too large, with a limit of ${MOST_SHELL_STATES} states; choose a lower one`,
        );
      }
      if (start.length === member.length) {
        if (
          left <= slack &&
          combinedFrequency(
            this.#space,
            start.map((k, i) => k - member[i]),
          ).isZero()
        ) {
          states.push(start);
        }
        return;
      }
      const omega = frequencies[start.length];
      const most = Math.floor((left + slack) / omega);
      const least = start.length === member.length - 1 ? Math.max(most, 0) : 0;
      for (let k = most; k >= least; k--) fill([...start, k], left - k * omega);
    };
    fill([], energy);
    return states;
  }
}
