/**
 * One piece of the interpolant of a reduction. Each value is s^-k times a polynomial in s, which runs from 0 to 1.
 * The nodes are the zeros of U_n, so they avoid the ends, and those of 15 points are among those of 31.
 */
import { fromRows } from "../../../linalg/dense/rows.js";
import { axpy, dot } from "../../../linalg/simd/blas.js";
import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import type { Sample } from "./channels.js";

/** A stretch from `start` (s = 0) to `end` (s = 1), in either direction. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
  /** Whether values may have a pole at `start`, which is then an end of the domain. */
  readonly isOuter: boolean;
  /** If `start` is infinite: s = (end - origin)/(r - origin). */
  readonly origin?: number;
}

const ORDERS = [16, 32];

/** Centrifugal terms at an end, and harmonic ones at infinity, are the strongest poles that are fitted. */
const STRONGEST_POLE = 2;

/** A pole is believed if its residue is this many times its error. */
const CLEAR_POLE = 1e4;

/** In a tail, terms up to 1/r³ are dropped if removing each changes the fit by less than a few allowed errors. */
const MOST_VANISHING = 4;
const NEGLIGIBLE = 3;

/** A fitted stretch. */
export class Panel {
  /** The largest ratio of an error to what was allowed. */
  readonly excess: number;
  /** A row for each value, of its coefficients of U_k(2s - 1). */
  private readonly coefficients: RealMatrix;
  private readonly poles: Int8Array;
  private readonly limits: Float64Array;
  private readonly errors: Float64Array;

  constructor(
    readonly stretch: Stretch,
    fits: readonly Fit[],
  ) {
    this.excess = fits.reduce((worst, { excess }) => Math.max(worst, excess), 0);
    this.coefficients = fromRows(fits.map(({ series }) => series));
    this.poles = Int8Array.from(fits, ({ pole }) => pole);
    this.limits = Float64Array.from(fits, ({ limit }) => limit);
    this.errors = Float64Array.from(fits, ({ error }) => error);
  }

  valuesAt(r: number): Float64Array {
    const s = this.positionOf(r);
    const polynomials = new Float64Array(this.coefficients.columns);
    for (let k = 0; k < polynomials.length; k++) {
      polynomials[k] = k === 0 ? 1 : (4 * s - 2) * polynomials[k - 1] - (polynomials[k - 2] ?? 0);
    }
    const values = this.coefficients.apply(polynomials);
    return this.stretch.isOuter
      ? values.map((value, i) => this.limits[i] + value * s ** -this.poles[i])
      : values;
  }

  errorsAt(r: number): Float64Array {
    const s = this.positionOf(r);
    return this.errors.map((error, i) => error * s ** -Math.max(0, this.poles[i]));
  }

  private positionOf(r: number): number {
    const { start, end, origin } = this.stretch;
    return origin === undefined ? (r - start) / (end - start) : (end - origin) / (r - origin);
  }
}

function placeOf({ start, end, origin }: Stretch, s: number): number {
  return origin === undefined ? start + s * (end - start) : origin + (end - origin) / s;
}

/** The nodes of one order, from s = 1 down, and the matrix that takes values there to coefficients. */
function rule(order: number): { nodes: number[]; transform: RealMatrix } {
  const angle = (j: number): number => (Math.PI * (j + 1)) / order;
  return {
    nodes: Array.from({ length: order - 1 }, (_, j) => Math.cos(angle(j) / 2) ** 2),
    transform: RealMatrix.fromFunction(
      order - 1,
      order - 1,
      (k, j) => (2 / order) * Math.sin(angle(j)) * Math.sin((k + 1) * angle(j)),
    ),
  };
}

const RULES = ORDERS.map(rule);

/** Fits a stretch to a relative tolerance, with more nodes if the first promise to suffice. The fit may fall short. */
export function fitPanel(stretch: Stretch, sample: (r: number) => Sample, tolerance: number): Panel {
  const known = new Map<number, Sample>();
  const fitWith = ({ nodes, transform }: (typeof RULES)[number]): Panel => {
    const samples = nodes.map((s) => {
      const taken = known.get(s) ?? sample(placeOf(stretch, s));
      known.set(s, taken);
      return taken;
    });
    return fit(stretch, nodes, transform, samples, tolerance);
  };
  const first = fitWith(RULES[0]);
  // Twice the nodes give twice the digits, and a little more.
  const isPromising = first.excess * tolerance <= 10 * Math.sqrt(tolerance);
  return first.excess > 1 && isPromising ? fitWith(RULES[1]) : first;
}

/** One value on a stretch: limit + s^-pole times a series. */
interface Fit {
  readonly series: Float64Array;
  readonly pole: number;
  readonly limit: number;
  readonly error: number;
  readonly allowed: number;
  readonly excess: number;
}

/** A stretch that is too short to matter and holds a jump or a singularity. A constant cannot overshoot there. */
export function flatPanel(stretch: Stretch, sample: (r: number) => Sample): Panel {
  const { nodes } = RULES[0];
  const [near, far] = [nodes[0], nodes[nodes.length >> 1]].map((s) => sample(placeOf(stretch, s)));
  const fits = Array.from(near.values, (value, entry) => {
    const error = Math.abs(far.values[entry] - value) + near.errors[entry];
    return { series: Float64Array.of(value), pole: 0, limit: 0, error, allowed: error, excess: 1 };
  });
  return new Panel(stretch, fits);
}

function fit(
  stretch: Stretch,
  nodes: number[],
  transform: RealMatrix,
  samples: Sample[],
  tolerance: number,
): Panel {
  const fits = Array.from(samples[0].values, (_, entry) => {
    const scale = Math.min(...samples.map((sample) => sample.scales[entry]));
    const withPole = (pole: number): Fit => {
      const weighted = samples.map((sample, j) => sample.values[entry] * nodes[j] ** pole);
      const noise = Math.max(...samples.map((sample, j) => sample.errors[entry] * nodes[j] ** pole));
      const series = transform.apply(weighted);
      const tail = Math.abs(series[series.length - 1]) + Math.abs(series[series.length - 2]);
      // A constant part only shifts the energy, so the tolerance is relative to the variation.
      const size = Math.max(scale, Math.hypot(...series.subarray(pole === 0 ? 1 : 0)));
      const allowed = Math.max(tolerance * size, noise, Number.MIN_VALUE);
      return { series, pole, limit: 0, error: tail + noise, allowed, excess: tail / allowed };
    };
    let best = withPole(0);
    for (let pole = 1; stretch.isOuter && best.excess > 1 && pole <= STRONGEST_POLE; pole++) {
      const next = withPole(pole);
      if (next.excess < best.excess && Math.abs(atStart(next.series)) > CLEAR_POLE * next.error) best = next;
    }
    if (stretch.origin === undefined || best.pole > 0 || best.excess > 1) return best;
    const values = samples.map((sample) => sample.values[entry]);
    return dying(best, values) ?? settled(best);
  });
  return new Panel(stretch, fits);
}

/**
 * A value that has stopped changing in the outer half of a tail dies faster than a series can follow. It is a constant if
 * it has stopped everywhere; if not, the tail must begin farther out.
 */
function dying(rough: Fit, values: readonly number[]): Fit | undefined {
  const last = values[values.length - 1];
  const spread = (some: readonly number[]): number =>
    Math.max(...some.map((value) => Math.abs(value - last)));
  const change = spread(values);
  if (change > rough.allowed && spread(values.slice(values.length >> 1)) > rough.allowed / 100) {
    return undefined;
  }
  const limit = Math.abs(last) > rough.allowed ? last : 0;
  const error = rough.error + change + Math.abs(last - limit);
  return { ...rough, series: rough.series.map(() => 0), limit, error, excess: change / rough.allowed };
}

/**
 * A fit that reaches infinity, without the terms in 1, 1/r, 1/r², … that are only its error. However small, they would
 * couple channels for ever, or be taken for a Coulomb tail. They go by the least change of the series that removes them.
 */
function settled(rough: Fit): Fit {
  const { allowed } = rough;
  const length = rough.series.findLastIndex((coefficient) => Math.abs(coefficient) > allowed) + 1;
  const dropped = Math.hypot(...rough.series.subarray(length));
  let series = rough.series.slice(0, Math.min(length + (length > 1 ? 2 : 0), rough.series.length));
  let hasLimit = false;
  let order = 0;
  let change = 0;
  const directions: Float64Array[] = [];
  for (; order < Math.min(series.length, MOST_VANISHING); order++) {
    const direction = taylorWeights(order, series.length);
    for (const other of directions) axpy(-dot(other, direction), other, direction);
    const unit = direction.map((weight) => weight / Math.hypot(...direction));
    const part = dot(unit, series);
    if (Math.abs(part) > NEGLIGIBLE * allowed) {
      if (order > 0) break;
      hasLimit = true;
      continue;
    }
    axpy(-part, unit, series);
    directions.push(unit);
    change = Math.hypot(change, part);
  }
  const limit = hasLimit ? atStart(series) : 0;
  for (let k = 0; k < order; k++) series = dividedByS(series);
  const padded = new Float64Array(rough.series.length);
  padded.set(series);
  return { ...rough, series: padded, pole: -order, limit, error: rough.error + dropped + change };
}

/** Up to a factor, the derivatives of this order of U_k(2s - 1) at s = 0: (-1)^k times (k + 1 + order choose 2 order + 1). */
function taylorWeights(order: number, length: number): Float64Array {
  return Float64Array.from({ length }, (_, k) => {
    let weight = (-1) ** k;
    for (let factor = k + 1 - order; factor <= k + 1 + order; factor++) weight *= factor;
    return weight;
  });
}

/** (f(s) - f(0))/s, from 4 s U_k = U_{k+1} + 2 U_k + U_{k-1}. */
function dividedByS(series: Float64Array): Float64Array<ArrayBuffer> {
  const quotient = new Float64Array(series.length + 1);
  for (let k = series.length - 1; k > 0; k--) {
    quotient[k - 1] = 4 * series[k] - 2 * quotient[k] - quotient[k + 1];
  }
  return quotient.slice(0, series.length - 1);
}

/** The sum at s = 0, where U_k = (-1)^k (k + 1). */
function atStart(series: Float64Array): number {
  return series.reduce((sum, coefficient, k) => sum + (-1) ** k * (k + 1) * coefficient, 0);
}
