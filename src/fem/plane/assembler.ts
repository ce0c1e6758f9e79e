import { RealMatrix } from "../../linalg/dense/real-matrix.js";
import { CellMatrix } from "../../linalg/sparse/cell-matrix.js";
import {
  addGradientProducts,
  addMultiple,
  addProducts,
  localTensor,
  moments,
  referenceBlocks,
} from "./cell-forms.js";
import type { PlaneEquation } from "./equation.js";
import type { Field } from "./fields.js";
import { separation } from "./mesh/point.js";
import type { BoundaryEdge } from "./mesh/topology.js";
import { cellRule, type PlaneRule, sideRule } from "./rules.js";
import type { CellBasis, PlaneSpace } from "./space.js";

/** How the integrals of a space are taken. */
export interface Quadrature {
  /** Gauss points in each direction. */
  points(cell: number): number;
  rule(cell: number): PlaneRule;
}

/** The plain rule with `points(degree)` Gauss points in each direction. */
export function gaussQuadrature({ cells, mesh }: PlaneSpace, points: (degree: number) => number): Quadrature {
  const pointsOf = (cell: number): number => points(cells[cell].shape.degree);
  return { points: pointsOf, rule: (cell) => cellRule(mesh.corners, pointsOf(cell)) };
}

/** An equation on a space: (`matrix` + i `imaginary`) x = E `mass` x. The blocks also hold the rows of fixed unknowns. */
export interface PlaneSystem {
  readonly equation: PlaneEquation;
  readonly space: PlaneSpace;
  readonly quadrature: Quadrature;
  readonly matrix: CellMatrix;
  /** Only if the potential or a Robin coefficient is complex. */
  readonly imaginary?: CellMatrix;
  readonly mass: CellMatrix;
}

/** Rewrites a block from the functions of the shape to those of the cell. */
export function transformBlock({ transform, shape: { size } }: CellBasis, block: Float64Array): void {
  if (transform) block.set(transform.transpose().mul(new RealMatrix(size, size, block).mul(transform)).data);
}

function isZero(values: Float64Array): boolean {
  return values.every((value) => value === 0);
}

/** The rule of a boundary edge, and a field's parts at its points times the length of the edge. */
export function sampleEdge(
  { mesh }: PlaneSpace,
  quadrature: Quadrature,
  edge: BoundaryEdge,
  field: Field,
): { rule: PlaneRule; parts: Float64Array[] } {
  const rule = sideRule(mesh.corners, edge.side, quadrature.points(edge.cell));
  const length = separation(...mesh.ends(edge));
  return {
    rule,
    parts: field.sample(mesh.maps[edge.cell], rule).map((part) => part.map((value) => length * value)),
  };
}

/** The matrices of an equation. `beat` is called once a cell. */
export function assemble(
  equation: PlaneEquation,
  space: PlaneSpace,
  quadrature: Quadrature,
  beat?: () => void,
): PlaneSystem {
  const { potential, stiffness, weight } = equation;
  const matrix = new CellMatrix(space.pattern());
  const mass = new CellMatrix(space.pattern());
  let imaginary: CellMatrix | undefined;
  const partOf = (part: number): CellMatrix =>
    part === 0 ? matrix : (imaginary ??= new CellMatrix(space.pattern()));

  space.cells.forEach(({ shape }, cell) => {
    beat?.();
    const map = space.mesh.maps[cell];
    const rule = quadrature.rule(cell);
    // A rule too short for constant coefficients is used as it is, since that may be the point of asking for it.
    const reference = quadrature.points(cell) > shape.degree ? referenceBlocks(shape) : undefined;
    const block = matrix.block(cell);
    if (reference && stiffness.constant) {
      const tensor = localTensor(
        map,
        Array.from(stiffness.constant, (part) => [part]),
      );
      tensor.forEach(([component], k) => addMultiple(block, component, reference.stiffness[k]));
    } else addGradientProducts(block, shape, rule, localTensor(map, stiffness.sample(map, rule)));

    const density = weight.sample(map, rule)[0].map((value) => map.jacobian * value);
    if (reference && weight.constant) addMultiple(mass.block(cell), density[0], reference.mass);
    else addProducts(mass.block(cell), shape, rule, density);

    potential.sample(map, rule).forEach((values, part) => {
      if (isZero(values)) return;
      const target = partOf(part).block(cell);
      if (potential.constant) addMultiple(target, values[0], mass.block(cell));
      else {
        addProducts(
          target,
          shape,
          rule,
          values.map((value, q) => density[q] * value),
        );
      }
    });
  });

  for (const edge of space.mesh.boundary) {
    const { robin } = equation.condition(edge);
    if (!robin) continue;
    const { rule, parts } = sampleEdge(space, quadrature, edge, robin);
    parts.forEach((values, part) => {
      if (isZero(values)) return;
      addProducts(
        partOf(part).block(edge.cell),
        space.cells[edge.cell].shape,
        rule,
        values.map((value) => -value),
      );
    });
  }
  for (const each of [matrix, mass, imaginary]) {
    if (each) space.cells.forEach((basis, cell) => transformBlock(basis, each.block(cell)));
  }
  return { equation, space, quadrature, matrix, imaginary, mass };
}

function cellMoments({ shape, transform }: CellBasis, rule: PlaneRule, density: Float64Array): Float64Array {
  const sums = moments(shape, rule, density);
  return transform?.transpose().apply(sums) ?? sums;
}

/** ∫ w f φ_i over one cell, for each of its functions and each part of f. */
export function cellLoad(
  { equation, space, quadrature }: PlaneSystem,
  cell: number,
  field: Field,
): Float64Array[] {
  const map = space.mesh.maps[cell];
  const rule = quadrature.rule(cell);
  const [weights] = equation.weight.sample(map, rule);
  return field.sample(map, rule).map((part) =>
    cellMoments(
      space.cells[cell],
      rule,
      part.map((value, q) => map.jacobian * weights[q] * value),
    ),
  );
}

/** ∫ g φ_i along a boundary edge, for each function of its cell and each part of g. */
export function edgeLoad(
  { space, quadrature }: PlaneSystem,
  edge: BoundaryEdge,
  field: Field,
): Float64Array[] {
  const { rule, parts } = sampleEdge(space, quadrature, edge, field);
  return parts.map((part) => cellMoments(space.cells[edge.cell], rule, part));
}
