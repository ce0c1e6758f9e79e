import { counted, KantorError } from "../../../core/errors.js";
import { lazy } from "../../../core/lazy.js";
import { checkMemory } from "../../../core/memory.js";
import { type Plot, plot } from "../../../display/plot/plot.js";
import { withProgress } from "../../../display/progress.js";
import { Result } from "../../../display/result.js";
import { type Table, table } from "../../../display/table.js";
import type { ComplexMatrix } from "../../../linalg/dense/complex-matrix.js";
import { missWarnings } from "../accuracy.js";
import { roughPoles } from "../complex/pole-search.js";
import { type LineModel, withAutomaticMesh } from "../model.js";
import type { RealValue } from "../options.js";
import { Scattering } from "./scattering.js";
import { ScatteringSolver } from "./solver.js";

/** A refined scan has neighbours whose entries of S differ by less than this. */
const LARGEST_STEP = 0.15;
const MOST_HALVINGS = 8;
const MOST_ADDED = 5000;

/** Energies put around each pole, evenly in the resonant phase. */
const POINTS_PER_POLE = 16;

/** A pole deeper than this part of the grid's spacing changes S by about 1 between neighbours, so halving finds it. */
const NARROW = 1 / 8;
const MOST_CURVES = 6;

/**
 * A result keeps 8 kB of objects, counted twice since the heap is smaller than memory. For each pair of channels it
 * keeps 18 numbers with one open end and 48 with two.
 */
const RESULT_SIZE = 2000;
const PAIR_SIZE = 32;

/** Scattering at many energies. Where no channel is open, S is empty. */
export class ScatteringScan<Value extends RealValue = RealValue> extends Result {
  /** As given; ascending if the scan refined itself. */
  readonly energies: number[];
  /** The full result at each energy. */
  readonly results: Scattering<Value>[];
  readonly warnings: string[];

  constructor(model: LineModel, energies: readonly number[], refines: boolean) {
    super();
    if (energies.length === 0) {
      throw new KantorError("energies is empty; give a list such as linspace(1, 10, 200)");
    }
    const { channels } = model.equation.coefficients;
    checkMemory(
      `a scan of ${energies.length} energies in ${counted(channels, "channel")}`,
      energies.length * (RESULT_SIZE + PAIR_SIZE * channels ** 2),
      "scan in parts and keep only the numbers that you need, or use fewer energies with refine: true",
    );
    const yardstick = lazy(() => {
      const { results } = new ScatteringScan(withAutomaticMesh(model), this.energies, false);
      return new Map(results.map((result) => [result.energy, result]));
    });
    const { results, warnings } = withProgress(
      { label: "energies", total: refines ? undefined : energies.length },
      (bar) => {
        const solver = new ScatteringSolver(model, energies, () => bar.tick(0));
        const solveAt = (energy: number): Scattering<Value> => {
          const result = new Scattering<Value>(
            model,
            solver.at(energy),
            solver.problem.warnings,
            () => yardstick().get(energy) as Scattering,
          );
          bar.tick();
          return result;
        };
        return {
          results: refines ? refined(solver, energies, solveAt) : energies.map(solveAt),
          warnings: solver.problem.warnings,
        };
      },
    );
    this.results = results;
    this.energies = results.map(({ energy }) => energy);

    const closed = results.filter(({ S }) => S.rows === 0).length;
    const worstWronskian = results
      .flatMap((result) => result.warnings)
      .find((warning) => warning.includes("Wronskian"));
    this.warnings = [
      ...warnings,
      ...(closed > 0
        ? [`No channel is open at ${closed} of the ${results.length} energies; S is empty there.`]
        : []),
      ...(worstWronskian === undefined ? [] : [worstWronskian]),
      ...(model.mesh
        ? []
        : missWarnings(
            "S",
            this.errors,
            results.map(() => model.tolerance),
            model.tolerance,
          )),
    ];
  }

  /** S at each energy. */
  get S(): ComplexMatrix[] {
    return this.results.map(({ S }) => S);
  }

  /** A bound on the error of the entries of S at each energy. On a given mesh they are found when first read. */
  get errors(): number[] {
    return this.results.map(({ error }) => error);
  }

  /** At each energy, the probability that a wave in the first open channel passes through; NaN if none is open. */
  get transmission(): number[] {
    return this.results.map(({ transmission }) => transmission[0] ?? NaN);
  }

  /** Likewise, the probability that it is reflected. */
  get reflection(): number[] {
    return this.results.map(({ reflection }) => reflection[0] ?? NaN);
  }

  /** At each energy, the phase shift, or the sum of the eigenphases. Multiples of π are chosen to keep it continuous. */
  get phaseShift(): number[] {
    const sums = this.results.map(({ phaseShifts }) =>
      phaseShifts.length > 0 ? phaseShifts.reduce((sum, shift) => sum + shift) : NaN,
    );
    if (this.results.every((result) => result.hasAbsolutePhase)) return sums;
    let previous = NaN;
    for (const i of [...sums.keys()].sort((a, b) => this.energies[a] - this.energies[b])) {
      if (!Number.isNaN(previous + sums[i])) sums[i] += Math.PI * Math.round((previous - sums[i]) / Math.PI);
      previous = sums[i];
    }
    return sums;
  }

  get #isTwoSided(): boolean {
    return this.results[0].isTwoSided;
  }

  table(): Table {
    const columns: Record<string, number[]> = this.#isTwoSided
      ? { transmission: this.transmission, reflection: this.reflection }
      : { "phase shift": this.phaseShift };
    const doubled = this.errors.map((error) => 2 * error);
    const errors = Object.fromEntries(Object.keys(columns).map((name) => [name, doubled]));
    return table(
      { energy: this.energies, open: this.results.map(({ S }) => S.rows), ...columns },
      { errors, maxRows: 12 },
    );
  }

  plot(): Plot {
    const order = [...this.energies.keys()].sort((a, b) => this.energies[a] - this.energies[b]);
    const sorted = (values: number[]): number[] => order.map((i) => values[i]);
    const x = sorted(this.energies);
    const { left, right } = this.results[0].thresholds;
    const rules = [...new Set([...left, ...right])]
      .filter((threshold) => threshold > x[0] && threshold < x[x.length - 1])
      .map((threshold) => ({ x: threshold }));
    if (this.#isTwoSided) {
      const lines = [
        { label: "transmission", x, y: sorted(this.transmission) },
        { label: "reflection", x, y: sorted(this.reflection) },
      ];
      return plot({ x: "energy", y: "probability", lines, rules });
    }
    const open = Math.min(
      MOST_CURVES,
      this.results.reduce((most, { S }) => Math.max(most, S.rows), 0),
    );
    const phase = {
      y: open > 1 ? "sum of eigenphases / π" : "phase shift / π",
      lines: [{ x, y: sorted(this.phaseShift).map((shift) => shift / Math.PI) }],
    };
    const probabilities = Array.from({ length: open }, (_, to) => ({
      label: `0 → ${to}`,
      x,
      y: sorted(this.S.map((S) => (to < S.rows ? S.get(to, 0).abs() ** 2 : NaN))),
    }));
    const isElastic =
      open <= 1 &&
      probabilities.every(({ y }) => y.every((probability) => !(Math.abs(probability - 1) > 1e-6)));
    return isElastic
      ? plot({ x: "energy", rules, ...phase })
      : plot({ x: "energy", rules, panels: [phase, { y: "|S|²", lines: probabilities }] });
  }
}

/** Adds energies around every narrow pole in the range, which no grid need have seen, and then wherever S still changes fast. */
function refined<Point extends { energy: number; S: ComplexMatrix }>(
  solver: ScatteringSolver,
  energies: readonly number[],
  solveAt: (energy: number) => Point,
): Point[] {
  const given = energies.toSorted((a, b) => a - b);
  const [from, to] = [given[0], given[given.length - 1]];
  const spacing = given.reduce((widest, energy, i) => Math.max(widest, energy - (given[i - 1] ?? from)), 0);
  const knowsThresholds = solver.problem.exteriors.every(({ thresholds }) => thresholds.length > 0);
  const poles =
    knowsThresholds && to > from
      ? roughPoles(solver.problem, from, to, { deepest: NARROW * spacing }).filter(({ im }) => im < 0)
      : [];
  const offsets = Array.from({ length: POINTS_PER_POLE + 1 }, (_, i) =>
    Math.tan((Math.PI * (i + 0.5)) / (POINTS_PER_POLE + 1) - Math.PI / 2),
  );
  const aroundPoles = poles
    .flatMap(({ re, im }) => offsets.map((offset) => re - im * offset))
    .filter((energy) => energy > from && energy < to);
  const points = [...new Set([...given, ...aroundPoles])].sort((a, b) => a - b).map(solveAt);

  let added = 0;
  const between = (lower: Point, upper: Point, halvings: number): Point[] => {
    const isSmooth = lower.S.rows === upper.S.rows && upper.S.sub(lower.S).maxAbs() < LARGEST_STEP;
    const energy = (lower.energy + upper.energy) / 2;
    if (
      isSmooth ||
      halvings === MOST_HALVINGS ||
      added >= MOST_ADDED ||
      energy === lower.energy ||
      energy === upper.energy
    ) {
      return [];
    }
    added++;
    const middle = solveAt(energy);
    return [...between(lower, middle, halvings + 1), middle, ...between(middle, upper, halvings + 1)];
  };
  return points.flatMap((point, i) => (i === 0 ? [point] : [...between(points[i - 1], point, 0), point]));
}
