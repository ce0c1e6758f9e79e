/**
 * f = g + K f on a line, to a tolerance. The piecewise polynomial u that holds at the nodes leaves a residual
 * r = g + K u - u between them. What is returned is g + K u, whose error is (1 - K)⁻¹ K r. That is bounded term by
 * term, with no credit for cancellation.
 */
import { withProgress } from "../../../display/progress.js";
import { realLu } from "../../../linalg/dense/lu.js";
import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { largest } from "../../../linalg/largest.js";
import { missedTolerance } from "../../accuracy.js";
import type { Axis } from "../axis.js";
import { type Definition, type Formula, SingularEquation, type Solved } from "../definition.js";
import { chooseSplits, LineOperator } from "./line-operator.js";

/** The bound is taken at the nodes, and may be a little larger between them. */
const SAFETY = 2;

/** If noise alone can change a solution by this share, 1 is an eigenvalue as far as can be told. */
const SINGULAR_NOISE = 0.05;

/** An inverse of 1 - K beyond this many norms of K is to blame for magnifying the noise; below it, the noise itself is. */
const LARGE_INVERSE = 1e4;

/** The size of a solution is the level that it keeps over this share of the range. Beyond `SPIKE` sizes it is unbounded. */
const BULK = 1e-3;
const SPIKE = 100;

/** What to try when the panels give out. */
export const ROUGH_ADVICE =
  "The problem is singular, noisy or rapidly varying, or does not decay: give breakpoints at jumps, " +
  "change the variable, or ask for less.";

const NEARLY_SINGULAR_ADVICE =
  "The equation is nearly singular, which magnifies rounding: look at eigenvalues().";

/** One mesh's answer. */
interface Attempt {
  readonly values: Float64Array;
  readonly error: number;
  /** The error as a share of what is allowed. */
  readonly excess: number;
  readonly splits: (number | undefined)[];
  readonly inverseNorm: number;
}

/** |(1 - K)⁻¹| entry by entry, and the solution at the nodes. */
function invert(operator: LineOperator, source: Float64Array): { gain: RealMatrix; values: Float64Array } {
  const size = source.length;
  const factors = realLu(RealMatrix.identity(size).sub(operator.matrix));
  if (factors.isSingular) throw new SingularEquation();
  const gain = new RealMatrix(size, size, factors.inverse().data.map(Math.abs));
  // One step of refinement makes the rounding of each equation small beside its own terms.
  const first = factors.solveVector(source);
  const change = factors.solveVector(
    operator.matrix.apply(first).map((term, i) => source[i] + term - first[i]),
  );
  return { gain, values: first.map((value, i) => value + change[i]) };
}

/** The size of f in the window of the axis. Where g is infinite at a point, that is not the largest value. */
function sizeOf(operator: LineOperator, axis: Axis, values: Float64Array, source: Float64Array): number {
  const [from, to] = axis.window();
  const inside = [...values.keys()].filter((i) => operator.nodes[i] >= from && operator.nodes[i] <= to);
  inside.sort((i, j) => Math.abs(values[j]) - Math.abs(values[i]));
  let covered = 0;
  const level = inside.find((i) => (covered += operator.weights[i]) >= BULK * (to - from)) ?? 0;
  const imagePeak = largest(inside.map((i) => values[i] - source[i]));
  const size = Math.min(Math.abs(values[inside[0]]), Math.max(imagePeak, Math.abs(values[level])));
  return size || largest(values) || Number.MIN_VALUE;
}

function attempt(operator: LineOperator, { axes, tolerance }: Definition, g: Formula): Attempt {
  const source = Float64Array.from(operator.nodes, (s) => g(s));
  const { gain, values } = invert(operator, source);
  const noiseOf = (f: Float64Array): Float64Array =>
    operator.noise(f).map((noise, i) => noise + Number.EPSILON * Math.abs(f[i]));

  // The source that is magnified most shows a singular equation even if g happens not to.
  const magnified = gain.apply(source.map(() => 1));
  const inverseNorm = largest(magnified);
  const kernelNorm = largest(operator.masses.apply(operator.panels.map(() => 1)));
  const isSwamped = !(largest(gain.apply(noiseOf(magnified))) < SINGULAR_NOISE * inverseNorm);
  if (isSwamped && inverseNorm > LARGE_INVERSE * kernelNorm) throw new SingularEquation();

  const noise = noiseOf(values);
  const probed = operator.probeMatrix.apply(values).map((term, k) => term + g(operator.probes[k]));
  const fits = operator.fits(values, probed, noise);
  const influence = gain.mul(operator.masses);
  const fromMesh = influence.apply(fits.map((fit) => fit.roughness));
  const bounds = gain.apply(noise).map((fromNoise, i) => SAFETY * (fromNoise + fromMesh[i]));

  const size = sizeOf(operator, axes[0], values, source);
  const allowed = values.map((value) => tolerance * Math.max(size, Math.abs(value)) || Number.MIN_VALUE);
  const harms = fits.map((fit, p) =>
    largest(influence.column(p).map((weight, i) => (SAFETY * weight * fit.roughness) / allowed[i])),
  );
  // No one number bounds the error of a solution that is unbounded: where it is huge, the error grows in proportion.
  const [from, to] = axes[0].window();
  const isInWindow = (i: number): boolean => operator.nodes[i] >= from && operator.nodes[i] <= to;
  const peak = Math.min(SPIKE * size, largest(values.filter((_, i) => isInWindow(i)))) || size;
  const error = largest(bounds.map((bound, i) => bound / Math.max(1, Math.abs(values[i]) / peak)));
  const excess = largest(bounds.map((bound, i) => bound / allowed[i]));
  return { values, error, excess, splits: chooseSplits(fits, harms), inverseNorm };
}

/** Refines the panels until the solution meets the tolerance, or no more can be done. */
export function solveOnLine(definition: Definition, g: Formula): Solved {
  return withProgress({ label: "integral equation" }, (bar) => {
    let operator = LineOperator.first(definition, () => bar.tick());
    let found = attempt(operator, definition, g);
    while (found.excess > 1) {
      const finer = operator.refined(found.splits, found.excess);
      if (finer === undefined) break;
      operator = finer;
      found = attempt(operator, definition, g);
    }
    const { values, error, excess, inverseNorm } = found;
    const advice = inverseNorm > LARGE_INVERSE ? NEARLY_SINGULAR_ADVICE : ROUGH_ADVICE;
    const warnings =
      excess <= 1 ? [] : [missedTolerance("the solution", error, definition.tolerance, advice)];
    const image = operator.imageOf([values]);
    return {
      solution: ([s]) => g(s) + image(s)[0],
      unknowns: values.length,
      assess: () => ({ errors: [error], warnings }),
    };
  });
}
