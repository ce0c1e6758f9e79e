/** A problem in words. */
import { brief, counted } from "../../core/errors.js";
import type { Equation } from "../../display/problem.js";
import { SIDE_NAMES, SIDES } from "../../fem/line/equation.js";
import { joinIn, type LineModel } from "./model.js";
import type { End, SchrodingerOptions } from "./options.js";

/** The equation, without the coefficients that were left out. */
export function equationOf({ stiffness, weight, coupling }: SchrodingerOptions): Equation {
  const overWeight =
    weight === undefined ? { latex: "", text: "" } : { latex: "\\frac{1}{w}", text: "(1/w)" };
  const p = stiffness === undefined ? "" : "p ";
  const kinetic = typeof stiffness === "function" ? "(p y')'" : `${p}y''`;
  const couplingTerms = (factor: string): string =>
    coupling === undefined ? "" : ` + ${factor}${p}Q y' + ${factor}(${p}Q y)'`;
  const written = (factor: string): string => `-${factor}${kinetic} + V y${couplingTerms(factor)} = E y`;
  return { latex: written(overWeight.latex), text: written(overWeight.text) };
}

function endText(end: End | undefined, position: number): string {
  if (end === undefined) {
    return Number.isFinite(position)
      ? "the principal solution (y = 0 if the end is regular)"
      : "decaying, or open for waves";
  }
  if (typeof end === "string") {
    return end === "dirichlet" ? "Dirichlet" : end === "neumann" ? "Neumann" : end;
  }
  if ("robin" in end) return typeof end.robin === "function" ? "Robin, depending on the energy" : "Robin";
  return typeof end.tail === "function" ? "open, with given asymptotic solutions" : "open, with a tail";
}

export function describe(options: SchrodingerOptions, { equation, mesh, tolerance }: LineModel): string[] {
  const { domain, coefficients, deltas } = equation;
  const [from, to] = domain.map((end) => (Number.isFinite(end) ? brief(end) : end < 0 ? "-∞" : "∞"));
  const constants = Object.entries({ p: options.stiffness, w: options.weight }).flatMap(([name, value]) =>
    typeof value === "number" ? `, ${name} = ${brief(value)}` : [],
  );
  const endLines = SIDES.map(
    (side) =>
      `${SIDE_NAMES[side]} end: ${endText(options[SIDE_NAMES[side]] ?? joinIn(options), domain[side])}`,
  );
  return [
    `${counted(coefficients.channels, "channel")} on [${from}, ${to}]${constants.join("")}`,
    ...(deltas.length > 0 ? [`delta interactions at ${deltas.map(({ at }) => brief(at)).join(", ")}`] : []),
    ...endLines,
    mesh
      ? `${mesh.nodes.length - 1} elements ${mesh.element.name}, ${mesh.pointCount} Gauss points each`
      : `automatic mesh, to a tolerance of ${tolerance}`,
  ];
}
