import type { Matrix } from "ml-matrix";
import { brief, counted, KantorError, quote } from "../../core/errors.js";
import {
  checkChoice,
  checkFinite,
  checkFunction,
  checkInteger,
  checkOptions,
  checkPositive,
  checkTolerance,
} from "../../core/options.js";
import { type Equation, Problem } from "../../display/problem.js";
import { snapshot } from "../../display/shown.js";
import type { LineElement } from "../../fem/line/element.js";
import type { SchrodingerProblem } from "../../solvers/line/schrodinger.js";
import type { AsymptoticSeries } from "../../solvers/line/series/asymptotic-series.js";
import type { MatrixFamily } from "../../solvers/series/matrix-family.js";
import type { BoundStateOptions } from "../../solvers/state-request.js";
import { angularMatrix, type LegendreExpansion, legendreExpansion } from "./angular-matrix.js";
import { asymptoticSolutions, type AsymptoticSolutionsOptions } from "./far-expansion.js";
import { HydrogenLevels } from "./levels.js";
import { Reduction, type HydrogenSettings } from "./reduction.js";
import { HydrogenScattering } from "./transmission.js";

/** Options of `magneticHydrogen`. */
export interface MagneticHydrogenOptions {
  /** γ, the field in units of 2.35e5 T. */
  readonly field: number;
  /** Z; by default 1. */
  readonly charge?: number;
  /** The magnetic quantum number; by default 0. */
  readonly m?: number;
  /** Under z → -z; by default "even". */
  readonly parity?: "even" | "odd";
  /** By default spheroidal where the atom is nearly round, and cylindrical where the field or |m| draws it out. */
  readonly basis?: "cylindrical" | "spheroidal";
  /** How many channels; by default 10. */
  readonly channels?: number;
  /** Of the coupled equations and of their coefficients, for this number of channels. By default 1e-8. */
  readonly tolerance?: number;
  /** A mesh in |z| or in the radius, from 0, in place of an automatic one. The series tail takes over at its end. */
  readonly mesh?: readonly number[] | Float64Array;
  /** The element of a given `mesh`. */
  readonly element?: LineElement;
}

/** The channels at one distance. */
export interface HydrogenChannels {
  /** E_j, in units of 2E. The potential curves are these in the cylindrical basis, and E_j/r² - 2Z/r in the spheroidal. */
  readonly energies: number[];
  /** Q_ij = -⟨i|∂j⟩. */
  readonly Q: Matrix;
  /** H_ij = ⟨∂i|∂j⟩. */
  readonly H: Matrix;
  /** Φ_j for every j: of ρ and positive next to ρ = 0, or of η = z/r and positive next to η = 1. */
  functions(coordinate: number): number[];
}

const OPTION_NAMES = ["field", "charge", "m", "parity", "basis", "channels", "tolerance", "mesh", "element"];
const MOST_CHANNELS = 200;

/** Ten channels need about 3.3 r√γ Legendre functions, so these reach r√γ = 18 and 600. */
const DEFAULT_TERMS = 60;
const MOST_TERMS = 2000;

/** Above this |m| (γ/Z²)^(1/3) the motion across the field is the faster by far, and cylindrical channels converge quickly. */
const ADIABATIC_PARAMETER = 2;

function readSettings(options: MagneticHydrogenOptions): HydrogenSettings {
  checkOptions("magneticHydrogen", options, OPTION_NAMES);
  const field = checkPositive("field", options.field);
  const charge = checkFinite("charge", options.charge ?? 1);
  const { m = 0, mesh, element } = options;
  if (!Number.isInteger(m)) throw new KantorError(`m must be a whole number, but is ${quote(m)}`);
  if (mesh !== undefined && mesh[0] !== 0) {
    throw new KantorError(
      `mesh must be a list of points from 0, such as grid("0(20)40"), but is ${quote(mesh)}`,
    );
  }
  const isDrawnOut = (Math.abs(m) + 0.2) * Math.cbrt(field / charge ** 2) > ADIABATIC_PARAMETER;
  return {
    field,
    charge,
    m: m + 0,
    parity: checkChoice("parity", options.parity ?? "even", ["even", "odd"] as const),
    basis: checkChoice("basis", options.basis ?? (isDrawnOut ? "cylindrical" : "spheroidal"), [
      "cylindrical",
      "spheroidal",
    ] as const),
    channels: checkInteger("channels", options.channels ?? 10, 1, MOST_CHANNELS),
    tolerance: checkTolerance(options.tolerance, 1e-8),
    mesh,
    element,
  };
}

/** A hydrogen-like atom in a magnetic field, for one m and one parity. Make one with `magneticHydrogen`. */
export class MagneticHydrogen extends Problem {
  /** The options, with their defaults filled in. */
  readonly options: HydrogenSettings;
  readonly #reduction: Reduction;

  constructor(options: MagneticHydrogenOptions, relative?: Reduction) {
    super();
    this.options = snapshot(readSettings(options));
    this.#reduction = relative?.with(this.options) ?? new Reduction(this.options);
    Object.freeze(this);
  }

  /** The atom with some options changed. It keeps its basis, and fewer channels or another mesh cost no new fast problems. */
  with(changes: Partial<MagneticHydrogenOptions>): MagneticHydrogen {
    checkOptions("with", changes, OPTION_NAMES);
    return new MagneticHydrogen({ ...this.options, ...changes }, this.#reduction);
  }

  /** The Landau thresholds γ(2n + m + |m| + 1)/2, in hartree. */
  get thresholds(): number[] {
    return this.#reduction.thresholds;
  }

  /** The coupled equations on r ≥ 0 with their series tail, whose eigenvalue is 2E. Resonances and S follow from them. */
  get radial(): SchrodingerProblem<number[]> {
    return this.#reduction.problem();
  }

  /**
   * One channel without its couplings, as a problem whose eigenvalue is 2E. In channel 0 the lowest level is an upper
   * bound with H_jj, which is the default, and a lower bound without it.
   *
   * @example
   * magneticHydrogen({ field: 10, m: -1 }).diagonal({ channel: 1, withH: false }).boundStates({ count: 3 });
   */
  diagonal(
    options: { readonly channel?: number; readonly withH?: boolean } = {},
  ): SchrodingerProblem<number> {
    checkOptions("diagonal", options, ["channel", "withH"]);
    const { channel = 0, withH = true } = options;
    if (typeof withH !== "boolean") {
      throw new KantorError(`withH must be true or false, but is ${quote(withH)}`);
    }
    return this.#reduction.diagonal(checkInteger("channel", channel, 0, this.options.channels - 1), withH);
  }

  /**
   * Ψ(ρ, z) for any solution χ of the coupled equations, such as a standing wave of the continuum.
   *
   * @example
   * const atom = magneticHydrogen({ field: 0.1 });
   * const psi = atom.fullFunction(atom.radial.scattering({ energy: 0.12 }).standingWaves[0]);
   */
  fullFunction(radial: (r: number) => number | readonly number[]): (rho: number, z: number) => number {
    checkFunction("the radial function", radial, "atom.radial.boundStates().functions[0]");
    const components = (r: number): number[] => {
      const values = [radial(r)].flat();
      if (values.length <= this.options.channels) return values;
      throw new KantorError(
        `the radial function has ${values.length} components, but the atom has ${this.options.channels} channels; raise channels`,
      );
    };
    return (rho, z) => this.#reduction.psi(components, rho, z);
  }

  /**
   * The solutions far out, as series in 1/r: χ = (φ R + ψ R')/r in the spheroidal basis, and φ R + ψ R' in the
   * cylindrical. R is a Coulomb wave, or with the elementary reference exp(ikr) times a power, and then ψ = 0.
   *
   * @example
   * const far = magneticHydrogen({ field: 1 }).asymptoticSolutions({ energy: 0.75 });
   * far.wronskian(far.radius(1e-10)); // 1
   */
  asymptoticSolutions(options: AsymptoticSolutionsOptions): AsymptoticSeries {
    return asymptoticSolutions(this.#reduction.basis, this.options.channels, options);
  }

  /** The spheroidal channels at a radius as sums of Legendre functions, whichever basis the atom uses. */
  legendreExpansion(r: number): LegendreExpansion {
    return legendreExpansion(this.options, this.options.channels, checkDistance(r));
  }

  /**
   * The spheroidal problem as a matrix in `terms` Legendre functions (by default 60), for derivatives of any order of
   * its eigenpairs. Ten channels need about 3.3 r√γ terms.
   *
   * @example
   * magneticHydrogen({ field: 1 }).angularMatrix().at(3, { count: 2, order: 4 }).derivative(4).energies;
   */
  angularMatrix(options: { readonly terms?: number } = {}): MatrixFamily {
    checkOptions("angularMatrix", options, ["terms"]);
    return angularMatrix(this.options, checkInteger("terms", options.terms ?? DEFAULT_TERMS, 1, MOST_TERMS));
  }

  /** The fast problem at a distance r ≥ 0, which is z or the radius. It is solved there, not interpolated. */
  channelsAt(r: number): HydrogenChannels {
    const { channels } = this.options;
    const { energies, Q, H, functions } = this.#reduction.basis.at(checkDistance(r));
    return {
      energies: energies.slice(0, channels),
      Q: Q.block(0, 0, channels, channels).toMatrix(),
      H: H.block(0, 0, channels, channels).toMatrix(),
      functions: (coordinate) => functions(checkFinite("the coordinate", coordinate)).slice(0, channels),
    };
  }

  /** ⟨Φ_i|z|Φ'_j⟩ at a distance r, or ⟨Φ_i|ρ|Φ'_j⟩ if m differs by 1, where Φ' are the channels of `this.with(other)`. */
  dipoleAt(r: number, other: Pick<MagneticHydrogenOptions, "m" | "parity">): Matrix {
    checkOptions("dipoleAt", other, ["m", "parity"]);
    const { m, channels } = this.options;
    const partner = this.with(other);
    if (Math.abs(partner.options.m - m) > 1) {
      throw new KantorError(`a dipole changes m by 1 at most, but m is ${m} and ${partner.options.m}`);
    }
    return this.#reduction.basis
      .dipole(partner.#reduction.basis, checkDistance(r))
      .block(0, 0, channels, channels)
      .toMatrix();
  }

  /**
   * The lowest bound states, or those nearest an energy in hartree.
   *
   * @example
   * magneticHydrogen({ field: 10, m: -1 }).boundStates({ count: 2 }).bindingEnergies; // 1.12542…, 0.1823…
   */
  boundStates(options: BoundStateOptions = {}): HydrogenLevels {
    return new HydrogenLevels(this.#reduction, options);
  }

  /** Transmission and reflection along the field, at energies in hartree. Both parities take part. */
  scattering(options: { readonly energies: readonly number[] | Float64Array }): HydrogenScattering {
    return new HydrogenScattering(this.#reduction, options);
  }

  equation(): Equation {
    return {
      latex: String.raw`\left(-\tfrac12\nabla^2 + \tfrac12 \gamma m + \tfrac18 \gamma^2 \rho^2 - \frac{Z}{r}\right) \Psi = E\,\Psi`,
      text: "(-∇²/2 + γm/2 + γ²ρ²/8 - Z/r) Ψ = E Ψ",
    };
  }

  description(): string[] {
    const { field, charge, m, parity, channels, basis } = this.options;
    return [
      `γ = ${brief(field)}, Z = ${brief(charge)}, m = ${m}, ${parity} in z`,
      `${counted(channels, `${basis} channel`)}; the lowest threshold is ${brief(this.thresholds[0])} hartree`,
    ];
  }
}

function checkDistance(r: number): number {
  if (checkFinite("r", r) >= 0) return r;
  throw new KantorError(`r cannot be negative, but is ${r}; energies and H are even in z, and Q is odd`);
}

/**
 * A hydrogen-like atom with a fixed nucleus in a uniform magnetic field, in atomic units and without spin:
 *
 *     (-∇²/2 + γm/2 + γ²ρ²/8 - Z/r) Ψ = E Ψ
 *
 * @example
 * const [ground] = magneticHydrogen({ field: 0.1 }).boundStates().states;
 * ground.energy; // -0.4975265
 * ground.photoionisation({ energies: linspace(0.06, 0.14, 100) });
 */
export function magneticHydrogen(options: MagneticHydrogenOptions): MagneticHydrogen {
  return new MagneticHydrogen(options);
}
