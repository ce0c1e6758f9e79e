import { GIVEN_ELEMENTS, withChanges } from "../../core/changes.js";
import { brief } from "../../core/errors.js";
import { type Plot, plot } from "../../display/plot/plot.js";
import { type Equation, Problem } from "../../display/problem.js";
import { snapshot } from "../../display/shown.js";
import type { EdgeCondition } from "../../fem/plane/equation.js";
import { Locator } from "../../fem/plane/mesh/locator.js";
import { FAST_PROBLEM, type FastProblem } from "../adiabatic/fast-problem.js";
import { fastPlane } from "./fast/fast-plane.js";
import { type PlaneModel, readModel } from "./model.js";
import type { EllipticOptions } from "./options.js";
import { fieldPanel, meshPanel } from "./pictures.js";
import type { PlaneFunction } from "./plane-function.js";
import { type PlaneStateOptions, PlaneStates } from "./plane-states.js";
import { PlaneSolution, type PlaneSourceOptions } from "./source-solution.js";

function conditionName({ isWall, robin }: EdgeCondition): string {
  if (isWall) return "Dirichlet";
  return robin ? "Robin" : "Neumann";
}

/** An equation on a region of the plane. Make one with `elliptic`. */
export class EllipticProblem extends Problem {
  /** The options as they were given. */
  readonly options: EllipticOptions;
  /** The checked form of the options, for the solvers that build on this one. @internal */
  readonly model: PlaneModel;

  constructor(options: EllipticOptions) {
    super();
    this.options = snapshot(options);
    this.model = readModel(this.options);
    Object.freeze(this);
  }

  /** The lowest states, or those nearest an energy. */
  boundStates(options: PlaneStateOptions = {}): PlaneStates {
    return new PlaneStates(this.model, options);
  }

  /**
   * Solves -(1/w) div(G grad u) + (V - energy) u = source. Any of the data may be complex.
   *
   * @example
   * elliptic({ domain: rectangle([0, 1], [0, 1]) }).solve({ source: 1 }).solution(0.5, 0.5); // 0.0736713533
   */
  solve(options: PlaneSourceOptions = {}): PlaneSolution {
    return new PlaneSolution(this.model, options);
  }

  /** The problem with some options changed; `undefined` removes one. A `tolerance` replaces a `mesh`, and the reverse. */
  with(changes: EllipticOptions): EllipticProblem {
    const { domain = this.options.mesh } = this.options;
    return new EllipticProblem(withChanges(this.options, changes, GIVEN_ELEMENTS, { domain }));
  }

  /** This problem as `parametric` uses it. */
  [FAST_PROBLEM](): FastProblem<PlaneFunction> {
    return fastPlane(this.model);
  }

  equation(): Equation {
    const { stiffness, weight, potential } = this.options;
    const [over, overText] = weight === undefined ? ["", ""] : [String.raw`\frac{1}{w}`, "(1/w) "];
    const [kinetic, kineticText] =
      stiffness === undefined
        ? [String.raw`\Delta u`, "Δu"]
        : [String.raw`\nabla \cdot (G\, \nabla u)`, "div(G grad u)"];
    const rest = `${potential === undefined ? "" : " + V u"} = E u`;
    return { latex: `-${over}${kinetic}${rest}`, text: `-${overText}${kineticText}${rest}` };
  }

  description(): string[] {
    const { domain, mesh, conditions, given, tolerance } = this.model;
    const ranges = [mesh.box().x, mesh.box().y].map(([from, to]) => `[${brief(from)}, ${brief(to)}]`);
    return [
      `domain: area ${brief(domain.area)}, within ${ranges.join(" × ")}`,
      `boundary: ${[...new Set(conditions.map(conditionName))].join(", ")}`,
      given ? `mesh: ${domain.summary} with ${given.name}` : `tolerance: ${tolerance}`,
    ];
  }

  /** The potential, or the mesh if the potential is constant. */
  override plot(): Plot {
    const { mesh, equation } = this.model;
    if (equation.potential.constant) return plot(meshPanel(mesh));
    const locator = new Locator(mesh);
    const potential = (x: number, y: number): number =>
      locator.cellAt(x, y) === undefined ? NaN : equation.potential.tryAt(x, y)[0];
    return plot(fieldPanel(mesh, potential, { label: "V" }));
  }
}

/**
 * The equation -(1/w) div(G grad u) + V u = E u on a polygonal region. By default the boundary is Dirichlet, and the
 * mesh and the degrees are refined until the relative error is below 1e-8.
 *
 * @example
 * const drum = elliptic({ domain: polygon([[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]]) });
 * drum.boundStates({ count: 3 }).energies[0]; // 9.6397238
 */
export function elliptic(options: EllipticOptions): EllipticProblem {
  return new EllipticProblem(options);
}
