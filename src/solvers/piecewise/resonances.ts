import { Complex, type ComplexLike } from "../../core/complex.js";
import { KantorError } from "../../core/errors.js";
import { checkOptions } from "../../core/options.js";
import type { Plot } from "../../display/plot/plot.js";
import { withProgress } from "../../display/progress.js";
import { Result } from "../../display/result.js";
import type { Table } from "../../display/table.js";
import { energyPlot, energyTable, readStarts } from "../complex-energies.js";
import { type Stack, thresholdsAt } from "./layers.js";
import { Matching, ROUNDING } from "./matching.js";

/** A double root takes about 50 steps, and a simple one under 10. */
const MOST_STEPS = 100;
const MOST_HALVINGS = 12;

/** The step of the central difference, as a part of the range over which the determinant is smooth. */
const DIFFERENCE = 1e-6;

/** An iteration that stalls with a Newton step above this part of the scale has not reached a pole. */
const CONVERGED = 1e-9;

interface Pole {
  readonly energy: Complex;
  readonly error: number;
}

const NO_POLE: Pole = { energy: new Complex(NaN, NaN), error: Infinity };

/** An energy over which the determinant changes little: the distance to a branch point, or a spacing of levels. */
function smoothRange(stack: Stack, energy: Complex): number {
  const distances = stack.ends.flatMap(thresholdsAt).map((threshold) => energy.sub(threshold).abs());
  // The time of flight, d(kL)/dE, through the layers in which the lowest channel is open.
  const flight = stack.layers.reduce((sum, { length, stiffness, thresholds }) => {
    const kinetic = energy.sub(thresholds[0]);
    if (length === Infinity || kinetic.re < -stiffness / length ** 2) return sum;
    return sum + length / Math.max(Math.sqrt(stiffness * kinetic.abs()), stiffness / length);
  }, 0);
  const range = Math.min(1 / flight, ...distances);
  return range > 0 && range < Infinity ? range : energy.abs() || 1;
}

/** Newton's iteration on the determinant. Each step is shortened until the determinant falls. */
function poleFrom(stack: Stack, start: Complex, isSecondOpinion: boolean): Pole {
  let energy = start;
  for (let iteration = 0; iteration < MOST_STEPS && Number.isFinite(energy.abs()); iteration++) {
    const matching = new Matching(stack, energy.re, isSecondOpinion);
    const here = matching.logDeterminant(energy);
    const rounding = 2 * ROUNDING * energy.abs();
    if (here.re === -Infinity) return { energy, error: rounding };

    const range = smoothRange(stack, energy);
    const h = Math.max(DIFFERENCE * range, 10 * rounding);
    const ratioAt = (step: ComplexLike): Complex => matching.logDeterminant(energy.add(step)).sub(here).exp();
    let step = new Complex(-2 * h).div(ratioAt(h).sub(ratioAt(-h)));
    const size = step.abs();
    if (!Number.isFinite(size)) break;
    const isConverged = size <= CONVERGED * range + 100 * rounding;
    let halvings = 0;
    for (; halvings < MOST_HALVINGS && !(ratioAt(step).abs() < 1); halvings++) step = step.div(2);
    if (size <= rounding || halvings === MOST_HALVINGS || (isConverged && halvings > 0)) {
      return isConverged ? { energy, error: 2 * size + rounding } : NO_POLE;
    }
    energy = energy.add(step);
  }
  return NO_POLE;
}

/** Poles of S for constant layers. */
export class PiecewiseResonances extends Result {
  /** One for each start: E = position - i · width/2, or NaN, with a warning, if it led to no pole. */
  readonly energies: Complex[];
  /** Absolute errors, which come from rounding alone. */
  readonly errors: number[];
  readonly warnings: string[];

  constructor(stack: Stack, options: { readonly near: ComplexLike | readonly ComplexLike[] }) {
    super();
    checkOptions("resonances", options, ["near"]);
    const { near } = options;
    if (near === undefined) throw new KantorError("resonances needs near, a list of starting energies");
    const starts = readStarts(near);
    const poles = withProgress({ label: "resonances", total: starts.length }, (bar) =>
      starts.map((start) => {
        const pole = poleFrom(stack, start, false);
        const other = poleFrom(stack, pole.energy, true);
        bar.tick();
        if (other === NO_POLE) return NO_POLE;
        return { energy: pole.energy, error: pole.error + 2 * other.energy.sub(pole.energy).abs() };
      }),
    );
    this.energies = poles.map(({ energy }) => energy);
    this.errors = poles.map(({ error }) => error);
    this.warnings = poles.flatMap((pole, i) => {
      if (pole === NO_POLE) {
        return `Newton's iteration reached no pole from ${starts[i].toString()}, so that energy is NaN. Start nearer.`;
      }
      const isRepeat = poles
        .slice(0, i)
        .some(({ energy }) => energy.sub(pole.energy).abs() <= 10 * pole.error);
      return isRepeat ? `The start ${starts[i].toString()} led to the same pole as an earlier one.` : [];
    });
  }

  /** The full widths Γ = -2 Im E. */
  get widths(): number[] {
    return this.energies.map(({ im }) => -2 * im);
  }

  table(): Table {
    return energyTable(this);
  }

  plot(): Plot {
    return energyPlot(this);
  }
}
