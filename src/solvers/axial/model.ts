/** The options of `axialScattering`, checked, and the problem in the half plane that they lead to. */
import { Complex, type ComplexLike } from "../../core/complex.js";
import { KantorError, quote } from "../../core/errors.js";
import {
  checkChoice,
  checkFunction,
  checkInteger,
  checkNumbers,
  checkOptions,
  checkPositive,
} from "../../core/options.js";
import { complexField, type Field } from "../../fem/plane/fields.js";
import type { PlaneMesh } from "../../fem/plane/mesh/mesh.js";
import { checkPoint } from "../../fem/plane/mesh/point.js";
import { rectangle } from "../../fem/plane/mesh/polygon.js";
import { rectangles } from "../../fem/plane/mesh/triangles.js";
import { cellRule } from "../../fem/plane/rules.js";
import { type PlaneModel, readModel } from "../plane/model.js";
import type { EllipticOptions } from "../plane/options.js";

/** The equation (-p Δ + V(r, θ)) Ψ = E Ψ in space, and how to discretise it. */
export interface AxialOptions extends Pick<EllipticOptions, "tolerance" | "element" | "quadrature"> {
  /** V at the distance r and the angle θ from the axis. A negative imaginary part absorbs. */
  readonly potential: (r: number, theta: number) => ComplexLike;
  /** The sphere outside which V is negligible. With a `mesh`, its last r. */
  readonly radius?: number;
  /** p = ħ²/2m; by default 1. */
  readonly stiffness?: number;
  /** The condition on that sphere: `"exact"`, the default, or `"local"` for ∂Φ/∂r = (ik - 1/r) Φ. */
  readonly outgoing?: "exact" | "local";
  /** The highest partial wave. By default it is converged with the mesh. */
  readonly maxL?: number;
  /** Hints: radii at which V jumps, and points [r, θ] where it has a corner or a narrow feature. */
  readonly breakpoints?: readonly (number | readonly number[])[];
  /** Grid lines from r = 0 and from θ = 0 to π. Each cell is cut into two triangles, and the solver uses exactly these. */
  readonly mesh?: { readonly r: readonly number[]; readonly theta: readonly number[] };
}

export interface AxialModel {
  readonly options: AxialOptions;
  /** V in (r, θ). */
  readonly potential: Field;
  readonly radius: number;
  readonly stiffness: number;
  readonly isExact: boolean;
  readonly maxL?: number;
  /** The mesh and the hints, in s = r/radius and θ. */
  readonly discretisation: EllipticOptions;
}

const OPTIONS = [
  ...["potential", "radius", "stiffness", "outgoing", "maxL", "breakpoints"],
  ...["tolerance", "mesh", "element", "quadrature"],
];
const MOST_WAVES = 1000;
const TRIAL_POINTS = 40;

/** The ends of a grid may be off by this much through rounding. */
const SAME_END = 1e-9;

function readMesh({ mesh, radius }: AxialOptions): {
  radius: number;
  region: { mesh: PlaneMesh } | { domain: PlaneMesh };
} {
  if (mesh === undefined) {
    return { radius: checkPositive("radius", radius), region: { domain: rectangle([0, 1], [0, Math.PI]) } };
  }
  checkOptions("mesh", mesh, ["r", "theta"]);
  const [r, theta] = (["r", "theta"] as const).map((name) => checkNumbers(`mesh.${name}`, mesh[name]));
  const [lastRadius, lastAngle] = [r[r.length - 1], theta[theta.length - 1]];
  if (r[0] !== 0 || theta[0] !== 0 || !(Math.abs(lastAngle - Math.PI) <= SAME_END)) {
    throw new KantorError(
      `mesh.r must start at 0 and mesh.theta must run from 0 to π, but they span ${quote([r[0], lastRadius])} and ${quote([theta[0], lastAngle])}`,
    );
  }
  if (radius !== undefined && !(Math.abs(radius - lastRadius) <= SAME_END * lastRadius)) {
    throw new KantorError(
      `radius is ${quote(radius)}, but mesh.r ends at ${lastRadius}; give only one of them`,
    );
  }
  // The grid is checked before it is scaled, so that an error quotes the user's numbers.
  rectangles(r, [0, 1]);
  const cells = rectangles(
    r.map((each) => each / lastRadius),
    [...theta.slice(0, -1), Math.PI],
  );
  return { radius: lastRadius, region: { mesh: cells.triangulated() } };
}

function readBreakpoints(given: unknown, radius: number): EllipticOptions["breakpoints"] {
  if (!Array.isArray(given)) {
    throw new KantorError(`breakpoints must be a list of radii and points [r, θ], but is ${quote(given)}`);
  }
  return given.flatMap((entry: unknown, index): NonNullable<EllipticOptions["breakpoints"]> => {
    const name = `breakpoints[${index}]`;
    const [r, theta] = typeof entry === "number" ? [checkPositive(name, entry)] : checkPoint(name, entry);
    if (r >= radius) return [];
    return [theta === undefined ? [0, Math.PI].map((end) => [r / radius, end]) : [r / radius, theta]];
  });
}

export function readAxialModel(options: AxialOptions): AxialModel {
  checkOptions("axialScattering", options, OPTIONS);
  checkFunction("potential", options.potential, "(r, theta) => 5 * Math.exp(-r * r)");
  const { radius, region } = readMesh(options);
  const { tolerance, element, quadrature } = options;
  if (element !== undefined && options.mesh === undefined) {
    throw new KantorError("element belongs to a given mesh; give mesh: { r, theta } too, or leave it out");
  }
  const breakpoints = readBreakpoints(options.breakpoints ?? [], radius);
  const discretisation = { ...region, breakpoints, tolerance, element, quadrature };
  // This checks the discretisation now.
  readModel(discretisation);
  return {
    options,
    potential: complexField("potential", options.potential),
    radius,
    stiffness: checkPositive("stiffness", options.stiffness ?? 1),
    isExact: checkChoice("outgoing", options.outgoing ?? "exact", ["exact", "local"]) === "exact",
    maxL: options.maxL === undefined ? undefined : checkInteger("maxL", options.maxL, 0, MOST_WAVES),
    discretisation,
  };
}

/** U = radius² V/p at a point (s, θ), or NaN where V is not valid. */
export function scaledPotential(
  { potential, radius, stiffness }: AxialModel,
  s: number,
  theta: number,
): Complex {
  const parts = potential.tryAt(s * radius, theta);
  const scale = (radius * radius) / stiffness;
  return new Complex(scale * parts[0], scale * parts[1]);
}

/** -Δ + U on the unit ball, with the local outgoing condition for the wave number `size` = k · radius. */
export function ballModel(model: AxialModel, size: number): PlaneModel {
  // An error in the assembly would quote s in place of r, so V is first read here.
  const { z1, z2 } = cellRule(4, TRIAL_POINTS);
  z1.forEach((s, q) => model.potential.at(s * model.radius, Math.PI * z2[q]));
  return readModel({
    ...model.discretisation,
    potential: (s, theta) => scaledPotential(model, s, theta),
    weight: (s, theta) => s * s * Math.sin(theta),
    stiffness: (s, theta) => [
      [s * s * Math.sin(theta), 0],
      [0, Math.sin(theta)],
    ],
    boundary: {
      right: { robin: (_s, theta) => ({ re: -Math.sin(theta), im: size * Math.sin(theta) }) },
      default: "neumann",
    },
  });
}
