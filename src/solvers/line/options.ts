/** What can be asked of `schrodinger`. */
import type { Complex, ComplexLike } from "../../core/complex.js";
import type { Coefficient } from "../../fem/line/coefficients.js";
import type { LineElement } from "../../fem/line/element.js";
import type { SquareMatrix } from "../../fem/line/matrix-reader.js";
import type { ComplexMatrixLike } from "../../linalg/dense/complex-matrix.js";

/**
 * Beyond the end, channel j has V = thresholds[j] + coulomb[j]/|x| + (p/w) l[j](l[j] + 1)/x². If p and w grow like
 * |x|^(d-1), as in a radial equation in d dimensions, the last term is (p/w) l(l + d - 2)/x². One number serves every channel.
 */
export interface ReferenceTail {
  /** The coefficient of 1/|x|: negative attracts. By default 0. */
  readonly coulomb?: number | readonly number[];
  /** By default 0. */
  readonly l?: number | readonly number[];
  /** By default what is left of V at the end. */
  readonly thresholds?: number | readonly number[];
}

/** A coefficient of a series: a real matrix, the list of its diagonal entries, or a multiple of the unit matrix. */
export type SeriesTerm = number | readonly number[] | Float64Array | SquareMatrix;

/**
 * Beyond the end, V = Σ potential[n]/|x|^n and Q = Σ coupling[n]/|x|^n; p and w are the same power of |x|. The solutions
 * there are series in 1/|x| too, times reference waves. Thresholds may be equal.
 */
export interface SeriesTail {
  /** The coefficients of V, from the constant on. The constant holds the thresholds. */
  readonly potential: readonly SeriesTerm[];
  /** Its constant term must be 0. */
  readonly coupling?: readonly SeriesTerm[];
  /** With 1/2, entry n of those lists multiplies 1/|x|^(n/2); likewise 1/3 and so on. By default 1. */
  readonly step?: number;
  /** The highest power of 1/|x| in the solutions; by default 24. A sum stops earlier at its smallest term. */
  readonly order?: number;
  /** Coulomb and Whittaker functions (the default), or exp(ikr) times a power of r, which needs a larger radius. */
  readonly reference?: "coulomb" | "elementary";
  /** The angular momentum to which phases refer, as in `ReferenceTail`. By default they are kr - η ln 2kr + σ₀. */
  readonly l?: number | readonly number[];
}

/**
 * Solutions beyond an end, at the end itself: a row for each channel, and a column for each open channel.
 * `irregular` may have the decaying solutions as further columns; left out, those are taken as plain exponentials.
 */
export interface AsymptoticSolutions {
  /** The sine-like solutions, of unit flux. */
  readonly regular: ComplexMatrixLike | number;
  /** The cosine-like solutions. */
  readonly irregular: ComplexMatrixLike | number;
  /** The derivatives in x of `regular`. */
  readonly regularDerivative: ComplexMatrixLike | number;
  /** The derivatives in x of `irregular`. */
  readonly irregularDerivative: ComplexMatrixLike | number;
}

/** The user's own asymptotic solutions. */
export type TailFunction = (x: number, energy: number, channels: number) => AsymptoticSolutions;

/**
 * A condition at one end.
 * - `"dirichlet"`: y = 0.
 * - `"neumann"`: p(y' - Qy) = 0.
 * - `{ robin: G }`: p(y' - Qy) = G y, with the same d/dx at both ends. G may be a function of the energy.
 * - `"periodic"` or `"antiperiodic"`: y repeats, or changes its sign, from one end to the other. Name it at either end.
 * - `"open"`: the coefficients stay constant beyond the end.
 * - `{ tail }`: Coulomb and centrifugal terms beyond the end, series in 1/|x|, or the user's own asymptotic solutions.
 */
export type End =
  | "dirichlet"
  | "neumann"
  | "periodic"
  | "antiperiodic"
  | "open"
  | { readonly robin: ComplexLike | SquareMatrix | ((energy: number) => number | SquareMatrix) }
  | { readonly tail: ReferenceTail | SeriesTail | TailFunction };

/** The equation -(1/w)(p y')' + V y + (p/w) Q y' + (1/w)(p Q y)' = E y, and how to discretise it. */
export interface SchrodingerOptions {
  /** V: a number, a complex number, or a symmetric N × N matrix of them. By default 0. */
  readonly potential?: Coefficient<ComplexLike | SquareMatrix>;
  /** The ends, either of which may be infinite. By default those of a `mesh`, or of a `tabulated` potential. */
  readonly domain?: readonly number[];
  /** p > 0, such as ħ²/2m. By default 1. */
  readonly stiffness?: Coefficient<number>;
  /** w ≥ 0. By default 1. */
  readonly weight?: Coefficient<number>;
  /** Q: an antisymmetric N × N matrix. */
  readonly coupling?: Coefficient<SquareMatrix>;
  /** Terms strength · δ(x - at) of V. With a `mesh`, each must be one of its points. */
  readonly deltas?: readonly { readonly at: number; readonly strength: ComplexLike | SquareMatrix }[];
  /** Known jumps and narrow features. They are hints: jumps are found without them. */
  readonly breakpoints?: readonly number[];
  /**
   * The condition at the left end. By default Dirichlet if the end is finite and regular, and otherwise the
   * principal (Friedrichs) solution.
   */
  readonly left?: End;
  /** The condition at the right end, with the same default as `left`. */
  readonly right?: End;
  /** Keeps only the first so many channels of the matrices. */
  readonly channels?: number;
  /** The relative error that the solver refines to; by default 1e-10. */
  readonly tolerance?: number;
  /** Ascending points, as from `grid`. The solver then uses exactly this mesh. */
  readonly mesh?: readonly number[] | Float64Array;
  /** The element of a given mesh; by default `lagrange(4)`. */
  readonly element?: LineElement;
  /** Gauss points per element of a given mesh; by default the degree plus one. */
  readonly quadrature?: number;
}

/** The options of a problem with one channel, whose functions give numbers. */
export interface OneChannelOptions extends SchrodingerOptions {
  readonly potential?: Coefficient<ComplexLike>;
  readonly coupling?: never;
}

/** The value of a real function: a number for one channel, else one for each. */
export type RealValue = number | number[];

/** The value of a complex function of a problem whose real ones give `Value`. */
export type ComplexValue<Value extends RealValue> = Value extends number ? Complex : Complex[];
