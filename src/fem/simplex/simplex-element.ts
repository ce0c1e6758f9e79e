import { counted, KantorError, quote } from "../../core/errors.js";
import { lazy } from "../../core/lazy.js";
import { checkInteger, checkOptions } from "../../core/options.js";
import { type Latex, latex } from "../../display/latex.js";
import type { Plot } from "../../display/plot/plot.js";
import { Result } from "../../display/result.js";
import { type Table, table } from "../../display/table.js";
import type { Polynomial } from "../../symbolic/polynomial.js";
import { type Rational, rational } from "../../symbolic/rational.js";
import { LineElement } from "../line/element.js";
import { AuxiliaryPolynomials } from "./auxiliary-polynomials.js";
import { conditionPlot, functionPlot } from "./element-pictures.js";
import { coordinateNames, nodalPolynomial } from "./nodal-polynomials.js";
import { type PlacedElement, placeElement } from "./placed-element.js";
import { type Condition, conditionsOf, type Scheme, schemeName, schemeOf } from "./scheme.js";
import { sourceCode, type SourceOptions } from "./source-code.js";

/** Which simplex, and how smooth. */
export interface SimplexOptions {
  /** 2 for a triangle, which is the default, 3 for a tetrahedron, and so on. */
  readonly dimension?: number;
  /** κ': how many derivatives are continuous across faces. By default as many as can be. */
  readonly smoothness?: number;
}

/** One basis function in the local coordinates z1 … zd, and the condition that it is dual to. */
export interface SimplexFunction {
  /** AP1: a derivative at a node. AP2: an inward normal derivative at a point of a face. AP3: a value inside. */
  readonly kind: Condition["kind"];
  /** z1 … zd. */
  readonly point: Rational[];
  /** For AP1, the order of the derivative in each of z1 … zd; otherwise zeros. */
  readonly derivative: readonly number[];
  /** For AP2, the order of the normal derivative; otherwise 0. */
  readonly order: number;
  /** Such as "∂1 ∂2 at (0, 1)". */
  readonly label: string;
  /** As first built: for AP1 it meets the conditions at the nodes, but not yet those of AP2 and AP3. */
  readonly auxiliary: Polynomial;
  /** Dual to all conditions. It depends on the triangle through t_i = f_i2/f_i1 and g_i = 1/f_i1: see `on`. */
  readonly polynomial: Polynomial;
}

/** The numbers that describe an element. */
export interface SimplexCounts {
  readonly degree: number;
  /** The dimension of the polynomials of that degree. */
  readonly polynomials: number;
  /** The number of values and derivatives at the nodes. */
  readonly AP1: number;
  /** What the nodes leave free: `polynomials` less AP1. */
  readonly K: number;
  /** The number of normal derivatives on the edges. */
  readonly AP2: number;
  /** The number of values at inner points. */
  readonly AP3: number;
}

/** Exact polynomials of more terms than this, times their number, take minutes. */
const MOST_POLYNOMIALS = 3000;
const MOST_DIMENSIONS = 12;

/** A table shows a formula only up to this length. */
const LONGEST_FORMULA = 70;

function binomial(n: number, k: number): number {
  return k === 0 ? 1 : (binomial(n - 1, k - 1) * n) / k;
}

/** Such as "∂1 ∂2 at (0, 1)". */
export function conditionLabel(
  { derivative, order }: Pick<Condition, "derivative" | "order">,
  point: readonly Rational[],
): string {
  const factor = (name: string, power: number): string =>
    power === 0 ? "" : `∂${name}${power > 1 ? `^${power}` : ""}`;
  const factors = [...derivative.map((power, axis) => factor(String(axis + 1), power)), factor("n", order)];
  return `${factors.filter(Boolean).join(" ") || "value"} at (${point.join(", ")})`;
}

/** Interpolation polynomials on a simplex, in exact arithmetic. Make one with `simplexElement`. */
export class SimplexElement extends Result {
  readonly warnings: string[];
  /** 2 for a triangle, 3 for a tetrahedron, and so on. */
  readonly dimension: number;
  /** The highest total degree of its polynomials. */
  readonly degree: number;
  /** How many derivatives are continuous across a face. */
  readonly smoothness: number;
  /** The name [p κmax κ'] of Gusev et al., such as "[131]". */
  readonly name: string;
  /** How many conditions of each kind it has. */
  readonly counts: SimplexCounts;
  /** AP1 by node and then by derivative, then AP2, then AP3. Each polynomial is built when it is first read. */
  readonly functions: readonly SimplexFunction[];
  readonly #conditions: readonly Condition[];

  constructor(/** @internal */ readonly scheme: Scheme) {
    super();
    const { dimension, degree } = scheme;
    const polynomials = binomial(degree + dimension, dimension);
    if (polynomials > MOST_POLYNOMIALS) {
      throw new KantorError(
        `degree ${degree} in ${dimension} dimensions has ${polynomials} polynomials, but the limit is ${MOST_POLYNOMIALS}; lower either`,
      );
    }
    const conditions = conditionsOf(scheme);
    const [AP1, AP2, AP3] = ["AP1", "AP2", "AP3"].map(
      (kind) => conditions.filter((each) => each.kind === kind).length,
    );
    this.#conditions = conditions;
    this.dimension = dimension;
    this.degree = degree;
    this.smoothness = scheme.smoothness;
    this.name = schemeName(scheme);
    this.counts = { degree, polynomials, AP1, K: polynomials - AP1, AP2, AP3 };
    const incomplete = `These are the ${AP1} polynomials of the nodes. The other ${polynomials - AP1} are defined only for triangles.`;
    this.warnings = conditions.length < polynomials ? [incomplete] : [];

    const completion = lazy(() => new AuxiliaryPolynomials(scheme, conditions));
    this.functions = conditions.map((condition, index): SimplexFunction => {
      const { kind, weights, derivative, order } = condition;
      const point = weights.slice(1).map((weight) =>
        rational(
          weight,
          weights.reduce((sum, each) => sum + each),
        ),
      );
      const auxiliary = lazy(() =>
        kind === "AP1" ? nodalPolynomial(scheme, condition) : completion().polynomial(index - AP1),
      );
      const polynomial = lazy(() => (kind === "AP1" ? completion().corrected(auxiliary()) : auxiliary()));
      return {
        kind,
        point,
        derivative,
        order,
        label: conditionLabel(condition, point),
        get auxiliary() {
          return auxiliary();
        },
        get polynomial() {
          return polynomial();
        },
      };
    });
    Object.freeze(this);
  }

  /**
   * The index of the function of a point: by default that of the value there. `derivative` is a list of orders at a
   * node, or the order of the normal derivative on a face.
   *
   * @example
   * const argyris = simplexElement(hermite([3, 3]));
   * argyris.functions[argyris.indexOf([0, 0.5], 1)].polynomial;
   */
  indexOf(point: readonly number[], derivative: number | readonly number[] = 0): number {
    const index = this.functions.findIndex((each) => {
      const isThere =
        each.point.length === point?.length &&
        each.point.every((z, k) => Math.abs(z.toNumber() - point[k]) < 1e-9);
      if (typeof derivative !== "number") {
        return isThere && each.order === 0 && String(each.derivative) === String(derivative);
      }
      return isThere && each.order === derivative && each.derivative.every((order) => order === 0);
    });
    if (index >= 0) return index;
    throw new KantorError(
      `${this.name} has no function for derivative ${quote(derivative)} at ${quote(point)}; see its table`,
    );
  }

  /** The element on the simplex with these corners, in either orientation: its geometry, and its basis in physical axes. */
  on(vertices: readonly (readonly number[])[]): PlacedElement {
    return placeElement(this.scheme, this.#conditions, (index) => this.functions[index].polynomial, vertices);
  }

  /** The function of an index, typeset. */
  formula(index: number): Latex {
    const { polynomial, label } = this.functions[this.checkIndex(index)];
    return latex(String.raw`\varphi_{${index}} = ${polynomial.toLatex()}`, `${label}: ${polynomial}`);
  }

  /** A routine `basis` that evaluates all functions from z1 … zd and, if there are AP2, from the t_i and g_i. */
  toSource(options: SourceOptions = {}): string {
    const geometry = this.counts.AP2 > 0 ? ["t0", "t1", "t2", "g0", "g1", "g2"] : [];
    return sourceCode(
      this.caption,
      [...coordinateNames(this.dimension), ...geometry],
      this.functions,
      options,
    );
  }

  table(): Table {
    const rows = this.functions.map(({ kind, label, auxiliary }, index) => {
      const text = auxiliary.toString();
      const polynomial =
        text.length <= LONGEST_FORMULA ? text : `${text.slice(0, text.lastIndexOf(" ", LONGEST_FORMULA))} …`;
      return { index, kind, condition: label, polynomial };
    });
    const notes =
      this.counts.AP2 + this.counts.AP3 > 0
        ? ["AP1 as first built; formula(index) gives a final function in full."]
        : [];
    return table(rows, { caption: this.caption, notes });
  }

  /** The points of the conditions or, given an index, that function; on a triangle with these corners, if given. */
  plot(index?: number, vertices?: readonly (readonly number[])[]): Plot {
    const unit = Array.from({ length: this.dimension + 1 }, (_, i) =>
      Array.from({ length: this.dimension }, (_, k) => Number(i === k + 1)),
    );
    const placed = this.on(vertices ?? unit);
    const axes = vertices ? ["x", "y"] : ["z1", "z2"];
    if (index === undefined) return conditionPlot(placed, this.#conditions, { title: this.name, axes });
    const title = `${this.name}: ${this.functions[this.checkIndex(index)].label}`;
    return functionPlot(placed, this.#conditions, index, { title, axes });
  }

  private get caption(): string {
    return `${this.name} in ${counted(this.dimension, "dimension")}: degree ${this.degree}, class C${this.smoothness}`;
  }

  private checkIndex(index: number): number {
    return checkInteger("the index of a function", index, 0, this.functions.length - 1);
  }
}

/** Requires `lagrange(p)` or `hermite([...])`. */
export function checkLineElement(owner: string, element: unknown): LineElement {
  if (element instanceof LineElement) return element;
  throw new KantorError(
    `${owner} takes an element such as lagrange(4) or hermite([3, 3]), but got ${quote(element)}`,
  );
}

/**
 * The element on a simplex whose edges carry the nodes of a line element, built exactly by the algorithm of Gusev et al.,
 * "Symbolic-Numerical Algorithm for Generating Interpolation Multivariate Hermite Polynomials of High-Accuracy Finite
 * Element Method". Their [p κmax κ'] has p + 1 nodes of multiplicity κmax on an edge, and smoothness κ'.
 *
 * @example
 * simplexElement(hermite([3, 3])); // [131], the triangle of Argyris
 * simplexElement(lagrange(2), { dimension: 3 });
 */
export function simplexElement(element: LineElement, options: SimplexOptions = {}): SimplexElement {
  checkOptions("simplexElement", options, ["dimension", "smoothness"]);
  const dimension = checkInteger("dimension", options.dimension ?? 2, 1, MOST_DIMENSIONS);
  const smoothness =
    options.smoothness === undefined ? undefined : checkInteger("smoothness", options.smoothness, 0);
  return new SimplexElement(schemeOf(checkLineElement("simplexElement", element), dimension, smoothness));
}
