import { withChanges } from "../../core/changes.js";
import { brief, KantorError } from "../../core/errors.js";
import { lazy } from "../../core/lazy.js";
import { checkFinite, checkInteger, checkOptions, checkPositive } from "../../core/options.js";
import type { Plot } from "../../display/plot/plot.js";
import { type Equation, Problem } from "../../display/problem.js";
import { withProgress } from "../../display/progress.js";
import { snapshot } from "../../display/shown.js";
import { RealMatrix } from "../../linalg/dense/real-matrix.js";
import { compositeRule, gaussLegendre } from "../../numerics/quadrature.js";
import { logspace } from "../../numerics/range.js";
import { findRoot } from "../../numerics/roots.js";
import { Axis, overDomain } from "../../solvers/fredholm/axis.js";
import type { Assessment } from "../../solvers/fredholm/definition.js";
import type { FredholmEquation } from "../../solvers/fredholm/equation.js";
import { fredholm } from "../../solvers/fredholm/fredholm.js";
import type { IntegralAccuracy } from "../../solvers/fredholm/options.js";
import { SeparableForm } from "../../solvers/fredholm/separable-form.js";
import { ExchangeKernel, type YamaguchiForce } from "./kernel.js";
import { AmadoLovelaceScattering, AmadoLovelaceStates } from "./results.js";

/** The options of `amadoLovelace`. */
export interface AmadoLovelaceOptions extends IntegralAccuracy {
  /** The binding energy b of two particles, which is positive. */
  readonly dimerBinding: number;
  /** The ν of the form factor 1/(q² + ν²). */
  readonly inverseRange: number;
  /** ħ²/m. Default 1. */
  readonly hbar2?: number;
  /** A method's nodes are even in x, where p = scale (1 + x)/(1 - x). By default `inverseRange`. */
  readonly scale?: number;
}

const OPTION_NAMES = ["dimerBinding", "inverseRange", "hbar2", "scale", "method", "tolerance"];

/** States are sought down to this κ/γ, which is a hundred-millionth of the dimer's energy below it. */
const SHALLOWEST = 1e-4;

/** The relative accuracy of κ, which is about what rounding leaves in an eigenvalue, and the step for its slope. */
const RESOLUTION = 1e-13;
const SLOPE_STEP = 1e-4;

/** Below the threshold w vanishes at p = 0, so a quotient by it is taken at this share of the map's scale. */
const LEAST_MOMENTUM = 1e-8;

/** Plots reach this many inverse ranges, where the form factor has fallen to a fifth. */
const SHOWN_RANGES = 2;

/** Three identical bosons with Yamaguchi's separable force. Make it with `amadoLovelace`. */
export class AmadoLovelace extends Problem {
  /** The options as they were given. */
  readonly options: AmadoLovelaceOptions;
  readonly #force: YamaguchiForce;
  readonly #hbar2: number;
  readonly #momenta: readonly Axis[];

  constructor(options: AmadoLovelaceOptions) {
    super();
    checkOptions("amadoLovelace", options, OPTION_NAMES);
    this.options = snapshot(options);
    this.#hbar2 = checkPositive("hbar2", options.hbar2 ?? 1);
    const gamma = Math.sqrt(checkPositive("dimerBinding", options.dimerBinding) / this.#hbar2);
    const nu = checkPositive("inverseRange", options.inverseRange);
    this.#force = { gamma, nu, scale: checkPositive("scale", options.scale ?? nu) };
    this.#momenta = [new Axis(0, Infinity, nu / 4)];
    // This checks the method and the tolerance.
    this.#equationAt(0);
    Object.freeze(this);
  }

  /** A copy with some options changed, as in `.with({ method: blending({ order: 3, intervals: 12 }) })`. */
  with(changes: Partial<AmadoLovelaceOptions>): AmadoLovelace {
    return new AmadoLovelace(withChanges(this.options, changes, ["method"]));
  }

  /** The integral equation in x at an energy E ≤ -b. Its kernel is -(4/π) w U w, with an eigenvalue 1 at a bound state. */
  at(energy: number): FredholmEquation<[s: number]> {
    return this.#equationAt(this.#kappaOf(energy));
  }

  /** The lowest `count` states, by default one; fewer, with a warning, if no more lie below the dimer. */
  boundStates(options: { readonly count?: number } = {}): AmadoLovelaceStates {
    checkOptions("boundStates", options, ["count"]);
    const count = checkInteger("count", options.count ?? 1);
    const kappas: number[] = [];
    withProgress({ label: "bound states", total: count }, (bar) => {
      while (kappas.length < count) {
        const kappa = this.#findState(kappas.length, kappas.at(-1));
        if (kappa === undefined) break;
        kappas.push(kappa);
        bar.tick();
      }
    });
    const energies = kappas.map((kappa) => -this.options.dimerBinding - this.#hbar2 * kappa * kappa);
    const assess = (): Assessment => {
      const found = this.options.method ? this.#compareStates(energies) : this.#assessStates(kappas);
      if (kappas.length < count) {
        found.warnings.push(`Only ${kappas.length} of ${count} states lie below the dimer.`);
      }
      return found;
    };
    const vertices = kappas.map((kappa, index) => this.#vertexFunction(kappa, index));
    return new AmadoLovelaceStates(energies, vertices, assess, SHOWN_RANGES * this.#force.nu);
  }

  /** The scattering length of a particle on the dimer, a = (4/3) X(0, 0) at E = -b. */
  scatteringLength(): AmadoLovelaceScattering {
    const kernel = new ExchangeKernel(this.#force, 0);
    const equation = this.#equationAt(0);
    // The source is a column of the kernel, and so is approximated along with it.
    const column = this.options.method?.isSeparable ? equation.approximation().at : kernel.at.bind(kernel);
    const solved = equation.solve((x) => column(x, -1));
    const factor = (x: number): number => -Math.PI / (4 * kernel.weight(x) * kernel.weight(-1));
    const amplitude = overDomain<[number], number>(this.#momenta, ([p]) => {
      const x = kernel.coordinate(p);
      return factor(x) * solved.solution(x);
    });
    const value = (4 / 3) * amplitude(0);
    const assess = (): Assessment => {
      if (this.options.method === undefined) {
        return { errors: [(4 / 3) * Math.abs(factor(-1)) * solved.errors[0]], warnings: solved.warnings };
      }
      const exact = this.with({ method: undefined }).scatteringLength();
      return { errors: [Math.abs(value - exact.value) + exact.errors[0]], warnings: [] };
    };
    return new AmadoLovelaceScattering(value, amplitude, assess, SHOWN_RANGES * this.#force.nu);
  }

  /** X(p, p') at an energy E ≤ -b, in separable form. It needs `blending` or `tensorProduct`. */
  amplitude(energy: number): SeparableForm<[p: number]> {
    const kappa = this.#kappaOf(energy);
    const kernel = new ExchangeKernel(this.#force, kappa);
    const resolvent = this.#equationAt(kappa).resolvent();
    const least = kappa === 0 ? 0 : LEAST_MOMENTUM * this.#force.scale;
    const side = ([p]: readonly number[]): number[] => {
      const x = kernel.coordinate(Math.max(p, least));
      return resolvent.left(x).map((value) => value / kernel.weight(x));
    };
    const coefficients = RealMatrix.from(resolvent.coefficients).scale(-Math.PI / 4);
    const origin = `the amplitude at E = ${brief(energy)}, between the momenta s and t`;
    return new SeparableForm(this.#momenta, { left: side, right: side, coefficients }, "X", origin);
  }

  override equation(): Equation {
    return {
      latex: String.raw`X(p, p') = U(p, p') - \frac{2}{\pi} \int_0^\infty U(p, q)\, D(q)\, X(q, p')\, q^2\, dq`,
      text: "X(p, p') = U(p, p') - (2/π) ∫ U(p, q) D(q) X(q, p') q² dq",
    };
  }

  override description(): string[] {
    const { dimerBinding, inverseRange } = this.options;
    return [
      `three bosons with Yamaguchi's force: b = ${brief(dimerBinding)}, ν = ${brief(inverseRange)}, ħ²/m = ${brief(this.#hbar2)}`,
      ...this.#equationAt(0).description().slice(-1),
    ];
  }

  /** The kernel in x, at the threshold. */
  override plot(): Plot {
    return this.#equationAt(0).plot().with({ title: "The kernel at the threshold", x: "x", y: "x′" });
  }

  #kappaOf(energy: number): number {
    const threshold = -this.options.dimerBinding;
    if (checkFinite("energy", energy) <= threshold) return Math.sqrt((threshold - energy) / this.#hbar2);
    throw new KantorError(
      `energy must be at most ${threshold}, that of the dimer, but is ${energy}; above it the kernel has a pole`,
    );
  }

  #equationAt(kappa: number): FredholmEquation<[s: number]> {
    const kernel = new ExchangeKernel(this.#force, kappa);
    const { method, tolerance } = this.options;
    return fredholm({ kernel: (x, y) => kernel.at(x, y), domain: [-1, 1], method, tolerance });
  }

  #excess(kappa: number, index: number): number {
    return this.#equationAt(kappa).eigenvalues({ count: index + 1 }).values[index].re - 1;
  }

  /** The κ at which an eigenvalue is 1. Eigenvalues fall as κ grows, so it is approached from the deep side. */
  #findState(index: number, deeper?: number): number | undefined {
    const { gamma, nu } = this.#force;
    const excess = (kappa: number): number => this.#excess(kappa, index);
    let high = deeper ?? Math.max(gamma, nu);
    while (excess(high) > 0) high *= 2;
    while (excess(high / 3) <= 0) {
      high /= 3;
      if (high < SHALLOWEST * gamma) return undefined;
    }
    return findRoot(excess, [high / 3, high], { tolerance: RESOLUTION * high });
  }

  #assessStates(kappas: readonly number[]): Assessment {
    const spectra = kappas.map((kappa, index) => this.#equationAt(kappa).eigenvalues({ count: index + 1 }));
    const errors = kappas.map((kappa, index) => {
      const excess = spectra[index].values[index].re - 1;
      const slope = (this.#excess(kappa * (1 + SLOPE_STEP), index) - excess) / (kappa * SLOPE_STEP);
      const shift = (spectra[index].errors[index] + 2 * Math.abs(excess)) / Math.abs(slope);
      return (
        this.#hbar2 * kappa * (2 * shift + Number.EPSILON * kappa) +
        Number.EPSILON * this.options.dimerBinding
      );
    });
    return { errors, warnings: [...new Set(spectra.flatMap(({ warnings }) => warnings))] };
  }

  #compareStates(energies: readonly number[]): Assessment {
    if (energies.length === 0) return { errors: [], warnings: [] };
    const exact = this.with({ method: undefined }).boundStates({ count: energies.length });
    const errors = energies.map((energy, k) =>
      k < exact.energies.length ? Math.abs(energy - exact.energies[k]) + exact.errors[k] : Infinity,
    );
    const isSpurious = exact.energies.length < energies.length;
    return {
      errors,
      warnings: isSpurious ? ["A state with an infinite error is made by the mesh: use a finer one."] : [],
    };
  }

  /** Φ(p) ∝ ∫ U(p, p(x)) w(x) f(x) dx for the eigenfunction f. Unlike f/w this has no 0/0 at p = 0. */
  #vertexFunction(kappa: number, index: number): (p: number) => number {
    const kernel = new ExchangeKernel(this.#force, kappa);
    const terms = lazy(() => {
      const f = this.#equationAt(kappa).eigenvalues({ count: index + 1 }).functions[index];
      // Pieces even in log p, from far below κ to far above the deepest state.
      const momenta = logspace(kappa / 16, 256 * Math.max(kappa, this.#force.nu), 40);
      const { points, weights } = compositeRule(gaussLegendre(10), [
        -1,
        ...momenta.map((p) => kernel.coordinate(p)),
        1,
      ]);
      return Array.from(points, (x, k) => ({
        p: kernel.momentum(x),
        weight: weights[k] * kernel.weight(x) * f(x).re,
      }));
    });
    const vertex = (p: number): number =>
      terms().reduce((sum, term) => sum + term.weight * kernel.exchange(p, term.p), 0);
    const atZero = lazy(() => vertex(0));
    return overDomain(this.#momenta, ([p]) => vertex(p) / atZero());
  }
}

/**
 * The Amado-Lovelace equation: three identical bosons with Yamaguchi's separable force, in the s wave, at and below
 * the threshold for a particle and a dimer. Energies count from three free particles.
 *
 * @example
 * const bosons = amadoLovelace({ dimerBinding: 2.225, inverseRange: 1.4498, hbar2: 41.468 });
 * bosons.boundStates({ count: 2 }).energies; // -25.51276, -2.378508
 * bosons.scatteringLength().value; // 20.41944
 */
export function amadoLovelace(options: AmadoLovelaceOptions): AmadoLovelace {
  return new AmadoLovelace(options);
}
