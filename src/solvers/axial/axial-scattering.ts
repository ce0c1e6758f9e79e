import { GIVEN_ELEMENTS, withChanges } from "../../core/changes.js";
import { brief } from "../../core/errors.js";
import { checkOptions, checkPositive } from "../../core/options.js";
import { type Plot, plot } from "../../display/plot/plot.js";
import { type Equation, Problem } from "../../display/problem.js";
import { snapshot } from "../../display/shown.js";
import { AxialAmplitudes } from "./amplitudes.js";
import { type AxialModel, type AxialOptions, readAxialModel } from "./model.js";
import { smallestRadius } from "./reach.js";

/** The picture leaves out shells that add less than this part of the radius to an amplitude. */
const UNSEEN = 1e-6;

/** A potential in space with an axis of symmetry. Make one with `axialScattering`. */
export class AxialProblem extends Problem {
  /** The options as they were given. */
  readonly options: AxialOptions;
  readonly #model: AxialModel;

  constructor(options: AxialOptions) {
    super();
    this.options = snapshot(options);
    this.#model = readAxialModel(this.options);
    Object.freeze(this);
  }

  /** Amplitudes and cross-sections for a plane wave of this energy that comes along the axis. */
  scattering(options: { readonly energy: number }): AxialAmplitudes {
    checkOptions("scattering", options, ["energy"]);
    return new AxialAmplitudes(this.#model, checkPositive("energy", options.energy));
  }

  /** The problem with some options changed; `undefined` removes one. A `tolerance` replaces a `mesh`, and the reverse. */
  with(changes: Partial<AxialOptions>): AxialProblem {
    const { radius } = this.#model;
    return new AxialProblem(withChanges(this.options, changes, GIVEN_ELEMENTS, { radius }));
  }

  equation(): Equation {
    return {
      latex: String.raw`\big(-p\,\Delta + V(r, \theta)\big)\Psi = E\,\Psi, \qquad \Psi \to e^{ikz} + f(\theta)\,\frac{e^{ikr}}{r}`,
      text: "(-p Δ + V(r, θ)) Ψ = E Ψ,  Ψ → exp(ikz) + f(θ) exp(ikr)/r",
    };
  }

  description(): string[] {
    const { radius, stiffness, isExact } = this.#model;
    return [
      `p = ${brief(stiffness)}`,
      `${isExact ? "exact" : "local"} outgoing condition at r = ${brief(radius)}`,
    ];
  }

  /** The real part of the potential in a plane through the axis. */
  override plot(): Plot {
    const { potential, radius } = this.#model;
    const reach = smallestRadius(this.#model, UNSEEN * radius);
    const f = (z: number, x: number): number =>
      potential.tryAt(Math.hypot(x, z), Math.atan2(Math.abs(x), z))[0];
    return plot({
      x: { title: "z", domain: [-reach, reach] },
      y: { title: "x", domain: [-reach, reach] },
      heatmap: { f, label: "V" },
      aspect: "equal",
    });
  }
}

/**
 * Scattering in space by any potential V(r, θ) with an axis of symmetry, of a wave that comes along that axis:
 *
 *     (-p Δ + V) Ψ = E Ψ,    Ψ → exp(ikz) + f(θ) exp(ikr)/r.
 *
 * By default the condition on the sphere of `radius` is exact, and f(θ) is refined to a relative error of 1e-8.
 *
 * @example
 * const ball = axialScattering({ potential: (r) => (r < 1 ? 20 : 0), radius: 1 });
 * ball.scattering({ energy: 10 }).crossSection; // 5.537585
 */
export function axialScattering(options: AxialOptions): AxialProblem {
  return new AxialProblem(options);
}
