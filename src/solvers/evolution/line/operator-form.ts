import type { LineSystem } from "../../../fem/line/system.js";
import { SymmetricBand } from "../../../linalg/banded/symmetric-band.js";
import { gaussLegendre } from "../../../numerics/quadrature.js";
import type { Blocks, Term } from "./blocks.js";
import type { Part } from "./fields.js";

const matrices = new Map<number, Float64Array>();

/** d/dξ of the polynomial through the Gauss points of [0, 1], off the diagonal: (λ_j/λ_i)/(ξ_i - ξ_j). */
function differentiationMatrix(count: number): Float64Array {
  let matrix = matrices.get(count);
  if (matrix) return matrix;
  const { points, weights } = gaussLegendre(count);
  const barycentric = points.map((point, j) => (-1) ** j * Math.sqrt(point * (1 - point) * weights[j]));
  matrix = new Float64Array(count * count).map((_, at) => {
    const [i, j] = [Math.floor(at / count), at % count];
    return i === j ? 0 : barycentric[j] / (barycentric[i] * (points[i] - points[j]));
  });
  matrices.set(count, matrix);
  return matrix;
}

/**
 * The double commutators of one channel as differential operators, which keeps them banded: products of finite-element
 * matrices would hold B⁻¹. With a = p/w, b = a g' and c = b' + b w'/w, for functions g(x) and f(x),
 *
 *     [g, [H, f]] = 2 b f'
 *     ∫ w u [H, [H, g]] y = -∫ p (4b' - 2b a'/a) u'y' + ∫ ((p c')' + 2 w b (V + f)') u y
 *
 * The derivatives are those of the polynomials through each element's samples. Terms at walls and jumps are left out.
 * Both are linear in each function, so the shapes of a drive are assembled once for all times.
 */
export class OperatorForm {
  private readonly ratio: Float64Array;
  private readonly ratioSlope: Float64Array;
  private readonly weightSlope: Float64Array;
  private readonly potentialSlope: Float64Array;
  private readonly products = new WeakMap<Float64Array, WeakMap<Float64Array, Blocks>>();
  private readonly commutators = new WeakMap<Float64Array, Blocks>();

  constructor(private readonly system: LineSystem) {
    const { stiffness, weight, potential } = system.samples;
    this.ratio = stiffness.map((value, point) => value / weight[point]);
    this.ratioSlope = this.derivative(this.ratio);
    this.weightSlope = this.derivative(weight);
    this.potentialSlope = this.derivative(potential.re);
  }

  private derivative(values: Float64Array): Float64Array {
    const { cells, points } = this.system.assembler.rules;
    const slopes = new Float64Array(points.length);
    let start = 0;
    for (const pieces of cells) {
      for (const { left, right, pointCount } of pieces) {
        const matrix = differentiationMatrix(pointCount);
        for (let i = 0, at = 0; i < pointCount; i++) {
          let sum = 0;
          for (let j = 0; j < pointCount; j++) sum += matrix[at++] * (values[start + j] - values[start + i]);
          slopes[start + i] = sum / (right - left);
        }
        start += pointCount;
      }
    }
    return slopes;
  }

  /** [g, [H, f]]. */
  gradientProduct(g: readonly Part[], f: readonly Part[]): Term[] {
    return g.flatMap((left) =>
      f.map((right) => ({
        blocks: this.productOf(left.values, right.values),
        factor: left.factor * right.factor,
      })),
    );
  }

  /** [H, [H, g]] without the drive f in H, which adds [g, [H, f]]. */
  doubleCommutator(g: readonly Part[]): Term[] {
    return g.map(({ values, factor }) => {
      const blocks = this.commutators.get(values) ?? this.commutatorOf(values);
      this.commutators.set(values, blocks);
      return { blocks, factor };
    });
  }

  private productOf(left: Float64Array, right: Float64Array): Blocks {
    const known = this.products.get(left) ?? new WeakMap<Float64Array, Blocks>();
    let blocks = known.get(right);
    if (blocks) return blocks;
    const { stiffness } = this.system.samples;
    const slopes = this.derivative(right);
    blocks = this.assemble(this.derivative(left).map((slope, i) => 2 * stiffness[i] * slope * slopes[i]));
    this.products.set(left, known.set(right, blocks));
    return blocks;
  }

  private commutatorOf(values: Float64Array): Blocks {
    const { stiffness, weight } = this.system.samples;
    const { ratio, ratioSlope, weightSlope, potentialSlope } = this;
    const b = this.derivative(values).map((slope, i) => ratio[i] * slope);
    const bSlope = this.derivative(b);
    const c = b.map((value, i) => bSlope[i] + (value * weightSlope[i]) / weight[i]);
    const fourth = this.derivative(this.derivative(c).map((slope, i) => stiffness[i] * slope));
    return this.assemble(
      b.map((value, i) => fourth[i] + 2 * weight[i] * value * potentialSlope[i]),
      b.map((value, i) => -stiffness[i] * (4 * bSlope[i] - (2 * value * ratioSlope[i]) / ratio[i])),
    );
  }

  private assemble(ofValues: Float64Array, ofSlopes?: Float64Array): Blocks {
    const { assembler, space } = this.system;
    const band = new SymmetricBand(space.scalarProfile);
    assembler.addScalar(band, "mass", ofValues);
    if (ofSlopes) assembler.addScalar(band, "stiffness", ofSlopes);
    return new Map([[0, { band: band.values, factor: 1 }]]);
  }
}
