import { checkComplex, type Complex, type ComplexLike } from "../../core/complex.js";
import { lazy } from "../../core/lazy.js";
import { checkOptions } from "../../core/options.js";
import type { Plot } from "../../display/plot/plot.js";
import { Result } from "../../display/result.js";
import { type Table, table } from "../../display/table.js";
import { complexField, type PlaneCoefficient } from "../../fem/plane/fields.js";
import type { PlaneMesh } from "../../fem/plane/mesh/mesh.js";
import { errorsAgainstAutomatic } from "../accuracy.js";
import { working } from "../working.js";
import { adaptiveSource, distanceBetween, SAMPLING_MARGIN } from "./adaptive-source.js";
import { type DiscreteSource, discreteSource } from "./discrete-source.js";
import { givenSystem, type PlaneModel, withAutomaticMesh } from "./model.js";
import { bareMesh } from "./pictures.js";
import { type PlaneFunction, planeFunction } from "./plane-function.js";

/** The source problem -(1/w) div(G grad u) + (V - E) u = f. */
export interface PlaneSourceOptions {
  /** f, real or complex; by default 0. */
  readonly source?: PlaneCoefficient<ComplexLike>;
  /** E, real or complex; by default 0. */
  readonly energy?: ComplexLike;
}

/** The tolerance of the solution against which that on a given mesh is judged. */
const REFERENCE_TOLERANCE = 1e-8;

/** The solution of a source problem in the plane. */
export class PlaneSolution extends Result {
  /** u(x, y): numbers if all the data are real, and otherwise `Complex`. */
  readonly solution: PlaneFunction<number | Complex>;
  /** Its real part. */
  readonly re: PlaneFunction;
  /** Its imaginary part. */
  readonly im: PlaneFunction;
  /** The size of the algebraic problem that was solved. */
  readonly unknowns: number;
  readonly warnings: string[];
  readonly #discrete: DiscreteSource;
  readonly #errors: () => number[];

  constructor(model: PlaneModel, options: PlaneSourceOptions) {
    super();
    checkOptions("solve", options, ["source", "energy"]);
    const request = {
      source: complexField("source", options.source ?? 0),
      energy: checkComplex("energy", options.energy ?? 0),
    };
    const { given } = model;
    const discrete = working(
      "source problem",
      (beat): DiscreteSource & { error?: number; warnings?: string[] } =>
        given
          ? discreteSource(givenSystem(model, given, beat), request)
          : adaptiveSource(model, request, beat),
    );
    const { space, planes, error } = discrete;
    this.#discrete = discrete;
    this.solution = planeFunction(space, planes);
    this.re = planeFunction(space, [planes[0]]);
    this.im = planeFunction(space, [planes[1] ?? new Float64Array()]);
    this.unknowns = space.size;
    this.warnings = [...model.domain.warnings, ...(discrete.warnings ?? [])];
    this.#errors = lazy(() => {
      if (error !== undefined) return [error];
      return errorsAgainstAutomatic(1, () => {
        const automatic = withAutomaticMesh(model, REFERENCE_TOLERANCE);
        const reference = working("error estimate", (beat) => adaptiveSource(automatic, request, beat));
        return [SAMPLING_MARGIN * distanceBetween(reference, discrete).distance + reference.error];
      });
    });
  }

  /** The largest absolute error of u anywhere. On a given mesh it is found when first read, by solving to a tolerance. */
  get error(): number {
    return this.#errors()[0];
  }

  /** The same, as a list of one. */
  get errors(): number[] {
    return this.#errors();
  }

  /** The mesh on which the solution was found. */
  get mesh(): PlaneMesh {
    return bareMesh(this.#discrete.space.mesh);
  }

  table(): Table {
    const { size } = distanceBetween(this.#discrete, this.#discrete);
    const row = {
      cells: this.#discrete.space.cells.length,
      unknowns: this.unknowns,
      "largest |u|": size,
      error: this.error,
    };
    return table([row], { digits: { "largest |u|": 2, error: 1 } });
  }

  plot(): Plot {
    return this.solution.plot();
  }
}
