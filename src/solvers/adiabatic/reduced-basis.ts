/** A pencil that is linear in the parameter, projected on its own eigenvectors at a few values. */
import { brief, KantorError } from "../../core/errors.js";
import { checkFromTo, checkInteger, checkNumbers, checkOptions, checkTolerance } from "../../core/options.js";
import { withProgress } from "../../display/progress.js";
import { RealMatrix } from "../../linalg/dense/real-matrix.js";
import { fromRows, rowOf, rowProducts, symmetricPart } from "../../linalg/dense/rows.js";
import { symmetricEigen } from "../../linalg/dense/symmetric-eigen.js";
import type { Family } from "./family.js";
import type { FastSystem } from "./fast-problem.js";

/** The range and the states that a reduced basis serves. */
export interface ReducedBasisOptions {
  /** The least value of the parameter. */
  readonly from: number;
  /** The greatest value of the parameter. */
  readonly to: number;
  /** The most states that will be asked for. */
  readonly count: number;
  /** The values of r at which the full problem is solved. By default they are added until `tolerance` is met. */
  readonly points?: readonly number[];
  /** The square of the part of a state that the basis may miss, and so about the relative error; by default 1e-12. */
  readonly tolerance?: number;
}

const DEFAULT_TOLERANCE = 1e-12;
const MOST_SNAPSHOTS = 65;

/** States above those wanted carry most of their derivatives, and cross them. */
const SPARE_STATES = 4;

/** Matrices that depart from a straight line by less than this do so by rounding and quadrature. */
const LINEAR = 1e-10;

/** A B-orthonormal basis that grows by snapshots. */
class Subspace {
  rows?: RealMatrix;

  constructor(
    private readonly system: FastSystem,
    private readonly tolerance: number,
  ) {}

  /** Adds what it lacks of some vectors. True if it lacked more than the tolerance of the first `wanted`. */
  add(vectors: RealMatrix, wanted: number): boolean {
    const rest = this.without(this.without(vectors));
    const gram = rowProducts(rest, this.system.multiplyMass(rest));
    const fresh = this.without(orthonormal(rest, gram, this.tolerance / 10));
    if (fresh.rows > 0) {
      const added = orthonormal(fresh, rowProducts(fresh, this.system.multiplyMass(fresh)), 0.5);
      const blocks = this.rows ? [this.rows, added] : [added];
      this.rows = fromRows(
        blocks.flatMap((block) => Array.from({ length: block.rows }, (_, i) => rowOf(block, i))),
      );
    }
    return gram.block(0, 0, wanted, wanted).maxAbs() > this.tolerance;
  }

  private without(vectors: RealMatrix): RealMatrix {
    if (!this.rows || vectors.rows === 0) return vectors;
    return vectors.sub(rowProducts(this.system.multiplyMass(vectors), this.rows).mul(this.rows));
  }
}

/** The orthonormal combinations of some vectors along which their squared length is more than `least`. */
function orthonormal(vectors: RealMatrix, gram: RealMatrix, least: number): RealMatrix {
  const { values, vectors: axes } = symmetricEigen(gram);
  // The Gram matrix knows its small eigenvalues only to the rounding of its largest.
  const floor = Math.max(least, 1e-14 * values[values.length - 1]);
  const kept = [...values.keys()].filter((k) => values[k] > floor);
  if (kept.length === 0) return new RealMatrix(0, vectors.columns);
  const entry = (i: number, j: number): number => axes.get(j, kept[i]) / Math.sqrt(values[kept[i]]);
  return RealMatrix.fromFunction(kept.length, gram.rows, entry).mul(vectors);
}

/** The family A(r) = A(from) + (r - from) A' in the span of its snapshots. */
export function reducedFamily<Wave>(
  full: Family<Wave>,
  options: ReducedBasisOptions,
): { family: Family<Wave>; note: string } {
  checkOptions("reduced", options, ["from", "to", "count", "points", "tolerance"]);
  const [from, to] = checkFromTo(options);
  const count = checkInteger("count", options.count);
  const tolerance = checkTolerance(options.tolerance, DEFAULT_TOLERANCE);
  const points = options.points && checkNumbers("points", options.points);
  if (points?.length === 0) throw new KantorError("points must hold at least one value of r, or be left out");
  const all = count + SPARE_STATES;

  const host = hostSystem(full, [from, to], count);
  const systemAt = (r: number): FastSystem<Wave> => host.systemOf(full.around(r).problemAt(r), all);
  const ends = [from, to].map(systemAt);
  const subspace = new Subspace(host, tolerance);
  const warnings = [...host.warnings];
  let snapshots = 0;
  withProgress({ label: "reduced basis", total: points?.length }, (bar) => {
    const take = (r: number): boolean => {
      const system = ends[[from, to].indexOf(r)] ?? systemAt(r);
      const { vectors } = system.pairs(0, all);
      if (vectors.rows < count) {
        throw new KantorError(`the fast problem has too few unknowns for ${count} states`);
      }
      if (snapshots === 0) checkLinear(ends, systemAt(from + 0.382 * (to - from)), 0.382, vectors);
      bar.set(++snapshots);
      return subspace.add(vectors, count);
    };
    for (const r of points ?? [from, to]) take(r);
    const open = points ? [] : [[from, to]];
    for (const [left, right] of open) {
      const middle = (left + right) / 2;
      if (snapshots >= MOST_SNAPSHOTS) {
        warnings.push(
          `The reduced basis has not converged near r = ${brief(middle)}; give it a shorter range.`,
        );
        break;
      }
      if (take(middle)) open.push([left, middle], [middle, right]);
    }
  });

  const rows = subspace.rows as RealMatrix;
  const [first, last] = ends.map((system) => symmetricPart(rowProducts(rows, system.multiply(rows))));
  const slope = last.sub(first).scale(1 / (to - from));
  const family: Family<Wave> = {
    around: full.around,
    fastAt(r) {
      const slack = 1e-9 * (to - from);
      if (r < from - slack || r > to + slack) {
        throw new KantorError(
          `r = ${r} is outside the range [${from}, ${to}] of this reduced basis; reduce it on a wider one`,
        );
      }
      return {
        automatic: () => full.fastAt(r).automatic(),
        discretise(wanted) {
          if (wanted > count) {
            throw new KantorError(
              `this basis was reduced for ${count} states, but ${wanted} are asked for; reduce it with a larger count`,
            );
          }
          return denseSystem({ host, rows, slope, warnings }, first.add(slope.scale(r - from)));
        },
      };
    },
  };
  const note = `${count} states for ${brief(from)} ≤ r ≤ ${brief(to)}, in ${rows.rows} of ${rows.columns} dimensions, from ${snapshots} values of r`;
  return { family, note };
}

/** One discretisation for the whole range. With a tolerance it is the larger of those of the ends, made finer. */
function hostSystem<Wave>(full: Family<Wave>, ends: readonly number[], count: number): FastSystem<Wave> {
  const problems = ends.map((r) => full.fastAt(r));
  if (problems[1].tolerance === undefined) return problems[1].discretise(count, 0);
  const systems = problems.map((problem) => problem.discretise(count, 2));
  const states = systems.map((system) => system.pairs(0, count));
  // The mesh that gives the lower levels at the other end is the one that suits both.
  const excesses = systems.map((system, side) => {
    const r = ends[1 - side];
    const { values } = system.systemOf(full.around(r).problemAt(r), count).pairs(0, count);
    const exact = states[1 - side].values;
    return (
      Math.max(...exact.map((value, i) => Math.abs(values[i] - value))) / Math.max(...exact.map(Math.abs))
    );
  });
  const best = excesses[0] < excesses[1] ? 0 : 1;
  if (excesses[best] <= (problems[best].tolerance ?? 0)) return systems[best];
  throw new KantorError(
    `a reduced basis needs one mesh for its whole range, but neither that of r = ${ends[0]} nor that of r = ${ends[1]} ` +
      "suits the other; give the fast problem a mesh, or shorten the range",
  );
}

function checkLinear(
  ends: readonly FastSystem[],
  inner: FastSystem,
  fraction: number,
  vectors: RealMatrix,
): void {
  const [first, last, actual] = [...ends, inner].map((system) =>
    rowProducts(vectors, system.multiply(vectors)),
  );
  const bend = actual
    .sub(first.scale(1 - fraction))
    .sub(last.scale(fraction))
    .maxAbs();
  const size = Math.max(first.maxAbs(), last.maxAbs());
  if (bend > LINEAR * size) {
    throw new KantorError(
      `reduced needs a fast problem that is linear in r, but this one departs from that by ${brief(bend / size, 2)}; ` +
        "choose a parameter in which it is linear, or use the basis as it is",
    );
  }
}

interface Projection<Wave> {
  readonly host: FastSystem<Wave>;
  readonly rows: RealMatrix;
  readonly slope: RealMatrix;
  readonly warnings: readonly string[];
}

function denseSystem<Wave>(projection: Projection<Wave>, matrix: RealMatrix): FastSystem<Wave> {
  const { host, rows, slope, warnings } = projection;
  const lifted = (vector: Float64Array): Float64Array => fromRows([vector]).mul(rows).data;
  return {
    warnings,
    space: rows,
    multiply: (vectors) => vectors.mul(matrix),
    multiplyMass: (vectors) => vectors,
    pairs() {
      const { values, vectors } = symmetricEigen(matrix);
      const rounding = Number.EPSILON * Math.max(-values[0], values[values.length - 1]);
      return {
        first: 0,
        values: [...values],
        vectors: vectors.transpose(),
        roundings: Array.from(values, () => rounding),
      };
    },
    slope: () => ({ multiply: (vectors) => vectors.mul(slope), error: () => 0 }),
    systemOf: (problem, count) =>
      denseSystem(projection, symmetricPart(rowProducts(rows, host.systemOf(problem, count).multiply(rows)))),
    overlaps(mine, space, theirs) {
      if (space !== rows) return host.overlaps(mine.mul(rows), space, theirs);
      const products = rowProducts(mine, theirs);
      return Array.from({ length: mine.rows }, (_, i) => products.get(i, i));
    },
    signOf: (vector) => host.signOf(lifted(vector)),
    functionOf: (vector) => host.functionOf(lifted(vector)),
  };
}
