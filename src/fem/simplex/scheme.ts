/**
 * The interpolation conditions of the element [p κmax κ'] of Gusev et al., "Symbolic-Numerical Algorithm for Generating
 * Interpolation Multivariate Hermite Polynomials of High-Accuracy Finite Element Method".
 *
 * Local coordinates are z1 … zd with z0 = 1 - Σ zi. Corner i has zi = 1, and face i has zi = 0.
 */
import { KantorError } from "../../core/errors.js";
import type { LineElement } from "../line/element.js";
import { bernsteinDerivatives, triangleDimension } from "./bernstein.js";

/** One number that a basis function is dual to. */
export interface Condition {
  /** AP1: a derivative at a node. AP2: a normal derivative at a point of a face. AP3: the value at an inner point. */
  readonly kind: "AP1" | "AP2" | "AP3";
  /** The point, as whole numbers in the ratio z0 : z1 : … : zd. */
  readonly weights: readonly number[];
  /** The order of the derivative along each axis; zeros but for AP1. */
  readonly derivative: readonly number[];
  /** The order of the normal derivative; 0 but for AP2. */
  readonly order: number;
}

/** [p κmax κ'] in d dimensions. */
export interface Scheme {
  readonly dimension: number;
  /** p: the nodes form a lattice of step 1/p. */
  readonly intervals: number;
  /** κmax: each node has all derivatives of lower order than this. */
  readonly multiplicity: number;
  /** κ': this many derivatives are continuous across faces. */
  readonly smoothness: number;
  /** p' = κmax (p + 1) - 1. */
  readonly degree: number;
}

/** For each face of the triangle, in local coordinates, a direction across it and one along it. */
export const FACE_DIRECTIONS = [
  { across: [1, 1], along: [1, -1] },
  { across: [1, 0], along: [0, 1] },
  { across: [0, 1], along: [1, 0] },
];

/** Beyond this degree the conditions of a Hermite triangle leave too few digits. */
const GREATEST_HERMITE_DEGREE = 17;

/** A condition with less than this left outside the span of the others depends on them. */
const INDEPENDENT = 1e-9;

/** The paper's name, such as "[131]". */
export function schemeName({ intervals, multiplicity, smoothness }: Scheme): string {
  return `[${[intervals, multiplicity, smoothness].join(Math.max(intervals, multiplicity) > 9 ? " " : "")}]`;
}

/** The scheme with the nodes of a line element on every edge; by default as smooth as it can be. */
export function schemeOf(element: LineElement, dimension: number, smoothness?: number): Scheme {
  const { multiplicities, degree, name } = element;
  const [multiplicity] = multiplicities;
  if (multiplicities.some((other) => other !== multiplicity)) {
    throw new KantorError(
      `on a simplex every node has the same multiplicity, as in hermite([3, 3]), but the element is ${name}`,
    );
  }
  if (dimension === 2 && multiplicity > 1 && degree > GREATEST_HERMITE_DEGREE) {
    throw new KantorError(
      `Hermite triangles go up to degree ${GREATEST_HERMITE_DEGREE}, but ${name} has degree ${degree}; use lagrange(${degree})`,
    );
  }
  const greatest = [multiplicity - 1, Math.floor((multiplicity - 1) / 2)][dimension - 1] ?? 0;
  const scheme = {
    dimension,
    intervals: multiplicities.length - 1,
    multiplicity,
    degree,
    smoothness: smoothness ?? greatest,
  };
  if (scheme.smoothness <= greatest) return scheme;
  throw new KantorError(
    `${schemeName(scheme)} does not exist: ${obstacle(scheme)}; ${name} allows smoothness up to ${greatest}`,
  );
}

function obstacle(scheme: Scheme): string {
  const { dimension, smoothness, intervals, degree } = scheme;
  if (dimension === 1) return "neighbours share only the derivatives at their common node";
  if (dimension > 2) return "conditions on the faces are known only for triangles";
  const size = triangleDimension(degree);
  const spare = size - nodalConditions(scheme).length;
  const needed = (3 * intervals * smoothness * (smoothness + 1)) / 2;
  if (needed > spare) return `its edges need ${needed} conditions, but its nodes leave only ${spare} free`;
  const span = new Span(degree);
  const all = [...nodalConditions(scheme), ...edgeConditions(scheme), ...innerPoints(spare - needed)];
  const rank = all.filter((condition) => span.extend(condition)).length;
  return `its ${size} conditions have rank ${rank}, since two edges both fix mixed derivatives at their corner unless κmax ≥ 2κ' + 1`;
}

/** All lists of `length` whole numbers with a given sum, those with large first entries first. */
function compositions(sum: number, length: number): number[][] {
  if (length === 1) return [[sum]];
  return Array.from({ length: sum + 1 }, (_, rest) =>
    compositions(rest, length - 1).map((tail) => [sum - rest, ...tail]),
  ).flat();
}

/** z1 … zd of a condition. */
export function pointOf({ weights }: Condition): number[] {
  const sum = weights.reduce((total, weight) => total + weight);
  return weights.slice(1).map((weight) => weight / sum);
}

/** The directions of a condition's derivative on a triangle, given two axes and the normals of the faces. */
export function directionsOf(
  { derivative, order, weights }: Condition,
  axes: readonly (readonly number[])[],
  normals: readonly (readonly number[])[],
): (readonly number[])[] {
  const repeated = (direction: readonly number[], count: number): (readonly number[])[] =>
    new Array(count).fill(direction);
  return [
    ...axes.flatMap((axis, k) => repeated(axis, derivative[k])),
    ...repeated(normals[weights.indexOf(0)], order),
  ];
}

/** The local axes, and the directions that stand for the normals before a triangle is chosen. */
export const LOCAL_AXES = [FACE_DIRECTIONS[1].across, FACE_DIRECTIONS[2].across];
export const LOCAL_NORMALS = FACE_DIRECTIONS.map(({ across }) => across);

function nodalConditions({ dimension, intervals, multiplicity }: Scheme): Condition[] {
  const derivatives = Array.from({ length: multiplicity }, (_, order) =>
    compositions(order, dimension),
  ).flat();
  return compositions(intervals, dimension + 1).flatMap((weights) =>
    derivatives.map((derivative): Condition => ({ kind: "AP1", weights, derivative, order: 0 })),
  );
}

/** The k-th normal derivative is given at k equally spaced points between each two nodes of an edge. */
function edgeConditions({ intervals, smoothness }: Scheme): Condition[] {
  const conditions: Condition[] = [];
  for (let order = 1; order <= smoothness; order++) {
    for (const face of [1, 2, 0]) {
      for (const ends of compositions(intervals * (order + 1), 2)) {
        if (ends[0] % (order + 1) === 0) continue;
        const [first, second] = face === 0 ? ends.toReversed() : ends;
        conditions.push({
          kind: "AP2",
          weights: [first, second].toSpliced(face, 0, 0),
          derivative: [0, 0],
          order,
        });
      }
    }
  }
  return conditions;
}

/** The inner points of the coarsest lattice that has so many, those nearest the edges first. */
function innerPoints(count: number): Condition[] {
  let degree = 0;
  while (triangleDimension(degree) < count) degree++;
  const lattice = compositions(degree, 3).map((weights) => weights.map((weight) => weight + 1));
  return lattice
    .reverse()
    .sort((a, b) => Math.min(...a) - Math.min(...b))
    .slice(0, count)
    .map((weights) => ({ kind: "AP3", weights, derivative: [0, 0], order: 0 }));
}

/** An orthonormal basis for the conditions met so far. */
class Span {
  private readonly rows: Float64Array[] = [];

  constructor(private readonly degree: number) {}

  /** Takes a condition in, unless it depends on the others. */
  extend(condition: Condition): boolean {
    const row = bernsteinDerivatives(
      this.degree,
      pointOf(condition),
      directionsOf(condition, LOCAL_AXES, LOCAL_NORMALS),
    );
    const size = Math.hypot(...row);
    for (const known of [...this.rows, ...this.rows]) {
      let overlap = 0;
      for (let i = 0; i < row.length; i++) overlap += known[i] * row[i];
      for (let i = 0; i < row.length; i++) row[i] -= overlap * known[i];
    }
    const rest = Math.hypot(...row);
    if (rest <= INDEPENDENT * size) return false;
    this.rows.push(row.map((entry) => entry / rest));
    return true;
  }
}

/** The conditions of a scheme: AP1 by node and derivative, then AP2 by order, then AP3. Only a triangle has all three. */
export function conditionsOf(scheme: Scheme): Condition[] {
  if (scheme.dimension !== 2 || scheme.multiplicity === 1) return nodalConditions(scheme);
  const size = triangleDimension(scheme.degree);
  const outer = [...nodalConditions(scheme), ...edgeConditions(scheme)];
  // The paper's points come first. Where they fall on nodes, as for p ≥ 3, a finer lattice makes up the number.
  const candidates = [
    ...outer,
    ...innerPoints(size - outer.length),
    ...innerPoints(triangleDimension(scheme.degree - 3)),
  ];
  const span = new Span(scheme.degree);
  const conditions = candidates.filter((condition) => span.extend(condition));
  if (conditions.length === size && outer.every((condition, k) => conditions[k] === condition)) {
    return conditions;
  }
  throw new KantorError(
    `the conditions of ${schemeName(scheme)} are singular in double precision; use a lower degree`,
  );
}
