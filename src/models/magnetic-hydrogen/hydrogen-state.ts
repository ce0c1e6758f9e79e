import { KantorError, quote } from "../../core/errors.js";
import { type Plot, plot } from "../../display/plot/plot.js";
import { integrate } from "../../numerics/integrate.js";
import type { WaveFunction } from "../../solvers/line/wave-function.js";
import { contracted, landauRadius } from "./channel-basis.js";
import { FINE_STRUCTURE, Photoionisation, type PhotoionisationOptions } from "./photoionisation.js";
import type { Reduction } from "./reduction.js";

/** The atomic unit of time in seconds (CODATA 2018). */
const ATOMIC_TIME = 2.4188843265857e-17;

/** Integrals stop where a radial function has fallen to this part of its size at the end of its visible range. */
const NEGLIGIBLE = 1e-6;
const INTEGRAL_TOLERANCE = 1e-9;
const PICTURE_POINTS = 61;

/** A bound state of hydrogen in a magnetic field. */
export class HydrogenState {
  /** The magnetic quantum number. */
  readonly m: number;
  /** Under z → -z. */
  readonly parity: "even" | "odd";
  readonly #reduction: Reduction;
  readonly #radial: WaveFunction<number | number[]>;

  /** `energy` is in hartree. */
  constructor(
    reduction: Reduction,
    /** E in hartree. */
    readonly energy: number,
    radial: WaveFunction<number | number[]>,
  ) {
    this.#reduction = reduction;
    this.#radial = radial;
    this.m = reduction.settings.m;
    this.parity = reduction.settings.parity;
  }

  /** χ_j(r) for every channel, of unit norm on r ≥ 0. Here r is |z|, or the radius in the spheroidal basis. */
  readonly radial = (r: number): number[] => [this.#radial(r)].flat();

  /** Ψ(ρ, z), with ∫∫ Ψ² ρ dρ dz = 1. The factor exp(imφ)/√(2π) is left out. */
  readonly psi = (rho: number, z: number): number => this.#reduction.psi(this.radial, rho, z);

  /** The distance beyond which the state is negligible. */
  get reach(): number {
    const { dimension } = this.#reduction.basis;
    const size = (r: number): number => Math.hypot(...this.radial(r)) * r ** ((dimension - 1) / 2);
    const [, visible] = this.#radial.range;
    const least = NEGLIGIBLE * size(visible);
    let reach = visible;
    while (size(reach) > least && reach < 10 * visible) reach += visible / 10;
    return reach;
  }

  /** The weight of each channel; they sum to 1. */
  get weights(): number[] {
    const { basis, settings } = this.#reduction;
    return Array.from({ length: settings.channels }, (_, j) =>
      this.#integral((r) => this.radial(r)[j] ** 2 * r ** (basis.dimension - 1), this.reach),
    );
  }

  /** The mean number of the channel, counted from 0. A value far from a whole number marks a mixed state. */
  get meanChannel(): number {
    return this.weights.reduce((sum, weight, j) => sum + j * weight, 0);
  }

  #integral(f: (r: number) => number, reach: number): number {
    const breakpoints = this.#radial.range.filter((r) => r > 0 && r < reach);
    return integrate(f, [0, reach], { tolerance: INTEGRAL_TOLERANCE, breakpoints }).value;
  }

  /**
   * The dipole element in Bohr radii: ⟨other|z|this⟩ for equal m, and ⟨other|ρ|this⟩ if m differs by 1. It is 0 where
   * symmetry forbids the transition.
   */
  dipole(other: HydrogenState): number {
    if (!(other instanceof HydrogenState)) {
      throw new KantorError(
        `dipole takes a state, such as atom.boundStates().states[0], but got ${quote(other, 0)}`,
      );
    }
    const [mine, theirs] = [this.#reduction.settings, other.#reduction.settings];
    const unlike = (["field", "charge", "basis"] as const).find((name) => mine[name] !== theirs[name]);
    if (unlike !== undefined) {
      throw new KantorError(
        `the two states must have the same ${unlike}, but have ${quote(mine[unlike])} and ${quote(theirs[unlike])}`,
      );
    }
    const isAllowed = this.parity === other.parity ? Math.abs(this.m - other.m) === 1 : this.m === other.m;
    if (!isAllowed) return 0;
    const source = other.#reduction.dipoleSource(this.#reduction, this.radial);
    return this.#integral(
      (r) => contracted([...source(r)], other.radial(r)),
      Math.min(this.reach, other.reach),
    );
  }

  /** The rate per second of spontaneous decay to another state: (4/3) α³ ω³ M², halved if m changes; 0 if that lies higher. */
  decayRate(other: HydrogenState): number {
    const strength = this.dipole(other) ** 2 / (this.m === other.m ? 1 : 2);
    return (
      ((4 / 3) * (FINE_STRUCTURE * Math.max(0, this.energy - other.energy)) ** 3 * strength) / ATOMIC_TIME
    );
  }

  /**
   * The cross-section for ionisation from this state.
   *
   * @example
   * magneticHydrogen({ field: 0.1 }).boundStates().states[0].photoionisation({ energies: [0.07] }).crossSections; // 0.0914
   */
  photoionisation(options: PhotoionisationOptions): Photoionisation {
    return new Photoionisation(
      { reduction: this.#reduction, energy: this.energy, radial: this.radial, reach: this.reach },
      options,
    );
  }

  /** Ψ in a plane through the axis of the field. */
  plot(): Plot {
    const [, height] = this.#radial.range;
    const width = Math.min(
      this.#reduction.basis.dimension === 1 ? Infinity : height,
      landauRadius(this.#reduction.settings, 1) * Math.max(1.25, 2.5 - Math.abs(this.m) / 10),
    );
    const steps = Array.from({ length: PICTURE_POINTS }, (_, i) => i / (PICTURE_POINTS - 1));
    const x = steps.map((step) => height * (2 * step - 1));
    const y = steps.map((step) => width * step);
    const values = y.map((rho) => x.map((z) => this.psi(rho, z)));
    return plot({ x: "z", y: "ρ", heatmap: { x, y, values, label: "Ψ" }, height: 220 });
  }
}
