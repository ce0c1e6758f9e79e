/**
 * The coefficients of the asymptotic solutions u = φ R + ψ R', where R is a reference wave; an elementary R needs no ψ.
 * For distinct thresholds this is the recurrence of Gusev, "Algorithm for computing wave functions, reflection and
 * transmission matrices of the multichannel scattering problem in the adiabatic representation".
 *
 * Let ρ_n be the residual of the equation at the power r^-n, with the unknown coefficients left out. Component i of
 * solution j follows from (W₀_i - W₀_j) φ_n = -ρ_n, and likewise ψ_n. Where the thresholds are equal, as they are for
 * i = j, that equation is empty, and the next power decides. With δ = W₁_i - W₁_j,
 *
 *     δ φ_n - 2nk² ψ_n = -ρ_(n+1),    2n φ_n + δ ψ_n = -ρ'_(n+1)    for a Coulomb R; ρ' goes with R'
 *     (W₁ + 2ik Q₁ - W₁_j + 2ikn) φ_n = -ρ_(n+1)                    for an elementary R
 *
 * Neither is singular in an open channel.
 */
import { Complex } from "../../../core/complex.js";
import { ComplexMatrix } from "../../../linalg/dense/complex-matrix.js";
import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { gemm } from "../../../linalg/simd/blas.js";
import type { FarEquation } from "./far-equation.js";
import type { Mode } from "./modes.js";

/**
 * One power of every solution. Row i holds component i of each: Re φ, Im φ and then, if there is a ψ, Re ψ and Im ψ.
 * One real product thus applies a term of W to them all.
 */
export type Term = RealMatrix;

/** 0 for φ, 1 for ψ. */
export type Part = 0 | 1;

/** Differentiating the reference wave carries a part to another, times factors[j]/r^power in solution j. */
interface Link {
  readonly from: Part;
  readonly to: Part;
  readonly power: number;
  readonly factors: readonly Complex[];
}

const I = new Complex(0, 1);

/** Component i of solution j. */
export function entryOf({ data, rows, columns }: Term, part: Part, i: number, j: number): Complex {
  const at = i * columns + 2 * part * rows + j;
  return 2 * part * rows < columns ? new Complex(data[at], data[at + rows]) : new Complex(0);
}

function setEntry({ data, rows, columns }: Term, part: Part, i: number, j: number, value: Complex): void {
  const at = i * columns + 2 * part * rows + j;
  data[at] = value.re;
  data[at + rows] = value.im;
}

/** R' = (ik + exponent/r) R for an elementary wave; R'' = (coulomb/r + l(l + 1)/r² - k²) R for a Coulomb wave. */
function linksOf({ reference }: FarEquation, modes: readonly Mode[]): Link[] {
  const link = (from: Part, to: Part, power: number, factor: (mode: Mode) => Complex): Link => ({
    from,
    to,
    power,
    factors: modes.map(factor),
  });
  const links =
    reference === "elementary"
      ? [link(0, 0, 0, ({ waveNumber }) => waveNumber.mul(I)), link(0, 0, 1, ({ exponent }) => exponent)]
      : [
          link(0, 1, 0, () => new Complex(1)),
          link(1, 0, 0, ({ square }) => square.neg()),
          link(1, 0, 1, ({ coulomb }) => coulomb),
          link(1, 0, 2, ({ l }) => new Complex(l * (l + 1))),
        ];
  return links.filter(({ factors }) => factors.some((factor) => factor.abs() > 0));
}

/** Adds sign times term m of the derivative of a series to `target`. */
function addDerivative(
  target: Term,
  sign: number,
  series: readonly Term[],
  m: number,
  links: readonly Link[],
  division: number,
): Term {
  const { data, rows, columns } = target;
  const previous = series[m - division]?.data;
  for (let at = 0; previous && at < data.length; at++) data[at] += sign * (1 - m / division) * previous[at];
  for (const { from, to, power, factors } of links) {
    const source = series[m - power * division]?.data;
    for (let j = 0; source && j < rows; j++) {
      const re = sign * factors[j].re;
      const im = sign * factors[j].im;
      for (let at = j; at < data.length; at += columns) {
        const sourceRe = source[at + 2 * from * rows];
        const sourceIm = source[at + (2 * from + 1) * rows];
        data[at + 2 * to * rows] += re * sourceRe - im * sourceIm;
        data[at + (2 * to + 1) * rows] += re * sourceIm + im * sourceRe;
      }
    }
  }
  return target;
}

function addProduct(target: Term, alpha: number, matrix: RealMatrix | undefined, term: Term): void {
  if (!matrix) return;
  const { rows, columns, data } = target;
  gemm({ rows, columns, inner: rows, a: matrix.data, b: term.data, c: data, alpha, beta: 1 });
}

/** The components of order n that share the threshold of solution j, from the residual of order n + 1. */
function solveWithinGroup(
  far: FarEquation,
  mode: Mode,
  j: number,
  n: number,
  residual: Term,
  term: Term,
): void {
  const { group, waveNumber, square, coulomb, turning } = mode;
  const { first, size } = group;
  const advance = waveNumber.mul(I).mul(2 * n);
  if (turning) {
    const matrix = turning.add(ComplexMatrix.identity(size).scale(advance.sub(coulomb)));
    const rightSide = Array.from({ length: size }, (_, i) => entryOf(residual, 0, first + i, j).neg());
    const isSolvable =
      matrix.determinant().abs() > 0 && rightSide.every((entry) => Number.isFinite(entry.abs()));
    const solution = isSolvable ? matrix.solve(rightSide) : rightSide.map(() => new Complex(NaN));
    solution.forEach((value, i) => setEntry(term, 0, first + i, j, value));
    return;
  }
  for (let i = first; i < first + size; i++) {
    const withWave = entryOf(residual, 0, i, j);
    const withSlope = entryOf(residual, 1, i, j);
    // Channels that are not coupled stay apart, even where the divisor vanishes.
    if (withWave.abs() === 0 && withSlope.abs() === 0) continue;
    const difference = far.longRange[i].coulomb - coulomb.re;
    if (far.reference === "elementary") {
      setEntry(term, 0, i, j, withWave.div(advance.add(difference)).neg());
      continue;
    }
    const determinant = square.mul(4 * n * n).add(difference ** 2);
    setEntry(
      term,
      0,
      i,
      j,
      withWave
        .mul(-difference)
        .sub(withSlope.mul(square).mul(2 * n))
        .div(determinant),
    );
    setEntry(
      term,
      1,
      i,
      j,
      withWave
        .mul(2 * n)
        .sub(withSlope.mul(difference))
        .div(determinant),
    );
  }
}

/** The components with another threshold than their solution's, from the residual of the same order. */
function solveAcrossGroups(
  { thresholds, metric }: FarEquation,
  residual: Term,
  { data, rows, columns }: Term,
): void {
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < rows; j++) {
      const gap = (thresholds[i] - thresholds[j]) * metric.ratio;
      if (gap === 0) continue;
      for (let at = i * columns + j; at < (i + 1) * columns; at += rows) data[at] = -residual.data[at] / gap;
    }
  }
}

/** Term m multiplies r^(-m/division). A solution whose recurrence is singular, as on a threshold, is NaN from there on. */
export function seriesTerms(far: FarEquation, modes: readonly Mode[]): Term[] {
  const { potential, coupling } = far;
  const { division, order } = far.expansion;
  const channels = modes.length;
  const last = order * division;
  const blank = (): Term => new RealMatrix(channels, (far.reference === "coulomb" ? 4 : 2) * channels);
  const links = linksOf(far, modes);
  const terms = Array.from({ length: last + 1 }, blank);
  const slopes: Term[] = [];
  modes.forEach(({ group, direction }, j) =>
    direction.forEach((value, i) => setEntry(terms[0], 0, group.first + i, j, value)),
  );

  for (let m = division; m <= last + division; m++) {
    const lower = m - division;
    const settled = blank();
    for (let s = division + 1; s <= m; s++) {
      addProduct(settled, 1, potential[s], terms[m - s]);
      addProduct(settled, 2, coupling[s], slopes[m - s]);
    }
    const residual = (): Term => {
      for (const at of [lower, m]) slopes[at] = addDerivative(blank(), 1, terms, at, links, division);
      const sum = addDerivative(settled.clone(), -1, slopes, m, links, division);
      addProduct(sum, 1, potential[division], terms[lower]);
      addProduct(sum, 2, coupling[division], slopes[lower]);
      return sum;
    };
    if (lower > 0) {
      const withoutGroup = residual();
      modes.forEach((mode, j) =>
        solveWithinGroup(far, mode, j, lower / division, withoutGroup, terms[lower]),
      );
    }
    const whole = residual();
    if (m <= last) solveAcrossGroups(far, whole, terms[m]);
  }
  return terms;
}
