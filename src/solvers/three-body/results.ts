/** The results of `threeBody`, whatever the method. */
import { brief, KantorError } from "../../core/errors.js";
import { plot, type Plot } from "../../display/plot/plot.js";
import { Result } from "../../display/result.js";
import { table, type Table } from "../../display/table.js";
import type { SplineSurface } from "../../spline-projection/spline.js";
import type { Amplitude, FoundAmplitude, FoundLength, FoundStates } from "./method.js";

/** A figure shows the amplitudes of no more states than this. */
const MOST_PANELS = 4;

function splineOf({ spline }: FoundAmplitude): SplineSurface {
  if (spline) return spline;
  throw new KantorError(
    "this amplitude is no spline, because the problem has no mesh; give a mesh, or read the amplitude",
  );
}

/** The lowest bound states of three particles. */
export class Trimers extends Result {
  /** Ascending, and counted from three free particles. */
  readonly energies: number[];
  /** The energy of the deepest pair, or 0 if no pair is bound. */
  readonly threshold: number;
  /** The Faddeev amplitudes F(p, q), with F(0, 0) = 1. A Faddeev component is F/(p² + q² - E m/ħ²). */
  readonly amplitudes: Amplitude[];
  readonly warnings: string[];

  constructor(private readonly found: FoundStates) {
    super();
    this.energies = found.states.map(({ energy }) => energy);
    this.threshold = found.threshold;
    this.amplitudes = found.states.map(({ amplitude }) => amplitude);
    this.warnings = found.warnings;
  }

  /** The absolute errors of the energies. */
  get errors(): number[] {
    return this.found.states.map((state) => state.error());
  }

  /** The amplitudes as splines, if the problem has a mesh. */
  get splines(): SplineSurface[] {
    return this.found.states.map(splineOf);
  }

  table(): Table {
    const { energies, threshold } = this;
    return table(
      { state: energies.map((_, k) => k), energy: energies },
      {
        caption: "Three-body bound states",
        errors: { energy: this.errors },
        notes: [threshold < 0 ? `The dimer lies at ${brief(threshold)}.` : "There is no dimer."],
      },
    );
  }

  plot(): Plot {
    const panels = this.found.states
      .slice(0, MOST_PANELS)
      .map((state, k) => state.plot().with({ title: `state ${k}`, width: 280, height: 220 }));
    if (panels.length > 0) return plot({ panels });
    const lines = [{ x: [0, 1], y: [this.threshold, this.threshold], label: "threshold" }];
    return plot({ x: "state", y: "energy", lines, height: 100 });
  }
}

/** The scattering length a of a particle on a dimer, with k cot δ → -1/a. */
export class ScatteringLength extends Result {
  readonly value: number;
  /** Ω(p, q) = q² U(p, q), the Faddeev amplitude without its pole, so that a = √3 π Ω(0, 0)/(8 φ(0)). */
  readonly amplitude: Amplitude;
  readonly warnings: string[];

  constructor(private readonly found: FoundLength) {
    super();
    this.value = found.value;
    this.amplitude = found.amplitude;
    this.warnings = found.warnings;
  }

  /** The absolute error of the value. */
  get error(): number {
    return this.found.error();
  }

  /** That error in a list, as every result has it. */
  get errors(): number[] {
    return [this.error];
  }

  /** The amplitude as a spline, if the problem has a mesh. */
  get spline(): SplineSurface {
    return splineOf(this.found);
  }

  table(): Table {
    return table(
      { a: [this.value] },
      { caption: "Particle-dimer scattering length", errors: { a: this.errors } },
    );
  }

  plot(): Plot {
    return this.found.plot();
  }
}
