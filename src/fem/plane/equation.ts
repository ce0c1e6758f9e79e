import type { Field } from "./fields.js";
import type { BoundaryEdge, Topology } from "./mesh/topology.js";

/** u = `value` on a wall, and otherwise n · G grad u = `robin` u + `flux`. Whatever is left out is zero. */
export interface EdgeCondition {
  readonly isWall: boolean;
  readonly value?: Field;
  readonly robin?: Field;
  readonly flux?: Field;
}

/**
 * -(1/w) div(G grad u) + V u = E u, whose weak form is
 *
 *     ∫ (grad v · G grad u + w V v u) - ∮ c v u = E ∫ w v u.
 */
export interface PlaneEquation {
  readonly potential: Field;
  readonly stiffness: Field;
  readonly weight: Field;
  /** The condition on a boundary edge of the domain's mesh, or of any refinement of it. */
  condition(edge: BoundaryEdge): EdgeCondition;
}

/** The edges on which u is prescribed. */
export function wallsOf(equation: PlaneEquation, mesh: Topology): BoundaryEdge[] {
  return mesh.boundary.filter((edge) => equation.condition(edge).isWall);
}

/** The coefficients that vary inside the domain. */
export function variableFields({ potential, stiffness, weight }: PlaneEquation): Field[] {
  return [potential, stiffness, weight].filter(({ constant }) => !constant);
}
