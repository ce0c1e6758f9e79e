/** Perturbation theory within a shell of oscillator states of equal unperturbed energy. */
import { KantorError } from "../../core/errors.js";
import { remembered } from "../../core/lazy.js";
import { SYMBOLIC } from "../arithmetic.js";
import { product } from "../factors.js";
import type { Polynomial } from "../polynomial.js";
import { RationalFunction } from "../rational-function.js";
import { gathered, rayleighSchrodinger, type Vector } from "../rayleigh-schrodinger.js";
import { Series } from "../series.js";
import type { SmallParameter } from "../small-parameter.js";
import type { PhaseSpace } from "./phase-space.js";
import { factorialRatio, type LadderTerm } from "./weyl.js";

/** An eigenvalue of an operator that keeps to a shell, and its eigenvector. */
export interface ShellExpansion {
  readonly energy: Series;
  /** The coefficient of |state + shift⟩, when that of |state⟩ is 1. */
  component(shift: readonly number[]): Series;
}

const shiftOf = (key: string): number[] => key.split(",").map(Number);

/**
 * The series of the level that starts as `state`. The first order that splits the shell acts as the unperturbed
 * operator, so it must be diagonal, and a coupling at order k then reaches the energy at order 2k less that order.
 * The recursion runs on the states (a⁺)^k |0⟩, between which the matrix elements are polynomials.
 */
export function shellExpansion(
  space: PhaseSpace,
  terms: readonly LadderTerm[],
  state: readonly Polynomial[],
  parameter: SmallParameter,
  order: number,
): ShellExpansion {
  const names = space.numbered("k");
  const scales = space.oscillators.map(({ scale }) => scale.mul(2n));
  const home = state.map(() => 0).join();
  const expansions = terms.map(({ coefficient }) => Series.of(coefficient, parameter, order));

  const column = remembered((key: string): Map<string, Series> => {
    const offset = shiftOf(key);
    const numbers = state.map((k, i) => k.add(offset[i]));
    const values = Object.fromEntries(names.map((name, i) => [name, numbers[i]]));
    const entries = terms.map(({ shift }, t): [string, Series] => {
      const factors = shift.map((step, i) =>
        factorialRatio(numbers[i], Math.min(step, 0)).mul(scales[i].pow(-(-step >> 1))),
      );
      return [
        shift.map((step, i) => step + offset[i]).join(),
        expansions[t].substitute(values).mul(product(factors)),
      ];
    });
    return new Map(entries.filter(([, entry]) => entry.coefficients.some((c) => !c.isZero())));
  });
  const diagonal = (key: string, k: number): RationalFunction =>
    column(key).get(key)?.coefficient(k) ?? SYMBOLIC.integer(0);
  const orders = Array.from({ length: order + 1 }, (_, k) => k);
  const neighbours = [...column(home).keys()];
  const splitting =
    orders.find((k) => neighbours.some((key) => !diagonal(key, k).equals(diagonal(home, k)))) ?? order;

  const gap = remembered((key: string): RationalFunction => {
    for (const [other, entry] of column(key)) {
      const early = orders.find((k) => k <= splitting && other !== key && !entry.coefficient(k).isZero());
      if (early === undefined) continue;
      throw new KantorError(
        `the shell is mixed at order ${early}, before it is split; use levels, or choose modes in which that order is diagonal, such as circular ones`,
      );
    }
    return diagonal(key, splitting).sub(diagonal(home, splitting));
  });
  // A state that is mixed too early has no series, even if no correction ever divides by a gap.
  gap(home);
  const apply = (k: number, vector: Vector<RationalFunction, string>): Vector<RationalFunction, string> => {
    const images = [...vector].flatMap(([key, c]) =>
      Array.from(column(key), ([other, entry]) => [other, c.mul(entry.coefficient(splitting + k))] as const),
    );
    return gathered(SYMBOLIC, images);
  };
  const { energies, vectors } = rayleighSchrodinger(
    { field: SYMBOLIC, state: home, gap, apply },
    order - splitting,
  );

  return {
    energy: new Series(
      SYMBOLIC,
      parameter,
      orders.map((k) => (k <= splitting ? diagonal(home, k) : energies[k - splitting])),
    ),
    component(shift) {
      const coefficients = vectors.map((vector) => vector.get(shift.join()) ?? SYMBOLIC.integer(0));
      if (coefficients.every((c) => c.isZero())) return new Series(SYMBOLIC, parameter, coefficients);
      const ratio = shift.reduce(
        (result, step, i) =>
          result
            .mul(RationalFunction.from(factorialRatio(state[i], step)).pow(Math.sign(step)))
            .mul(scales[i].pow(-step)),
        SYMBOLIC.integer(1),
      );
      return new Series(SYMBOLIC, parameter, coefficients, 0, ratio);
    },
  };
}
