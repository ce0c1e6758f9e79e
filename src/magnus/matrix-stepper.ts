import { Complex } from "../core/complex.js";
import { ComplexMatrix } from "../linalg/dense/complex-matrix.js";
import type { Stepper } from "./march.js";
import { MatrixSeries } from "./matrix-series.js";
import { EXACT_REACH, EXACT_STAGES, FILTER_PASSES, filterShift, padeShifts } from "./pade.js";
import { schemeOf } from "./series.js";
import { scaledDerivatives } from "./taylor.js";

/** A square matrix that depends on time, as its real parts followed by its imaginary parts. */
export type MatrixSource = (time: number) => Float64Array;

/** A finite problem, and how to step it. */
export interface MatrixStepping {
  readonly size: number;
  readonly hamiltonian: MatrixSource;
  /** Known time derivatives, from the first. */
  readonly derivatives: readonly MatrixSource[];
  /** The K of each kick exp(-iK). */
  readonly kicks: readonly ComplexMatrix[];
  /** Padé steps of the run's order in each kick. Without it kicks are exact. */
  readonly kickSteps?: number;
  readonly order: number;
  readonly isGauged: boolean;
  /** Takes the mean level out of the Padé step and into an exact phase, so that the zero of energy costs nothing. */
  readonly isCentred: boolean;
}

/** The approximant of exp(-i · length · A), applied to some columns. */
function padeStep(exponent: ComplexMatrix, state: ComplexMatrix, stages: number, length = 1): ComplexMatrix {
  const size = exponent.rows;
  return padeShifts(stages, length).reduce((current, shift) => {
    const shifted = exponent.clone();
    for (let at = 0; at < size * size; at += size + 1) {
      shifted.re[at] += shift.re;
      shifted.im[at] += shift.im;
    }
    return shifted
      .solve(current)
      .scale(new Complex(0, 2 * shift.im))
      .sub(current);
  }, state);
}

/** exp(-iK) to rounding, by scaling and squaring. */
function exponential(exponent: ComplexMatrix): ComplexMatrix {
  const size = exponent.rows;
  const squarings = Math.max(0, Math.ceil(Math.log2((size * exponent.maxAbs()) / EXACT_REACH)));
  let power = padeStep(exponent, ComplexMatrix.identity(size), EXACT_STAGES, 2 ** -squarings);
  for (let k = 0; k < squarings; k++) power = power.mul(power);
  return power;
}

/** Magnus-Padé steps for dense matrices: the plain scheme (17), or the gauge scheme (25). H need not be Hermitian. */
export class MatrixStepper implements Stepper<ComplexMatrix> {
  private readonly series: MatrixSeries;

  constructor(private readonly stepping: MatrixStepping) {
    const { size, order, isGauged } = stepping;
    const { exponent, gauge } = schemeOf(order, isGauged);
    this.series = new MatrixSeries(size, order - 1, gauge.length > 0 ? [exponent, gauge] : [exponent]);
  }

  step(state: ComplexMatrix, from: number, length: number): ComplexMatrix {
    const { order, hamiltonian, derivatives, isCentred } = this.stepping;
    const [exponent, gauge] = this.series.evaluate(
      scaledDerivatives(order, from, length, hamiltonian, derivatives),
    );
    const phase = isCentred ? removeMeanLevel(exponent) : 0;
    // S is of order τ², so one stage gives exp(±iS) to order τ⁶.
    const entered = gauge ? padeStep(gauge, state, 1, -1) : state;
    const stepped = padeStep(exponent, entered, order / 2).scale(Complex.polar(1, -phase));
    return gauge ? padeStep(gauge, stepped, 1) : stepped;
  }

  kick(state: ComplexMatrix, index: number): ComplexMatrix {
    const { kicks, kickSteps, order } = this.stepping;
    if (kickSteps === undefined) return exponential(kicks[index]).mul(state);
    let kicked = state;
    for (let k = 0; k < kickSteps; k++) kicked = padeStep(kicks[index], kicked, order / 2, 1 / kickSteps);
    return kicked;
  }

  /** The part of a state that is too fast for steps of this length to move. */
  frozenPart(state: ComplexMatrix, time: number, length: number): ComplexMatrix {
    const { size, order, hamiltonian } = this.stepping;
    const planes = hamiltonian(time);
    const centred = new ComplexMatrix(
      size,
      size,
      planes.subarray(0, size * size),
      planes.subarray(size * size),
    );
    removeMeanLevel(centred);
    const filter = centred.add(ComplexMatrix.identity(size).scale(filterShift(order, length))).solve(centred);
    let part = state;
    for (let pass = 0; pass < FILTER_PASSES; pass++) part = filter.mul(part);
    return part;
  }
}

/** Subtracts the mean of the real diagonal from a matrix, and gives it. */
function removeMeanLevel({ rows, re }: ComplexMatrix): number {
  let mean = 0;
  for (let at = 0; at < re.length; at += rows + 1) mean += re[at] / rows;
  for (let at = 0; at < re.length; at += rows + 1) re[at] -= mean;
  return mean;
}
