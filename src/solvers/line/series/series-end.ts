import { Complex } from "../../../core/complex.js";
import { brief, KantorError } from "../../../core/errors.js";
import type { Survey } from "../../../fem/line/adaptive/survey.js";
import { outward, SIDE_NAMES } from "../../../fem/line/equation.js";
import type { FarEquation } from "./far-equation.js";
import { FarSolutions } from "./far-solutions.js";
import { departureAt, SeriesExterior } from "./series-exterior.js";

/** The first two terms are checked at this many times the size of the scatterer, and twice that. */
const FAR = 4096;

/** Each trial radius is this many times the last. A remainder of 1/r³ then changes S by more than it leaves. */
export const RADIUS_GROWTH = 1.5;

/** The first radius is at most this many trials out. Beyond it, only the change in the result can ask for more. */
const MOST_TRIALS = 8;

/** An infinite end with a series tail: where the mesh may stop, and what lies beyond. */
export class SeriesEnd {
  constructor(
    private readonly survey: Survey,
    private readonly far: FarEquation,
    private readonly isPlain: boolean,
  ) {
    const { core } = survey;
    const radius = FAR * (core.length + Math.abs(core.from) + Math.abs(core.to));
    const [nearer, further] = [radius, 2 * radius].map((r) => this.departure(r, 1 / core.length));
    const noise =
      1e-9 / (core.length * radius) + 1e-12 * far.metric.ratio * far.expansion.potential[0].maxAbs();
    // Doubling the radius halves a wrong 1/r term, and does more to any term that may be left out.
    if (further > 0.49 * nearer && further > noise) {
      throw new KantorError(
        `${SIDE_NAMES[far.side]}.tail does not match the problem: at |x| = ${brief(radius, 2)} the potential or the coupling still differs from its series by ${brief(nearer / far.metric.ratio, 2)}; correct the constant and 1/|x| terms`,
      );
    }
  }

  /** What the expansions leave out of the equation of a wave at r, as a squared wave number. */
  private departure(r: number, waveNumber: number): number {
    const { expansion, side, metric } = this.far;
    const { potential, coupling } = departureAt(
      expansion,
      this.survey.equation.coefficients.sample([outward(side) * r]),
    );
    return metric.ratio * potential + 2 * waveNumber * coupling;
  }

  /** The first radius from `least` on at which the expansions hold and the last term of the slowest wave is small. */
  firstRadius(least: number, waveNumber: number, tolerance: number): number {
    const { thresholds, metric, groups } = this.far;
    const energy = thresholds[0] + waveNumber ** 2 / metric.ratio;
    const converged = new FarSolutions(this.far, new Complex(energy), energy).radiusFor(
      tolerance,
      groups[0].size,
    );
    const noise = 1e-14 * metric.ratio * this.far.expansion.potential[0].maxAbs();
    const holds = (r: number): boolean =>
      this.departure(r, waveNumber) <= (tolerance * waveNumber) / r + noise;
    let radius = Math.max(least, converged < Infinity ? converged : 0);
    for (let trial = 0; trial < MOST_TRIALS && !holds(radius); trial++) radius *= RADIUS_GROWTH;
    return Math.max(radius, this.outermostFeature(tolerance * waveNumber ** 2 + noise));
  }

  /** A well or a barrier far out shows as a departure that grows outwards. This is a radius beyond the last such. */
  private outermostFeature(harmless: number): number {
    const sign = outward(this.far.side);
    const { core, witnesses, equation } = this.survey;
    const reach = FAR * core.length;
    const radii = [...witnesses.map(({ x }) => sign * x), ...equation.breakpoints.map((x) => sign * x)]
      .filter((r) => r > core.length && r < reach)
      .sort((a, b) => a - b);
    const departures = radii.map((r) => this.departure(r, 0));
    const last = departures.findLastIndex((departure, i) => departure > harmless + 2 * departures[i - 1]);
    return last < 0 ? 0 : RADIUS_GROWTH * radii[last];
  }

  exteriorAt(position: number): SeriesExterior {
    const { stiffness } = this.survey.equation.coefficients.sample([position]);
    return new SeriesExterior(this.far, position, stiffness[0], this.isPlain);
  }
}
