/** The options of `elliptic`, checked and put in the form that its solvers use. */
import { KantorError, quote } from "../../core/errors.js";
import { checkInteger, checkOptions, checkTolerance } from "../../core/options.js";
import { lagrange, LineElement } from "../../fem/line/element.js";
import { straightJumps } from "../../fem/plane/adaptive/straight-jumps.js";
import { assemble, gaussQuadrature, type PlaneSystem } from "../../fem/plane/assembler.js";
import { elementSpace } from "../../fem/plane/element-space.js";
import { type EdgeCondition, type PlaneEquation, wallsOf } from "../../fem/plane/equation.js";
import { complexField, type Field, tensorField, weightField } from "../../fem/plane/fields.js";
import { PlaneMesh } from "../../fem/plane/mesh/mesh.js";
import {
  boxOf,
  checkPoint,
  checkPoints,
  extentOf,
  type Point,
  pointText,
} from "../../fem/plane/mesh/point.js";
import type { Topology } from "../../fem/plane/mesh/topology.js";
import { triangulate } from "../../fem/plane/mesh/triangulation.js";
import { type Scheme, schemeOf } from "../../fem/simplex/scheme.js";
import { SimplexElement } from "../../fem/simplex/simplex-element.js";
import { readBoundary } from "./boundary.js";
import type { EllipticOptions } from "./options.js";

/** A discretisation that is used exactly as it was given. */
export interface GivenElement {
  readonly name: string;
  readonly element: Scheme | LineElement;
  readonly quadrature: number;
}

export interface PlaneModel {
  readonly equation: PlaneEquation;
  /** The user's mesh, or the first triangles of the domain. */
  readonly domain: PlaneMesh;
  /** The same, with the names that `equation.condition` reads. */
  readonly mesh: Topology;
  /** One for each boundary edge of `mesh`. */
  readonly conditions: readonly EdgeCondition[];
  /** Points that the first mesh closes in on. */
  readonly hints: readonly Point[];
  readonly tolerance: number;
  readonly given?: GivenElement;
}

const OPTIONS = [
  "domain",
  "potential",
  "stiffness",
  "weight",
  "boundary",
  "breakpoints",
  "tolerance",
  "mesh",
  "element",
  "quadrature",
];
const DEFAULT_TOLERANCE = 1e-8;

/** A looser tolerance would save nothing, and leave the error estimates outside their range. */
const LOOSEST_TOLERANCE = 1e-3;

/** Enough for a potential of degree 4 to be integrated exactly. */
const EXTRA_POINTS = 3;
const MOST_POINTS = 100;

/** A mesh fills a domain if their areas and ranges agree to this. */
const SAME_REGION = 1e-9;

export function readModel(options: EllipticOptions): PlaneModel {
  checkOptions("elliptic", options, OPTIONS);
  const tolerance = checkTolerance(options.tolerance, DEFAULT_TOLERANCE);
  const region = readRegion(options);
  const given = readElement(options, region);
  const polylines = readBreakpoints(options.breakpoints ?? [], region);
  const coefficients = {
    potential: complexField("potential", options.potential ?? 0),
    stiffness: tensorField("stiffness", options.stiffness ?? 1),
    weight: weightField("weight", options.weight ?? 1),
  };
  const domain = given ? region : meshedAround(region, polylines, Object.values(coefficients));
  const { topology, conditions } = readBoundary(domain, options.boundary ?? "dirichlet");
  return {
    equation: { ...coefficients, condition: ({ names: [index] }) => conditions[Number(index)] },
    domain,
    mesh: topology,
    conditions,
    hints: polylines.filter(({ length }) => length === 1).flat(),
    tolerance: Math.min(tolerance, LOOSEST_TOLERANCE),
    given,
  };
}

/** A polygon meshed again, to follow the given points and lines and any straight jump of the coefficients. */
function meshedAround(region: PlaneMesh, polylines: readonly Point[][], fields: readonly Field[]): PlaneMesh {
  const { outline } = region.details;
  if (!outline) return region;
  const hinted = polylines.length === 0 ? region.topology : triangulate(outline, polylines);
  const variable = fields.filter(({ constant }) => !constant);
  const found = straightJumps(variable, hinted);
  return new PlaneMesh(
    found.length === 0 ? hinted : triangulate(outline, [...polylines, ...found]),
    region.details,
  );
}

function checkMesh(name: string, value: unknown): PlaneMesh {
  if (value instanceof PlaneMesh) return value;
  throw new KantorError(
    `${name} must come from polygon, rectangle, rectangles, triangles or readGmsh, but is ${quote(value)}`,
  );
}

function readRegion({ domain, mesh }: EllipticOptions): PlaneMesh {
  if (mesh === undefined) return checkMesh("domain", domain);
  const region = checkMesh("mesh", mesh);
  if (domain === undefined) return region;
  const box = checkMesh("domain", domain).topology.box();
  const ranges = [region.topology.box(), box].map(({ x, y }) => [...x, ...y]);
  const isAligned = ranges[0].every((end, k) => Math.abs(end - ranges[1][k]) <= SAME_REGION * extentOf(box));
  if (isAligned && Math.abs(region.area - domain.area) <= SAME_REGION * domain.area) return region;
  throw new KantorError("mesh and domain cover different regions; give only one of them");
}

function readElement(
  { mesh, element, quadrature, tolerance }: EllipticOptions,
  region: PlaneMesh,
): GivenElement | undefined {
  if (mesh === undefined && element === undefined) {
    if (quadrature === undefined) return undefined;
    throw new KantorError("quadrature belongs to a given mesh; give mesh and element too, or leave it out");
  }
  if (tolerance !== undefined) {
    throw new KantorError(
      "give either mesh and element, or tolerance: a mesh that is to be refined goes in domain",
    );
  }
  const chosen = element ?? lagrange(4);
  const hasTriangles = region.topology.corners === 3;
  if (
    chosen instanceof SimplexElement
      ? !hasTriangles || chosen.dimension !== 2
      : !(chosen instanceof LineElement)
  ) {
    const found = chosen instanceof SimplexElement ? chosen.name : quote(chosen);
    throw new KantorError(
      `element must be one for ${region.summary}, such as lagrange(4) or hermite([3, 3]), but is ${found}`,
    );
  }
  const points = checkInteger(
    "quadrature",
    quadrature ?? chosen.degree + EXTRA_POINTS,
    chosen.degree + 1,
    MOST_POINTS,
  );
  const resolved =
    chosen instanceof SimplexElement ? chosen.scheme : hasTriangles ? schemeOf(chosen, 2) : chosen;
  return { name: chosen.name, element: resolved, quadrature: points };
}

function readBreakpoints(given: unknown, region: PlaneMesh): Point[][] {
  if (!Array.isArray(given)) {
    throw new KantorError(
      `breakpoints must be a list of points and lines, as in [[0, 0]], but is ${quote(given)}`,
    );
  }
  const { x, y } = region.topology.box();
  return Array.from(given, (entry: unknown, index) => {
    const name = `breakpoints[${index}]`;
    const points =
      Array.isArray(entry) && Array.isArray(entry[0])
        ? checkPoints(name, entry, 2)
        : [checkPoint(name, entry)];
    const stray = points.find(
      (point) => extentOf(boxOf([point, [x[0], y[0]], [x[1], y[1]]])) > 2 * extentOf({ x, y }),
    );
    if (stray) throw new KantorError(`${name} has ${pointText(stray)}, which is far outside the domain`);
    return points;
  });
}

/** The matrices of a given discretisation. */
export function givenSystem(
  { equation, mesh }: PlaneModel,
  { element, quadrature }: GivenElement,
  beat?: () => void,
): PlaneSystem {
  const space = elementSpace(mesh, element, wallsOf(equation, mesh));
  return assemble(
    equation,
    space,
    gaussQuadrature(space, () => quadrature),
    beat,
  );
}

/** The tolerance of the solution against which a given discretisation is judged. */
const REFERENCE_TOLERANCE = 1e-10;

/** The same problem, with the discretisation left to the solver. */
export function withAutomaticMesh(model: PlaneModel, tolerance = REFERENCE_TOLERANCE): PlaneModel {
  return { ...model, given: undefined, tolerance };
}
