/**
 * The operator J, which expresses the other two Faddeev components in the frame of one. With cos μ = c,
 *
 *     (J φ)_l(θ) = (1/sin 2μ) Σ_l' ∫ p_l(u) p_l'(u') φ_l'(t) dt,    t from |θ - μ| to π/2 - |π/2 - θ - μ|,
 *
 * where p_l = √(2l + 1) P_l, and u and u' are the cosines between x and y in the two frames. It depends on neither
 * the hyperradius nor the energy.
 */
import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { gemm } from "../../../linalg/simd/blas.js";
import { scratch, withWorkspace } from "../../../linalg/workspace.js";
import { legendreValues } from "../../../numerics/legendre.js";
import { gaussLegendre } from "../../../numerics/quadrature.js";
import type { HermiteCollocation } from "../../../spline-projection/hermite-collocation.js";
import { FRAMES, type Particles } from "./particles.js";

/** A block of J, between values at the collocation points. `row` and `column` are its first channels. */
export interface RecouplingBlock {
  readonly row: number;
  readonly column: number;
  readonly matrix: RealMatrix;
}

/** Gauss points on a piece between knots, beyond those that the polynomials need. They bring J to about 1e-9. */
const SPARE_POINTS = 4;

/** Below this cos μ the integral is taken as collapsed, since rounding in u exceeds what that neglects. */
const COLLAPSED = 1e-8;

/** The waves of the rows and of the columns, and the sign of each column's wave. */
interface Waves {
  readonly rows: readonly number[];
  readonly columns: readonly number[];
  readonly signs: readonly number[];
}

/** Adds the integrals of the basis functions for one rotation. */
function addIntegrals(
  target: RealMatrix,
  basis: HermiteCollocation,
  [c, s]: [number, number],
  waves: Waves,
): void {
  const { size } = basis;
  const { data, columns: stride } = target;
  const mu = Math.atan2(Math.abs(s), c);
  const maxL = Math.max(...waves.rows, ...waves.columns);
  const [own, other] = [new Float64Array(maxL + 1), new Float64Array(maxL + 1)];
  const rowFactors = waves.rows.map((l) => Math.sqrt(2 * l + 1));
  const columnFactors = waves.columns.map((l, b) => waves.signs[b] * Math.sqrt(2 * l + 1));
  const shapes = basis.degree + 1;
  const width = waves.columns.length * shapes;

  /** Within a piece the same functions are nonzero, so the sum over its points is one product. */
  const addPiece = (q: number, start: number, end: number, count: number): void => {
    const [x, y] = [Math.cos(basis.points[q]), Math.sin(basis.points[q])];
    const { points, weights } = gaussLegendre(count);
    const left = scratch(count * waves.rows.length);
    const right = scratch(count * width);
    for (let point = 0, at = 0; point < count; point++) {
      const t = start + (end - start) * points[point];
      const weight = ((end - start) * weights[point]) / Math.abs(2 * c * s);
      const u = (Math.cos(t) ** 2 - (c * x) ** 2 - (s * y) ** 2) / (2 * c * s * x * y);
      const u2 = (c * s * (y * y - x * x) + (c * c - s * s) * x * y * u) / (Math.cos(t) * Math.sin(t));
      legendreValues(maxL, Math.max(-1, Math.min(1, u)), own);
      legendreValues(maxL, Math.max(-1, Math.min(1, u2)), other);
      const { values } = basis.at(t);
      for (let a = 0; a < rowFactors.length; a++) {
        left[a * count + point] = weight * rowFactors[a] * own[waves.rows[a]];
      }
      for (let b = 0; b < columnFactors.length; b++) {
        const factor = columnFactors[b] * other[waves.columns[b]];
        for (let k = 0; k < shapes; k++) right[at++] = factor * values[k];
      }
    }
    const sums = scratch(waves.rows.length * width);
    gemm({ rows: waves.rows.length, columns: width, inner: count, a: left, b: right, c: sums });
    const { indices } = basis.at((start + end) / 2);
    for (let a = 0, at = 0; a < rowFactors.length; a++) {
      for (let b = 0; b < columnFactors.length; b++, at += shapes) {
        const first = (a * size + q) * stride + b * size;
        for (let k = 0; k < shapes; k++) if (indices[k] >= 0) data[first + indices[k]] += sums[at + k];
      }
    }
  };

  basis.points.forEach((theta, q) => {
    const [from, to] = [Math.abs(theta - mu), Math.PI / 2 - Math.abs(Math.PI / 2 - theta - mu)];
    const edges = basis.piecesBetween(from, to);
    const phaseAt = (t: number): number => Math.acos(1 - (2 * (t - from)) / (to - from));
    for (let piece = 1; piece < edges.length; piece++) {
      const [start, end] = [edges[piece - 1], edges[piece]];
      // The Legendre polynomials oscillate evenly in this phase.
      const oscillations = (maxL * (phaseAt(end) - phaseAt(start))) / 2 || 0;
      withWorkspace(() => addPiece(q, start, end, Math.ceil(basis.degree / 2 + oscillations) + SPARE_POINTS));
    }
  });
}

/** The blocks of J for the channels of `particles.channels(maxL)`. */
export function recoupling(particles: Particles, maxL: number, basis: HermiteCollocation): RecouplingBlock[] {
  const { size } = basis;
  const channels = particles.channels(maxL);
  const placeOf = (frame: number, l: number): number =>
    channels.findIndex((channel) => channel.frame === frame && channel.l === l);
  const reflection = basis
    .matrix(
      0,
      basis.points.map((theta) => Math.PI / 2 - theta),
    )
    .mul(basis.interpolation());

  const blocksBetween = (frame: number, owner: number): RecouplingBlock[] => {
    const [rows, columns] = [frame, owner].map((i) => particles.wavesOf(i, maxL));
    if (rows.length * columns.length === 0) return [];
    const blocks: RecouplingBlock[] = [];
    let integrals: RealMatrix | undefined;
    for (const j of FRAMES.filter((other) => other !== frame && particles.ownerOf(other) === owner)) {
      const rotation = particles.rotation(frame, j);
      const signs = columns.map((l) => particles.signOf(j, l));
      if (rotation[0] > COLLAPSED) {
        integrals ??= new RealMatrix(rows.length * size, columns.length * size);
        addIntegrals(integrals, basis, rotation, { rows, columns, signs });
        continue;
      }
      // Around an infinite mass the frames only swap x and y: (J φ)_l(θ) = (-1)^l φ_l(π/2 - θ).
      for (const l of rows.filter((wave) => columns.includes(wave))) {
        const matrix = reflection.scale((-1) ** l * particles.signOf(j, l));
        blocks.push({ row: placeOf(frame, l), column: placeOf(owner, l), matrix });
      }
    }
    if (!integrals) return blocks;
    const stacked = new RealMatrix(integrals.data.length / size, size, integrals.data).mul(
      basis.interpolation(),
    );
    const matrix = new RealMatrix(integrals.rows, integrals.columns, stacked.data);
    return [...blocks, { row: placeOf(frame, rows[0]), column: placeOf(owner, columns[0]), matrix }];
  };
  return particles.independent.flatMap((frame) =>
    particles.independent.flatMap((owner) => blocksBetween(frame, owner)),
  );
}
