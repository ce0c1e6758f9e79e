import { brief } from "../../core/errors.js";
import { remembered } from "../../core/lazy.js";
import type { Plot } from "../../display/plot/plot.js";
import { withProgress } from "../../display/progress.js";
import { Result } from "../../display/result.js";
import { table, type Table } from "../../display/table.js";
import type { CollectedPolynomial } from "../../symbolic/collected.js";
import { monomial } from "../../symbolic/factors.js";
import { birkhoffGustavson, explicitTransformation } from "../../symbolic/normal-form/birkhoff-gustavson.js";
import {
  type Bracket,
  depritHori,
  lieSeries,
  moyal,
  poisson,
} from "../../symbolic/normal-form/deprit-hori.js";
import { combinedFrequency, type Normalisation } from "../../symbolic/normal-form/homological.js";
import type { PhaseSpace } from "../../symbolic/normal-form/phase-space.js";
import { spanAndComplement } from "../../symbolic/normal-form/resonances.js";
import { Polynomial } from "../../symbolic/polynomial.js";
import { degreeOf } from "../../symbolic/terms.js";
import { coefficientPlot } from "./coefficient-plot.js";
import { QuantisedNormalForm } from "./quantised-normal-form.js";

/** The options of `normalForm`. */
export interface NormalFormOptions {
  /** The highest degree in the phase variables. */
  readonly degree: number;
  /** A Lie generator (the default), or a generating function of the old coordinates and the new momenta. */
  readonly method?: "deprit-hori" | "birkhoff-gustavson";
  /** Whether to use Moyal's bracket with ħ = 1. `quantise()` then gives quantum perturbation theory exactly. */
  readonly quantum?: boolean;
}

/** A quantity that the normal form conserves. */
export interface IntegralOfMotion {
  /** A combination of the actions of the new variables. */
  readonly inActions: CollectedPolynomial;
  /** The same in the original variables. Its bracket with H vanishes through the degree of the normal form. */
  readonly original: CollectedPolynomial;
}

/** A divisor below this share of the largest frequency makes each further degree about a thousand times larger. */
const SMALL_DIVISOR = 1e-3;

/** A normal form Γ, with {Γ_2, Γ} = 0, and the transformation to it. The new variables keep the names of the old. */
export class NormalForm extends Result {
  /** Γ in the new variables. */
  readonly hamiltonian: CollectedPolynomial;
  /** Γ in the actions I, or I1, I2, …. If there are `resonances`, this is only its average over the angles. */
  readonly inActions: CollectedPolynomial;
  /** A basis of the whole vectors k with k·ω = 0 whose angles occur in Γ. */
  readonly resonances: readonly (readonly number[])[];
  readonly warnings: readonly string[];

  readonly #space: PhaseSpace;
  readonly #original: Polynomial;
  readonly #options: Required<NormalFormOptions>;
  readonly #bracket: Bracket;
  readonly #parts: Normalisation;
  readonly #conserved: number[][];
  #generatorParts?: readonly Polynomial[];
  #generator?: CollectedPolynomial;

  constructor(space: PhaseSpace, original: Polynomial, options: Required<NormalFormOptions>) {
    super();
    const { degree, method, quantum } = options;
    const graded = space.graded(original, degree);
    const bracket = quantum ? moyal(space) : poisson(space);
    this.#parts = withProgress({ label: "normal form", total: Math.max(1, degree - 2) }, (bar) => {
      const tick = (): void => void bar.tick();
      return method === "deprit-hori"
        ? depritHori(space, graded, bracket, tick)
        : birkhoffGustavson(space, graded, tick);
    });
    this.#space = space;
    this.#original = original;
    this.#options = options;
    this.#bracket = bracket;

    const normal = Polynomial.sum(this.#parts.normal);
    const terms = space
      .complexTerms(normal)
      .filter(({ coefficient }) => !space.resolved(coefficient).isZero());
    const angles = terms.map(({ m, n }) => m.map((power, i) => power - n[i]));
    const actions = space.numbered("I");
    const averaged = terms.flatMap(({ m, coefficient }, t) =>
      angles[t].some(Boolean) ? [] : [coefficient.mul(monomial(actions, m))],
    );
    const { span, complement } = spanAndComplement(angles, actions.length);
    this.hamiltonian = space.collected(normal);
    this.inActions = space.collected(Polynomial.sum(averaged), actions);
    this.resonances = span;
    this.#conserved = complement;
    this.warnings = this.smallDivisors();
  }

  /** W. For Deprit-Hori, Γ = exp(L) H with L f = {f, W}. For Birkhoff-Gustavson, q·p + W(q, p) has the new p. */
  get generator(): CollectedPolynomial {
    this.#generator ??= this.#space.collected(Polynomial.sum(this.generatorParts()));
    return this.#generator;
  }

  /** The original variables as polynomials in the new ones, by name. They go to one degree less than Γ. */
  transformation(): Record<string, CollectedPolynomial> {
    return this.handedOut(this.variablesOf("old"));
  }

  /** The new variables as polynomials in the original ones. */
  inverseTransformation(): Record<string, CollectedPolynomial> {
    return this.handedOut(this.variablesOf("new"));
  }

  /** The approximate integrals of motion besides H: the n - r combinations of actions orthogonal to the r resonances. */
  integrals(): IntegralOfMotion[] {
    const space = this.#space;
    const names = space.numbered("I");
    const actions = remembered((i: number) => this.inOriginalVariables(space.actions()[i]));
    return this.#conserved.map((weights) => {
      const combined = (part: (i: number) => Polynomial): Polynomial =>
        Polynomial.sum(weights.flatMap((weight, i) => (weight === 0 ? [] : [part(i).mul(weight)])));
      return {
        inActions: space.collected(
          combined((i) => Polynomial.variable(names[i])),
          names,
        ),
        original: space.collected(combined(actions)),
      };
    });
  }

  /** The operator of Γ by Weyl's rule, with its eigenproblem in each shell. */
  quantise(): QuantisedNormalForm {
    return new QuantisedNormalForm(this.#space, this.#parts.normal, this.#original);
  }

  table(): Table {
    const { variables, terms } = this.resonances.length === 0 ? this.inActions : this.hamiltonian;
    const rows = terms.map(({ powers, coefficient }) => [
      String(monomial(variables, powers)),
      String(coefficient),
    ]);
    const notes = this.resonances.map((vector) => `Resonance: (${vector.join(", ")})·ω = 0`);
    return table(
      { columns: ["term", "coefficient"], rows },
      { caption: `Normal form through degree ${this.#options.degree}`, notes },
    );
  }

  plot(): Plot {
    const terms = this.hamiltonian.terms.map(({ powers, coefficient }) => ({
      order: degreeOf(powers),
      coefficient,
    }));
    return coefficientPlot([{ terms }], "degree");
  }

  readonly #explicit = remembered((wanted: "old" | "new") =>
    explicitTransformation(
      this.#space,
      Polynomial.sum(this.generatorParts()),
      this.#options.degree - 1,
      wanted,
    ),
  );

  private generatorParts(): readonly Polynomial[] {
    this.#generatorParts ??= this.#parts.generator();
    return this.#generatorParts;
  }

  private variablesOf(wanted: "old" | "new"): Record<string, Polynomial> {
    if (this.#options.method === "birkhoff-gustavson") return this.#explicit(wanted);
    const entries = this.#space.variables.map((name) => [
      name,
      this.flowed(Polynomial.variable(name), this.#options.degree - 1, wanted),
    ]);
    return Object.fromEntries(entries);
  }

  private inOriginalVariables(quadratic: Polynomial): Polynomial {
    const { degree, method } = this.#options;
    if (method === "deprit-hori") return this.flowed(quadratic, degree, "new");
    return quadratic.substitute(this.#explicit("new"), {
      maxDegree: degree,
      variables: this.#space.variables,
    });
  }

  private flowed(value: Polynomial, degree: number, wanted: "old" | "new"): Polynomial {
    const generator = this.generatorParts().map((part) => (wanted === "old" ? part : part.neg()));
    return lieSeries(this.#bracket, this.#space.graded(value, degree), generator);
  }

  private handedOut(values: Record<string, Polynomial>): Record<string, CollectedPolynomial> {
    return Object.fromEntries(
      Object.entries(values).map(([name, value]) => [name, this.#space.collected(value)]),
    );
  }

  private smallDivisors(): string[] {
    const space = this.#space;
    const frequencies = space.oscillators.map(({ frequency }) => frequency);
    if (frequencies.length === 1 || frequencies.some(({ variables }) => variables.length > 0)) return [];
    const largest = Math.max(...frequencies.map((frequency) => Math.abs(frequency.evaluate())));
    for (const counts of space.divided.values()) {
      const divisor = combinedFrequency(space, counts).evaluate();
      if (Math.abs(divisor) > SMALL_DIVISOR * largest) continue;
      return [
        `The frequencies are nearly resonant: (${counts.join(", ")})·ω = ${brief(divisor, 3)}, so the series holds only very near the origin. If the resonance is meant to be exact, write them as fractions or with sqrt.`,
      ];
    }
    return [];
  }
}
