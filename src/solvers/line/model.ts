import { KantorError, quote } from "../../core/errors.js";
import {
  checkChoice,
  checkFinite,
  checkInteger,
  checkInterval,
  checkNumbers,
  checkOptions,
  checkPositive,
  checkTolerance,
} from "../../core/options.js";
import type { EndBehaviour } from "../../fem/line/adaptive/end-behaviour.js";
import { Coefficients } from "../../fem/line/coefficients.js";
import { GivenMesh } from "../../fem/line/discretisation.js";
import { lagrange, LineElement } from "../../fem/line/element.js";
import {
  type Delta,
  type EndCondition,
  type LineEquation,
  type Side,
  SIDE_NAMES,
  SIDES,
} from "../../fem/line/equation.js";
import { readSymmetric } from "../../fem/line/matrix-reader.js";
import type { ReferenceTail, SchrodingerOptions, SeriesTail, TailFunction } from "./options.js";
import { type Expansion, readExpansion, SERIES_OPTIONS } from "./series/expansion.js";

/** What lies beyond an open end. */
export type Beyond =
  | { readonly kind: "constant" }
  | { readonly kind: "reference"; readonly tail: ReferenceTail }
  | { readonly kind: "series"; readonly expansion: Expansion }
  | { readonly kind: "solutions"; readonly tail: TailFunction }
  | { readonly kind: "robin"; readonly robin: (energy: number) => unknown };

/** A problem's options, checked. */
export interface LineModel {
  readonly equation: LineEquation;
  readonly beyond: readonly (Beyond | undefined)[];
  readonly tolerance: number;
  readonly mesh?: GivenMesh;
}

const OPTION_NAMES = [
  "potential",
  "domain",
  "stiffness",
  "weight",
  "coupling",
  "deltas",
  "breakpoints",
  "left",
  "right",
  "channels",
  "tolerance",
  "mesh",
  "element",
  "quadrature",
];
const DEFAULT_TOLERANCE = 1e-10;
const DEFAULT_DEGREE = 4;

/** A table with more points than this is so fine that its joints are best found only where they matter. */
const MOST_JOINTS = 200;

/** Checks the options. `mesh` is that of a problem with the same mesh and coefficients, whose samples can serve again. */
export function readModel(options: SchrodingerOptions, mesh?: GivenMesh): LineModel {
  checkOptions("schrodinger", options, OPTION_NAMES);
  const givenMesh = mesh ?? readMesh(options);
  const domain = readDomain(options, givenMesh);
  const coefficients = readCoefficients(options, givenMesh ? givenMesh.nodes.slice(0, 2) : domain);
  const ends = SIDES.map((side) => readEnd(options, side, domain, coefficients.channels));
  const [left, right] = ends.map(({ condition }) => condition);
  const join = joinIn(options);
  if (join && [options.left, options.right].some((end) => end !== undefined && end !== join)) {
    throw new KantorError(
      `"${join}" joins the two ends, so left and right must both be "${join}" or left out`,
    );
  }
  const tolerance = checkTolerance(options.tolerance, DEFAULT_TOLERANCE);
  return {
    equation: {
      coefficients,
      domain,
      ends: [left, right],
      deltas: readDeltas(options, domain, coefficients.channels),
      breakpoints: readBreakpoints(options, domain),
    },
    beyond: ends.map(({ beyond }) => beyond),
    // A looser tolerance would save nothing, and leave the error estimates outside their range.
    tolerance: Math.min(tolerance, 1e-4),
    mesh: givenMesh,
  };
}

function readMesh({ mesh, element, quadrature, tolerance }: SchrodingerOptions): GivenMesh | undefined {
  if (mesh === undefined) {
    if (element === undefined && quadrature === undefined) return undefined;
    const name = element === undefined ? "quadrature" : "element";
    throw new KantorError(
      `${name} applies to a given mesh; add mesh: grid("0(20)1"), or leave ${name} out and let the solver choose`,
    );
  }
  if (tolerance !== undefined) {
    throw new KantorError("give either mesh or tolerance: with a tolerance the solver chooses the mesh");
  }
  if (typeof mesh === "string") {
    throw new KantorError(`mesh must be a list of points; write grid(${quote(mesh)})`);
  }
  const nodes = checkNumbers("mesh", mesh);
  if (nodes.length < 2) throw new KantorError(`mesh needs at least two points, but is ${quote(mesh)}`);
  const fault = nodes.findIndex((node, i) => node <= nodes[i - 1]);
  if (fault >= 0) {
    throw new KantorError(
      `mesh must ascend, but mesh[${fault}] = ${nodes[fault]} follows ${nodes[fault - 1]}`,
    );
  }
  const chosen = element ?? lagrange(DEFAULT_DEGREE);
  if (!(chosen instanceof LineElement)) {
    throw new KantorError(
      `element must be such as lagrange(4) or hermite([2, 1, 2]), but is ${quote(element)}`,
    );
  }
  return new GivenMesh(nodes, chosen, checkInteger("quadrature", quadrature ?? chosen.degree + 1, 1, 200));
}

/** The range of a tabulated potential. A core has no end of its own, so then the user must say where it stops. */
export function tableDomain(potential: unknown): readonly number[] | undefined {
  const domain = (potential as { domain?: readonly number[] } | undefined)?.domain;
  return Number.isFinite(domain?.[0]) ? domain : undefined;
}

function readDomain({ domain, potential }: SchrodingerOptions, mesh?: GivenMesh): [number, number] {
  if (!mesh) {
    const ends = domain ?? tableDomain(potential);
    if (ends === undefined) {
      throw new KantorError("domain is missing; give one such as [0, 10] or [-Infinity, Infinity]");
    }
    return checkInterval("domain", ends);
  }
  const span: [number, number] = [mesh.nodes[0], mesh.nodes[mesh.nodes.length - 1]];
  if (domain === undefined) return span;
  const ends = checkInterval("domain", domain);
  if (
    SIDES.some(
      (side) =>
        Number.isFinite(ends[side]) && Math.abs(ends[side] - span[side]) > 1e-12 * (span[1] - span[0]),
    )
  ) {
    throw new KantorError(
      `mesh runs from ${span[0]} to ${span[1]}, but domain is ${quote(domain)}; make them agree, or leave domain out`,
    );
  }
  const [from, to] = SIDES.map((side) => (Number.isFinite(ends[side]) ? span[side] : ends[side]));
  return [from, to];
}

function readCoefficients(options: SchrodingerOptions, [from, to]: readonly number[]): Coefficients {
  const { potential, stiffness, weight, coupling, channels } = options;
  for (const [name, value] of Object.entries({ stiffness, weight })) {
    if (value !== undefined && typeof value !== "function") checkPositive(name, value);
  }
  const anchor = [from, to].find(Number.isFinite) ?? 0;
  const step =
    to - from < Infinity ? to - from : (Number.isFinite(to) ? -1 : 1) * Math.max(1, Math.abs(anchor));
  const coefficients = Coefficients.from({ potential, stiffness, weight, coupling }, anchor + 0.4142 * step);
  return channels === undefined
    ? coefficients
    : coefficients.withChannels(checkInteger("channels", channels, 1, coefficients.channels));
}

/** The condition that joins the two ends, if either names one. */
export function joinIn({ left, right }: SchrodingerOptions): "periodic" | "antiperiodic" | undefined {
  return (["periodic", "antiperiodic"] as const).find((join) => left === join || right === join);
}

function readEnd(
  options: SchrodingerOptions,
  side: Side,
  domain: readonly number[],
  channels: number,
): { condition: EndCondition; beyond?: Beyond } {
  const name = SIDE_NAMES[side];
  const end = options[name] ?? joinIn(options);
  if (end === undefined) return { condition: { kind: "principal" } };
  const isInfinite = !Number.isFinite(domain[side]);
  // An infinite end takes the principal solution for bound states, and is opened only for waves.
  const open = (beyond: Beyond): { condition: EndCondition; beyond: Beyond } => ({
    condition: { kind: isInfinite ? "principal" : "open" },
    beyond,
  });
  const finiteOnly = (): void => {
    if (isInfinite) {
      throw new KantorError(
        `${name} is ${quote(end)}, but that end is at ${domain[side]}; leave ${name} out, or make the domain finite`,
      );
    }
  };

  if (typeof end !== "object") {
    const kind = checkChoice(name, end, ["dirichlet", "neumann", "periodic", "antiperiodic", "open"]);
    if (kind === "open") return open({ kind: "constant" });
    if (kind === "dirichlet") return { condition: { kind } };
    finiteOnly();
    if (kind === "neumann") return { condition: { kind: "robin" } };
    return { condition: { kind: "periodic", changesSign: kind === "antiperiodic" } };
  }
  checkOptions(name, end, ["robin", "tail"]);
  if (Object.keys(end).length !== 1) {
    throw new KantorError(`${name} must have either robin or tail, but is ${quote(end)}`);
  }
  if ("tail" in end) {
    if (typeof end.tail === "function") return open({ kind: "solutions", tail: end.tail });
    checkOptions(`${name}.tail`, end.tail, [...new Set(["coulomb", "thresholds", ...SERIES_OPTIONS])]);
    if (Object.keys(end.tail).some((key) => key !== "l" && SERIES_OPTIONS.includes(key))) {
      checkOptions(`${name}.tail, as a series,`, end.tail, SERIES_OPTIONS);
      return open({
        kind: "series",
        expansion: readExpansion(`${name}.tail.`, end.tail as SeriesTail, channels),
      });
    }
    return open({ kind: "reference", tail: end.tail });
  }
  finiteOnly();
  if (typeof end.robin === "function") return open({ kind: "robin", robin: end.robin });
  return {
    condition: { kind: "robin", matrix: readSymmetric(end.robin, channels, { name: `${name}.robin` }) },
  };
}

function readDeltas(
  { deltas = [] }: SchrodingerOptions,
  [from, to]: readonly number[],
  channels: number,
): Delta[] {
  if (!Array.isArray(deltas)) {
    throw new KantorError(`deltas must be a list such as [{ at: 0, strength: -2 }], but is ${quote(deltas)}`);
  }
  return deltas.map((delta, i) => {
    checkOptions(`deltas[${i}]`, delta, ["at", "strength"]);
    const at = checkFinite(`deltas[${i}].at`, delta.at);
    if (at < from || at > to) {
      throw new KantorError(`deltas[${i}].at is ${at}, outside the domain [${from}, ${to}]`);
    }
    return { at, strength: readSymmetric(delta.strength, channels, { name: `deltas[${i}].strength` }) };
  });
}

function readBreakpoints(
  { breakpoints = [], potential, stiffness, weight, coupling }: SchrodingerOptions,
  [from, to]: readonly number[],
): number[] {
  const joints = [potential, stiffness, weight, coupling].flatMap((coefficient) => {
    const own = (coefficient as { breakpoints?: readonly number[] } | undefined)?.breakpoints ?? [];
    return own.length <= MOST_JOINTS ? own : [];
  });
  const points = new Set([...checkNumbers("breakpoints", breakpoints), ...joints]);
  return [...points].filter((x) => x > from && x < to).sort((a, b) => a - b);
}

/** The same problem with its mesh left to the solver: the yardstick for the errors of a given mesh. */
export function withAutomaticMesh(model: LineModel): LineModel {
  return { ...model, mesh: undefined, tolerance: 1e-12 };
}

/** What the ends of a surveyed problem have to say. */
export function endWarnings(ends: readonly EndBehaviour[]): string[] {
  return ends.flatMap((end) => (end.kind === "power" ? (end.warning ?? []) : []));
}
