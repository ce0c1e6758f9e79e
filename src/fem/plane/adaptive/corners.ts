import type { PlaneEquation } from "../equation.js";
import { between } from "../mesh/point.js";
import { SIDES, type Topology } from "../mesh/topology.js";

/** An exponent this near a whole number belongs to a smooth solution, such as that on a straight wall. */
const WHOLE = 1e-7;

/** At a point where V is infinite like 1/r, solutions have a cusp, like r. A little less makes sure of layers there. */
const CUSP = 0.9;

/** G is read this far into the cell, as a part of the way to its centre, since it may vanish at the corner itself. */
const INSIDE = 1e-3;

/**
 * The boundary nodes at which solutions go like r^α with α not a whole number, and that α. For an inner angle ω,
 * measured in the coordinates that make G isotropic, α is π/ω, or π/2ω where a wall meets a free edge.
 * Inner nodes at which V is not finite count too.
 */
export function singularCorners(equation: PlaneEquation, mesh: Topology): Map<number, number> {
  const walls = new Map<number, number>();
  for (const edge of mesh.boundary) {
    const count = Number(equation.condition(edge).isWall);
    for (const node of [edge.from, edge.to]) walls.set(node, (walls.get(node) ?? 0) + count);
  }

  const tensors = new Map<number, Float64Array>();
  const angles = new Map<number, number>();
  mesh.cells.forEach((corners, cell) =>
    corners.forEach((node, corner) => {
      if (!walls.has(node)) return;
      const [x, y] = mesh.nodes[node];
      const tensor =
        tensors.get(node) ?? equation.stiffness.at(...between([x, y], mesh.centre(cell), INSIDE));
      tensors.set(node, tensor);
      const [xx, xy, yy] = tensor;
      const [a, b] = SIDES[3][corner].map((other) => [
        mesh.nodes[corners[other]][0] - x,
        mesh.nodes[corners[other]][1] - y,
      ]);
      const cosine = yy * a[0] * b[0] - xy * (a[0] * b[1] + a[1] * b[0]) + xx * a[1] * b[1];
      const sine = Math.sqrt(xx * yy - xy * xy) * mesh.maps[cell].jacobian;
      angles.set(node, (angles.get(node) ?? 0) + Math.atan2(sine, cosine));
    }),
  );
  const exponents = [...angles].map(([node, angle]): [number, number] => [
    node,
    Math.PI / (walls.get(node) === 1 ? 2 * angle : angle),
  ]);
  const singular = new Map(
    exponents.filter(([, exponent]) => Math.abs(exponent - Math.round(exponent)) > WHOLE),
  );
  for (const node of equation.potential.constant ? [] : new Set(mesh.cells.flat())) {
    if (!walls.has(node) && Number.isNaN(equation.potential.probe(...mesh.nodes[node]))) {
      singular.set(node, CUSP);
    }
  }
  return singular;
}
