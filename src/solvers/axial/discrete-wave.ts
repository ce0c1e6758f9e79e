/** The scattered wave Φ = Ψ - exp(ikz) on one discretisation of the unit ball, and its partial amplitudes. */
import { Complex } from "../../core/complex.js";
import { checkMemory } from "../../core/memory.js";
import { edgeLoad, gaussQuadrature, type PlaneSystem } from "../../fem/plane/assembler.js";
import { complexField } from "../../fem/plane/fields.js";
import { ComplexMatrix } from "../../linalg/dense/complex-matrix.js";
import { axpy, dot } from "../../linalg/simd/blas.js";
import { solveSparseMany } from "../../linalg/sparse/sparse-solve.js";
import { legendreValues } from "../../numerics/legendre.js";
import { scaledCoulombWave } from "../../numerics/special/coulomb.js";
import { cellLoads, shiftedTerms, type SourceRequest } from "../plane/discrete-source.js";

/** A scattered wave. Lengths are in units of the radius. */
export interface DiscreteWave {
  /** Without the matrices, which a result should not keep alive. */
  readonly system: Pick<PlaneSystem, "space" | "quadrature">;
  /** The real and imaginary parts of Φ. */
  readonly planes: Float64Array[];
  /** ∫ Φ P_l sin θ dθ on the sphere, and f_l. */
  readonly moments: Complex[];
  readonly amplitudes: Complex[];
  /** The relative error that arithmetic leaves. */
  readonly rounding: number;
}

/** H_l(ρ) = iρ h_l(ρ) = `value` · 2^`exponent`, which tends to exp(iρ - ilπ/2), and H_l'/H_l. */
export function outgoingWave(l: number, rho: number): { value: Complex; exponent: number; slope: Complex } {
  const { F, G, dF, dG, exponent } = scaledCoulombWave(l, 0, rho);
  const value = new Complex(G, F * 4 ** -exponent);
  return { value, exponent, slope: new Complex(dG, dF * 4 ** -exponent).div(value) };
}

/** For each l, the vector b_l = ∫ φ_i P_l sin θ dθ over the sphere. */
function projectors(system: PlaneSystem, maxL: number): Float64Array[] {
  const { space, equation } = system;
  const sphere = space.mesh.boundary.filter((edge) => equation.condition(edge).robin);
  const finer = { ...system, quadrature: gaussQuadrature(space, (degree) => degree + maxL + 4) };
  return Array.from({ length: maxL + 1 }, (_, l) => {
    const harmonic = (_s: number, theta: number): number =>
      legendreValues(l, Math.cos(theta))[l] * Math.sin(theta);
    const field = complexField("a Legendre polynomial", harmonic);
    const vector = new Float64Array(space.size);
    for (const edge of sphere) space.scatter(edge.cell, edgeLoad(finer, edge, field)[0], vector);
    return vector;
  });
}

/**
 * The system M has the local condition ∂Φ/∂s = (iκ - 1) Φ, with κ = k · radius, which is exact for l = 0. Each other wave
 * needs d_l = (l + 1/2) κ (H_l'/H_l - i) more, so the exact condition changes M only by a matrix of low rank:
 *
 *     M x = load + Σ d_l m_l b_l,    m_l = b_lᵀ x.
 *
 * One factorisation and a small system for the m_l solve that. Then f_l = m_l/(2 i^l H_l(κ)).
 */
export function discreteWave(
  system: PlaneSystem,
  request: SourceRequest,
  maxL: number,
  isExact: boolean,
): DiscreteWave {
  const { space } = system;
  checkMemory(`${maxL + 1} partial waves`, 3 * (maxL + 1) * space.size, "lower maxL, or use a coarser mesh");
  const size = Math.sqrt(request.energy.re);
  const load = [0, 1].map(() => new Float64Array(space.size));
  cellLoads(system, request.source).forEach((parts, cell) =>
    parts.forEach((part, k) => space.scatter(cell, part, load[k])),
  );
  const tests = projectors(system, maxL);
  const waves = tests.map((_, l) => outgoingWave(l, size));
  const momentsOf = ([re, im]: readonly Float64Array[]): Complex[] =>
    tests.map((test) => new Complex(dot(test, re), dot(test, im)));

  const zero = new Float64Array(space.size);
  const rights = [load, ...(isExact ? tests.map((test) => [test, zero]) : [])];
  const [{ planes, uncertainty }, ...responses] = solveSparseMany(
    shiftedTerms(system, request.energy),
    rights,
  );
  if (isExact) {
    const changes = waves.map(({ slope }, l) => slope.sub({ re: 0, im: 1 }).mul((l + 0.5) * size));
    const coupled = ComplexMatrix.identity(maxL + 1);
    responses.forEach((response, j) =>
      momentsOf(response.planes).forEach((moment, i) =>
        coupled.set(i, j, coupled.get(i, j).sub(moment.mul(changes[j]))),
      ),
    );
    coupled.solve(momentsOf(planes)).forEach((moment, l) => {
      const { re, im } = moment.mul(changes[l]);
      responses[l].planes.forEach((part, k) => {
        axpy(re, part, planes[k]);
        axpy(k === 0 ? im : -im, part, planes[1 - k]);
      });
    });
  }
  const moments = momentsOf(planes);
  const amplitudes = waves.map(({ value, exponent }, l) =>
    moments[l].div(value.mul(Complex.polar(2, (l * Math.PI) / 2))).mul(2 ** -exponent),
  );
  const { quadrature } = system;
  return { system: { space, quadrature }, planes, moments, amplitudes, rounding: uncertainty };
}
