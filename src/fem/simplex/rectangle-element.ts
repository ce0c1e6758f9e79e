import { checkInteger } from "../../core/options.js";
import { type Latex, latex } from "../../display/latex.js";
import { type Plot, plot } from "../../display/plot/plot.js";
import { Result } from "../../display/result.js";
import { type Table, table } from "../../display/table.js";
import { linspace } from "../../numerics/range.js";
import { Polynomial } from "../../symbolic/polynomial.js";
import { type Rational, rational } from "../../symbolic/rational.js";
import type { LineElement } from "../line/element.js";
import { checkLineElement, conditionLabel } from "./simplex-element.js";
import { sourceCode, type SourceOptions } from "./source-code.js";

/** One basis function of the unit square, and the condition that it is dual to. */
export interface RectangleFunction {
  /** z1 and z2. */
  readonly point: Rational[];
  /** The orders of the derivative in z1 and in z2. */
  readonly derivative: readonly number[];
  readonly label: string;
  /** A polynomial in z1 and one in z2, and their product. */
  readonly factors: readonly Polynomial[];
  readonly polynomial: Polynomial;
}

const SAMPLES = 81;

/** Products of a line element's polynomials on the unit square. Make one with `rectangleElement`. */
export class RectangleElement extends Result {
  readonly warnings: string[] = [];
  /** Those of z1 vary fastest. */
  readonly functions: readonly RectangleFunction[];

  constructor(readonly line: LineElement) {
    super();
    const { polynomials, multiplicities } = line;
    const [first, second] = ["z1", "z2"].map((name) =>
      polynomials.map((each) => ({
        ...each,
        polynomial: each.polynomial.substitute({ x: Polynomial.variable(name) }),
      })),
    );
    this.functions = second.flatMap((y) =>
      first.map((x): RectangleFunction => {
        const point = [x, y].map(({ node }) => rational(node, multiplicities.length - 1));
        const derivative = [x.derivative, y.derivative];
        return {
          point,
          derivative,
          label: conditionLabel({ derivative, order: 0 }, point),
          factors: [x.polynomial, y.polynomial],
          get polynomial() {
            return x.polynomial.mul(y.polynomial);
          },
        };
      }),
    );
    Object.freeze(this);
  }

  /** The function of an index, typeset. */
  formula(index: number): Latex {
    const { factors, label } = this.functionAt(index);
    const typeset = factors.map((factor) => String.raw`\left(${factor.toLatex()}\right)`).join("");
    return latex(String.raw`\varphi_{${index}} = ${typeset}`, `${label}: (${factors.join(")*(")})`);
  }

  /** A routine `basis` that evaluates all functions from z1 and z2. */
  toSource(options: SourceOptions = {}): string {
    return sourceCode(`${this.line.name} on a rectangle`, ["z1", "z2"], this.functions, options);
  }

  table(): Table {
    const rows = this.functions.map(({ label, factors }, index) => ({
      index,
      condition: label,
      polynomial: `(${factors.join(")*(")})`,
    }));
    const { name, degree, multiplicities } = this.line;
    return table(rows, {
      caption: `${name} on a rectangle: degree ${degree} in each variable, class C${multiplicities[0] - 1}`,
    });
  }

  /** The nodes, and one function: by default the first. */
  plot(index = 0): Plot {
    const { factors, label } = this.functionAt(index);
    const grid = linspace(0, 1, SAMPLES);
    const [across, up] = factors.map((factor) =>
      grid.map((z) => factor.evaluateExactly({ z1: z, z2: z }).toNumber()),
    );
    const nodes = this.functions.filter(({ derivative }) => derivative.every((order) => order === 0));
    const [x, y] = [0, 1].map((axis) => nodes.map(({ point }) => point[axis].toNumber()));
    const values = up.map((factor) => across.map((other) => factor * other));
    return plot({
      title: `${this.line.name}: ${label}`,
      x: "z1",
      y: "z2",
      aspect: "equal",
      heatmap: { x: grid, y: grid, values, label: "φ", scale: "diverging" },
      points: [{ x, y, color: "black" }],
    });
  }

  private functionAt(index: number): RectangleFunction {
    return this.functions[checkInteger("the index of a function", index, 0, this.functions.length - 1)];
  }
}

/**
 * The exact tensor-product element that `elliptic` uses on a mesh of rectangles.
 *
 * @example
 * rectangleElement(hermite([2, 2])); // that of Bogner, Fox and Schmit
 */
export function rectangleElement(element: LineElement): RectangleElement {
  return new RectangleElement(checkLineElement("rectangleElement", element));
}
