/**
 * λ f = K f on a line, to a tolerance. A piecewise polynomial u that leaves the residual r = K u - λ u has its
 * eigenvalue off by ∫ ψ r / ∫ ψ u, where ψ is the left eigenfunction. That is bounded with no credit for cancellation.
 */
import { Complex } from "../../../core/complex.js";
import { KantorError } from "../../../core/errors.js";
import { withProgress } from "../../../display/progress.js";
import { complexLu } from "../../../linalg/dense/complex-lu.js";
import { ComplexMatrix } from "../../../linalg/dense/complex-matrix.js";
import { largest } from "../../../linalg/largest.js";
import { missedTolerance } from "../../accuracy.js";
import type { Definition, Modes } from "../definition.js";
import {
  dominantPairs,
  type Eigenpair,
  entriesOf,
  normalisingFactor,
  vanishingValues,
} from "../eigenpairs.js";
import { chooseSplits, type Fit, LineOperator } from "./line-operator.js";
import { ROUGH_ADVICE } from "./line-solve.js";
import { NODES } from "./roughness.js";

/** A first-order bound falls short by the size of a Jordan block, so this covers blocks of up to four. */
const SAFETY = 4;

/** An eigenvalue below this share of the norm of K is rounding, and its vector is noise. */
const ZERO = 64 * Number.EPSILON;

/** A small eigenvalue is sought to the tolerance of itself, but not of less than this share of the largest. */
const SMALLEST_SHARE = 1e-2;

/** The shift of inverse iteration is this far off, relatively, so that copies of an eigenvalue get equal weight. */
const SHIFT = 1e-10;

/** The unseen part of K is a difference of squares, so below this share of the norm it is rounding. */
const UNSEEN_FLOOR = 1e-6;

/** The most eigenvalues that the largest mesh has any hope of resolving. */
const MOST_COUNT = 500;

const moduli = (re: Float64Array, im: Float64Array): Float64Array =>
  re.map((part, i) => Math.hypot(part, im[i]));

/** Whether K(s, t) equals K(t, s), and whether it vanishes on one side of the diagonal, at all pairs of nodes. */
function shapeOf(
  { kernel }: Definition,
  nodes: readonly number[],
): { isSymmetric: boolean; isVolterra: boolean } {
  let [below, above, difference] = [0, 0, 0];
  nodes.forEach((s, i) => {
    for (const t of nodes.slice(0, i)) {
      const [lower, upper] = [kernel(s, t), kernel(t, s)];
      below = Math.max(below, Math.abs(lower));
      above = Math.max(above, Math.abs(upper));
      difference = Math.max(difference, Math.abs(lower - upper));
    }
  });
  return { isSymmetric: difference <= ZERO * below, isVolterra: (below === 0) !== (above === 0) };
}

/** |ψ| w / |∫ ψ u| at the nodes. ψ is the conjugate of u if the kernel is symmetric, and else found from that. */
function sensitivities(operator: LineOperator, pair: Eigenpair, isSymmetric: boolean): Float64Array {
  const size = pair.re.length;
  const re = pair.re.map((part, i) => part * operator.weights[i]);
  const im = pair.im.map((part, i) => -part * operator.weights[i]);
  let left = new ComplexMatrix(size, 1, re, im);
  if (!isSymmetric) {
    const shifted = new ComplexMatrix(size, size, operator.matrix.transpose().data);
    for (let i = 0; i < size; i++) shifted.set(i, i, shifted.get(i, i).sub(pair.value.mul(1 + SHIFT)));
    const factors = complexLu(shifted);
    if (!factors.isSingular) left = factors.solve(left);
  }
  const overlap = new ComplexMatrix(1, size, pair.re, pair.im).mul(left).get(0, 0).abs();
  return moduli(left.re, left.im).map((modulus) => modulus / overlap);
}

/** The error of one eigenvalue, the part of it that each panel causes, and how the panels hold its function. */
function judge(
  operator: LineOperator,
  pair: Eigenpair,
  isSymmetric: boolean,
): { error: number; parts: number[]; fits: Fit[] } {
  const { value, re, im } = pair;
  const imageOver = (matrix: LineOperator["matrix"]): Complex[] =>
    entriesOf({ value, re: matrix.apply(re), im: matrix.apply(im) }).map((entry) => entry.div(value));
  const entries = entriesOf(pair);
  const residuals = imageOver(operator.matrix).map((entry, i) => entry.sub(entries[i]).abs());
  const noise = operator.noise(moduli(re, im)).map((term, i) => term / value.abs() + residuals[i]);
  const probed = imageOver(operator.probeMatrix);
  const [real, imaginary] = (["re", "im"] as const).map((part) =>
    operator.fits(
      pair[part],
      Float64Array.from(probed, (entry) => entry[part]),
      noise,
      1 / value.abs(),
    ),
  );
  const fits = real.map((fit, p) => (fit.roughness >= imaginary[p].roughness ? fit : imaginary[p]));

  const parts = fits.map(() => 0);
  let error = 0;
  sensitivities(operator, pair, isSymmetric).forEach((sensitivity, i) => {
    const p = Math.floor(i / NODES);
    const weight = SAFETY * value.abs() * sensitivity;
    const { roughness } = fits[p];
    parts[p] += weight * roughness;
    error += weight * (roughness + noise[i]);
  });
  return { error, parts, fits };
}

interface Attempt {
  readonly pairs: Eigenpair[];
  readonly errors: number[];
  readonly splits: (number | undefined)[];
  /** The level below which an eigenvalue is rounding. */
  readonly zero: number;
}

function attempt(
  operator: LineOperator,
  pairs: Eigenpair[],
  tolerance: number,
  isSymmetric: boolean,
): Attempt {
  const rowMasses = operator.masses.apply(operator.panels.map(() => 1));
  const norm = largest(rowMasses.filter((_, i) => !operator.panels[Math.floor(i / NODES)].tail));
  const zero = ZERO * norm;
  const dominant = pairs[0].value.abs();
  const splits: (number | undefined)[] = operator.panels.map(() => undefined);
  const errors = pairs.map((pair) => {
    const modulus = pair.value.abs();
    if (modulus <= zero) return 2 * zero;
    const { error, parts, fits } = judge(operator, pair, isSymmetric);
    const allowed = tolerance * Math.max(modulus, SMALLEST_SHARE * dominant);
    const harms = parts.map((part) => part / allowed);
    if (error > allowed) chooseSplits(fits, harms).forEach((share, p) => (splits[p] ??= share));
    // No eigenvalue exceeds the norm.
    return error < modulus + norm ? error : modulus + norm;
  });

  // A part of K that oscillates too fast for the panels may hold larger eigenvalues than those found.
  const unseen = Math.sqrt(operator.unseen.reduce((sum, square) => sum + square, 0));
  const smallest = Math.max(pairs[pairs.length - 1].value.abs(), UNSEEN_FLOOR * norm);
  if (unseen > smallest) {
    const worst = largest(operator.unseen);
    operator.unseen.forEach((square, p) => (splits[p] ??= square > worst / NODES ? 0.5 : undefined));
    pairs.forEach(({ value }, k) => (errors[k] += value.abs() < unseen ? unseen : 0));
  }
  return { pairs, errors, splits, zero };
}

function volterraModes(count: number): Modes {
  const reason =
    "The kernel vanishes on one side of the diagonal. Such a Volterra kernel has no eigenvalue but 0";
  return {
    values: Array.from({ length: count }, () => new Complex(0)),
    functions: Array.from({ length: count }, () => () => new Complex(0)),
    unknowns: 0,
    assess: () => ({
      errors: new Array<number>(count).fill(0),
      warnings: [`${reason}, unless it is too singular to be compact, and so no eigenfunctions.`],
    }),
  };
}

/** Refines the panels until `count` eigenvalues meet the tolerance, or no more can be done. */
export function eigenvaluesOnLine(definition: Definition, count: number): Modes {
  if (count > MOST_COUNT) {
    throw new KantorError(
      `count must be at most ${MOST_COUNT} without a method, but is ${count}; ask for fewer`,
    );
  }
  const { tolerance, axes } = definition;
  return withProgress({ label: "eigenvalues" }, (bar) => {
    let operator = LineOperator.first(definition, () => bar.tick());
    while (operator.nodes.length < 2 * count) {
      const finer = operator.refined(
        operator.panels.map(() => 0.5),
        Infinity,
      );
      if (finer === undefined) break;
      operator = finer;
    }
    const { isSymmetric, isVolterra } = shapeOf(definition, operator.nodes);
    if (isVolterra && axes[0].isFinite) return volterraModes(count);

    for (;;) {
      const pairs = dominantPairs(operator.matrix, count);
      // Left eigenvectors are costly, so they wait until the right ones have nothing more to ask of the mesh.
      let found = attempt(operator, pairs, tolerance, true);
      let finer = operator.refined(found.splits, largest(found.errors));
      if (finer === undefined && !isSymmetric) {
        found = attempt(operator, pairs, tolerance, false);
        finer = operator.refined(found.splits, largest(found.errors));
      }
      if (finer === undefined) return modesOf(operator, found, tolerance);
      operator = finer;
    }
  });
}

function modesOf(operator: LineOperator, { pairs, errors, zero }: Attempt, tolerance: number): Modes {
  const values = pairs.map(({ value }) => value);
  const warnings = vanishingValues(values, errors);
  const worst = largest(errors.filter((_, k) => values[k].abs() > zero));
  if (worst > tolerance * values[0].abs()) {
    const advice = `${ROUGH_ADVICE} An eigenvalue of a very unsymmetric kernel is also sensitive to rounding.`;
    warnings.unshift(missedTolerance("an eigenvalue", worst, tolerance, advice));
  }
  const functions = pairs.map((pair) => {
    if (pair.value.abs() <= zero) return () => new Complex(0);
    const factor = normalisingFactor(entriesOf(pair), operator.weights).div(pair.value);
    const image = operator.imageOf([pair.re, pair.im]);
    return ([s]: readonly number[]) => {
      const [re, im] = image(s);
      return factor.mul({ re, im });
    };
  });
  return { values, functions, unknowns: operator.nodes.length, assess: () => ({ errors, warnings }) };
}
