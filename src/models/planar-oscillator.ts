import { Complex } from "../core/complex.js";
import { checkFunction, checkInteger, checkOptions, checkPositive } from "../core/options.js";
import { centralDerivative } from "../numerics/central-derivative.js";
import type { Commutators, DriveTerm } from "../solvers/evolution/line/options.js";
import { schrodinger, type SchrodingerProblem } from "../solvers/line/schrodinger.js";
import { type DrivenOscillator, drivenOscillator } from "./driven-oscillator.js";

/** H = -∇²/2 + Ω²r²/2 + f(t) · r in the plane. */
export interface PlanarOscillatorOptions {
  /** Ω. */
  readonly frequency: number;
  /** The two components of f(t). */
  readonly field: (time: number) => readonly number[];
  /** How many of 1, sin θ, cos θ, sin 2θ, … are kept. */
  readonly channels: number;
  /** σ in the initial state exp(-r²/2σ²); by default that of the ground state, 1/√Ω. */
  readonly width?: number;
}

/** A driven oscillator in the plane, in angular channels. Make one with `planarOscillator`. */
export interface PlanarOscillator {
  /** The radial equations without the field, on the half-line. Use `.with({ mesh, element })` for a given mesh. */
  readonly problem: SchrodingerProblem<number[]>;
  /** What `evolve` takes besides `times`. */
  readonly setting: { initial: (r: number) => number[]; drive: DriveTerm[] };
  /** The double commutators of the plane, projected on the channels, for the gauge method of order 6. */
  readonly commutators: Commutators;
  /** The exact motion along x and along y. The state is the product of the two. */
  readonly axes: readonly DrivenOscillator[];
  /** The exact state. */
  exact(x: number, y: number, time: number): Complex;
  /** The projection of the exact state on the channels, for `distance`. */
  readonly exactChannels: (r: number, time: number) => Complex[];
  /** The function of x and y that has these radial components. */
  inPlane(state: (r: number) => readonly Complex[]): (x: number, y: number) => Complex;
}

/** The exact state is projected with this many more angles than channels, so that what aliases is negligible. */
const EXTRA_ANGLES = 96;

/** Sums over the angles leave rounding where an integral vanishes. */
const ROUNDING = 1e-13;

/** Channel j of the orthonormal functions 1, sin θ, cos θ, sin 2θ, …. */
function harmonic(channel: number, angle: number): number {
  if (channel === 0) return 1 / Math.sqrt(2 * Math.PI);
  return (channel % 2 === 1 ? Math.sin : Math.cos)(Math.ceil(channel / 2) * angle) / Math.sqrt(Math.PI);
}

/**
 * An isotropic oscillator in the plane under a uniform field, reduced to radial equations by a Fourier basis in the
 * angle. It is a charge in a magnetic field, seen from the frame that turns with the Larmor frequency Ω.
 *
 * @example
 * const { problem, setting } = planarOscillator({ frequency: 1, field: (t) => [Math.sin(t), 0], channels: 15 });
 * problem.evolve({ ...setting, times: [0, 1], tolerance: 1e-5 }).populations();
 */
export function planarOscillator(options: PlanarOscillatorOptions): PlanarOscillator {
  checkOptions("planarOscillator", options, ["frequency", "field", "channels", "width"]);
  const { field } = options;
  checkFunction("field", field, "(t) => [Math.sin(t), 0]");
  const square = checkPositive("frequency", options.frequency) ** 2;
  const width = checkPositive("width", options.width ?? square ** -0.25);
  const channels = Array.from({ length: checkInteger("channels", options.channels) }, (_, j) => j);
  const step = (2 * Math.PI) / (channels.length + EXTRA_ANGLES);
  const angles = Array.from({ length: channels.length + EXTRA_ANGLES }, (_, k) => k * step);
  const harmonics = channels.map((j) => angles.map((angle) => harmonic(j, angle)));

  const components = [0, 1].map((axis) => (time: number) => field(time)[axis]);
  const shapes = [Math.cos, Math.sin].map((direction) => {
    const matrix = harmonics.map((left) =>
      harmonics.map((right) =>
        angles.reduce((sum, angle, k) => sum + step * left[k] * direction(angle) * right[k], 0),
      ),
    );
    return (r: number) =>
      matrix.map((row) => row.map((entry) => (Math.abs(entry) < ROUNDING ? 0 : r * entry)));
  });
  const linear = (amplitudes: ((time: number) => number)[]): DriveTerm[] =>
    amplitudes.map((amplitude, axis) => ({ amplitude, shape: shapes[axis] }));
  const [first, second] = ([1, 2] as const).map((order) =>
    components.map(
      (component) => (time: number) => centralDerivative(component, time, order, square ** -0.5),
    ),
  );
  const product = (left: typeof components, right: typeof components): DriveTerm => ({
    amplitude: (time) => left[0](time) * right[0](time) + left[1](time) * right[1](time),
    shape: 1,
  });
  // For g = a · r:  [H, [H, g]] = a · (Ω² r + f)  and  [g, [H, g]] = a².
  const doubled = (slopes: typeof components): DriveTerm[] => [
    ...linear(slopes.map((slope) => (time: number) => square * slope(time))),
    product(slopes, components),
  ];

  const axes = components.map((component) =>
    drivenOscillator({ squaredFrequency: square, field: component, width }),
  );
  const exact = (x: number, y: number, time: number): Complex =>
    axes[0].exact(x, time).mul(axes[1].exact(y, time));
  const level = (r: number, j: number): number => (Math.ceil(j / 2) / r) ** 2 / 2 + (square * r * r) / 2;
  return {
    problem: schrodinger({
      potential: (r) => channels.map((i) => channels.map((j) => (i === j ? level(r, j) : 0))),
      stiffness: (r) => r / 2,
      weight: (r) => r,
      domain: [0, Infinity],
    }),
    setting: {
      initial: (r) =>
        channels.map((j) => (j === 0 ? (Math.SQRT2 / width) * Math.exp(-((r / width) ** 2) / 2) : 0)),
      drive: linear(components),
    },
    commutators: { "001": doubled(first), "002": doubled(second), "101": [product(first, first)] },
    axes,
    exact,
    exactChannels: (r, time) => {
      const values = angles.map((angle) => exact(r * Math.cos(angle), r * Math.sin(angle), time));
      return harmonics.map((row) =>
        values.reduce((sum, value, k) => sum.add(value.mul(step * row[k])), new Complex(0)),
      );
    },
    inPlane: (state) => (x, y) =>
      state(Math.hypot(x, y)).reduce(
        (sum, value, j) => sum.add(value.mul(harmonic(j, Math.atan2(y, x)))),
        new Complex(0),
      ),
  };
}
