/** Mesh grading by arc length and curvature (Eyre and Wright, J. Comput. Phys. 74, 73). */
import { KantorError, quote } from "../core/errors.js";
import { checkFinite, checkFunction, checkInteger, checkOptions } from "../core/options.js";
import { integrate } from "../numerics/integrate.js";
import { range } from "../numerics/range.js";
import type { SplineBasis } from "./basis.js";
import type { Spline, SplineSurface } from "./spline.js";

/** The options of `gradeMesh`. */
export interface GradingOptions {
  /** The weight ω of curvature, from 0 to 1; arc length has the rest. Default 0.25. */
  readonly curvature?: number;
  /** The most sweeps over the same spline. Default 1. */
  readonly sweeps?: number;
  /** Sweeps end once the spread is no more than this. Default 0. */
  readonly spread?: number;
}

/** A graded mesh. */
export interface GradedMesh {
  /** The splines on the new nodes. */
  readonly basis: SplineBasis;
  /** σ of the spline's own mesh, which is 0 if every interval had the same share of the measure. */
  readonly spread: number;
}

const GRADING_OPTIONS = ["curvature", "sweeps", "spread"];
const DEFAULT_CURVATURE = 0.25;

/** A curve that turns by less than this angle is straight but for rounding. */
const STRAIGHT = 1e-10;

const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

/**
 * ∫ |z''| (1 + z'²)^(-3/2) ds. The integrand is a narrow spike at each extremum, so it is not sampled: the integral
 * is the total variation of z'/√(1 + z'²), which is monotonic between the zeros of the piecewise linear z''.
 */
function turning(z: Spline, cuts: readonly number[]): number {
  const sine = (s: number): number => z.onMesh(s, 1) / Math.hypot(1, z.onMesh(s, 1));
  return total(
    cuts.slice(1).map((to, i) => {
      const from = cuts[i];
      const before = z.onMesh(from, 2);
      const after = z.onMesh(to, 2);
      const inflection = before * after < 0 ? from + ((to - from) * before) / (before - after) : from;
      return Math.abs(sine(inflection) - sine(from)) + Math.abs(sine(to) - sine(inflection));
    }),
  );
}

/** β: the share of each interval in the measure, smoothed over its neighbours. */
function shares(z: Spline, nodes: readonly number[], curvature: number): number[] {
  const arcs: number[] = [];
  const turns: number[] = [];
  for (let i = 1; i < nodes.length; i++) {
    const [from, to] = [nodes[i - 1], nodes[i]];
    const breakpoints = z.basis.nodes.filter((node) => node > from && node < to);
    arcs.push(integrate((s) => Math.hypot(1, z.onMesh(s, 1)), [from, to], { breakpoints }).value);
    turns.push(turning(z, [from, ...breakpoints, to]));
  }
  const length = total(arcs);
  const angle = total(turns);
  const k = arcs.map((arc, i) =>
    angle > STRAIGHT ? ((1 - curvature) * arc) / length + (curvature * turns[i]) / angle : arc / length,
  );
  return k.map((own, i) => {
    const neighbours = [k[i - 1], k[i + 1]].filter((share) => share !== undefined);
    return (2 * own + total(neighbours)) / (2 + neighbours.length);
  });
}

function spreadOf(beta: readonly number[]): number {
  const mean = total(beta) / beta.length;
  return Math.sqrt(total(beta.map((share) => (share - mean) ** 2))) / beta.length;
}

/** The nodes that part the measure equally, if it grows linearly within each interval. */
function equidistributed(nodes: readonly number[], beta: readonly number[]): number[] {
  const step = total(beta) / beta.length;
  let interval = 0;
  let passed = 0;
  const inner = range(1, beta.length).map((i) => {
    while (passed + beta[interval] < i * step) passed += beta[interval++];
    return nodes[interval] + ((nodes[interval + 1] - nodes[interval]) * (i * step - passed)) / beta[interval];
  });
  return [nodes[0], ...inner, nodes[nodes.length - 1]];
}

/**
 * Moves the nodes of a spline z(s) towards where it is steep or bent. Both are measured in the mesh coordinate,
 * and so depend on the scale of z.
 *
 * @example
 * const basis = cubicSplines({ nodes: 9, domain: [0, 1] });
 * const z = splineEquation({ basis, kernel: (x, y) => x * y }).solve((x) => Math.exp(-20 * x));
 * gradeMesh(z).basis.nodes; // crowded near 0
 */
export function gradeMesh(z: Spline, options: GradingOptions = {}): GradedMesh {
  if (typeof z !== "function" || z.basis === undefined) {
    throw new KantorError(
      `gradeMesh takes a spline, such as a solution of splineEquation, but got ${quote(z)}`,
    );
  }
  checkOptions("gradeMesh", options, GRADING_OPTIONS);
  const curvature = checkFinite("curvature", options.curvature ?? DEFAULT_CURVATURE);
  if (curvature < 0 || curvature > 1) {
    throw new KantorError(`curvature is a weight from 0 to 1, but is ${curvature}`);
  }
  const sweeps = checkInteger("sweeps", options.sweeps ?? 1);
  const enough = checkFinite("spread", options.spread ?? 0);

  let { nodes } = z.basis;
  const own = shares(z, nodes, curvature);
  for (let sweep = 0; sweep < sweeps; sweep++) {
    const beta = sweep === 0 ? own : shares(z, nodes, curvature);
    if (spreadOf(beta) <= enough) break;
    nodes = equidistributed(nodes, beta);
  }
  return { basis: z.basis.withNodes(nodes), spread: spreadOf(own) };
}

/** The options of `solveAndRegrade`. */
export interface RegradingOptions extends GradingOptions {
  /** The most times that the mesh is moved. Default 5. */
  readonly regradings?: number;
}

/** One solution of `solveAndRegrade`. */
export interface GradingStep<Solution> {
  readonly solution: Solution;
  /** σ of its mesh, for each variable. */
  readonly spreads: number[];
}

/**
 * Solves, grades the mesh by the solution, and solves again. A surface is graded along its two lower edges. The
 * first step is the solution on `start`; the loop ends early once every spread is within `spread`.
 *
 * @example
 * const solve = (basis) => splineEquation({ basis, kernel: (x, y) => x * y }).solve((x) => Math.exp(-20 * x));
 * solveAndRegrade(cubicSplines({ nodes: 9, domain: [0, 1] }), solve)[5].solution(0.1);
 */
export function solveAndRegrade<
  Bases extends SplineBasis | readonly [SplineBasis, SplineBasis],
  Solution extends Spline | SplineSurface,
>(start: Bases, solve: (bases: Bases) => Solution, options: RegradingOptions = {}): GradingStep<Solution>[] {
  checkFunction("solve", solve, "(basis) => splineEquation({ basis, kernel }).solve(g)");
  checkOptions("solveAndRegrade", options, ["regradings", ...GRADING_OPTIONS]);
  const { regradings = 5, ...grading } = options;
  checkInteger("regradings", regradings, 0);

  const steps: GradingStep<Solution>[] = [];
  let bases = start;
  while (steps.length <= regradings) {
    const solution = solve(bases);
    const found: Spline | SplineSurface = solution;
    const curves = typeof found === "function" && "edge" in found ? [found.edge(0), found.edge(1)] : [found];
    const graded = curves.map((curve) => gradeMesh(curve, grading));
    steps.push({ solution, spreads: graded.map(({ spread }) => spread) });
    if (graded.every(({ spread }) => spread <= (grading.spread ?? 0))) break;
    const next: unknown = graded.length === 1 ? graded[0].basis : graded.map(({ basis }) => basis);
    bases = next as Bases;
  }
  return steps;
}
