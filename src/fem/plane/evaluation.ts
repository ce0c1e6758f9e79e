/** The function that a vector stands for. */
import { gemv } from "../../linalg/simd/blas.js";
import { gaussQuadrature, type Quadrature } from "./assembler.js";
import { planeTable } from "./shapes.js";
import type { PlaneSpace } from "./space.js";

/** A function at one point: its value, ∂/∂x and ∂/∂y. */
export type Jet = [value: number, dx: number, dy: number];

function physical(space: PlaneSpace, cell: number, value: number, one: number, two: number): Jet {
  const [first, second] = space.mesh.maps[cell].inverse;
  return [value, one * first[0] + two * second[0], one * first[1] + two * second[1]];
}

/** Evaluates several vectors of one space at any point. It gives `undefined` outside the mesh. */
export function evaluator(
  space: PlaneSpace,
  vectors: readonly Float64Array[],
): (x: number, y: number) => Jet[] | undefined {
  const known = new Map<number, Float64Array[]>();
  return (x, y) => {
    const cell = space.locator().cellAt(x, y);
    if (cell === undefined) return undefined;
    const locals = known.get(cell) ?? vectors.map((vector) => space.coefficients(cell, vector));
    known.set(cell, locals);
    const all = space.cells[cell].shape.evaluate(...space.mesh.maps[cell].local(x, y));
    return locals.map((local) => {
      const size = local.length;
      let value = 0;
      let one = 0;
      let two = 0;
      for (let i = 0; i < size; i++) {
        value += local[i] * all[i];
        one += local[i] * all[size + i];
        two += local[i] * all[2 * size + i];
      }
      return physical(space, cell, value, one, two);
    });
  };
}

/** Visits every point of a quadrature with the area that it stands for, and the jet of each vector there. */
export function visitPoints(
  space: PlaneSpace,
  quadrature: Quadrature,
  vectors: readonly Float64Array[],
  visit: (x: number, y: number, area: number, jets: Jet[]) => void,
): void {
  space.cells.forEach(({ shape }, cell) => {
    const map = space.mesh.maps[cell];
    const rule = quadrature.rule(cell);
    const count = rule.weights.length;
    const table = planeTable(shape, rule);
    const sampled = vectors.map((vector) => {
      const x = space.coefficients(cell, vector);
      return [table.values, table.slopes].map((a) => {
        const y = new Float64Array(a.length / shape.size);
        gemv({ rows: shape.size, columns: y.length, a, x, y, transpose: true });
        return y;
      });
    });
    for (let q = 0; q < count; q++) {
      const jets = sampled.map(([values, slopes]) =>
        physical(space, cell, values[q], slopes[q], slopes[count + q]),
      );
      visit(
        map.x(rule.z1[q], rule.z2[q]),
        map.y(rule.z1[q], rule.z2[q]),
        map.jacobian * rule.weights[q],
        jets,
      );
    }
  });
}

/** The sign of a function is read at so many points each way in a cell, or at half its degree if that is more. */
const SIGN_POINTS = 4;

/** For each vector, roughly the value of largest size that its function takes. */
export function peakValues(space: PlaneSpace, vectors: readonly Float64Array[]): number[] {
  const peaks = vectors.map(() => 0);
  const quadrature = gaussQuadrature(space, (degree) => Math.max(SIGN_POINTS, degree >> 1));
  visitPoints(space, quadrature, vectors, (_x, _y, _area, jets) =>
    jets.forEach(([value], k) => {
      if (Math.abs(value) > Math.abs(peaks[k])) peaks[k] = value;
    }),
  );
  return peaks;
}
