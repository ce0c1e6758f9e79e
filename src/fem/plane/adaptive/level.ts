import { lazy } from "../../../core/lazy.js";
import { assemble, type PlaneSystem, type Quadrature } from "../assembler.js";
import { cutRules } from "../cut-cells.js";
import { type PlaneEquation, variableFields, wallsOf } from "../equation.js";
import type { Field } from "../fields.js";
import { lagrangeSpace } from "../lagrange-space.js";
import { cellRule, type PlaneRule } from "../rules.js";
import type { GradedMesh } from "./graded-mesh.js";

// Gauss points beyond the degree: for the matrices, and for the finer quadrature.
const EXTRA_POINTS = 2;
const EXTRA_CHECK_POINTS = 5;

/** An equation on one graded mesh. */
export interface Level {
  readonly graded: GradedMesh;
  readonly system: PlaneSystem;
  /** A finer quadrature, which shows what that of the system missed; left out if every integrand is a polynomial. */
  readonly finer?: Quadrature;
}

/** Assembles an equation. The quadrature also follows the jumps of `data`, such as a source. */
export function levelOf(
  equation: PlaneEquation,
  graded: GradedMesh,
  beat: () => void,
  data: readonly Field[] = [],
): Level {
  const { mesh } = graded;
  const space = lagrangeSpace(mesh, graded.degrees, wallsOf(equation, mesh));
  const fields = [...variableFields(equation), ...data.filter(({ constant }) => !constant)];
  const cuts = mesh.maps.map((map) => (fields.length === 0 ? undefined : cutRules(fields, map)));
  const quadrature = (extra: number): Quadrature => {
    const points = (cell: number): number => space.cells[cell].shape.degree + extra;
    const rules = cuts.map((cut, cell) => cut && lazy(() => cut(points(cell))));
    // A copy keeps the table of a rule that serves one cell from outliving its use.
    const rule = (cell: number): PlaneRule => {
      const own = rules[cell]?.();
      return own ? { ...own } : cellRule(3, points(cell));
    };
    return { points, rule };
  };

  const isVariable = (field: Field | undefined): boolean => field !== undefined && !field.constant;
  const isExact =
    fields.length === 0 &&
    mesh.boundary.every((edge) => {
      const { robin, flux } = equation.condition(edge);
      return !isVariable(robin) && !isVariable(flux);
    });
  return {
    graded,
    system: assemble(equation, space, quadrature(EXTRA_POINTS), beat),
    finer: isExact ? undefined : quadrature(EXTRA_CHECK_POINTS),
  };
}
