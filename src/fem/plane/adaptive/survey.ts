/** What a mesh needs before any solution on it can be trusted to show its own errors. */
import { dot } from "../../../linalg/simd/blas.js";
import { type PlaneEquation, variableFields } from "../equation.js";
import { bisect, halveRectangles } from "../mesh/bisection.js";
import { Locator } from "../mesh/locator.js";
import type { Point } from "../mesh/point.js";
import type { Topology } from "../mesh/topology.js";
import { cellRule, type PlaneRule } from "../rules.js";
import { GradedMesh, LEAST_DEGREE } from "./graded-mesh.js";
import type { Level } from "./level.js";

/** The fewest cells to start from. Those for variable coefficients sample the domain about every hundredth of its size. */
const FEWEST_CELLS = 8;
const FEWEST_SAMPLING_CELLS = 64;

/** A mesh of more cells than this starts at the least degree. */
const MANY_CELLS = 300;
const FIRST_DEGREE = 6;

/** Layers around a point that the user named, enough to see a feature of 1e-5 of the domain. */
const HINT_LAYERS = 10;

/** The first mesh: at least `cells` cells of similar size, closing in on the points `hints`. */
export function firstMesh(
  equation: PlaneEquation,
  domain: Topology,
  cells: number,
  hints: readonly Point[],
): GradedMesh {
  let mesh = halveRectangles(domain);
  const fewest = Math.max(cells, variableFields(equation).length > 0 ? FEWEST_SAMPLING_CELLS : FEWEST_CELLS);
  const largest = (1.01 * mesh.cells.reduce((sum, _, cell) => sum + mesh.area(cell), 0)) / fewest;
  for (;;) {
    const current = mesh;
    const large = current.cellEdges.filter((_, cell) => current.area(cell) > largest);
    if (large.length === 0) break;
    mesh = bisect(
      current,
      large.map((edges) => edges.reduce((a, b) => (current.length(b) > current.length(a) ? b : a))),
    ).topology;
  }

  const degree = mesh.cells.length > MANY_CELLS ? LEAST_DEGREE : FIRST_DEGREE;
  let graded = new GradedMesh(
    mesh,
    mesh.cells.map(() => ({ degree, roughness: 0 })),
  );
  for (let layer = 0; layer < HINT_LAYERS && hints.length > 0; layer++) {
    const locator = new Locator(graded.mesh);
    graded = graded.split(hints.flatMap(([x, y]) => locator.cellsAt(x, y)));
  }
  return graded;
}

/** The coefficients of a cell, in the round. */
interface CellSurvey {
  /** The means of w and of √det G. */
  readonly weight: number;
  readonly stiffness: number;
  readonly lowestPotential: number;
  /** The most that the phase of a wave of this energy can turn across the cell. */
  phase(energy: number): number;
}

const SURVEY_POINTS = 5;

function meanOver({ weights }: PlaneRule, values: Float64Array): number {
  return 2 * dot(weights, values);
}

function surveyCell(equation: PlaneEquation, mesh: Topology, cell: number): CellSurvey {
  const map = mesh.maps[cell];
  const rule = cellRule(mesh.corners, variableFields(equation).length > 0 ? SURVEY_POINTS : 1);
  const mean = (values: Float64Array): number => meanOver(rule, values) / (mesh.corners - 2);
  const [xx, xy, yy] = equation.stiffness.sample(map, rule).map(mean);
  const [weights] = equation.weight.sample(map, rule);
  const [potentials] = equation.potential.sample(map, rule);
  const stiffness = Math.sqrt(xx) * Math.sqrt(yy - (xy / xx) * xy);
  // The squared length of the longest side in the metric of G⁻¹.
  const reach = Math.max(
    ...mesh.cellEdges[cell].map((edge) => {
      const [a, b] = mesh.ends(mesh.edges[edge]);
      const [x, y] = [b[0] - a[0], b[1] - a[1]];
      return (yy * x * x - 2 * xy * x * y + xx * y * y) / stiffness / stiffness;
    }),
  );
  return {
    weight: mean(weights),
    stiffness,
    lowestPotential: Math.min(...potentials),
    phase: (energy) =>
      Math.sqrt(reach * Math.max(0, ...weights.map((weight, q) => weight * (energy - potentials[q])))),
  };
}

/** The mean distance between levels in a box, by Weyl's law, and the lowest value of V that was met. */
export function energyScales(equation: PlaneEquation, mesh: Topology): { spacing: number; floor: number } {
  const surveys = mesh.cells.map((_, cell) => surveyCell(equation, mesh, cell));
  const density = surveys.reduce(
    (sum, { weight, stiffness }, cell) => sum + (mesh.area(cell) * weight) / stiffness,
    0,
  );
  const floor = surveys.reduce((lowest, { lowestPotential }) => Math.min(lowest, lowestPotential), Infinity);
  return { spacing: (4 * Math.PI) / density, floor };
}

/** A cell holds at most two wavelengths, and a degree for every two radians beyond the first few. */
const GREATEST_PHASE = 13;
const SPARE_DEGREES = 2;

/** A finer mesh if this one cannot carry waves of some energy everywhere, as in a well where no state was found yet. */
export function resolveWaves(
  equation: PlaneEquation,
  graded: GradedMesh,
  energy: number,
): GradedMesh | undefined {
  const { mesh, states } = graded;
  const phases = states.map((_, cell) => surveyCell(equation, mesh, cell).phase(energy));
  const needed = phases.map((phase) => (phase > GREATEST_PHASE ? 0 : Math.ceil(phase / 2) + SPARE_DEGREES));
  const tooLarge = [...phases.keys()].filter((cell) => phases[cell] > GREATEST_PHASE);
  if (tooLarge.length === 0 && states.every(({ degree }, cell) => degree >= needed[cell])) return undefined;
  const raised = states.map((state, cell) => ({ ...state, degree: Math.max(state.degree, needed[cell]) }));
  const finer = new GradedMesh(mesh, raised).split(tooLarge);
  return finer.equals(graded) ? undefined : finer;
}

/** A well binds when ∫ w V/G over it nears 1. The two rules may disagree on that integral by this much. */
const UNSEEN_STRENGTH = 1e-3;

/** Where V is far above the energy, they may also disagree by this part of the excess. */
const UNSEEN_SHARE = 1e-4;

/** If the finer rule finds V this much higher, they disagree on a repulsive singularity, which holds no state. */
const WALL_RISE = 1.2;

/** The cells in which the two quadratures glimpse a feature of V that could hold a state below some energy. */
export function unseenFeatures({ system, finer }: Level, energy: number): number[] {
  const { equation, space, quadrature } = system;
  if (!finer || equation.potential.constant) return [];
  const { mesh } = space;
  return [...mesh.cells.keys()].filter((cell) => {
    const map = mesh.maps[cell];
    const [coarse, fine] = [quadrature.rule(cell), finer.rule(cell)].map((rule) => {
      const [weights] = equation.weight.sample(map, rule);
      const [potentials] = equation.potential.sample(map, rule);
      let integral = 0;
      let highest = 0;
      for (let q = 0; q < weights.length; q++) {
        integral += map.jacobian * rule.weights[q] * weights[q] * (potentials[q] - energy);
        highest = Math.max(highest, potentials[q] - energy);
      }
      return { integral, highest };
    });
    if (coarse.integral > 0 && fine.highest > WALL_RISE * coarse.highest) return false;
    const { stiffness } = surveyCell(equation, mesh, cell);
    return (
      Math.abs(fine.integral - coarse.integral) >
      UNSEEN_STRENGTH * stiffness + UNSEEN_SHARE * Math.max(0, fine.integral)
    );
  });
}
