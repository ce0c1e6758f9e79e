/** Answers on a fixed mesh. Their errors are their distance from the answer to a tolerance, plus the error of that. */
import { boxRule, type BoxRule, gridPoints, type Point } from "../../../blending/product-grid.js";
import { brief, KantorError } from "../../../core/errors.js";
import { lazy } from "../../../core/lazy.js";
import { largest } from "../../../linalg/largest.js";
import { compositeRule, gaussLegendre } from "../../../numerics/quadrature.js";
import { linspace } from "../../../numerics/range.js";
import type { Axis } from "../axis.js";
import type { Assessment, Formula, Modes, Solved } from "../definition.js";
import { distancesFrom, normalisingFactor } from "../eigenpairs.js";
import type { IntegralMethod } from "../methods.js";
import type { Discretisation } from "./discretisation.js";

/** Samples between one node and the next, in one variable and in two. */
const SAMPLES = [8, 4];

/** However coarse the mesh, a range has this many stretches of samples. */
const LEAST_INTERVALS = [32, 8];

/** Nodes are moved this share of the way to the middle, off ends where a formula may fail. */
const INSET = 1e-6;

/** The samples may miss the very top of the error. */
const SAFETY = 1.25;

/** A solution this much larger than its source may be that of a singular equation, which the mesh has blurred. */
const SUSPECT_GAIN = 30;

/** An error above this share of the answer is worth a warning. */
const COARSE = 0.1;

function edgesOf(axes: readonly Axis[], method: IntegralMethod): number[][] {
  return axes.map((axis, k) => {
    const intervals = method.countOn(k) - (method.isSeparable ? 0 : 1);
    return linspace(...axis.box, intervals * Math.ceil(LEAST_INTERVALS[axes.length - 1] / intervals) + 1);
  });
}

/** A Gauss rule over the domain, whose pieces end at the nodes. */
function ruleOf(axes: readonly Axis[], method: IntegralMethod): BoxRule {
  const rules = edgesOf(axes, method).map((edges, k) => {
    const { points, weights } = compositeRule(gaussLegendre(SAMPLES[axes.length - 1]), edges);
    const { map } = axes[k];
    return {
      points: points.map((x) => map.toPoint(x)),
      weights: weights.map((w, i) => w * map.slope(points[i])),
    };
  });
  return boxRule(rules);
}

/** Where solutions are compared: the points of the rule, and the nodes as seen from just inside the domain. */
function samplesOf(axes: readonly Axis[], method: IntegralMethod): Point[] {
  const nodes = edgesOf(axes, method).map((edges, k) => {
    const middle = (edges[0] + edges[edges.length - 1]) / 2;
    return edges.map((x) => axes[k].map.toPoint(x + INSET * (middle - x)));
  });
  return [...ruleOf(axes, method).points, ...gridPoints(nodes)];
}

function warningsFor(error: number, size: number, method: IntegralMethod): string[] {
  if (error <= COARSE * size) return [];
  const counts = method.isSeparable ? "intervals" : "nodes";
  return [`The error may be as large as ${brief(error, 2)}: use more ${counts}, or leave out method.`];
}

/** An equation on a fixed mesh, beside the means to solve it to a tolerance. */
export interface FixedProblem {
  readonly discretisation: Discretisation;
  readonly axes: readonly Axis[];
  readonly method: IntegralMethod;
}

/** The solution on the mesh. `reference` solves to a tolerance, and is called only if need be. */
export function solveOnMesh(
  { discretisation, axes, method }: FixedProblem,
  g: Formula,
  reference: () => Solved,
): Solved {
  const solution = discretisation.solve(g);
  const exact = lazy(reference);
  const coarse = gridPoints(
    axes.map(({ box: [from, to], map }) =>
      gaussLegendre(SAMPLES[0]).points.map((x) => map.toPoint(from + x * (to - from))),
    ),
  );
  // The reference throws if the equation itself is singular.
  if (largest(coarse.map(solution)) > SUSPECT_GAIN * largest(coarse.map((s) => g(...s)))) exact();
  const assess = (): Assessment => {
    const samples = samplesOf(axes, method);
    const values = samples.map(exact().solution);
    const distance = largest(samples.map((s, k) => solution(s) - values[k]));
    const error = SAFETY * distance + exact().assess().errors[0];
    return { errors: [error], warnings: warningsFor(error, largest(values), method) };
  };
  return { solution, unknowns: discretisation.unknowns, assess };
}

/** The eigenvalues on the mesh. `reference` finds them to a tolerance, and is called only if need be. */
export function eigenvaluesOnMesh(
  { discretisation, axes, method }: FixedProblem,
  count: number,
  reference: (count: number) => Modes,
): Modes {
  const { unknowns } = discretisation;
  if (count > unknowns) {
    throw new KantorError(
      `count must be at most ${unknowns}, the number of unknowns of ${method.toString()}, but is ${count}; ` +
        "ask for fewer or use a finer mesh",
    );
  }
  const modes = discretisation.modes(count);
  const values = modes.map(({ value }) => value);
  const functions = modes.map(({ f }) => {
    const factor = lazy(() => {
      const { points, weights } = ruleOf(axes, method);
      return normalisingFactor(points.map(f), weights);
    });
    return (s: Point) => f(s).mul(factor());
  });
  const assess = (): Assessment => {
    // One more, in case the last value ties in modulus with the next.
    const exact = reference(count + 1);
    const own = exact.assess().errors;
    const errors = distancesFrom(values, exact.values).map(
      ({ distance, partner }) => distance + own[partner],
    );
    return { errors, warnings: warningsFor(largest(errors), values[0].abs(), method) };
  };
  return { values, functions, unknowns, assess };
}
