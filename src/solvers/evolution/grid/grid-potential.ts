import type { Coefficients } from "../../../fem/line/coefficients.js";
import { kernels } from "../../../linalg/simd/dense-kernels.js";
import { resident, scratch } from "../../../linalg/workspace.js";
import { amplitudesAt, peakOf, proportion, sampleDrive, sampleShape } from "../line/fields.js";
import type { Drive, Shape } from "../line/options.js";

/** The parts of a step at which the whole drive is sampled. They have no symmetry that a drive could share. */
const CHECKS = [0.03, 0.5732, 0.98];

/** V + drive at the points of a grid, laid out as `sampleShape` does. It lives in the workspace. */
export class GridPotential {
  readonly values: Float64Array;
  private readonly stationary: Float64Array;
  /** The shapes of a drive that is a list. For one that is a function, its samples at three times of the step. */
  private readonly shapes: Float64Array[];
  /** If those are in proportion: the largest of them, its peak, and the point at which that lies. */
  private common?: { shape: Float64Array; peak: number; point: Float64Array };
  private readonly atPoint: Float64Array;

  constructor(
    private readonly points: Float64Array,
    private readonly coefficients: Coefficients,
    private readonly drive: Drive,
  ) {
    const sample = (name: string, shape: Shape): Float64Array =>
      resident(sampleShape(name, shape, points, coefficients));
    this.stationary = sample("potential", (coefficients.sources.potential ?? 0) as Shape);
    const { length } = this.stationary;
    this.values = scratch(length);
    this.atPoint = new Float64Array(length / points.length);
    this.shapes =
      typeof drive === "function"
        ? CHECKS.map(() => scratch(length))
        : drive.map(({ shape }, k) => sample(`drive[${k}].shape`, shape));
  }

  /**
   * Most drives are f(t) g(x), and one point then tells all the others. A step lies where the drive is smooth in time,
   * so it is taken to be of that form there if it is so, to rounding, near both ends and at an odd time between.
   */
  beginStep(from: number, length: number): void {
    const { drive, shapes, points } = this;
    if (typeof drive !== "function") return;
    CHECKS.forEach((part, k) =>
      sampleDrive("drive", drive, points, this.coefficients, from + part * length, shapes[k]),
    );
    const { values: shape, peak } = shapes
      .map((values) => ({ values, peak: peakOf(values) }))
      .reduce((best, next) =>
        Math.abs(next.values[next.peak]) > Math.abs(best.values[best.peak]) ? next : best,
      );
    const isCommon = shapes.every((each) => each === shape || proportion(shape, peak, each) !== undefined);
    this.common =
      isCommon || shape[peak] === 0
        ? { shape, peak, point: Float64Array.of(points[peak % points.length]) }
        : undefined;
  }

  /** Sets `values` for a time within the step. */
  sampleAt(time: number): void {
    const { drive, values, common, coefficients, points } = this;
    if (typeof drive === "function" && !common) {
      sampleDrive("drive", drive, points, coefficients, time, values);
      this.add(1, this.stationary);
      return;
    }
    values.set(this.stationary);
    if (typeof drive !== "function") {
      amplitudesAt("drive", drive, time).forEach((amplitude, k) => this.add(amplitude, this.shapes[k]));
    } else if (common && common.shape[common.peak] !== 0) {
      sampleDrive("drive", drive, common.point, coefficients, time, this.atPoint);
      this.add(
        this.atPoint[Math.floor(common.peak / points.length)] / common.shape[common.peak],
        common.shape,
      );
    }
  }

  private add(factor: number, shape: Float64Array): void {
    kernels.axpy(shape.length, factor, shape.byteOffset, this.values.byteOffset);
  }
}
