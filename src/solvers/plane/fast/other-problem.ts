/** Another member of a family of problems in the plane, on the mesh of one. */
import { KantorError, quote } from "../../../core/errors.js";
import type { PlaneSystem } from "../../../fem/plane/assembler.js";
import { jumpsAlong } from "../../../fem/plane/cut-cells.js";
import type { PlaneEquation } from "../../../fem/plane/equation.js";
import type { Field } from "../../../fem/plane/fields.js";
import { between, cross, type Point, pointText, separation } from "../../../fem/plane/mesh/point.js";
import { CORNERS, SIDES, type Topology } from "../../../fem/plane/mesh/topology.js";
import { FAST_PROBLEM } from "../../adiabatic/fast-problem.js";
import type { PlaneModel } from "../model.js";

/** Lengths, areas and weights that agree to this come from the same formula. */
const SAME = 1e-12;

/** Jumps are sought from this local point to this share of each side, which keeps off the lines of any symmetry. */
const INNER_POINT: Point = [0.31, 0.36];
const SIDE_SHARE = 0.43;

/** The place of a jump is known far better than to this part of a cell. */
const LEAST_MOVE = 1e-9;

function holds([from, to]: readonly Point[], point: Point): boolean {
  const length = separation(from, to);
  const isOnLine = Math.abs(cross(from, to, point)) <= SAME * length * (length + Math.hypot(...point));
  return isOnLine && Math.max(separation(from, point), separation(to, point)) <= length;
}

/** The equation of another problem, with its conditions on the boundary edges of `model`. */
export function equationLike(model: PlaneModel, problem: unknown): PlaneEquation {
  if (typeof problem !== "object" || problem === null || !(FAST_PROBLEM in problem && "model" in problem)) {
    throw new KantorError(
      `the fast problem must be made by elliptic at every r, but one is ${quote(problem, 0)}`,
    );
  }
  const other = problem.model as PlaneModel;
  const theirs = other.mesh.boundary.map((edge) => other.mesh.ends(edge));
  const hasSameArea = Math.abs(other.domain.area - model.domain.area) <= SAME * model.domain.area;
  const conditions = model.mesh.boundary.map((edge, index) => {
    const middle = between(...model.mesh.ends(edge));
    const isInStep = index < theirs.length && holds(theirs[index], middle);
    const match = isInStep ? index : theirs.findIndex((ends) => holds(ends, middle));
    if (match < 0 || !hasSameArea) {
      throw new KantorError(
        "the domain of the fast problem moves with the parameter. Scale the coordinates so that it is fixed; " +
          "the stiffness may depend on the parameter",
      );
    }
    if (other.conditions[match].isWall !== model.conditions[index].isWall) {
      throw new KantorError(`the boundary at ${pointText(middle)} must be Dirichlet at every r or at none`);
    }
    return other.conditions[match];
  });
  return { ...other.equation, condition: ({ names: [index] }) => conditions[Number(index)] };
}

/** Refuses an equation whose weight is not that of a system. */
export function checkSameWeight({ equation, space, quadrature }: PlaneSystem, other: PlaneEquation): void {
  space.mesh.maps.forEach((map, cell) => {
    const [[mine], [theirs]] = [equation, other].map(({ weight }) =>
      weight.sample(map, quadrature.rule(cell)),
    );
    if (mine.every((value, q) => Math.abs(value - theirs[q]) <= SAME * value)) return;
    throw new KantorError(
      "the weight of the fast problem depends on the parameter, so Q would not be antisymmetric. If it is a factor f(r), " +
        "divide the stiffness and the weight by it; otherwise solve for √w u, whose weight is 1",
    );
  });
}

/** Refuses a coefficient whose jumps are elsewhere at a nearby value. Differences of samples would not see that. */
export function checkFixedJumps(mesh: Topology, field: Field, nudged: readonly Field[]): void {
  if (field.constant) return;
  const feet = SIDES[mesh.corners].map(([from, to]) => between(CORNERS[from], CORNERS[to], SIDE_SHARE));
  mesh.maps.forEach((map, cell) => {
    for (const foot of feet) {
      const [here, ...others] = [field, ...nudged].map((each) => jumpsAlong([each], map, INNER_POINT, foot));
      const isFixed = others.every(
        (there) =>
          there.length === here.length && there.every((at, k) => Math.abs(at - here[k]) < LEAST_MOVE),
      );
      if (isFixed) continue;
      throw new KantorError(
        `${field.name} has a jump near ${pointText(mesh.centre(cell))} that moves with the parameter; ` +
          "scale the coordinates so that it stays in place, or smooth it",
      );
    }
  });
}
