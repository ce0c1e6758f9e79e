/** The scattering length of a radial equation. */
import { brief, KantorError } from "../../../core/errors.js";
import { type Plot, plot } from "../../../display/plot/plot.js";
import { Result } from "../../../display/result.js";
import { type Table, table } from "../../../display/table.js";
import { variableName } from "../../../display/variable-name.js";
import { Survey } from "../../../fem/line/adaptive/survey.js";
import { outward, type Side, SIDES } from "../../../fem/line/equation.js";
import type { LineModel } from "../model.js";
import { type Scattering, scatteringAt, solveAt } from "./scattering.js";

/** The first wave number, over that of the problem's own scale. */
const FIRST_WAVE_NUMBER = 1 / 64;

/** Each wave number is the last over this. Even a term linear in k, as from -1/r⁴, then leaves less than the last change. */
const REDUCTION = 4;
const MOST_STEPS = 16;

/** Nearer than this to a threshold, relative to it, an energy keeps only a few digits of its distance. */
const LEAST_KINETIC = 1e-13;

/** The share of digits that the limit may lose, beside S itself, without a warning: K is divided by a small k. */
const ALLOWED_LOSS = 1e3;

/** A force that still matters at this share of the farthest sample has no range. */
const FAR_OUT = 1e-3;

/** Levels that differ by less than this share are the same but for rounding. */
const ROUNDING = 1e-12;

/** The open end, as slow waves see it. */
interface FarEnd {
  readonly side: Side;
  readonly threshold: number;
  /** From the lowest threshold to the next. */
  readonly gap: number;
  /** p/w. */
  readonly ratio: number;
  /** The range of the force. */
  readonly size: number;
}

/** -K/k at one wave number, or the limit of that. */
interface Estimate {
  readonly value: number;
  readonly error: number;
  readonly waveNumber: number;
  readonly scattering: Scattering;
}

/** The last r at which r²|V - threshold|/ratio is 1, or half its peak: for a dispersion tail, the van der Waals length. */
function rangeOfForce(survey: Survey, side: Side, ratio: number): number {
  const { domain, deltas } = survey.equation;
  const outermost = survey.outermost(side);
  const limit = Number.isFinite(domain[side]) ? outermost.levels[0] : survey.thresholds[side];
  const strengths = survey.witnesses.map(({ x, levels }) => {
    const departure = Math.abs(levels[0] - limit);
    const noise = ROUNDING * Math.max(Math.abs(levels[0]), Math.abs(levels[levels.length - 1]));
    return departure > noise ? (departure * x * x) / ratio : 0;
  });
  const least = Math.min(1, strengths.reduce((most, strength) => Math.max(most, strength)) / 2);
  const edge = survey.witnesses.filter((_, i) => strengths[i] > least).at(-side);
  if (Math.abs(edge?.x ?? 0) > Math.abs(outermost.x) * FAR_OUT && !Number.isFinite(domain[side])) {
    throw new KantorError(
      "there is no scattering length, since the potential does not fall faster than 1/r²; use scattering at a low energy",
    );
  }
  const places = [edge?.x ?? 0, domain[1 - side], ...deltas.map(({ at }) => at)].filter(Number.isFinite);
  return Math.max(...places.map(Math.abs)) || survey.core.length;
}

function farEndOf(model: LineModel): FarEnd {
  const refusal =
    'scatteringLength needs a real potential and one open end, infinite or "open", as on the domain [0, Infinity]; ' +
    "otherwise use scattering at a low energy";
  const survey = new Survey(model.equation);
  const sides = SIDES.filter((side) => model.beyond[side] || survey.thresholds[side] < Infinity);
  const [side] = sides;
  if (sides.length !== 1 || (model.beyond[side]?.kind ?? "constant") !== "constant") {
    throw new KantorError(refusal);
  }

  const { x, levels } = survey.outermost(side);
  const { stiffness, weight } = survey.equation.coefficients.probe([x]);
  const ratio = stiffness[0] / weight[0];
  const size = rangeOfForce(survey, side, ratio);
  // The thresholds must be the solver's own to the last digit, since k is found from a small distance to them.
  const { match, discretisation } = solveAt(model, levels[0] + ratio / size ** 2, "scattering length");
  if (discretisation.system.matrix.isComplex) throw new KantorError(refusal);
  const thresholds = match.exteriors[0].thresholds.map(({ re }) => re);
  const [threshold] = thresholds;
  const gap = (thresholds.find((other) => other > threshold) ?? Infinity) - threshold;
  return { side, threshold, gap, ratio, size };
}

function estimateAt(model: LineModel, { threshold, ratio }: FarEnd, energy: number): Estimate {
  const scattering = scatteringAt(model, energy);
  if (scattering.S.rows > 1) {
    throw new KantorError(
      `scatteringLength needs one channel at the lowest threshold, but ${scattering.S.rows} lie at ${brief(threshold)}; ` +
        "use the K matrix of scattering at a low energy",
    );
  }
  const waveNumber = Math.sqrt((energy - threshold) / ratio);
  const K = scattering.K.get(0, 0);
  // |dK| = (1 + K²) |dS|/2
  const error = (scattering.error * (1 + K * K)) / (2 * waveNumber);
  return { value: -K / waveNumber, error, waveNumber, scattering };
}

/** The line through two estimates, as a function of k², at k = 0. */
function extrapolated(higher: Estimate, lower: Estimate): Estimate {
  const share = 1 / ((higher.waveNumber / lower.waveNumber) ** 2 - 1);
  const value = lower.value + share * (lower.value - higher.value);
  return { ...lower, value, error: lower.error + share * (lower.error + higher.error) };
}

/** Lowers the energy until the limit settles, or the error of S, over k, has outgrown the best error so far. */
function findLimit(model: LineModel, end: FarEnd): Estimate {
  let kinetic = Math.min(end.ratio / end.size ** 2, end.gap) * FIRST_WAVE_NUMBER ** 2;
  let last = estimateAt(model, end, end.threshold + kinetic);
  let [previous, best] = [NaN, { ...last, error: Infinity }];
  for (let step = 0; step < MOST_STEPS; step++) {
    kinetic /= REDUCTION ** 2;
    if (kinetic < LEAST_KINETIC * Math.abs(end.threshold)) break;
    const next = estimateAt(model, end, end.threshold + kinetic);
    const limit = extrapolated(last, next);
    const error = limit.error + Math.abs(limit.value - previous);
    if (error < best.error) best = { ...limit, error };
    if (error <= model.tolerance * Math.max(Math.abs(limit.value), end.size) || limit.error > best.error) {
      break;
    }
    [last, previous] = [next, limit.value];
  }
  return best;
}

/** The scattering length a of the lowest channel: K → -ka as k → 0, so that the solution there tends to r - a. */
export class LineScatteringLength extends Result {
  /** a, in the unit of x. */
  readonly value: number;
  /** Its absolute error. */
  readonly error: number;
  readonly warnings: string[];
  readonly #draw: () => Plot;

  /** @internal */
  constructor(model: LineModel) {
    super();
    const end = farEndOf(model);
    const limit = findLimit(model, end);
    this.value = limit.value;
    this.error = limit.error;
    const isSettled =
      limit.error <= ALLOWED_LOSS * model.tolerance * Math.max(Math.abs(limit.value), end.size);
    const doubt =
      `The limit of zero energy is known only to ${brief(limit.error, 2)}. It settles slowly near a resonance or with a long ` +
      "tail, and does not exist unless the potential falls faster than 1/r³.";
    this.warnings = isSettled || model.mesh ? [] : [doubt];
    this.#draw = () => zeroEnergyPlot(model, end, limit);
  }

  /** That error in a list, as every result has it. */
  get errors(): number[] {
    return [this.error];
  }

  table(): Table {
    return table({ a: [this.value] }, { caption: "Scattering length", errors: { a: this.errors } });
  }

  /** The solution at the threshold, with its asymptote. */
  plot(): Plot {
    return this.#draw();
  }
}

/** How many sizes of the scatterer are drawn: at least, and at most on the way to the asymptote's zero. */
const [LEAST_DRAWN, MOST_DRAWN] = [4, 20];

function zeroEnergyPlot({ equation }: LineModel, { side, size }: FarEnd, limit: Estimate): Plot {
  const { value, waveNumber, scattering } = limit;
  const { coefficients, domain } = equation;
  const start = Number.isFinite(domain[1 - side]) ? domain[1 - side] : -outward(side) * size;
  const reach = outward(side) * Math.min(Math.max(LEAST_DRAWN * size, 1.5 * value), MOST_DRAWN * size);
  const [wave] = scattering.standingWaves;
  const scale = Math.sqrt(coefficients.probe([reach]).stiffness[0] / waveNumber);
  const name = variableName(coefficients.sources.potential);
  const channels = Array.from({ length: coefficients.channels }, (_, i) => ({
    label: coefficients.channels > 1 ? `channel ${i}` : "solution",
    f: (x: number) => scale * wave.component(i)(x),
  }));
  const asymptote = {
    label: "asymptote",
    f: (x: number) => outward(side) * x - value,
    color: "#888888",
    dash: true,
  };
  return plot({
    x: { title: name, domain: [Math.min(start, reach), Math.max(start, reach)] },
    y: "wave function at the threshold",
    lines: [...channels, asymptote],
    rules: [{ y: 0 }],
  });
}
