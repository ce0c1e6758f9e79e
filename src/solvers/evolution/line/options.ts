/** What can be asked of `evolve` on a line. */
import type { ComplexLike } from "../../../core/complex.js";
import type { Coefficient } from "../../../fem/line/coefficients.js";
import type { SquareMatrix } from "../../../fem/line/matrix-reader.js";
import type { TimeOptions } from "../timing.js";

/** A real term of the potential: a symmetric N × N matrix, or a number, which acts alike in every channel. */
export type Shape = Coefficient<number | SquareMatrix>;

/** A term amplitude(t) · shape(x) of a drive. */
export interface DriveTerm {
  /** The real factor that depends on time. */
  readonly amplitude: (time: number) => number;
  /** The factor that depends on x: a number, or a symmetric matrix. */
  readonly shape: Shape;
}

/** What is added to V. As a list of terms it is assembled only once, which pays when there are many channels. */
export type Drive = ((x: number, time: number) => number | SquareMatrix) | readonly DriveTerm[];

/** A state: one amplitude for one channel, else one for each. */
export type StateFunction = (x: number) => ComplexLike | readonly ComplexLike[] | Float64Array;

/** The double commutators of the sixth-order gauge step, where each is a potential. f_k is the k-th time derivative of the drive. */
export interface Commutators {
  /** [H, [H, f₁]]. For H = -∇²/2 + U + f with f linear in the coordinates, it is ∇f₁ · ∇(U + f). */
  readonly "001": Drive;
  /** [H, [H, f₂]]. */
  readonly "002": Drive;
  /** [f₁, [H, f₁]]. For H = -∇²/2 + U + f it is (∇f₁)². */
  readonly "101": Drive;
}

/** A layer before a finite end that swallows what enters it. */
export interface Absorber {
  /** At twice the longest wavelength that arrives, the amplitude that returns is about a thousandth. */
  readonly width: number;
  /** By default every end but one at x = 0, which is taken for the origin of a radius. */
  readonly side?: "left" | "right" | "both";
}

/** The problem i dy/dt = (H + drive) y, and how to step it. */
export interface EvolveOptions extends TimeOptions<Shape> {
  /** The state at the first time, such as a bound state's function. It need not be normalised. */
  readonly initial: StateFunction;
  /** What is added to V: a real function of x and t, or a list of `{ amplitude, shape }`. By default nothing. */
  readonly drive?: Drive;
  /** 2, 4 or 6, and with collocation also 8 to 16. By default 6 with `steps`, and 16 with a tolerance. */
  readonly order?: number;
  /**
   * "gauge" steps with the real form of the Magnus series, and is the default up to order 4 and where derivatives are
   * given. "collocation" reaches any order with no commutators. Without a drive both are the Padé step.
   */
  readonly method?: "gauge" | "collocation";
  /** The time derivatives of the drive, from the first, as far as they are known. */
  readonly derivatives?: readonly Drive[];
  /** In one channel they are worked out from samples. The gauge step of order 6 needs them for more channels. */
  readonly commutators?: Commutators;
  /** Puts an absorbing layer before the finite ends. By default they reflect. */
  readonly absorber?: Absorber;
}
