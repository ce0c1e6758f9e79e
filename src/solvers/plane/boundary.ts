/** From the forms of the option `boundary` to a condition for each edge. */
import { isComplexLike } from "../../core/complex.js";
import { KantorError, quote } from "../../core/errors.js";
import { checkChoice, checkOptions, nearestName } from "../../core/options.js";
import type { EdgeCondition } from "../../fem/plane/equation.js";
import { complexField } from "../../fem/plane/fields.js";
import { listed, type PlaneMesh } from "../../fem/plane/mesh/mesh.js";
import { between, pointText } from "../../fem/plane/mesh/point.js";
import { type BoundaryEdge, edgeKey, Topology } from "../../fem/plane/mesh/topology.js";

const DATA = ["robin", "flux", "value"] as const;

function readCondition(name: string, given: unknown): EdgeCondition {
  if (typeof given !== "object" || given === null || Array.isArray(given)) {
    return {
      isWall:
        checkChoice(`${name}, unless it is { robin },`, given, ["dirichlet", "neumann"]) === "dirichlet",
    };
  }
  checkOptions(name, given, DATA);
  const [robin, flux, value] = DATA.map((key) => {
    const entry = (given as Record<string, unknown>)[key];
    return entry === undefined ? undefined : complexField(`${name}.${key}`, entry);
  });
  if (value ? !robin && !flux : (robin ?? flux)) return { isWall: value !== undefined, robin, flux, value };
  throw new KantorError(`${name} must have either value, or robin or flux or both, but is ${quote(given)}`);
}

/** Whether an object is one condition, and not a condition for each group. */
function isCondition(given: object): boolean {
  return Object.values(given).some((entry) => typeof entry === "function" || isComplexLike(entry));
}

function byGroup(domain: PlaneMesh, given: object): (edge: BoundaryEdge) => EdgeCondition {
  const { groups } = domain;
  const conditions = new Map<string, { condition: EdgeCondition; entry: unknown }>();
  for (const [name, entry] of Object.entries(given)) {
    if (name !== "default" && !groups.includes(name)) {
      const nearest = nearestName(
        name,
        groups.filter((group) => Number.isNaN(Number(group))),
      );
      const hint = nearest === undefined ? "" : ` did you mean ${quote(nearest)}?`;
      const known =
        groups.length > 0
          ? `Its groups are ${listed(groups)}`
          : "It has none: give a function (x, y) => condition";
      throw new KantorError(
        `boundary names ${quote(name)}, which is no group of the domain;${hint} ${known}`,
      );
    }
    conditions.set(name, { condition: readCondition(`boundary.${name}`, entry), entry });
  }

  const sizes = new Map<string, number>();
  for (const name of domain.topology.boundary.flatMap(({ names }) => names)) {
    sizes.set(name, (sizes.get(name) ?? 0) + 1);
  }
  return (edge) => {
    // The smaller group wins, so that one edge can be excepted from "outer".
    const [first, second] = edge.names
      .flatMap((name) => {
        const found = conditions.get(name);
        return found ? [{ ...found, name, size: sizes.get(name) }] : [];
      })
      .sort((a, b) => Number(a.size) - Number(b.size));
    if (second && second.size === first.size && second.entry !== first.entry) {
      const place = pointText(between(...domain.topology.ends(edge)));
      throw new KantorError(
        `boundary.${first.name} and boundary.${second.name} both hold the edge at ${place}; give one of them`,
      );
    }
    return (first ?? conditions.get("default"))?.condition ?? { isWall: true };
  };
}

function chooser(domain: PlaneMesh, given: unknown): (edge: BoundaryEdge) => EdgeCondition {
  if (typeof given === "function") {
    return (edge) => {
      const middle = between(...domain.topology.ends(edge));
      return readCondition(`boundary${pointText(middle)}`, given(...middle));
    };
  }
  if (Array.isArray(given)) {
    const { sides } = domain.details;
    if (given.length === sides) return byGroup(domain, { ...Array.from(given) });
    const remedy =
      sides === undefined
        ? "only a polygon has numbered edges; name groups instead"
        : `the domain has ${sides} edges`;
    throw new KantorError(`boundary lists ${given.length} conditions, but ${remedy}`);
  }
  if (typeof given === "object" && given !== null && !isCondition(given)) return byGroup(domain, given);
  const condition = readCondition("boundary", given);
  return () => condition;
}

/** A mesh whose boundary edges are named by the numbers of their `conditions`. Refinement passes those names on. */
export interface ConditionedMesh {
  readonly topology: Topology;
  readonly conditions: readonly EdgeCondition[];
}

export function readBoundary(domain: PlaneMesh, given: unknown): ConditionedMesh {
  const { nodes, cells, boundary } = domain.topology;
  const conditions = boundary.map(chooser(domain, given));
  const names = new Map(boundary.map(({ from, to }, index) => [edgeKey(from, to), [String(index)]]));
  return { topology: new Topology(nodes, cells, names), conditions };
}
