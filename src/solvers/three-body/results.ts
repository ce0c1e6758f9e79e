/** The results of `threeBody`, whatever the method. */
import { brief, KantorError } from "../../core/errors.js";
import { plot, type Plot } from "../../display/plot/plot.js";
import { Result } from "../../display/result.js";
import { table, type Table } from "../../display/table.js";
import type { SplineSurface } from "../../spline-projection/spline.js";
import type {
  Amplitude,
  FaddeevComponent,
  FoundAmplitude,
  FoundLength,
  FoundState,
  FoundStates,
  FoundStrengths,
  SpatialState,
  ThreeBodyWave,
} from "./method.js";

/** A figure shows the amplitudes of no more states than this. */
const MOST_PANELS = 4;

function splineOf({ spline }: FoundAmplitude): SplineSurface {
  if (spline) return spline;
  throw new KantorError(
    "this amplitude is no spline, because the problem has no mesh in momentum space; give a mesh, or read the amplitude",
  );
}

function spatialOf({ spatial }: FoundState): SpatialState {
  if (spatial) return spatial;
  throw new KantorError(
    'this state was found in momentum space; read its amplitude, or solve with method: "configuration"',
  );
}

function thresholdNote(threshold: number): string {
  if (threshold === Infinity) return "The particles are confined.";
  return threshold === 0 ? "There is no dimer." : `The dimer lies at ${brief(threshold)}.`;
}

/** The lowest bound states of three particles. */
export class Trimers extends Result {
  /** Ascending, and counted from three free particles. */
  readonly energies: number[];
  /** The energy of the deepest pair, 0 if no pair is bound, or Infinity if the particles are confined. */
  readonly threshold: number;
  /**
   * In momentum space the Faddeev amplitudes F(p, q), with F(0, 0) = 1; a Faddeev component is F/(p² + q² - E m/ħ²).
   * In configuration space the component u(r, R) in the lowest wave of the most deeply bound pair.
   */
  readonly amplitudes: Amplitude[];
  readonly warnings: string[];
  readonly #found: FoundStates;

  constructor(found: FoundStates) {
    super();
    this.#found = found;
    this.energies = found.states.map(({ energy }) => energy);
    this.threshold = found.threshold;
    this.amplitudes = found.states.map(({ amplitude }) => amplitude);
    this.warnings = found.warnings;
  }

  /** The absolute errors of the energies. */
  get errors(): number[] {
    return this.#found.states.map((state) => state.error());
  }

  /** For each state, the partial waves of its three Faddeev components. Configuration space only. */
  get components(): FaddeevComponent[][] {
    return this.#found.states.map((state) => spatialOf(state).components);
  }

  /** The normalised wave functions Ψ(r23, r31, r12). Configuration space only. */
  get functions(): ThreeBodyWave[] {
    return this.#found.states.map((state) => spatialOf(state).waveFunction);
  }

  /** The amplitudes as splines, if the problem has a mesh. */
  get splines(): SplineSurface[] {
    return this.#found.states.map(splineOf);
  }

  table(): Table {
    const { energies, threshold } = this;
    return table(
      { state: energies.map((_, k) => k), energy: energies },
      {
        caption: "Three-body bound states",
        errors: { energy: this.errors },
        notes: [thresholdNote(threshold)],
      },
    );
  }

  plot(): Plot {
    const panels = this.#found.states
      .slice(0, MOST_PANELS)
      .map((state, k) => state.plot().with({ title: `state ${k}`, width: 280, height: 220 }));
    if (panels.length > 0) return plot({ panels });
    const lines = [{ x: [0, 1], y: [this.threshold, this.threshold], label: "threshold" }];
    return plot({ x: "state", y: "energy", lines, height: 100 });
  }
}

/** The factors Λ by which all potentials must be multiplied to bind a state at one energy. */
export class CouplingStrengths extends Result {
  /** Ascending: the first makes the ground state lie at the energy, the second the next state, and so on. */
  readonly values: number[];
  readonly warnings: string[];
  readonly #found: FoundStrengths;

  constructor(
    /** Where the state is to lie, counted from three free particles. */
    readonly energy: number,
    found: FoundStrengths,
  ) {
    super();
    this.#found = found;
    this.values = found.values;
    this.warnings = found.warnings;
  }

  /** The absolute errors of the values. */
  get errors(): number[] {
    return this.#found.errors();
  }

  table(): Table {
    return table(
      { state: this.values.map((_, k) => k), Λ: this.values },
      { caption: `Coupling strengths at E = ${brief(this.energy)}`, errors: { Λ: this.errors } },
    );
  }

  plot(): Plot {
    const states = this.values.map((_, k) => k);
    const lines = [{ x: [-0.5, states.length + 0.5], y: [1, 1], label: "the forces as given", dash: true }];
    const points = states.length > 0 ? [{ x: states, y: this.values, label: "needed" }] : [];
    return plot({ x: { title: "state", ticks: states }, y: "Λ", lines, points, height: 180 });
  }
}

/** The scattering length a of a particle on a dimer, with k cot δ → -1/a. */
export class ScatteringLength extends Result {
  /** a, in the unit of length of the potential. */
  readonly value: number;
  /** Ω(p, q) = q² U(p, q), the Faddeev amplitude without its pole, so that a = √3 π Ω(0, 0)/(8 φ(0)). */
  readonly amplitude: Amplitude;
  readonly warnings: string[];
  readonly #found: FoundLength;

  constructor(found: FoundLength) {
    super();
    this.#found = found;
    this.value = found.value;
    this.amplitude = found.amplitude;
    this.warnings = found.warnings;
  }

  /** The absolute error of the value. */
  get error(): number {
    return this.#found.error();
  }

  /** That error in a list, as every result has it. */
  get errors(): number[] {
    return [this.error];
  }

  /** The amplitude as a spline, if the problem has a mesh. */
  get spline(): SplineSurface {
    return splineOf(this.#found);
  }

  table(): Table {
    return table(
      { a: [this.value] },
      { caption: "Particle-dimer scattering length", errors: { a: this.errors } },
    );
  }

  plot(): Plot {
    return this.#found.plot();
  }
}
