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
import type { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { axpy, gemm } from "../../../linalg/simd/blas.js";
import { resident, withWorkspace, zeros } from "../../../linalg/workspace.js";
import { range } from "../../../numerics/range.js";
import type { FarEquation } from "./far-equation.js";
import type { Mode } from "./modes.js";

/**
 * One power of every solution. Row i holds component i of each: Re φ, Im φ and then, if there is a ψ, Re ψ and Im ψ.
 * One real product thus applies a term of W to them all. A real series has no imaginary parts.
 */
export interface Term {
  readonly rows: number;
  readonly columns: number;
  /** 1 for a real series, else 2. */
  readonly planes: number;
  readonly data: Float64Array;
}

/** 0 for φ, 1 for ψ. */
export type Part = 0 | 1;

/** Differentiating the reference wave carries a part to another, times factors[j]/r^power in solution j. */
interface Link {
  readonly from: Part;
  readonly to: Part;
  readonly power: number;
  readonly re: readonly number[];
  readonly im: readonly number[];
}

const I = new Complex(0, 1);

/** Component i of solution j. */
export function entryOf({ data, rows, columns, planes }: Term, part: Part, i: number, j: number): Complex {
  const start = planes * part * rows;
  const at = i * columns + start + j;
  return start < columns ? new Complex(data[at], planes > 1 ? data[at + rows] : 0) : new Complex(0);
}

function setEntry(term: Term, part: Part, i: number, j: number, value: Complex): void {
  const { data, rows, columns, planes } = term;
  const at = i * columns + planes * part * rows + j;
  data[at] = value.re;
  if (planes > 1) data[at + rows] = value.im;
}

/** R' = (ik + exponent/r) R for an elementary wave; R'' = (coulomb/r + l(l + 1)/r² - k²) R for a Coulomb wave. */
function linksOf({ reference }: FarEquation, modes: readonly Mode[]): Link[] {
  const link = (from: Part, to: Part, power: number, factor: (mode: Mode) => Complex): Link => {
    const factors = modes.map(factor);
    return { from, to, power, re: factors.map(({ re }) => re), im: factors.map(({ im }) => im) };
  };
  const links =
    reference === "elementary"
      ? [link(0, 0, 0, ({ waveNumber }) => waveNumber.mul(I)), link(0, 0, 1, ({ exponent }) => exponent)]
      : [
          link(0, 1, 0, () => new Complex(1)),
          link(1, 0, 0, ({ square }) => square.neg()),
          link(1, 0, 1, ({ coulomb }) => coulomb),
          link(1, 0, 2, ({ l }) => new Complex(l * (l + 1))),
        ];
  return links.filter(({ re, im }) => re.some((part, j) => part !== 0 || im[j] !== 0));
}

/** Adds sign times term m of the derivative of a series to `target`. */
function addDerivative(
  target: Term,
  sign: number,
  series: readonly Term[],
  m: number,
  links: readonly Link[],
  division: number,
): void {
  if (m > division && series[m - division]) {
    axpy(sign * (1 - m / division), series[m - division].data, target.data);
  }
  for (const link of links) {
    const source = series[m - link.power * division];
    if (source) addLinked(target, sign, source.data, link);
  }
}

function addLinked(target: Term, sign: number, source: Float64Array, { from, to, re, im }: Link): void {
  const { data, rows, columns, planes } = target;
  for (let row = 0; row < data.length; row += columns) {
    const read = row + planes * from * rows;
    const written = row + planes * to * rows;
    if (planes === 1) {
      for (let j = 0; j < rows; j++) data[written + j] += sign * re[j] * source[read + j];
      continue;
    }
    for (let j = 0; j < rows; j++) {
      const sourceRe = sign * source[read + j];
      const sourceIm = sign * source[read + rows + j];
      data[written + j] += re[j] * sourceRe - im[j] * sourceIm;
      data[written + rows + j] += re[j] * sourceIm + im[j] * sourceRe;
    }
  }
}

function addProduct(target: Term, alpha: number, matrix: Float64Array | undefined, term: Term): void {
  if (!matrix) return;
  const { rows, columns, data } = target;
  gemm({ rows, columns, inner: rows, a: matrix, b: term.data, c: data, alpha, beta: 1 });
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
  const links = linksOf(far, modes);
  const isReal = far.reference === "coulomb" && links.every(({ im }) => im.every((part) => part === 0));
  const planes = isReal ? 1 : 2;
  const rows = modes.length;
  const columns = (far.reference === "coulomb" ? 2 : 1) * planes * rows;
  const size = rows * columns;
  const termsIn = (data: Float64Array): Term[] =>
    range(data.length / size).map((m) => ({
      rows,
      columns,
      planes,
      data: data.subarray(m * size, (m + 1) * size),
    }));
  const { division, order } = far.expansion;
  const count = order * division + 1;
  return withWorkspace(() => {
    const entries = zeros(count * size);
    recur(far, modes, links, termsIn(entries), termsIn(zeros((count + division + 2) * size)));
    return termsIn(entries.slice());
  });
}

/** Fills `terms`, which start as zeros. The spare terms hold two sums, and then the series of the derivative. */
function recur(
  far: FarEquation,
  modes: readonly Mode[],
  links: readonly Link[],
  terms: readonly Term[],
  [settled, residual, ...slopes]: readonly Term[],
): void {
  const { division } = far.expansion;
  const placed = (term?: RealMatrix): Float64Array | undefined => term && resident(term.data);
  const potential = far.potential.map(placed);
  const coupling = far.coupling.map(placed);
  const findResidual = (m: number): void => {
    const lower = m - division;
    for (const at of [lower, m]) {
      slopes[at].data.fill(0);
      addDerivative(slopes[at], 1, terms, at, links, division);
    }
    residual.data.set(settled.data);
    addDerivative(residual, -1, slopes, m, links, division);
    addProduct(residual, 1, potential[division], terms[lower]);
    addProduct(residual, 2, coupling[division], slopes[lower]);
  };
  modes.forEach(({ group, direction }, j) =>
    direction.forEach((value, i) => setEntry(terms[0], 0, group.first + i, j, value)),
  );

  for (let m = division; m < terms.length + division; m++) {
    const lower = m - division;
    settled.data.fill(0);
    for (let s = division + 1; s <= m; s++) {
      addProduct(settled, 1, potential[s], terms[m - s]);
      addProduct(settled, 2, coupling[s], slopes[m - s]);
    }
    if (lower > 0) {
      findResidual(m);
      modes.forEach((mode, j) => solveWithinGroup(far, mode, j, lower / division, residual, terms[lower]));
    }
    findResidual(m);
    if (m < terms.length) solveAcrossGroups(far, residual, terms[m]);
  }
}
