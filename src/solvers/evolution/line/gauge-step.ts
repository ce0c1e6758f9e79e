import { derivativeOf, weightOf } from "../../../magnus/generator.js";
import { padeShifts } from "../../../magnus/pade.js";
import { type Scheme, schemeOf } from "../../../magnus/series.js";
import { scaledDerivatives } from "../../../magnus/taylor.js";
import type { Blocks, Term } from "./blocks.js";
import type { Field, Fields, Part } from "./fields.js";
import { OperatorForm } from "./operator-form.js";
import type { Request } from "./request.js";
import type { Stages } from "./stages.js";

/**
 * The gauge scheme, y ← exp(-iS) exp(-iτÃ) exp(iS) y. Ã and S are real and banded, so every stage is a complex
 * symmetric system. Their terms come from the generator. That in [H₁, H₂] is left out: potentials commute.
 */
export class GaugeStep {
  private readonly scheme: Scheme;
  private readonly derivatives: Field[];
  private readonly commutators: Map<string, Field>;
  private form?: OperatorForm;

  constructor(
    private readonly stages: Stages,
    private readonly drive: Field,
    fields: Fields,
    private readonly request: Request,
    /** The energy that is taken out of H. */
    private readonly level: number,
  ) {
    this.scheme = schemeOf(request.order, true);
    this.derivatives = request.derivatives.map((each, k) => fields.field(`derivatives[${k}]`, each));
    this.commutators = new Map(
      Object.entries(request.commutators ?? {}).map(([key, each]) => [
        key,
        fields.field(`commutators["${key}"]`, each),
      ]),
    );
  }

  /** Steps a vector of a `PairedSpace` in place. */
  step(vector: number, from: number, length: number): void {
    const { stages, scheme, drive } = this;
    const { order } = this.request;
    const middle = from + length / 2;
    const isSampled = this.derivatives.length < order - 2;
    // Letter k is τ^(k+1) f_k, in the coordinates of the field that gives it.
    const letters = scaledDerivatives(isSampled ? order : 2, from, length, drive.coordinates).map(
      (coordinates) => ({
        field: drive,
        coordinates,
      }),
    );
    this.derivatives.slice(0, order - 2).forEach((field, k) => {
      letters[k + 1] = {
        field,
        coordinates: field.coordinates(middle).map((value) => value * length ** (k + 2)),
      };
    });

    stages.pool.reset();
    const exponent = this.sum(scheme.exponent, letters, middle, length, 1 / length);
    const gauge = this.sum(scheme.gauge, letters, middle, length, 1);
    const ofGauge = stages.once({ hasHamiltonian: false, blocks: gauge });
    const ofExponent = stages.once({ hasHamiltonian: true, blocks: exponent });
    // S is of order τ², so one stage gives exp(±iS) to order τ⁶.
    const changeGauge = (direction: number): void => {
      const [shift] = padeShifts(1, direction);
      if (gauge.size > 0) stages.cayley(ofGauge(shift), shift, vector);
    };
    changeGauge(-1);
    for (const shift of padeShifts(order / 2, length)) {
      stages.cayley(ofExponent(shift.sub(this.level)), shift, vector);
    }
    changeGauge(1);
  }

  /** The part of a series that comes from the drive, times `scale`. */
  private sum(
    terms: Scheme["exponent"],
    letters: readonly { field: Field; coordinates: Float64Array }[],
    middle: number,
    length: number,
    scale: number,
  ): Blocks {
    const parts: [number, Term[]][] = [];
    const linear = new Map<Field, Float64Array>();
    const partsOf = (letter: string): Part[] => {
      const { field, coordinates } = letters[derivativeOf(letter)];
      return field.parts(coordinates);
    };
    for (const { bracket, coefficient } of terms) {
      const factor = scale * coefficient;
      const given = this.commutators.get(bracket);
      if (bracket.length === 1) {
        const { field, coordinates } = letters[derivativeOf(bracket)];
        const sum = linear.get(field) ?? new Float64Array(coordinates.length);
        for (let i = 0; i < sum.length; i++) sum[i] += factor * coordinates[i];
        linear.set(field, sum);
      } else if (given) {
        parts.push([factor * length ** weightOf(bracket), given.terms(given.coordinates(middle))]);
      } else if (bracket.length === 3) {
        const form = (this.form ??= new OperatorForm(this.stages.home.discretisation.system));
        const inner = partsOf(bracket[2]).filter(
          (part) => part.factor !== 0 && part.values.some((value) => value !== 0),
        );
        parts.push([
          factor * length,
          form.gradientProduct(inner, partsOf(bracket[0] === "0" ? "0" : bracket[2])),
        ]);
        if (bracket[0] === "0") parts.push([factor * length ** 2, form.doubleCommutator(inner)]);
      }
    }
    for (const [field, coordinates] of linear) parts.push([1, field.terms(coordinates)]);
    return this.stages.pool.combine(parts);
  }
}
