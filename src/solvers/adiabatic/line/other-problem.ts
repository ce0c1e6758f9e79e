/** Another member of a family, on the discretisation of one. */
import { KantorError, quote } from "../../../core/errors.js";
import { Cap } from "../../../fem/line/adaptive/cap.js";
import { panelsIn, piecesOf } from "../../../fem/line/adaptive/cells.js";
import { classifyEnd } from "../../../fem/line/adaptive/end-behaviour.js";
import { PanelBuilder } from "../../../fem/line/adaptive/panels.js";
import { Survey } from "../../../fem/line/adaptive/survey.js";
import { Assembler } from "../../../fem/line/assembler.js";
import { CellRules } from "../../../fem/line/cell-rules.js";
import { type Discretisation, endTerms } from "../../../fem/line/discretisation.js";
import { type LineEquation, SIDES } from "../../../fem/line/equation.js";
import type { LineSpace } from "../../../fem/line/space.js";
import { deltaTerms, LineSystem, type PointTerm } from "../../../fem/line/system.js";
import { withTailsWrittenOut } from "../../line/bound/extension.js";
import type { LineModel } from "../../line/model.js";
import { SchrodingerProblem } from "../../line/schrodinger.js";

/** Two weights that agree to this are the same formula. */
const SAME_WEIGHT = 1e-12;

/** The equation of another problem, which must be of the same kind as that of `model`. */
export function equationLike(model: LineModel, problem: unknown): LineEquation {
  if (!(problem instanceof SchrodingerProblem)) {
    throw new KantorError(
      `the fast problem must be made by schrodinger at every r, but one is ${quote(problem, 0)}`,
    );
  }
  const other = SchrodingerProblem.modelOf(problem);
  const { equation } = model.mesh ? other : withTailsWrittenOut(other);
  const shape = ({ coefficients, ends }: LineEquation): string => {
    const kinds = ends.map(({ kind }) => (kind === "principal" ? "dirichlet" : kind));
    return `${coefficients.channels} channel(s) and ends ${kinds.join(", ")}`;
  };
  if (shape(equation) !== shape(model.equation)) {
    throw new KantorError(
      `the fast problem must keep its channels and its kinds of end, but has both ${shape(model.equation)} and ${shape(equation)}`,
    );
  }
  return equation;
}

/** The terms of the deltas, Robin ends and caps of any equation on a discretisation. The caps keep their shape. */
export function pointTermsOn(
  model: LineModel,
  { system: { space }, caps }: Discretisation,
): (equation: LineEquation) => PointTerm[] {
  const { nodes } = space.mesh;
  const ends = SIDES.map((side) => {
    const middle = nodes[Math.ceil(space.cellCount * (0.75 - side / 2))];
    const [from, to] = [nodes[side * space.cellCount], middle].sort((a, b) => a - b);
    return caps[side] && classifyEnd(model.equation, side, { from, to, length: to - from });
  });
  return (equation) => {
    const moved = ends.map((end, side) =>
      end?.kind === "power" ? new Cap(equation.coefficients, end, nodes[side * space.cellCount]) : undefined,
    );
    return [...deltaTerms(equation, space), ...endTerms(equation, space, moved)];
  };
}

/** A quadrature that resolves the coefficients of an equation, wherever their features lie in the cells of a space. */
function rulesFor(equation: LineEquation, { mesh: { nodes, degrees } }: LineSpace): CellRules {
  const inside = equation.breakpoints.filter((x) => x > nodes[0] && x < nodes[degrees.length]);
  const marks = [...new Set([...nodes, ...inside])].sort((a, b) => a - b);
  const panels = new PanelBuilder(new Survey(equation)).build(marks);
  const lefts = panels.map(({ left }) => left);
  return new CellRules(
    degrees.map((degree, i) => {
      const cell = { left: nodes[i], right: nodes[i + 1], degree };
      return piecesOf(cell, panelsIn(panels, lefts, cell));
    }),
  );
}

/** Another problem, assembled. A given mesh keeps its quadrature. */
export function systemOn(model: LineModel, discretisation: Discretisation, problem: unknown): LineSystem {
  const equation = equationLike(model, problem);
  const { space, assembler: own } = discretisation.system;
  if (SIDES.some((side) => equation.domain[side] !== model.equation.domain[side])) {
    throw new KantorError(
      `a fixed basis needs one domain for the fast problem, but it is both ${quote(model.equation.domain)} and ${quote(equation.domain)}`,
    );
  }
  const assembler = model.mesh ? own : new Assembler(space, rulesFor(equation, space));
  const samples = equation.coefficients.sample(assembler.rules.points);
  const { weight } = model.equation.coefficients.sources;
  const isSame = (value: number, point: number): boolean =>
    Math.abs(value - (typeof weight === "function" ? weight(samples.points[point]) : (weight ?? 1))) <=
    SAME_WEIGHT * value;
  if (!samples.weight.every(isSame)) throw movingWeight();
  return new LineSystem(assembler, samples, pointTermsOn(model, discretisation)(equation));
}

/** The refusal of a weight that depends on the parameter. */
export function movingWeight(): KantorError {
  return new KantorError(
    "the weight of the fast problem depends on the parameter, so Q would not be antisymmetric. If it is a factor f(r), " +
      "divide the stiffness and the weight by it; otherwise solve for √w y, whose weight is 1",
  );
}
