import { KantorError } from "../../core/errors.js";
import { lazy } from "../../core/lazy.js";
import { checkFinite } from "../../core/options.js";
import { RealMatrix } from "../../linalg/dense/real-matrix.js";
import type { SchrodingerOptions } from "../../solvers/line/options.js";
import { schrodinger, type SchrodingerProblem } from "../../solvers/line/schrodinger.js";
import type { ChannelBasis, Sector } from "./channel-basis.js";
import { CylindricalBasis } from "./cylindrical-basis.js";
import { PanelTable } from "./panel-table.js";
import { RadialEquations } from "./radial-equations.js";
import { SpheroidalBasis } from "./spheroidal-basis.js";

/** The checked options of an atom. */
export interface HydrogenSettings extends Sector, Pick<SchrodingerOptions, "mesh" | "element"> {
  readonly basis: "cylindrical" | "spheroidal";
  readonly channels: number;
  readonly tolerance: number;
}

/** A fast problem and its table, which atoms that are derived from one another share. */
interface Tabulation {
  readonly settings: HydrogenSettings;
  readonly basis: ChannelBasis;
  readonly equations: () => RadialEquations;
  /** The dipole matrices with other bases, which all pairs of their states share. */
  readonly dipoles: WeakMap<ChannelBasis, PanelTable>;
}

/** The part of the tolerance that interpolation may use up. */
const TABLE_SHARE = 0.1;

/** Dipole elements are overlaps of fast functions, which have about half the digits of their energies. */
const DIPOLE_TOLERANCE = 1e-8;

/** Whether a table made for `made` serves `wanted`. The cylindrical channels do not depend on the parity. */
function serves(made: HydrogenSettings, wanted: HydrogenSettings): boolean {
  return (
    (["basis", "field", "charge", "m"] as const).every((name) => made[name] === wanted[name]) &&
    (made.basis === "cylindrical" || made.parity === wanted.parity) &&
    made.channels >= wanted.channels &&
    made.tolerance <= wanted.tolerance
  );
}

/** An atom reduced to coupled equations in r = |z| or in the radius, whose eigenvalue is 2E. */
export class Reduction {
  readonly basis: ChannelBasis;
  readonly equations: () => RadialEquations;
  readonly problem = lazy(() => this.makeProblem());
  private readonly dipoles: Tabulation["dipoles"];
  private readonly dipoleTolerance: number;

  constructor(
    readonly settings: HydrogenSettings,
    private readonly known: Tabulation[] = [],
  ) {
    let tabulation = known.find((made) => serves(made.settings, settings));
    if (!tabulation) {
      const basis = new (settings.basis === "cylindrical" ? CylindricalBasis : SpheroidalBasis)(
        settings,
        settings.channels,
      );
      tabulation = {
        settings,
        basis,
        equations: lazy(() => new RadialEquations(basis, TABLE_SHARE * settings.tolerance)),
        dipoles: new WeakMap(),
      };
      known.push(tabulation);
    }
    this.basis = tabulation.basis;
    this.equations = tabulation.equations;
    this.dipoles = tabulation.dipoles;
    this.dipoleTolerance = Math.max(tabulation.settings.tolerance, DIPOLE_TOLERANCE);
  }

  with(changes: Partial<HydrogenSettings>): Reduction {
    return new Reduction({ ...this.settings, ...changes }, this.known);
  }

  /** The thresholds in hartree. */
  get thresholds(): number[] {
    const { field, m, channels } = this.settings;
    return Array.from({ length: channels }, (_, n) => (field * (2 * n + m + Math.abs(m) + 1)) / 2);
  }

  private makeProblem(): SchrodingerProblem<number[]> {
    return schrodinger({ ...this.equations().options(), ...this.halfLine, channels: this.settings.channels });
  }

  /** The equations of the even and of the odd states. Cylindrical ones differ only at z = 0, and so share their samples. */
  bothParities(): SchrodingerProblem<number[]>[] {
    const problemOf = (parity: HydrogenSettings["parity"]): SchrodingerProblem<number[]> =>
      (parity === this.settings.parity ? this : this.with({ parity })).problem();
    const even = problemOf("even");
    return [
      even,
      this.settings.basis === "cylindrical" ? even.with({ left: "dirichlet" }) : problemOf("odd"),
    ];
  }

  /** One channel alone. */
  diagonal(channel: number, withH: boolean): SchrodingerProblem<number> {
    return schrodinger({ ...this.equations().diagonalOptions(channel, withH), ...this.halfLine });
  }

  /** Ψ(ρ, z) on either side of the nucleus, from the radial functions. */
  psi(radial: (r: number) => readonly number[], rho: number, z: number): number {
    if (checkFinite("rho", rho) < 0) throw new KantorError(`rho cannot be negative, but is ${rho}`);
    // A cylindrical basis serves both parities.
    const sign = checkFinite("z", z) < 0 && this.settings.parity === "odd" ? -1 : 1;
    return sign * this.basis.rebuild(radial, rho, Math.abs(z));
  }

  private get halfLine(): Pick<SchrodingerOptions, "mesh" | "element" | "domain" | "tolerance" | "left"> {
    const { basis, parity, mesh, element, tolerance } = this.settings;
    const atOrigin = parity === "even" ? "neumann" : "dirichlet";
    return {
      ...(mesh ? { mesh, element } : { domain: [0, Infinity], element, tolerance }),
      left: basis === "cylindrical" ? atOrigin : mesh && "neumann",
    };
  }

  /**
   * The function r ↦ w(r) D(r) χ(r). Its product with a radial function of this reduction integrates to the dipole
   * element with the state χ of another.
   */
  dipoleSource(other: Reduction, radial: (r: number) => readonly number[]): (r: number) => Float64Array {
    const { basis, settings } = this;
    const length = Math.sqrt((2 + 2 * Math.abs(settings.m)) / settings.field);
    const table =
      this.dipoles.get(other.basis) ??
      new PanelTable(
        (r) => basis.dipole(other.basis, r).scale(1 / (r + length)).data,
        basis.finestScale,
        (width) => this.dipoleTolerance * Math.max(1, basis.finestScale / width),
      );
    this.dipoles.set(other.basis, table);
    return (r) =>
      new RealMatrix(basis.channels, other.basis.channels, table.at(r))
        .block(0, 0, settings.channels, other.settings.channels)
        .apply(radial(r))
        .map((entry) => entry * (r + length) * r ** (basis.dimension - 1));
  }

  /**
   * The error of cutting the channels short, for values that `compute` finds from a reduction: their change from a
   * quarter fewer channels, continued as if the error fell no faster than 1/N. Infinity with one channel.
   */
  truncationErrors(values: readonly number[], compute: (fewer: Reduction) => readonly number[]): number[] {
    const { channels } = this.settings;
    if (channels === 1) return values.map(() => Infinity);
    const dropped = Math.max(1, Math.round(channels / 4));
    const coarser = compute(this.with({ channels: channels - dropped }));
    return values.map((value, i) => (Math.abs(value - (coarser[i] ?? Infinity)) * channels) / dropped);
  }
}
