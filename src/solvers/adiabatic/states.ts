import type { Matrix } from "ml-matrix";
import { brief } from "../../core/errors.js";
import { lazy } from "../../core/lazy.js";
import { type Plot, plot } from "../../display/plot/plot.js";
import { Result } from "../../display/result.js";
import { type Table, table } from "../../display/table.js";
import type { RealMatrix } from "../../linalg/dense/real-matrix.js";
import type { Couplings } from "./couplings.js";
import {
  conventionalSigns,
  errorsOf,
  type Family,
  functionsOf,
  type SolvedPoint,
  solvePoint,
  withSigns,
} from "./family.js";

/** The fast states at one value r of the parameter, with their derivatives in r. */
export class ParametricStates<Wave = unknown> extends Result {
  /** The value of r that these states belong to. */
  readonly parameter: number;
  /** For each state, how many lie below it. */
  readonly indices: number[];
  /** Ascending. */
  readonly energies: number[];
  /** ∂ε/∂r. */
  readonly derivatives: number[];
  /** Q_ij = -⟨i|∂j⟩, antisymmetric. */
  readonly Q: Matrix;
  /** H_ij = ⟨∂i|∂j⟩: the whole integral, however few states were asked for. */
  readonly H: Matrix;
  readonly warnings: string[];
  readonly #point: SolvedPoint<Wave>;
  readonly #errors: () => Couplings;
  readonly #functions: () => Wave[][];

  constructor(family: Family<Wave>, parameter: number, indices: number[]) {
    super();
    const point = solvePoint(family, parameter, indices);
    const signs = conventionalSigns(point);
    this.parameter = parameter;
    this.indices = indices;
    this.energies = [...point.energies];
    this.derivatives = [...point.derivatives];
    this.Q = withSigns(point.Q, signs).toMatrix();
    this.H = withSigns(point.H, signs).toMatrix();
    this.warnings = [...point.warnings];
    this.#point = point;
    this.#errors = lazy(() => errorsOf(family, point, indices));
    this.#functions = lazy(() =>
      [point.vectors, point.slopes()].map((rows) => functionsOf(point, rows, signs)),
    );
  }

  /** Absolute errors of the energies. On a given mesh all errors are found when first read, by solving to a tolerance. */
  get errors(): number[] {
    return [...this.#errors().energies];
  }

  /** Absolute errors of the derivatives, and of each entry of Q and H. */
  get couplingErrors(): { derivatives: number[]; Q: Matrix; H: Matrix } {
    const { derivatives, Q, H } = this.#errors();
    return { derivatives: [...derivatives], Q: Q.toMatrix(), H: H.toMatrix() };
  }

  /** The normalised functions, with the signs that `boundStates` gives them. */
  get functions(): Wave[] {
    return this.#functions()[0];
  }

  /** Their derivatives in the parameter. */
  get derivativeFunctions(): Wave[] {
    return this.#functions()[1];
  }

  /** -Q², the sum rule for H cut off at these states. Its diagonal rises to that of H as states are added. */
  get sumRule(): Matrix {
    return this.Q.transpose().mmul(this.Q);
  }

  table(): Table {
    const errors = this.#errors();
    const diagonal = (matrix: RealMatrix): number[] => this.indices.map((_, i) => matrix.get(i, i));
    return table(
      { state: this.indices, ε: this.energies, "∂ε/∂r": this.derivatives, Hᵢᵢ: diagonal(this.#point.H) },
      {
        caption: `r = ${brief(this.parameter, 10)}`,
        errors: { ε: [...errors.energies], "∂ε/∂r": [...errors.derivatives], Hᵢᵢ: diagonal(errors.H) },
      },
    );
  }

  /** The matrices Q and H. */
  plot(): Plot {
    const panels = (["Q", "H"] as const).map((name) => ({
      title: name,
      heatmap: {
        x: this.indices,
        y: this.indices,
        values: this[name].to2DArray(),
        smooth: false,
        scale: "diverging" as const,
      },
    }));
    const ticks = this.indices.length <= 12 ? this.indices : undefined;
    return plot({
      x: { title: "j", ticks },
      y: { title: "i", reverse: true, ticks },
      width: 220,
      height: 220,
      panels,
    });
  }
}
