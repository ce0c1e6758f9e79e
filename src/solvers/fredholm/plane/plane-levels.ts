/** Equations in two variables to a tolerance: the degree of the polynomials rises until the answers settle. */
import { dot, gridPoints, type Point } from "../../../blending/product-grid.js";
import { Complex } from "../../../core/complex.js";
import { KantorError } from "../../../core/errors.js";
import { withProgress } from "../../../display/progress.js";
import { realLu } from "../../../linalg/dense/lu.js";
import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { largest } from "../../../linalg/largest.js";
import { linspace } from "../../../numerics/range.js";
import { missedTolerance } from "../../accuracy.js";
import type { Axis } from "../axis.js";
import { type Definition, type Formula, type Modes, SingularEquation, type Solved } from "../definition.js";
import {
  distancesFrom,
  dominantPairs,
  entriesOf,
  normalisingFactor,
  vanishingValues,
} from "../eigenpairs.js";
import { fineImage, panelsOfSide, plainFunction, PlaneOperator } from "./plane-operator.js";

/** Nodes across a panel. Odd and even alternate, so that no symmetry makes two levels agree by chance. */
const LEVELS = [4, 7, 10, 15, 22, 31, 44];

/** A level of this many unknowns takes some ten seconds. */
const MOST_UNKNOWNS = 4000;

/** An error takes two changes, and so three levels. */
const LEAST_LEVELS = 3;

/** A change this much smaller than the one before shows fast convergence, and then bounds what is left. */
const FAST = 0.05;

/** With slow convergence the last two changes, times this, bound what is left down to an error of order N^(-1/2). */
const SLOW_SAFETY = 3;

/** What rounding leaves in K f, as a share of |K| |f|. */
const ROUNDING = 32 * Number.EPSILON;

/** If rounding alone can change a solution by this share, 1 is an eigenvalue as far as can be told. */
const SINGULAR_NOISE = 0.05;

/** Solutions are compared at this many points along each axis, the ends among them. */
const SAMPLES = 13;

/** The samples at the ends are this share of the way inside, where a formula cannot be 0/0. */
const INSET = 1e-6;

/** The two samples at which a level is tested against a fine rule: off the middle, and off the diagonal. */
const WITNESSES = [
  [4, 7],
  [9, 3],
];

/** An eigenfunction may be this many times its mean just where the rule errs. */
const WITNESS_SAFETY = 4;

const ADVICE =
  "In two variables the kernel and the source must be smooth, but for kinks or jumps where s2 = s or t2 = t " +
  "and at breakpoints: give breakpoints or a scale, change the variables, or ask for less.";

function levelsOf({ axes }: Definition, leastUnknowns = 1): number[] {
  const cells = axes.reduce((product, axis) => product * panelsOfSide(axis).length, 1);
  const fitting = LEVELS.filter((nodes) => cells * nodes ** 2 <= MOST_UNKNOWNS);
  const levels = fitting.filter((nodes) => cells * nodes ** 2 >= leastUnknowns);
  if (levels.length >= LEAST_LEVELS) return levels;
  throw new KantorError(
    fitting.length < LEAST_LEVELS
      ? `breakpoints cut the domain into ${cells} cells, which is too many; give fewer, or choose a method`
      : `count is too large, at ${leastUnknowns}, to be found to a tolerance; ask for fewer, or choose a method`,
  );
}

/** The error of the last of some levels, from the change at each. Changes within `noise` are rounding. */
function errorAfter(changes: readonly number[], noise: number): number {
  if (changes.length < LEAST_LEVELS - 1) return Infinity;
  const [before, last] = changes.slice(-2);
  return noise + (last <= Math.max(FAST * before, noise) ? last : SLOW_SAFETY * (before + last));
}

function matrixOf(operator: PlaneOperator): RealMatrix {
  const total = operator.rule.points.length;
  return withProgress({ label: `${total} unknowns`, total }, (bar) => operator.matrix(() => bar.tick()));
}

/** The largest sum of magnitudes in a row. */
function normOf({ rows, columns, data }: RealMatrix): number {
  return largest(new RealMatrix(rows, columns, data.map(Math.abs)).apply(new Float64Array(columns).fill(1)));
}

function samplesOf(axis: Axis): number[] {
  const shares = linspace(INSET, 1 - INSET, SAMPLES);
  const [from, to] = axis.window().map((s) => axis.map.toMesh(s));
  return shares.map((share) => axis.map.toPoint(from + share * (to - from)));
}

/**
 * Levels may agree by chance, or in missing a narrow feature altogether. This gives the error of a level in K g at
 * two points, against a fine rule, which shows that.
 */
function witness(definition: Definition, g: Formula): (operator: PlaneOperator) => number {
  const grid = definition.axes.map(samplesOf);
  const points = WITNESSES.map((indices) => indices.map((index, k) => grid[k][index]));
  const images = points.map((point) => fineImage(definition, g, point));
  return (operator) => {
    const source = operator.rule.points.map((point) => g(...point));
    return largest(points.map((point, k) => dot(operator.row(point), source) - images[k]));
  };
}

/** Solves f = g + K f. What is returned is g + K u, where u is the polynomial that holds at the nodes. */
export function solveInPlane(definition: Definition, g: Formula): Solved {
  const { axes, tolerance } = definition;
  const grid = axes.map(samplesOf);
  const points = gridPoints(grid);
  const levels = levelsOf(definition);
  const missedBy = witness(definition, g);
  const changes: number[] = [];
  let previous: Float64Array | undefined;
  for (let level = 0; ; level++) {
    const operator = new PlaneOperator(definition, levels[level]);
    const matrix = matrixOf(operator);
    const system = RealMatrix.identity(matrix.rows).sub(matrix);
    const factors = realLu(system);
    const inverseNorm = 1 / (factors.reciprocalCondition * normOf(system));
    const noise = ROUNDING * (1 + normOf(matrix)) * inverseNorm;
    if (!(noise < SINGULAR_NOISE)) throw new SingularEquation();

    const values = factors.solveVector(operator.rule.points.map((point) => g(...point)));
    const images = operator.rows(grid).apply(values);
    const sampled = images.map((image, k) => image + g(...points[k]));
    if (previous) changes.push(largest(previous.map((value, k) => value - sampled[k])));
    previous = sampled;

    const size = largest(sampled) || largest(values);
    // The samples may miss the very top of the change.
    const error = 2 * Math.max(errorAfter(changes, noise * size), inverseNorm * missedBy(operator));
    const isMet = error <= tolerance * size;
    const isStalled = changes.length >= LEAST_LEVELS - 1 && noise > tolerance && error <= 4 * noise * size;
    if (!isMet && !isStalled && level + 1 < levels.length) continue;
    const advice = isStalled
      ? "Rounding is magnified: look at eigenvalues() for one near 1, or ask for less."
      : ADVICE;
    const warnings = isMet ? [] : [missedTolerance("the solution", error, tolerance, advice)];
    return {
      solution: (point) => g(...point) + dot(operator.row(point), values),
      unknowns: values.length,
      assess: () => ({ errors: [error], warnings }),
    };
  }
}

/** Solves λ f = K f for the `count` eigenvalues of largest modulus. */
export function eigenvaluesInPlane(definition: Definition, count: number): Modes {
  const { tolerance } = definition;
  const levels = levelsOf(definition, count);
  const changes = Array.from({ length: count }, (): number[] => []);
  const missedBy = witness(definition, plainFunction(definition.axes));
  let previous: Complex[] | undefined;
  for (let level = 0; ; level++) {
    const operator = new PlaneOperator(definition, levels[level]);
    const matrix = matrixOf(operator);
    const noise = ROUNDING * normOf(matrix);
    // One more, in case the last value ties in modulus with the next.
    const found = dominantPairs(matrix, count + 1);
    const pairs = found.slice(0, count);
    const values = pairs.map(({ value }) => value);
    if (previous) distancesFrom(values, previous).forEach(({ distance }, k) => changes[k].push(distance));
    previous = found.map(({ value }) => value);

    const missed = WITNESS_SAFETY * missedBy(operator);
    const errors = changes.map((list) => Math.max(errorAfter(list, noise), missed));
    const isMet = largest(errors) <= tolerance * values[0].abs();
    const isStalled = largest(errors) <= 2 * noise;
    if (!isMet && !isStalled && level + 1 < levels.length) continue;
    const warnings = vanishingValues(values, errors);
    if (!isMet) warnings.unshift(missedTolerance("an eigenvalue", largest(errors), tolerance, ADVICE));
    const functions = pairs.map((pair) => {
      if (pair.value.abs() <= noise) return () => new Complex(0);
      const factor = normalisingFactor(entriesOf(pair), operator.rule.weights).div(pair.value);
      return (point: Point) => {
        const row = operator.row(point);
        return factor.mul({ re: dot(row, pair.re), im: dot(row, pair.im) });
      };
    });
    return { values, functions, unknowns: matrix.rows, assess: () => ({ errors, warnings }) };
  }
}
