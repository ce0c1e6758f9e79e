import type { Complex } from "../../core/complex.js";
import { brief, KantorError } from "../../core/errors.js";
import { checkFinite } from "../../core/options.js";
import { plot, type Plot } from "../../display/plot/plot.js";
import { Result } from "../../display/result.js";
import { table, type Table } from "../../display/table.js";
import { QUARTER } from "./angular-grid.js";
import type { Accuracy, Run } from "./converge.js";
import type { Match } from "./sweep.js";
import type { Collision, Particles } from "./system.js";

const DEGREES = 180 / Math.PI;

/** An angle computed from degrees may pass π/2 by rounding. */
const ANGLE_SLACK = 1e-12;

/** Absolute error estimates. That of the breakup amplitude holds at its worst angle, which lies near π/2. */
export interface CollisionErrors {
  /** Of δ, in radians. */
  readonly phaseShift: number;
  /** Of η. */
  readonly inelasticity: number;
  /** Of a₀. */
  readonly elasticAmplitude: number;
  /** Of A(θ). */
  readonly breakupAmplitude: number;
}

/** U → φ(x) (sin qy + a₀ exp(iqy)) + A(θ) exp(i√E ρ)/√ρ, in the limit of an infinite outer radius. */
export class DimerScattering extends Result {
  /** The total energy, counted from three free particles. */
  readonly energy: number;
  /** The kinetic energy of the projectile where the dimer is at rest. */
  readonly labEnergy: number;
  /** δ in radians, from 0 up to π. */
  readonly phaseShift: number;
  /** η. The probability of breakup, or of leaving another dimer, is 1 - η². */
  readonly inelasticity: number;
  /** a₀ = (η exp(2iδ) - 1)/(2i). */
  readonly elasticAmplitude: Complex;
  /** The amplitudes that come of matching at finite radii, before the limit is taken. */
  readonly matches: Match[];
  readonly #run: Run;
  readonly #accuracy: () => Accuracy;

  constructor(
    { unit }: Particles,
    { energy, waveNumber }: Collision,
    run: Run,
    accuracy: () => Accuracy,
    readonly warnings: string[],
  ) {
    super();
    this.#run = run;
    this.#accuracy = accuracy;
    this.energy = unit * energy;
    this.labEnergy = 1.5 * unit * waveNumber ** 2;
    this.phaseShift = run.limit.phaseShift;
    this.inelasticity = run.limit.inelasticity;
    this.elasticAmplitude = run.limit.elastic;
    this.matches = run.matches;
  }

  /** The Faddeev component A(θ) of the breakup amplitude, for tan θ = y/x in radians. It is 0 below breakup. */
  readonly breakupAmplitude = (theta: number): Complex => {
    if (checkFinite("theta", theta) >= 0 && theta <= QUARTER + ANGLE_SLACK) {
      return this.#run.limit.breakup(theta);
    }
    throw new KantorError(`theta must lie between 0 and π/2, but is ${theta}; give it in radians`);
  };

  /** The absolute error of `elasticAmplitude`, which `tolerance` bounds. */
  get error(): number {
    return this.#accuracy().elastic;
  }

  /** `[error]`. */
  get errors(): number[] {
    return [this.error];
  }

  /** The error of each quantity. On a given mesh they are found when first read, by solving again on automatic grids. */
  get errorOf(): CollisionErrors {
    const { elastic, breakup } = this.#accuracy();
    return {
      phaseShift: Math.min(QUARTER, elastic / this.inelasticity),
      inelasticity: 2 * elastic,
      elasticAmplitude: elastic,
      breakupAmplitude: breakup,
    };
  }

  table(): Table {
    const { errorOf } = this;
    const { grid, radius } = this.#run.discretisation;
    const breakup =
      this.energy > 0
        ? `The breakup amplitude is good to ${brief(errorOf.breakupAmplitude, 1)} at its worst angle.`
        : "Breakup is closed.";
    return table(
      { "lab energy": [this.labEnergy], "δ (degrees)": [DEGREES * this.phaseShift], η: [this.inelasticity] },
      {
        caption: "Scattering of a particle on a dimer",
        errors: { "δ (degrees)": [DEGREES * errorOf.phaseShift], η: [errorOf.inelasticity] },
        notes: [`${breakup} ${grid.size} angles, out to ρ = ${brief(radius, 3)}.`],
      },
    );
  }

  plot(): Plot {
    if (this.energy <= 0) {
      const x = this.matches.map((match) => match.radius);
      const y = this.matches.map((match) => DEGREES * match.phaseShift);
      return plot({ x: "outer radius", y: "δ (degrees)", lines: [{ x, y, markers: true }] });
    }
    return plot({
      x: { title: "θ (degrees)", domain: [0, 90] },
      y: "breakup amplitude",
      lines: [
        { label: "Re A", f: (angle) => this.#run.limit.breakup(angle / DEGREES).re },
        { label: "Im A", f: (angle) => this.#run.limit.breakup(angle / DEGREES).im, dash: true },
      ],
    });
  }
}
