import { Complex } from "../../core/complex.js";
import { brief, KantorError } from "../../core/errors.js";
import { lazy } from "../../core/lazy.js";
import { checkFinite } from "../../core/options.js";
import { type Plot, plot } from "../../display/plot/plot.js";
import { Result } from "../../display/result.js";
import { type Table, table } from "../../display/table.js";
import { visitPoints } from "../../fem/plane/evaluation.js";
import { legendreValues } from "../../numerics/legendre.js";
import { errorsAgainstAutomatic } from "../accuracy.js";
import { missWarning } from "../plane/limits.js";
import { type PlaneFunction, planeFunction } from "../plane/plane-function.js";
import { working } from "../working.js";
import { type DiscreteWave, outgoingWave } from "./discrete-wave.js";
import { type AxialModel, readAxialModel, scaledPotential } from "./model.js";
import { smallestRadius, tailError } from "./reach.js";
import { amplitudeAt, amplitudeDistance, solveWave } from "./solve.js";

/** The tolerance of the solution against which a given mesh or the local condition is judged. */
const REFERENCE_TOLERANCE = 1e-6;

/** -(1/k) ∫ Im V |Ψ|² d³r/p, in units of the radius. */
function absorption(model: AxialModel, { system, planes }: DiscreteWave, size: number): number {
  let sum = 0;
  visitPoints(system.space, system.quadrature, planes, (s, theta, area, [[re], [im]]) => {
    const wave = Complex.polar(1, size * s * Math.cos(theta)).add({ re, im });
    sum += area * s * s * Math.sin(theta) * scaledPotential(model, s, theta).im * wave.abs() ** 2;
  });
  return (-2 * Math.PI * sum) / size + 0;
}

/** The scattering of a plane wave along the axis: Ψ → exp(ikz) + f(θ) exp(ikr)/r. */
export class AxialAmplitudes extends Result {
  /** E of the incident wave, so that k² = E/p. */
  readonly energy: number;
  /** √(E/p). */
  readonly k: number;
  /** f_l in f(θ) = Σ (2l + 1) f_l P_l(cos θ). */
  readonly partialAmplitudes: Complex[];
  /** S_l = 1 + 2ik f_l. Only for a spherical potential does each have modulus 1. */
  readonly S: Complex[];
  /** The elastic cross-section ∫ |f|² dΩ. */
  readonly crossSection: number;
  /** (4π/k) Im f(0). */
  readonly totalCrossSection: number;
  /** The size of the algebraic problem that was solved. */
  readonly unknowns: number;
  readonly warnings: string[] = [];
  readonly #model: AxialModel;
  readonly #wave: DiscreteWave;
  readonly #inside: () => PlaneFunction<Complex>;
  readonly #absorption: () => number;
  readonly #error: () => number;

  constructor(model: AxialModel, energy: number) {
    super();
    const { radius } = model;
    const k = Math.sqrt(energy / model.stiffness);
    const wave = working("scattering", (beat) => solveWave(model, k * radius, beat));
    this.#model = model;
    this.#wave = wave;
    this.energy = energy;
    this.k = k;
    this.unknowns = wave.system.space.size;
    this.partialAmplitudes = wave.amplitudes.map((f) => f.mul(radius));
    this.S = this.partialAmplitudes.map((f) => f.mul({ re: 0, im: 2 * k }).add(1));
    this.crossSection = this.partialAmplitudes.reduce(
      (sum, f, l) => sum + 4 * Math.PI * (2 * l + 1) * f.abs() ** 2,
      0,
    );
    this.totalCrossSection = ((4 * Math.PI) / k) * this.amplitude(0).im;
    this.#inside = lazy(() => planeFunction<Complex>(wave.system.space, wave.planes));
    this.#absorption = lazy(() => (wave.isAbsorbing ? radius ** 2 * absorption(model, wave, k * radius) : 0));

    const { accuracy } = wave;
    const tail = tailError(model);
    const scale = amplitudeDistance(this.partialAmplitudes);
    if (accuracy && !(accuracy.error <= accuracy.allowed)) {
      this.warnings.push(missWarning("the amplitude", radius * accuracy.error, accuracy.tolerance));
    }
    if (tail > scale * (accuracy?.tolerance ?? REFERENCE_TOLERANCE)) {
      this.warnings.push(
        `The potential beyond r = ${brief(radius)} is left out, and may add ${brief(tail, 2)} to the amplitude. Raise radius.`,
      );
    }
    const isConverged = accuracy && model.isExact && model.maxL === undefined;
    this.#error = lazy(() => (isConverged ? radius * accuracy.error + tail : this.#errorAgainstExact(scale)));
  }

  /** f(θ). */
  readonly amplitude = (theta: number): Complex =>
    amplitudeAt(this.partialAmplitudes, checkFinite("theta", theta));

  /** dσ/dΩ = |f(θ)|². */
  readonly differentialCrossSection = (theta: number): number => this.amplitude(theta).abs() ** 2;

  /** The scattered wave Φ = Ψ - exp(ikz) at any distance. Inside the sphere it has about half the digits of f. */
  readonly scatteredWave = (r: number, theta: number): Complex => {
    if (checkFinite("r", r) < 0) throw new KantorError(`r must not be negative, but is ${r}`);
    const { radius } = this.#model;
    const cosine = Math.cos(checkFinite("theta", theta));
    if (r <= radius) return this.#inside()(r / radius, Math.acos(cosine));
    const legendre = legendreValues(this.partialAmplitudes.length - 1, cosine);
    return this.#wave.moments.reduce((sum, moment, l) => {
      const [here, there] = [r, radius].map((distance) => outgoingWave(l, this.k * distance));
      const fall = here.value.div(there.value).mul((2 ** (here.exponent - there.exponent) * radius) / r);
      return sum.add(moment.mul(fall).mul((l + 0.5) * legendre[l]));
    }, new Complex(0));
  };

  /** The whole wave Ψ. */
  readonly wave = (r: number, theta: number): Complex =>
    this.scatteredWave(r, theta).add(Complex.polar(1, this.k * r * Math.cos(theta)));

  /** What a complex potential absorbs: -(1/pk) ∫ Im V |Ψ|² d³r. */
  get absorptionCrossSection(): number {
    return this.#absorption();
  }

  /** Total less elastic less absorption, which the optical theorem makes zero. It tests the outgoing condition, not the mesh. */
  get opticalResidual(): number {
    return this.totalCrossSection - this.crossSection - this.absorptionCrossSection;
  }

  /**
   * The largest absolute error of f(θ) at any angle. With a given mesh or `maxL`, or the local condition, it is found when
   * first read, by solving to a tolerance with the exact condition.
   */
  get error(): number {
    return this.#error();
  }

  /** The same, as a list of one. */
  get errors(): number[] {
    return [this.error];
  }

  table(): Table {
    const { error, crossSection } = this;
    const [forward, backward] = [0, Math.PI].map(this.amplitude);
    const totalError = (4 * Math.PI * error) / this.k;
    const elasticError = 2 * Math.sqrt(4 * Math.PI * crossSection) * error + 4 * Math.PI * error ** 2;
    const rows: [string, number, number][] = [
      ["Re f(0)", forward.re, error],
      ["Im f(0)", forward.im, error],
      ["Re f(π)", backward.re, error],
      ["Im f(π)", backward.im, error],
      ["σ elastic", crossSection, elasticError],
      ["σ total", this.totalCrossSection, totalError],
    ];
    if (this.absorptionCrossSection !== 0) {
      rows.push(["σ absorption", this.absorptionCrossSection, totalError + elasticError]);
    }
    return table(
      rows.map(([quantity, value]) => ({ quantity, value })),
      {
        caption: `E = ${brief(this.energy)}, k = ${brief(this.k)}`,
        errors: { value: rows.map((row) => row[2]) },
        notes: [`The optical theorem holds to ${brief(Math.abs(this.opticalResidual), 1)}.`],
      },
    );
  }

  /** |f|², and the real and imaginary parts of f, against the angle in degrees. */
  plot(): Plot {
    const at = (degrees: number): Complex => this.amplitude((degrees * Math.PI) / 180);
    const parts = [
      { label: "Re f", f: (degrees: number) => at(degrees).re },
      { label: "Im f", f: (degrees: number) => at(degrees).im, dash: true },
    ];
    return plot({
      x: { title: "θ (degrees)", domain: [0, 180], ticks: [0, 45, 90, 135, 180] },
      panels: [
        { y: "|f|²", lines: [{ f: (degrees) => at(degrees).abs() ** 2 }] },
        { y: "f", lines: parts },
      ],
    });
  }

  #errorAgainstExact(scale: number): number {
    const { potential, stiffness, breakpoints, tolerance = REFERENCE_TOLERANCE } = this.#model.options;
    const radius = smallestRadius(this.#model, (tolerance * scale) / 10);
    return errorsAgainstAutomatic(1, () => {
      const exact = new AxialAmplitudes(
        readAxialModel({ potential, stiffness, breakpoints, tolerance, radius }),
        this.energy,
      );
      return [amplitudeDistance(this.partialAmplitudes, exact.partialAmplitudes) + exact.error];
    })[0];
  }
}
