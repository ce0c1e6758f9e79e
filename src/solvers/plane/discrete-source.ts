/** One source problem on one discretisation. */
import { Complex } from "../../core/complex.js";
import { KantorError } from "../../core/errors.js";
import {
  cellLoad,
  edgeLoad,
  type PlaneSystem,
  sampleEdge,
  transformBlock,
} from "../../fem/plane/assembler.js";
import { addProducts } from "../../fem/plane/cell-forms.js";
import { complexField, type Field } from "../../fem/plane/fields.js";
import type { PlaneSpace } from "../../fem/plane/space.js";
import { RealMatrix } from "../../linalg/dense/real-matrix.js";
import { axpy } from "../../linalg/simd/blas.js";
import { CellMatrix, CellPattern } from "../../linalg/sparse/cell-matrix.js";
import { isComplexSum, type MatrixTerm } from "../../linalg/sparse/frontal-ldl.js";
import { solveSparse } from "../../linalg/sparse/sparse-solve.js";

/** -(1/w) div(G grad u) + (V - energy) u = source. */
export interface SourceRequest {
  readonly source: Field;
  readonly energy: Complex;
}

/** A solution: its real part and perhaps its imaginary part, fixed unknowns included. */
export interface DiscreteSource {
  readonly space: PlaneSpace;
  readonly planes: Float64Array[];
  /** The relative error that arithmetic leaves. */
  readonly rounding: number;
}

/** A solution whose last correction is this large has no digits: the matrix is singular. */
const SINGULAR = 1e-4;

const UNIT = complexField("one", 1);

/** The terms of A - energy · B. */
export function shiftedTerms({ matrix, imaginary, mass }: PlaneSystem, energy: Complex): MatrixTerm[] {
  return [
    { matrix, factor: 1 },
    ...(imaginary ? [{ matrix: imaginary, factor: { re: 0, im: 1 } }] : []),
    ...(energy.abs() > 0 ? [{ matrix: mass, factor: energy.neg() }] : []),
  ];
}

/** ∫ w f v + ∮ flux v on each cell: the real and imaginary parts for each of its functions. */
export function cellLoads(system: PlaneSystem, source: Field): Float64Array[][] {
  const { space, equation } = system;
  const loads = space.cells.map((_, cell) => cellLoad(system, cell, source));
  for (const edge of space.mesh.boundary) {
    const { flux } = equation.condition(edge);
    if (flux) edgeLoad(system, edge, flux).forEach((load, part) => axpy(1, load, loads[edge.cell][part]));
  }
  return loads;
}

/** The function that is nearest the given values on the walls in the mean square, and has no free unknowns. */
function wallValues(system: PlaneSystem): Float64Array[] | undefined {
  const { space, equation, quadrature } = system;
  const walls = space.mesh.boundary.filter((edge) => equation.condition(edge).isWall);
  if (!walls.some((edge) => equation.condition(edge).value)) return undefined;

  const lists = walls.map(({ cell }) => space.cells[cell].unknowns.map((unknown) => unknown - space.size));
  const centres = Float64Array.from(walls.flatMap(({ cell }) => space.mesh.centre(cell)));
  const layout = { centres, cells: Int32Array.from(walls.flatMap(({ from, to }) => [from, to])), corners: 2 };
  const matrix = new CellMatrix(new CellPattern(space.total - space.size, lists, layout));
  const planes = [0, 1].map(() => new Float64Array(space.total));
  walls.forEach((edge, index) => {
    const { rule, parts } = sampleEdge(space, quadrature, edge, UNIT);
    addProducts(matrix.block(index), space.cells[edge.cell].shape, rule, parts[0]);
    transformBlock(space.cells[edge.cell], matrix.block(index));
    const { value } = equation.condition(edge);
    if (value) {
      edgeLoad(system, edge, value).forEach((load, part) => space.scatter(edge.cell, load, planes[part]));
    }
  });
  const fixed = solveSparse(
    [{ matrix, factor: 1 }],
    planes.map((plane) => plane.subarray(space.size)),
  ).planes;
  planes.forEach((plane, part) => plane.fill(0).set(fixed[part], space.size));
  return planes;
}

/** Subtracts from each part of a cell's load that cell's block of Σ factor · matrix times a solution. */
export function subtractProduct(
  { space }: PlaneSystem,
  terms: readonly MatrixTerm[],
  cell: number,
  planes: readonly Float64Array[],
  load: readonly Float64Array[],
): void {
  planes.forEach((plane, part) => {
    const local = space.gather(cell, plane);
    if (local.every((entry) => entry === 0)) return;
    for (const { matrix, factor } of terms) {
      const { re, im } = Complex.from(factor);
      const product = new RealMatrix(local.length, local.length, matrix.block(cell)).apply(local);
      axpy(-re, product, load[part]);
      axpy(part === 0 ? -im : im, product, load[1 - part]);
    }
  });
}

export function discreteSource(system: PlaneSystem, { source, energy }: SourceRequest): DiscreteSource {
  const { space } = system;
  const terms = shiftedTerms(system, energy);
  const lifted = wallValues(system);
  const right = [0, 1].map(() => new Float64Array(space.size));
  cellLoads(system, source).forEach((load, cell) => {
    if (lifted) subtractProduct(system, terms, cell, lifted, load);
    load.forEach((part, k) => space.scatter(cell, part, right[k]));
  });

  const isComplex =
    isComplexSum(terms) || [right[1], lifted?.[1]].some((part) => part?.some((entry) => entry !== 0));
  const solution = solveSparse(terms, right.slice(0, isComplex ? 2 : 1));
  if (!(solution.uncertainty < SINGULAR)) {
    throw new KantorError(
      `energy = ${energy.im === 0 ? energy.re : energy} is an eigenvalue, so the source problem has no unique solution; ` +
        "move it, or make some of the boundary Dirichlet",
    );
  }
  const planes = solution.planes.map((free, part) => {
    const plane = lifted?.[part] ?? new Float64Array(space.total);
    plane.set(free);
    return plane;
  });
  return { space, planes, rounding: solution.uncertainty };
}
