import { AdaptiveMesh } from "../../../fem/line/adaptive/adaptive-mesh.js";
import { vanishesAt } from "../../../fem/line/adaptive/end-behaviour.js";
import { Survey } from "../../../fem/line/adaptive/survey.js";
import { outward, type Side, SIDES } from "../../../fem/line/equation.js";
import { findRoot } from "../../../numerics/roots.js";
import type { StateRequest } from "../../state-request.js";
import type { LineModel } from "../model.js";
import { type Step, stepsBetween } from "./steps.js";

/** Below this many states, finite elements are as quick. */
const LEAST_COUNT = 30;

/** The error of a level, in roundings of its kinetic and potential energies. V is resolved to about twenty of them. */
const ROUNDINGS = 100;

/** Of those, the search for a level leaves this many. */
const ROOT_ROUNDINGS = 4;

/** Cuts lie where the highest state has lost this part of its energy, which is beyond rounding. */
const CUT_TOLERANCE = 1e-15;

/** The angle of (x, y) over π, for y ≥ 0, to within 0.023. */
function roughAngle(y: number, x: number): number {
  return 0.5 - (0.5 * x) / (Math.abs(x) + y);
}

/** Prüfer's angle of the solutions from both ends, whose sum counts the levels below an energy. */
class Shooting {
  private readonly propagator = new Float64Array(4);
  private readonly matchingStep: number;

  /** `slopes` are p y'/y at the ends, measured inwards; Infinity where y vanishes. */
  constructor(
    private readonly steps: readonly Step[],
    private readonly slopes: readonly number[],
  ) {
    this.matchingStep = steps.reduce((lowest, { mean }, i) => (mean < steps[lowest].mean ? i : lowest), 0);
  }

  /** (θ_left + θ_right)/π - 1 where they meet. It passes n once, upwards, at the n-th level. */
  index(energy: number): number {
    const { length, mean, impedances } = this.steps[this.matchingStep];
    const impedance = impedances[0] * (Math.sqrt(Math.abs(energy - mean)) + 1 / length);
    return (this.angle(0, energy, impedance) + this.angle(1, energy, impedance)) / Math.PI - 1;
  }

  /** θ with tan θ = impedance · y/(p y'), from one end inwards: π for each node, and the rest. */
  private angle(side: Side, energy: number, impedance: number): number {
    const { steps, propagator } = this;
    let value = this.slopes[side] === Infinity ? 0 : 1;
    let flux = value === 0 ? 1 : this.slopes[side];
    let nodes = 0;
    const stop = side === 0 ? this.matchingStep : this.matchingStep - 1;
    for (let i = side * (steps.length - 1); i !== stop; i -= outward(side)) {
      const { length, mean, step, impedances, drifts } = steps[i];
      const z = (mean - energy) * length * length;
      step.propagator(z, propagator);
      // Backwards, the propagator is its own inverse with the sign of y' reversed: u and v' change places.
      const start = (flux / impedances[side] - outward(side) * drifts[side] * value) * length;
      const nextValue = propagator[3 * side] * value + propagator[1] * start;
      const nextSlope = propagator[2] * value + propagator[3 - 3 * side] * start;
      const sign = nextValue < 0 || (nextValue === 0 && nextSlope < 0) ? -1 : 1;
      if (z > -1) {
        nodes += sign < 0 ? 1 : 0;
      } else {
        // The phase advances by about √-Z, which settles the whole turns; the sign of y settles the half turn.
        const phase = Math.sqrt(-z);
        const before = roughAngle(phase * value, start);
        const after = roughAngle(sign * phase * nextValue, sign * nextSlope);
        nodes += Math.round(before + phase / Math.PI - after);
      }
      const size = sign * (Math.abs(nextValue) + Math.abs(nextSlope));
      // A solution that is exactly the decaying one of a thick barrier cancels to nothing, and keeps its direction.
      if (size === 0) continue;
      value = nextValue / size;
      flux = impedances[1 - side] * (nextSlope / (size * length) + outward(side) * drifts[1 - side] * value);
    }
    return nodes * Math.PI + Math.atan2(impedance * value, flux);
  }

  /** The n-th level, from a guess and the likely error of that, to an absolute tolerance. */
  level(n: number, guess: number, uncertainty: number, tolerance: number): number {
    const sample = (energy: number): { energy: number; mismatch: number } => ({
      energy,
      mismatch: this.index(energy) - n,
    });
    let inner = sample(guess);
    const direction = inner.mismatch > 0 ? -1 : 1;
    let outer = sample(guess + direction * uncertainty);
    for (let step = 4 * uncertainty; direction * outer.mismatch < 0; step *= 4) {
      inner = outer;
      outer = sample(inner.energy + direction * step);
    }
    const mismatch = (energy: number): number =>
      (energy === inner.energy ? inner : energy === outer.energy ? outer : sample(energy)).mismatch;
    const bracket =
      direction > 0 ? ([inner.energy, outer.energy] as const) : ([outer.energy, inner.energy] as const);
    return findRoot(mismatch, bracket, { tolerance });
  }
}

/** Whether the problem is one real equation, of which many of the lowest levels are wanted. */
function isSuited({ equation, mesh }: LineModel, { count, near }: StateRequest): boolean {
  const { coefficients, ends, deltas } = equation;
  const isPlain = coefficients.channels === 1 && !coefficients.sources.coupling && deltas.length === 0;
  const isClosed = ends.every(
    (end) =>
      end.kind !== "open" && end.kind !== "periodic" && !(end.kind === "robin" && end.matrix?.get(0, 0).im),
  );
  return isPlain && isClosed && !mesh && near === undefined && count >= LEAST_COUNT;
}

/**
 * Many levels of one channel by shooting, at a cost for each that does not depend on how high it is; a mesh of elements
 * must grow with the highest. Undefined if the problem has a singular point, or a threshold near the levels.
 */
export function levelsByShooting(
  model: LineModel,
  request: StateRequest,
  onLevel: () => void,
): { energies: number[]; errors: number[]; threshold: number } | undefined {
  if (!isSuited(model, request)) return undefined;
  const survey = new Survey(model.equation);
  const { equation, core, landscape } = survey;
  const threshold = Math.min(...survey.thresholds);
  const highest = landscape.energyFor(1.05 * request.count + 3, threshold);
  if (highest === threshold) return undefined;
  const mesh = new AdaptiveMesh(survey, CUT_TOLERANCE);
  mesh.cover(highest);
  const panels = mesh.panelsOf({ left: mesh.limits[0].position, right: mesh.limits[1].position, degree: 0 });
  if (mesh.hasSingularParts || panels.some(({ pole }) => pole !== undefined)) {
    return undefined;
  }

  const steps = stepsBetween(
    equation.coefficients,
    [panels[0].left, ...panels.map(({ right }) => right)],
    core.energy + Math.abs(landscape.bareLevel(landscape.lowestIndex())),
  );
  if (!steps) return undefined;
  const slopes = SIDES.map((side) => {
    const end = equation.ends[side];
    if (mesh.limits[side].kind === "cut" || vanishesAt(survey.ends[side])) return Infinity;
    return end.kind === "robin" && end.matrix ? -outward(side) * end.matrix.get(0, 0).re : 0;
  });
  const shooting = new Shooting(steps, slopes);

  const bottom = steps.reduce((least, { lowest }) => Math.min(least, lowest), Infinity);
  const scaleOf = (energy: number): number => Math.abs(energy) + Math.abs(energy - bottom) + core.energy;
  const energies: number[] = [];
  let uncertainty = core.energy;
  for (let n = 0; n < request.count; n++) {
    const guess =
      n < 3
        ? (energies[n - 1] ?? bottom) + core.energy
        : 3 * (energies[n - 1] - energies[n - 2]) + energies[n - 3];
    const tolerance = ROOT_ROUNDINGS * Number.EPSILON * scaleOf(energies[n - 1] ?? bottom);
    const energy = shooting.level(n, guess, uncertainty, tolerance);
    energies.push(Math.max(energy, energies[n - 1] ?? energy));
    uncertainty = 2 * Math.abs(energy - guess) + 1e-12 * scaleOf(energy);
    onLevel();
  }

  const metric = steps.reduce((most, { metricEnergy }) => Math.max(most, metricEnergy), 0);
  const errors = energies.map((energy) => ROUNDINGS * Number.EPSILON * (scaleOf(energy) + metric));
  const meetsTolerance = errors.every((error, n) => error <= model.tolerance * scaleOf(energies[n]));
  return meetsTolerance && energies[request.count - 1] <= highest
    ? { energies, errors, threshold }
    : undefined;
}
