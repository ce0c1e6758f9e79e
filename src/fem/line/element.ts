import { KantorError, quote } from "../../core/errors.js";
import { checkInteger, checkNumbers } from "../../core/options.js";
import { type Plot, plot } from "../../display/plot/plot.js";
import { Result } from "../../display/result.js";
import { type Table, table } from "../../display/table.js";
import { type HermitePolynomial, hermitePolynomials } from "./hermite-polynomials.js";
import { type NodalUnknown, type NumberingOptions, numberUnknowns } from "./numbering.js";

/** Higher degrees cost more than halving the elements does, and gain nothing in double precision. */
const GREATEST_DEGREE = 40;

/** A finite element on a line. Make one with `lagrange` or `hermite`. It displays its interpolation polynomials. */
export class LineElement extends Result {
  readonly warnings: string[] = [];
  /** The degree of its polynomials: the sum of the multiplicities, less one. */
  readonly degree: number;

  /** `multiplicities` says how many derivatives, the value included, are interpolated at each equidistant node. */
  constructor(
    /** How many derivatives, the value included, each of the evenly spaced nodes carries. */
    readonly multiplicities: readonly number[],
  ) {
    super();
    this.degree = multiplicities.reduce((sum, multiplicity) => sum + multiplicity, -1);
    Object.freeze(this);
  }

  /** The call that makes it. */
  get name(): string {
    const isLagrange = this.multiplicities.every((multiplicity) => multiplicity === 1);
    return isLagrange ? `lagrange(${this.degree})` : `hermite([${this.multiplicities.join(", ")}])`;
  }

  /** The exact interpolation polynomials on [0, 1], by node and then by derivative. */
  get polynomials(): HermitePolynomial[] {
    return hermitePolynomials([...this.multiplicities]);
  }

  /**
   * The unknowns of a mesh of these elements in the basis of `polynomials`: by node, then derivative, then channel.
   *
   * @example
   * hermite([2, 1, 2]).numbering({ elements: 4, channels: 2 }).length; // 28
   */
  numbering(options: NumberingOptions): NodalUnknown[] {
    return numberUnknowns(this.multiplicities, options);
  }

  table(): Table {
    const rows = this.polynomials.map(({ node, derivative, polynomial }) => ({
      node,
      derivative,
      polynomial: polynomial.toString(),
    }));
    return table(rows, {
      caption: `${this.name}: degree ${this.degree}, class C${this.multiplicities[0] - 1}`,
    });
  }

  plot(): Plot {
    const lines = this.polynomials.map(({ node, derivative, polynomial }) => ({
      label: `node ${node}${derivative > 0 ? `, derivative ${derivative}` : ""}`,
      f: (x: number) => polynomial.evaluateExactly({ x }).toNumber(),
      dash: derivative > 0,
    }));
    return plot({ x: { title: "x", domain: [0, 1] }, y: "φ(x)", lines });
  }
}

/**
 * The continuous element of a degree p. Energies converge like h^(2p), and functions like h^(p+1).
 *
 * @example
 * schrodinger({ potential: (x) => x * x, mesh: grid("-8(40)8"), element: lagrange(4) });
 */
export function lagrange(degree: number): LineElement {
  checkInteger("the degree of lagrange", degree, 1, GREATEST_DEGREE);
  return new LineElement(new Array<number>(degree + 1).fill(1));
}

/**
 * The element that interpolates multiplicities[r] - 1 derivatives at node r. Its first and last multiplicities are
 * equal, and solutions have one continuous derivative fewer than that at every point of the mesh. Where the potential
 * jumps it should be at most 2, and where the stiffness or the coupling jumps, 1.
 *
 * @example
 * hermite([2, 1, 1, 1, 2]); // degree 6, with continuous slopes
 */
export function hermite(multiplicities: readonly number[]): LineElement {
  const counts = checkNumbers("multiplicities", multiplicities).map((count, node) =>
    checkInteger(`multiplicities[${node}]`, count),
  );
  if (counts.length < 2 || counts[0] !== counts.at(-1)) {
    throw new KantorError(
      `multiplicities must begin and end with the same number, since neighbours share those nodes, as in [2, 1, 2]; got ${quote(multiplicities)}`,
    );
  }
  const element = new LineElement(Object.freeze(counts));
  checkInteger(
    "the degree of hermite (the sum of the multiplicities, less one)",
    element.degree,
    1,
    GREATEST_DEGREE,
  );
  return element;
}
