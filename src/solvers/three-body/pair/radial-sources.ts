/**
 * Functions S(r) that are polynomials on each panel, held as their values at its Gauss points. A matrix of sources
 * has one in each row. They stand for V u, where u = r ψ, which stays smooth and finite inside the hardest core.
 */
import { bandLdl } from "../../../linalg/banded/band-ldl.js";
import { bandProfile, SymmetricBand } from "../../../linalg/banded/symmetric-band.js";
import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { gemm } from "../../../linalg/simd/blas.js";
import { withWorkspace } from "../../../linalg/workspace.js";
import { legendreValues } from "../../../numerics/legendre.js";
import { compositeRule, gaussLegendre, type QuadratureRule } from "../../../numerics/quadrature.js";

/** Starting this many orders too high, the downward recurrence for j_n/j_(n-1) has forgotten its start. */
const RECURRENCE_LEAD = 18;

/** Writes the spherical Bessel functions j_0(z), j_1(z), … for z > 0. */
function sphericalBessels(z: number, values: Float64Array): void {
  const count = values.length;
  values[0] = Math.sin(z) / z;
  if (z > count) {
    values[1] = (values[0] - Math.cos(z)) / z;
    for (let n = 2; n < count; n++) values[n] = ((2 * n - 1) / z) * values[n - 1] - values[n - 2];
    return;
  }
  let ratio = 0;
  for (let n = count + RECURRENCE_LEAD; n > 0; n--) {
    ratio = z / (2 * n + 1 - z * ratio);
    if (n < count) values[n] = ratio;
  }
  for (let n = 1; n < count; n++) values[n] *= values[n - 1];
}

/** The shape functions 1 - x, P_2 - P_0, P_3 - P_1, …, x of [0, 1], in the order of their unknowns. */
function shapeValues(degree: number, x: number): Float64Array {
  const legendre = legendreValues(degree, 2 * x - 1);
  return legendre.map((_, k) => (k === 0 ? 1 - x : k === degree ? x : legendre[k + 1] - legendre[k - 1]));
}

/** The space of sources on a mesh. */
export class RadialSources {
  readonly rule: QuadratureRule;
  readonly size: number;
  // The free Green's function is that of finite elements of degree order + 1, which are exact at zero energy.
  private readonly stiffness: SymmetricBand;
  private readonly mass: SymmetricBand;

  /** `order` is the number of points on a panel. */
  constructor(
    private readonly edges: readonly number[],
    private readonly order: number,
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
          this.stiffness.add(panel * degree + i - 1, panel * degree + j - 1, slopes / width);
          this.mass.add(panel * degree + i - 1, panel * degree + j - 1, product * width);
        }
      }
    }
  }

  /** For these sources, the matrix ⟨S|(κ² - d²/dr²)^(-power)|S⟩ on the whole half-line. */
  overlaps(sources: RealMatrix): (kappaSquared: number, power?: 1 | 2) => RealMatrix {
    const loads = this.loads(sources);
    const { rows, columns } = loads;
    const row = ({ data }: RealMatrix, i: number): Float64Array =>
      data.subarray(i * columns, (i + 1) * columns);
    return (kappaSquared, power = 1) => {
      const kappa = Math.sqrt(kappaSquared);
      const waves = loads.clone();
      withWorkspace(() => {
        const matrix = this.stiffness.inWorkspace();
        const { values } = this.mass;
        for (let at = 0; at < values.length; at++) matrix.values[at] += kappaSquared * values[at];
        // Beyond the mesh u falls as exp(-κ r).
        matrix.add(columns - 1, columns - 1, kappa);
        const factors = bandLdl(matrix);
        for (let i = 0; i < rows; i++) factors.solve(row(waves, i));
      });
      const partners = power === 1 ? loads : new RealMatrix(rows, columns);
      for (let i = 0; i < rows && power === 2; i++) {
        this.mass.multiply(row(waves, i), row(partners, i));
        row(partners, i)[columns - 1] += row(waves, i)[columns - 1] / (2 * kappa);
      }
      const overlap = new RealMatrix(rows, rows);
      gemm({
        rows,
        columns: rows,
        inner: columns,
        a: waves.data,
        b: partners.data,
        transposeB: true,
        c: overlap.data,
      });
      return overlap;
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

  /**
   * For each momentum, a row of weights that turns a source into ∫ S sin(p r)/p dr. They are exact at any p, by
   * ∫ P_n(x) exp(i z x) dx = 2 iⁿ j_n(z).
   */
  transforms(momenta: ArrayLike<number>): RealMatrix {
    const { edges, order, size } = this;
    const { points, weights } = gaussLegendre(order);
    const toLegendre = RealMatrix.fromFunction(
      order,
      order,
      (n, i) => (2 * n + 1) * weights[i] * legendreValues(n, 2 * points[i] - 1)[n],
    );
    const moments = new RealMatrix(momenta.length * (edges.length - 1), order);
    const bessels = new Float64Array(order);
    let at = 0;
    for (let k = 0; k < momenta.length; k++) {
      // The limit at p = 0 is reached, to rounding, well before this.
      const p = Math.max(momenta[k], Number.EPSILON / edges[edges.length - 1]);
      for (let panel = 1; panel < edges.length; panel++) {
        const width = edges[panel] - edges[panel - 1];
        const phase = p * (edges[panel] - width / 2);
        sphericalBessels((p * width) / 2, bessels);
        const even = (width * Math.sin(phase)) / p;
        const odd = (width * Math.cos(phase)) / p;
        for (let n = 0; n < order; n++) {
          moments.data[at++] = (n & 2 ? -1 : 1) * (n & 1 ? odd : even) * bessels[n];
        }
      }
    }
    return new RealMatrix(momenta.length, size, moments.mul(toLegendre).data);
  }
}
