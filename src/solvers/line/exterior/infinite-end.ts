import { KantorError } from "../../../core/errors.js";
import type { Survey } from "../../../fem/line/adaptive/survey.js";
import { outward, type Side, SIDE_NAMES } from "../../../fem/line/equation.js";
import type { Samples } from "../../../fem/line/samples.js";
import { limitOfHalvings } from "../../../numerics/extrapolate.js";
import { compositeRule, gaussLegendre } from "../../../numerics/quadrature.js";
import type { Beyond } from "../model.js";
import { FarEquation } from "../series/far-equation.js";
import { RADIUS_GROWTH, SeriesEnd } from "../series/series-end.js";
import { channelsOf, matrixAt, product } from "./channels.js";
import type { Exterior } from "./exterior.js";
import { declaredAsymptotics, stiffnessPowerAt } from "./finite-end.js";
import { type Asymptotics, ReferenceExterior, type Remainder } from "./reference-exterior.js";
import { UserExterior } from "./user-exterior.js";

/** The long-range terms are read off at radii from this many times the size of the scatterer, doubling. */
const FAR = 256;
const FAR_PROBES = 6;
const NOISE_PROBES = 12;

/** The remainder is integrated over panels that each reach this many times further, until it is lost in rounding. */
const PANEL_RATIO = 3;
const MOST_PANELS = 44;

/** The limit as r → ∞ of values that are a series in 1/r at doubling radii (Richardson); 0 if they vanish, NaN if they grow. */
function limitAtInfinity(values: number[], noise: number): number {
  const [before, last] = values.slice(-2).map(Math.abs);
  if (last <= noise || last < 0.9 * before) return 0;
  if (last > 1.1 * before) return NaN;
  const limit = limitOfHalvings(values, 1);
  // Coefficients are mostly short decimals, and taking the shortest within the noise then makes them exact.
  const slack = noise + 64 * Number.EPSILON * last;
  const shortened = Array.from({ length: 16 }, (_, digits) => Number(limit.toPrecision(digits + 1)));
  return shortened.find((value) => Math.abs(value - limit) <= slack / 8) ?? limit;
}

/** An infinite end that waves leave by. It finds the long-range form of the potential, and where the mesh may stop. */
export class InfiniteEnd {
  readonly asymptotics: Asymptotics;
  private readonly series?: SeriesEnd;
  /** How much V still scatters where every true tail has died out. Departures below it are noise. */
  private readonly noise: number;

  constructor(
    private readonly survey: Survey,
    readonly side: Side,
    private readonly beyond: Beyond | undefined,
    isPlain: boolean,
  ) {
    const { equation, core } = survey;
    const { coefficients } = equation;
    const outermost = survey.outermost(side).x;
    const farthest = coefficients.sample([outermost]);
    const lowest = (
      side === 0 ? survey.witnesses.slice(0, NOISE_PROBES) : survey.witnesses.slice(-NOISE_PROBES)
    ).map(({ levels }) => levels[0]);
    this.noise = 4 * (Math.max(...lowest) - Math.min(...lowest));
    const found = this.readAsymptotics(farthest);
    if (beyond?.kind === "series") {
      this.series = new SeriesEnd(survey, new FarEquation(beyond.expansion, side, found), isPlain);
    }
    if (beyond?.kind !== "reference") {
      this.asymptotics = found;
      return;
    }
    const declared = declaredAsymptotics(
      coefficients,
      side,
      outermost,
      farthest,
      beyond.tail,
      core.energy,
      isPlain,
    );
    const mismatch = declared.longRange.findIndex(
      ({ coulomb }, j) =>
        Math.abs(coulomb - found.longRange[j].coulomb) > 1e-6 * (Math.abs(coulomb) + 1 / core.length),
    );
    if (mismatch >= 0) {
      const [given, actual] = [declared, found].map(({ longRange, ratio }) =>
        Number((longRange[mismatch].coulomb / ratio).toPrecision(8)),
      );
      throw new KantorError(
        `${SIDE_NAMES[side]}.tail has coulomb: ${given}, but far out the potential falls off as ${actual}/|x|; make them agree`,
      );
    }
    this.asymptotics = { ...declared, thresholds: found.thresholds };
  }

  private readAsymptotics(farthest: Samples): Asymptotics {
    const { equation, core } = this.survey;
    const { coefficients } = equation;
    const { channels } = coefficients;
    const limit = channelsOf(matrixAt(farthest.potential, channels, 0), core.energy);
    const thresholds = limit.thresholds.map((threshold) =>
      threshold.abs() < 1e-14 * core.energy ? threshold.mul(0) : threshold,
    );
    const ratio = farthest.weight[0] / farthest.stiffness[0];
    const stiffnessPower = stiffnessPowerAt(coefficients, farthest.points[0]);

    const start = FAR * (core.length + Math.abs(core.from) + Math.abs(core.to));
    const radii = Array.from({ length: FAR_PROBES }, (_, k) => start * 2 ** k);
    const far = coefficients.sample(radii.map((radius) => outward(this.side) * radius));
    const where = `as x → ${equation.domain[this.side]}`;
    if (!(
      Math.abs(far.weight[0] / far.stiffness[0] - ratio) < 1e-9 * ratio && Math.abs(stiffnessPower) < 100
    )) {
      throw new KantorError(
        `waves can leave only where stiffness and weight become constant, or the same power of x, but they do not ${where}; give a finite domain and a tail`,
      );
    }
    const last = radii[FAR_PROBES - 1];
    const longRange = thresholds.map((threshold, j) => {
      const noise = (64 * Number.EPSILON * threshold.abs() + this.noise) * ratio;
      const levels = radii.map((_, k) => (levelOf(far, k, limit, j) - threshold.re) * ratio);
      const coulomb = limitAtInfinity(
        levels.map((level, k) => level * radii[k]),
        noise * last,
      );
      if (Number.isNaN(coulomb)) {
        throw new KantorError(
          `the potential falls off more slowly than 1/|x| ${where}, so waves have no phase there; give a finite domain and a tail`,
        );
      }
      const squares = levels.map((level, k) => (level - coulomb / radii[k]) * radii[k] ** 2);
      const centrifugal =
        (limitAtInfinity(squares, (noise + (64 * Number.EPSILON * Math.abs(coulomb)) / last) * last ** 2) ||
          0) +
        (stiffnessPower / 2) * (stiffnessPower / 2 - 1);
      return { coulomb, l: centrifugal < -0.25 ? 0 : Math.sqrt(centrifugal + 0.25) - 0.5 };
    });
    return { thresholds, vectors: limit.vectors, longRange, ratio, stiffnessPower, isPlain: true };
  }

  /** The long-range form of V in channel j, and the least departure from it that is not noise. */
  private referenceLevel(j: number, radius: number): { level: number; noise: number } {
    const { thresholds, longRange, ratio, stiffnessPower } = this.asymptotics;
    const { coulomb, l } = longRange[j];
    const centrifugal = l * (l + 1) - (stiffnessPower / 2) * (stiffnessPower / 2 - 1);
    const terms = [thresholds[j].re, coulomb / (ratio * radius), centrifugal / (ratio * radius ** 2)];
    return {
      level: terms[0] + terms[1] + terms[2],
      noise: this.noise + 16 * Number.EPSILON * terms.reduce((sum, term) => sum + Math.abs(term), 0),
    };
  }

  /** At each witness from the outside in: its radius, and how far V and Q are from their long-range form, times w/p. */
  private *departures(): Generator<{ radius: number; departure: number }> {
    const { ratio, thresholds } = this.asymptotics;
    const witnesses = this.side === 0 ? this.survey.witnesses : this.survey.witnesses.toReversed();
    for (const { x, levels, signals } of witnesses) {
      const radius = outward(this.side) * x;
      const references = thresholds
        .map((_, j) => this.referenceLevel(j, radius > 0 ? radius : Infinity))
        .sort((a, b) => a.level - b.level);
      const differences = references.map(
        ({ level, noise }, j) => Math.abs(levels[j] - Math.abs(thresholds[j].im) / 2 - level) - noise,
      );
      const [stiffness, weight, , coupling] = signals;
      const ratioChange = Math.abs(weight / stiffness / ratio - 1) > 1e-14 ? Infinity : 0;
      yield {
        radius,
        departure: Math.max(...differences) * ratio + Math.abs(coupling / (stiffness * radius)) + ratioChange,
      };
    }
  }

  /** A first choice of where the mesh may stop, for waves whose smallest wave number is k. */
  firstPosition(waveNumber: number, tolerance: number): number {
    const { core, equation } = this.survey;
    const sign = outward(this.side);
    const inner = [
      core.from,
      core.to,
      ...equation.deltas.map(({ at }) => at),
      ...equation.domain.filter(Number.isFinite),
    ];
    const least = Math.max(0, ...inner.map((x) => sign * x)) + core.length;
    if (this.series) return sign * this.series.firstRadius(least, waveNumber, tolerance);
    let radius = least;
    let previous = Infinity;
    for (const witness of this.departures()) {
      if (witness.radius <= least) break;
      // A smooth remainder is all but made good by its WKB correction, the better the more wavelengths out it lies.
      if (
        witness.departure >
        0.1 * tolerance * waveNumber ** 2 * Math.max(1, (waveNumber * witness.radius) / 30)
      ) {
        radius = Math.min(previous, 1.5 * witness.radius);
        break;
      }
      previous = witness.radius;
    }
    return sign * radius;
  }

  /** A position at which the remainder is several times smaller. */
  nextPosition(position: number): number {
    if (this.series) return RADIUS_GROWTH * position;
    const [here, further] = this.remaindersAt([position, 1.1 * position]).map((values) =>
      Math.max(...values.map(Math.abs)),
    );
    return position * (further <= here / 4 && !this.survey.equation.coefficients.sources.coupling ? 1.1 : 2);
  }

  private remaindersAt(points: ArrayLike<number>): number[][] {
    const samples = this.survey.equation.coefficients.sample(points);
    return Array.from(samples.points, (x, point) =>
      this.asymptotics.thresholds.map((_, j) => {
        const { level, noise } = this.referenceLevel(j, Math.abs(x));
        const difference = levelOf(samples, point, this.asymptotics, j) - level;
        return Math.abs(difference) > noise ? difference * this.asymptotics.ratio : 0;
      }),
    );
  }

  private remainderBeyond(position: number): Remainder {
    const remainder = {
      radii: [] as number[],
      weights: [] as number[],
      values: [] as number[][],
      atEnd: this.remaindersAt([position])[0],
    };
    const reach = Math.abs(this.survey.outermost(this.side).x);
    for (
      let panel = 0, radius = Math.abs(position);
      panel < MOST_PANELS && PANEL_RATIO * radius < reach;
      panel++, radius *= PANEL_RATIO
    ) {
      const { points, weights } = compositeRule(gaussLegendre(12), [radius, PANEL_RATIO * radius]);
      const values = this.remaindersAt(points.map((point) => outward(this.side) * point));
      if (values.flat().every((value) => value === 0)) break;
      remainder.radii.push(...points);
      remainder.weights.push(...weights);
      remainder.values.push(...values);
    }
    return remainder;
  }

  /** What lies beyond a mesh that stops at `position`. */
  exteriorAt(position: number): Exterior {
    if (this.series) return this.series.exteriorAt(position);
    const atEnd = this.survey.equation.coefficients.sample([position]);
    if (this.beyond?.kind === "solutions") {
      return new UserExterior(this.side, position, atEnd, this.beyond.tail);
    }
    return new ReferenceExterior(
      this.side,
      position,
      atEnd.stiffness[0],
      this.asymptotics,
      [],
      this.remainderBeyond(position),
    );
  }
}

/** Re Ψ_jᵀ V Ψ_j. */
function levelOf(
  { potential, channels }: Samples,
  point: number,
  { vectors }: Pick<Asymptotics, "vectors">,
  j: number,
): number {
  if (channels === 1) return potential.re[point];
  const vector = vectors.column(j);
  return product(vector, matrixAt(potential, channels, point).apply(vector)).re;
}
