/**
 * Functions S(r) that are polynomials on each panel, held as their values at its Gauss points. A matrix of sources
 * has one in each row. They stand for V u, where u = r ψ, which stays smooth and finite inside the hardest core.
 */
import { bandLdl } from "../../../linalg/banded/band-ldl.js";
import { bandProfile, SymmetricBand } from "../../../linalg/banded/symmetric-band.js";
import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { rowOf, rowProducts } from "../../../linalg/dense/rows.js";
import { withWorkspace } from "../../../linalg/workspace.js";
import { legendreTransform } from "../../../numerics/legendre-series.js";
import { legendreValues } from "../../../numerics/legendre.js";
import { compositeRule, gaussLegendre, type QuadratureRule } from "../../../numerics/quadrature.js";
import { besselEnvelopes, decayRate, sphericalBessels } from "./spherical-waves.js";

/** A wave that turns by fewer radians than this across a panel is integrated by Gauss's rule. */
const FEW_TURNS = 20;

/** The shape functions 1 - x, P_2 - P_0, P_3 - P_1, …, x of [0, 1], in the order of their unknowns. */
function shapeValues(degree: number, x: number): Float64Array {
  const legendre = legendreValues(degree, 2 * x - 1);
  return legendre.map((_, k) => (k === 0 ? 1 - x : k === degree ? x : legendre[k + 1] - legendre[k - 1]));
}

/** The matrix that turns the values of a polynomial at the Gauss points into its Legendre coefficients. */
function toLegendre(order: number): RealMatrix {
  return RealMatrix.from(legendreTransform(order)).transpose();
}

/** The matrix that turns them into its values at `count` Gauss points, times the weights of those. */
function weightedCardinals(order: number, count: number): RealMatrix {
  const { points, weights } = gaussLegendre(count);
  const values = Array.from(points, (x) => legendreValues(order - 1, 2 * x - 1));
  return RealMatrix.fromFunction(count, order, (at, n) => weights[at] * values[at][n]).mul(toLegendre(order));
}

/** The space of sources on a mesh, in the partial wave l. */
export class RadialSources {
  readonly rule: QuadratureRule;
  readonly size: number;
  // The free Green's function is that of finite elements of degree order + 1, exact for an s wave at zero energy.
  private readonly stiffness: SymmetricBand;
  private readonly mass: SymmetricBand;

  /** `order` is the number of points on a panel. */
  constructor(
    private readonly edges: readonly number[],
    private readonly order: number,
    private readonly l = 0,
  ) {
    this.rule = compositeRule(gaussLegendre(order), edges);
    this.size = this.rule.points.length;

    // u(0) = 0, so the first shape function of the first panel has no unknown.
    const degree = order + 1;
    const firsts = Int32Array.from({ length: (edges.length - 1) * degree }, (_, i) =>
      Math.max(0, i - (i % degree) - 1),
    );
    this.stiffness = new SymmetricBand(bandProfile(firsts));
    this.mass = new SymmetricBand(this.stiffness.profile);
    const { points, weights } = gaussLegendre(degree + 1);
    const shapes = Array.from(points, (x) => shapeValues(degree, x));
    for (let i = 0; i <= degree; i++) {
      for (let j = 0; j <= i; j++) {
        const product = shapes.reduce((sum, shape, k) => sum + weights[k] * shape[i] * shape[j], 0);
        const areEnds = i % degree === 0 && j % degree === 0;
        const slopes = areEnds ? (i === j ? 1 : -1) : i === j ? 4 * (2 * i + 1) : 0;
        for (let panel = j === 0 ? 1 : 0; panel < edges.length - 1; panel++) {
          const width = edges[panel + 1] - edges[panel];
          let barrier = 0;
          for (let k = 0; l > 0 && k < points.length; k++) {
            barrier += (weights[k] * shapes[k][i] * shapes[k][j]) / (edges[panel] / width + points[k]) ** 2;
          }
          this.stiffness.add(
            panel * degree + i - 1,
            panel * degree + j - 1,
            (slopes + l * (l + 1) * barrier) / width,
          );
          this.mass.add(panel * degree + i - 1, panel * degree + j - 1, product * width);
        }
      }
    }
  }

  /** For these sources, the matrix ⟨S|(κ² - d²/dr² + l(l + 1)/r²)^(-power)|S⟩ on the whole half-line. */
  overlaps(sources: RealMatrix): (kappaSquared: number, power?: 1 | 2) => RealMatrix {
    const loads = this.loads(sources);
    const { rows, columns } = loads;
    return (kappaSquared, power = 1) => {
      const beyond = decayRate(this.l, Math.sqrt(kappaSquared), this.edges[this.edges.length - 1]);
      const waves = loads.clone();
      withWorkspace(() => {
        const matrix = this.stiffness.inWorkspace();
        const { values } = this.mass;
        for (let at = 0; at < values.length; at++) matrix.values[at] += kappaSquared * values[at];
        matrix.add(columns - 1, columns - 1, beyond.rate);
        const factors = bandLdl(matrix);
        for (let i = 0; i < rows; i++) factors.solve(rowOf(waves, i));
      });
      const partners = power === 1 ? loads : new RealMatrix(rows, columns);
      for (let i = 0; i < rows && power === 2; i++) {
        this.mass.multiply(rowOf(waves, i), rowOf(partners, i));
        rowOf(partners, i)[columns - 1] += rowOf(waves, i)[columns - 1] * beyond.slope;
      }
      return rowProducts(waves, partners);
    };
  }

  /** The integrals of each source with the shape functions. */
  private loads(sources: RealMatrix): RealMatrix {
    const { order, size } = this;
    const degree = order + 1;
    const loads = new RealMatrix(sources.rows, this.mass.size);
    // The product with the top shape function is one degree beyond the rule, but zero: S has no P_order or P_degree.
    const shapes = Array.from(gaussLegendre(order).points, (x) => {
      const shape = shapeValues(degree, x);
      shape[order] = -legendreValues(order - 1, 2 * x - 1)[order - 1];
      return shape;
    });
    for (let i = 0; i < sources.rows; i++) {
      for (let at = 0; at < size; at++) {
        const share = this.rule.weights[at] * sources.data[i * size + at];
        if (share === 0) continue;
        const start = Math.floor(at / order) * degree - 1;
        const shape = shapes[at % order];
        for (let k = start < 0 ? 1 : 0; k <= degree; k++) {
          loads.data[i * loads.columns + start + k] += share * shape[k];
        }
      }
    }
    return loads;
  }

  /** For each momentum, a row of weights that turns a source into ∫ S r j_l(p r) dr. */
  transforms(momenta: ArrayLike<number>): RealMatrix {
    const { edges, order, size, l, rule } = this;
    const transforms = this.sineTransforms(momenta, 0);
    if (l === 0) return transforms;
    const cosines = this.sineTransforms(momenta, Math.PI / 2);
    const bessels = new Float64Array(l + 1);
    const finerRules = new Map<number, RealMatrix>();
    for (let k = 0; k < momenta.length; k++) {
      const p = momenta[k];
      for (let panel = 0; panel < edges.length - 1; panel++) {
        const [from, width] = [edges[panel], edges[panel + 1] - edges[panel]];
        const start = k * size + panel * order;
        const weights = transforms.data.subarray(start, start + order);
        if (p * width > FEW_TURNS && p * from > (l * (l + 1)) / 2) {
          // The slow envelopes of the wave are taken into the polynomial, as in Filon's rule.
          for (let i = 0; i < order; i++) {
            const { sine, cosine } = besselEnvelopes(l, p * rule.points[panel * order + i]);
            weights[i] = sine * weights[i] + cosine * cosines.data[start + i];
          }
          continue;
        }
        weights.fill(0);
        if (p === 0) continue;
        // A point for each three radians, and a few to spare, integrate the wave to about eight digits.
        const count = order + 4 * Math.ceil((p * width) / 12);
        const finer = finerRules.get(count) ?? weightedCardinals(order, count);
        finerRules.set(count, finer);
        const { points } = gaussLegendre(count);
        for (let at = 0; at < count; at++) {
          const r = from + width * points[at];
          sphericalBessels(p * r, bessels);
          const wave = width * r * bessels[l];
          for (let i = 0; i < order; i++) weights[i] += wave * finer.data[at * order + i];
        }
      }
    }
    return transforms;
  }

  /** The same for ∫ S sin(p r + shift)/p dr. They are exact at any p, by ∫ P_n(x) exp(i z x) dx = 2 iⁿ j_n(z). */
  private sineTransforms(momenta: ArrayLike<number>, shift: number): RealMatrix {
    const { edges, order, size } = this;
    const moments = new RealMatrix(momenta.length * (edges.length - 1), order);
    const bessels = new Float64Array(order);
    let at = 0;
    for (let k = 0; k < momenta.length; k++) {
      // The limit at p = 0 is reached, to rounding, well before this.
      const p = Math.max(momenta[k], Number.EPSILON / edges[edges.length - 1]);
      for (let panel = 1; panel < edges.length; panel++) {
        const width = edges[panel] - edges[panel - 1];
        const phase = p * (edges[panel] - width / 2) + shift;
        sphericalBessels((p * width) / 2, bessels);
        const even = (width * Math.sin(phase)) / p;
        const odd = (width * Math.cos(phase)) / p;
        for (let n = 0; n < order; n++) {
          moments.data[at++] = (n & 2 ? -1 : 1) * (n & 1 ? odd : even) * bessels[n];
        }
      }
    }
    return new RealMatrix(momenta.length, size, moments.mul(toLegendre(order)).data);
  }
}
