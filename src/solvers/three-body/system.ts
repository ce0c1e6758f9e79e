/** The options of `threeBody`, checked and brought to one form. */
import { KantorError, quote } from "../../core/errors.js";
import {
  checkChoice,
  checkFinite,
  checkFunction,
  checkInteger,
  checkNumbers,
  checkOptions,
  checkPositive,
  checkTolerance,
} from "../../core/options.js";
import { SplineBasis } from "../../spline-projection/basis.js";
import { PROJECTION_METHODS, type ProjectionMethod } from "../../spline-projection/projection.js";
import type { PolarMesh } from "./configuration/polar-mesh.js";
import type { SeparableTerm } from "./pair/separable-force.js";
import type { RadialPotential } from "./pair/survey.js";
import { checkSymmetry, type Symmetry } from "./symmetry.js";

/** The options of `threeBody`. Give one of `potential`, `separable` and `potentials`. */
export interface ThreeBodyOptions {
  /** V(r) between each two of three identical bosons. It may be Infinity in a hard core. */
  readonly potential?: RadialPotential;
  /** An s-wave force Σ strength · g(p) g(p') between each two of three identical bosons. */
  readonly separable?: SeparableTerm | readonly SeparableTerm[];
  /** The potentials of distinct particles. `potentials[i]` acts between the two other than i. */
  readonly potentials?: readonly RadialPotential[];
  /** With `potentials`, the particles that are identical, such as [1, 2]. Default none. */
  readonly identical?: readonly number[];
  /** How the spatial wave function behaves when two identical particles are exchanged. Default "symmetric". */
  readonly exchange?: "symmetric" | "antisymmetric";
  /** One may be Infinity. Default [1, 1, 1]. */
  readonly masses?: readonly number[];
  /** ħ², in units of energy · length² · mass. Default 1. */
  readonly hbar2?: number;
  /** The highest partial wave of a pair. Left out, the partial waves are converged too. */
  readonly maxL?: number;
  /** By default momentum space for scattering and for bosons with a short s-wave force, and otherwise configuration space. */
  readonly method?: "momentum" | "configuration";
  /** The relative error allowed. Default 1e-5. */
  readonly tolerance?: number;
  /** Radii at which the potential jumps or has a narrow feature. Jumps are found without them. */
  readonly breakpoints?: readonly number[];
  /** To be used exactly as given: splines on [0, Infinity] for p and q or for both, or a grid in configuration space. */
  readonly mesh?: SplineBasis | readonly [SplineBasis, SplineBasis] | PolarMesh;
  /** How the equation is projected on `mesh`. Default "collocation". */
  readonly projection?: ProjectionMethod;
}

/** The forces between the particles. */
export type Interaction =
  | { readonly kind: "identical"; readonly potential: RadialPotential }
  | { readonly kind: "separable"; readonly terms: readonly SeparableTerm[] }
  | { readonly kind: "distinct"; readonly potentials: readonly RadialPotential[] };

/** Three particles, whatever the method. */
export interface ThreeBodySystem {
  readonly interaction: Interaction;
  readonly masses: readonly number[];
  readonly symmetry: Symmetry;
  readonly hbar2: number;
  /** Undefined if the partial waves are to be converged. */
  readonly maxL: number | undefined;
  readonly tolerance: number;
  readonly breakpoints: readonly number[];
}

/** A fixed discretisation in momentum space. */
export interface MomentumMesh {
  readonly bases: readonly [SplineBasis, SplineBasis];
  readonly projection: ProjectionMethod;
}

const FORCES = ["potential", "separable", "potentials"] as const;
const OPTIONS = [
  ...FORCES,
  "identical",
  "exchange",
  "masses",
  "hbar2",
  "maxL",
  "method",
  "tolerance",
  "breakpoints",
  "mesh",
  "projection",
];
const DEFAULT_TOLERANCE = 1e-5;
const POTENTIAL_EXAMPLE = "(r) => -4 * Math.exp(-r * r)";

function checkTerm(term: SeparableTerm, index: number): SeparableTerm {
  const name = `separable[${index}]`;
  checkOptions(name, term, ["strength", "formFactor"]);
  checkFunction(`${name}.formFactor`, term.formFactor, "(p) => 1 / (1 + p * p)");
  if (checkFinite(`${name}.strength`, term.strength) !== 0) return { ...term };
  throw new KantorError(`${name}.strength must not be 0; leave the term out`);
}

function checkInteraction(options: ThreeBodyOptions): Interaction {
  const { potential, separable, potentials } = options;
  const given = FORCES.filter((name) => options[name] !== undefined);
  if (given.length !== 1) {
    throw new KantorError(
      `threeBody needs exactly one of ${FORCES.join(", ")}, but got ${given.join(" and ") || "none"}; ` +
        `for three bosons write { potential: ${POTENTIAL_EXAMPLE} }`,
    );
  }
  if (potential !== undefined) {
    checkFunction("potential", potential, POTENTIAL_EXAMPLE);
    return { kind: "identical", potential };
  }
  if (separable !== undefined) {
    const terms = [separable].flat().map(checkTerm);
    if (terms.length > 0) return { kind: "separable", terms };
    throw new KantorError("separable must hold at least one { strength, formFactor }, but is []");
  }
  if (!Array.isArray(potentials) || potentials.length !== 3) {
    throw new KantorError(`potentials must be three functions [v23, v31, v12], but is ${quote(potentials)}`);
  }
  potentials.forEach((entry, i) => checkFunction(`potentials[${i}]`, entry, POTENTIAL_EXAMPLE));
  return { kind: "distinct", potentials: [...(potentials as RadialPotential[])] };
}

function checkMasses(given: unknown, { kind }: Interaction): number[] {
  const masses: unknown[] = Array.isArray(given) ? given : [];
  const positive = masses.filter((mass): mass is number => typeof mass === "number" && mass > 0);
  if (
    masses.length !== 3 ||
    positive.length !== 3 ||
    positive.filter((mass) => mass === Infinity).length > 1
  ) {
    throw new KantorError(
      `masses must be three positive numbers, at most one of them Infinity, but is ${quote(given)}`,
    );
  }
  if (kind === "distinct" || positive.every((mass) => mass === positive[0])) return positive;
  throw new KantorError(
    `masses must be equal for identical bosons, but is ${quote(given)}; distinct particles take potentials: [v23, v31, v12]`,
  );
}

/** Checks the options that describe the particles. */
export function checkSystem(options: ThreeBodyOptions): ThreeBodySystem {
  checkOptions("threeBody", options, OPTIONS);
  const interaction = checkInteraction(options);
  const tolerance = checkTolerance(options.tolerance, DEFAULT_TOLERANCE);
  const masses = checkMasses(options.masses ?? [1, 1, 1], interaction);
  const symmetry = checkSymmetry(options, masses, options.potentials);
  if (symmetry.sign < 0 && symmetry.identical.length === 3 && options.maxL === 0) {
    throw new KantorError(
      "maxL is 0, but antisymmetric pairs have only odd waves; raise it, or leave it out",
    );
  }
  return {
    interaction,
    masses,
    symmetry,
    hbar2: checkPositive("hbar2", options.hbar2 ?? 1),
    maxL: options.maxL === undefined ? undefined : checkInteger("maxL", options.maxL, 0),
    tolerance,
    breakpoints: checkNumbers("breakpoints", options.breakpoints ?? []),
  };
}

/** Checks the options of a fixed discretisation, if there is one. */
export function checkMesh({ mesh, projection }: ThreeBodyOptions): MomentumMesh | undefined {
  if (mesh === undefined) {
    if (projection === undefined) return undefined;
    throw new KantorError(
      `projection is ${quote(projection)}, but there is no mesh; give one, or leave both out`,
    );
  }
  const bases = Array.isArray(mesh) ? (mesh as unknown[]) : [mesh, mesh];
  const halfLines = bases.filter(
    (basis): basis is SplineBasis =>
      basis instanceof SplineBasis && basis.domain[0] === 0 && basis.domain[1] === Infinity,
  );
  if (bases.length !== 2 || halfLines.length !== 2) {
    throw new KantorError(
      `mesh must be cubicSplines({ nodes, domain: [0, Infinity], scale }), or two of them for p and q, but is ${quote(mesh, 1)}`,
    );
  }
  return {
    bases: [halfLines[0], halfLines[1]],
    projection: checkChoice("projection", projection ?? "collocation", PROJECTION_METHODS),
  };
}
