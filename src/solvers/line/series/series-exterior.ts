import { Complex } from "../../../core/complex.js";
import { brief } from "../../../core/errors.js";
import { outward, type Side, SIDE_NAMES } from "../../../fem/line/equation.js";
import type { Samples } from "../../../fem/line/samples.js";
import { ComplexMatrix } from "../../../linalg/dense/complex-matrix.js";
import type { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { matrixAt } from "../exterior/channels.js";
import type { Columns, Exterior, Waves } from "../exterior/exterior.js";
import { type Expansion, sumAt } from "./expansion.js";
import type { FarEquation } from "./far-equation.js";
import { FarSolutions } from "./far-solutions.js";
import { scaledWave } from "./modes.js";

/** The terms left out of an expansion are not expected to outweigh its last one by more than this. */
const LAST_TERM_MARGIN = 10;

/** A difference that shifts a phase by less than this is the error of computed coefficients rather than a slip. */
const SMALLEST_SLIP = 1e-4;

/** How far sampled V and Q are from their expansions: the largest entry of each difference. */
export function departureAt(expansion: Expansion, samples: Samples): { potential: number; coupling: number } {
  const { channels, points } = samples;
  const [potential, coupling] = (["potential", "coupling"] as const).map((name) => {
    const sum = sumAt(expansion[name], expansion.division, Math.abs(points[0]));
    const sampled = samples[name];
    return sampled ? matrixAt(sampled, channels, 0).sub(sum).maxAbs() : sum.maxAbs();
  });
  return { potential, coupling };
}

/** Warns of expansions that miss the coefficients at the end by more than their truncation explains. */
export function mismatchWarnings(
  { expansion, side, metric }: FarEquation,
  atEnd: Samples,
  tolerance: number,
): string[] {
  const radius = Math.abs(atEnd.points[0]);
  const departure = departureAt(expansion, atEnd);
  const lastTerm = (terms: readonly RealMatrix[]): number => {
    const m = terms.findLastIndex((term) => term.maxAbs() > 0);
    return m < 1 ? 0 : terms[m].maxAbs() * radius ** (-m / expansion.division);
  };
  const phase = Math.max(100 * tolerance, SMALLEST_SLIP);
  const harmless = {
    potential: phase / (metric.ratio * radius),
    coupling: phase / radius,
  };
  const rounding = 1e-12 * expansion.potential[0].maxAbs();
  return (["potential", "coupling"] as const)
    .filter(
      (name) => departure[name] > LAST_TERM_MARGIN * lastTerm(expansion[name]) + harmless[name] + rounding,
    )
    .map(
      (name) =>
        `At the ${SIDE_NAMES[side]} end the ${name} differs from the series of its tail by ${brief(departure[name], 2)}. Check the coefficients, which multiply powers of 1/|x|, or move that end outwards.`,
    );
}

/** The exterior in which V and Q are series in 1/|x|. */
export class SeriesExterior implements Exterior {
  readonly side: Side;
  readonly position: number;
  readonly thresholds: readonly Complex[];
  readonly ceiling: number;
  private readonly radius: number;
  /** Q at the end, unless it vanishes. */
  private readonly coupling?: ComplexMatrix;
  /** A wave function asks for one energy at many points. */
  private latest?: { energy: number; solutions: FarSolutions };

  /** `stiffness` is p at the end. `isPlain` leaves σ - lπ/2 out of the phases. */
  constructor(
    readonly far: FarEquation,
    position: number,
    private readonly stiffness: number,
    private readonly isPlain: boolean,
    readonly warnings: readonly string[] = [],
  ) {
    const { side, thresholds, longRange, metric } = far;
    this.side = side;
    this.position = position;
    this.radius = outward(side) * position;
    const coupling = sumAt(far.expansion.coupling, far.expansion.division, this.radius);
    this.coupling = coupling.maxAbs() > 0 ? ComplexMatrix.from(coupling) : undefined;
    this.thresholds = thresholds.map((threshold) => new Complex(threshold));
    this.ceiling = Math.min(
      ...thresholds.map(
        (threshold, j) => threshold + Math.min(0, longRange[j].coulomb) / (metric.ratio * this.radius),
      ),
    );
  }

  /** p at a point beyond the end. */
  stiffnessAt(x: number): number {
    return this.stiffness * (x / this.position) ** this.far.metric.stiffnessPower;
  }

  /** The solutions at a real energy. */
  private solutionsAt(energy: number): FarSolutions {
    if (this.latest?.energy !== energy) {
      this.latest = { energy, solutions: new FarSolutions(this.far, new Complex(energy), energy) };
    }
    return this.latest.solutions;
  }

  waves(energy: number): Waves {
    const { regular, irregular, phase } = this.wavesAt(energy, this.position);
    return { regular: this.withFluxes(regular), irregular: this.withFluxes(irregular), phase };
  }

  wavesAt(energy: number, x: number): Waves {
    return this.solutionsAt(energy).waves(
      outward(this.side) * x,
      this.stiffnessAt(x),
      this.isPlain,
      this.radius,
    );
  }

  robin(energy: Complex, sheet: number): ComplexMatrix {
    const solutions = new FarSolutions(this.far, energy, sheet);
    const waves = solutions.modes.map((mode) => scaledWave(this.far, mode, this.radius));
    const { values, fluxes } = this.withFluxes(solutions.columns(this.radius, this.stiffness, waves));
    const robin = values.transpose().solve(fluxes.transpose());
    // Cutting the series leaves G slightly unsymmetric, and modes that turn leave a real G an imaginary rounding.
    if (energy.im === 0 && !solutions.modes[0].isOpen) robin.im.fill(0);
    return robin.add(robin.transpose()).scale(0.5);
  }

  /** p(y' - Qy) at the end, from y'. */
  private withFluxes({ values, fluxes: slopes }: Columns): Columns {
    const covariant = this.coupling ? slopes.sub(this.coupling.mul(values)) : slopes;
    return { values, fluxes: covariant.scale(this.stiffness) };
  }
}
