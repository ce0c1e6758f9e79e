import { brief, KantorError } from "../../core/errors.js";
import { lazy } from "../../core/lazy.js";
import { checkChoice, checkNumbers, checkOptions } from "../../core/options.js";
import { type Plot, plot } from "../../display/plot/plot.js";
import { withProgress } from "../../display/progress.js";
import { Result } from "../../display/result.js";
import { type Table, table } from "../../display/table.js";
import type { Discretisation } from "../../fem/line/discretisation.js";
import { dot } from "../../linalg/simd/blas.js";
import { missWarnings } from "../../solvers/line/accuracy.js";
import { ScatteringSolver } from "../../solvers/line/scattering/solver.js";
import { SchrodingerProblem } from "../../solvers/line/schrodinger.js";
import type { Reduction } from "./reduction.js";

/** α (CODATA 2018). */
export const FINE_STRUCTURE = 7.2973525693e-3;

/** The light, and the energies that it takes the electron to. */
export interface PhotoionisationOptions {
  /** Of the final state, in hartree. The photon has these less the energy of the bound state. */
  readonly energies: readonly number[] | Float64Array;
  /** The change in m: 0 (the default) for light polarised along the field, ±1 for circular polarisation about it. */
  readonly polarisation?: -1 | 0 | 1;
}

/** The bound state. */
interface Initial {
  readonly reduction: Reduction;
  readonly energy: number;
  readonly radial: (r: number) => readonly number[];
  readonly reach: number;
}

/** A list of energies with at least one entry. */
export function readEnergies(energies: unknown): number[] {
  const list = checkNumbers("energies", energies);
  if (list.length === 0) {
    throw new KantorError("energies is empty; give a list such as linspace(0.06, 0.14, 100)");
  }
  return list;
}

/** The horizontal axis of a spectrum, with a rule at each threshold within it. */
export function spectrumPlot(
  energies: readonly number[],
  values: readonly number[],
  y: string,
  thresholds: readonly number[],
): Plot {
  const order = [...energies.keys()].sort((a, b) => energies[a] - energies[b]);
  const x = order.map((i) => energies[i]);
  const rules = thresholds
    .filter((threshold) => threshold > x[0] && threshold < x[x.length - 1])
    .map((at) => ({ x: at }));
  return plot({
    x: "E (hartree)",
    y,
    lines: [{ x, y: order.map((i) => values[i]), markers: x.length < 20 }],
    rules,
  });
}

/** Σ |⟨E|d|initial⟩|² over the open channels, for final states with a unit wave coming in. */
function dipoleStrengths(
  initial: Initial,
  final: Reduction,
  energies: readonly number[],
): { strengths: number[]; warnings: string[] } {
  const { mesh, tolerance } = final.settings;
  // An automatic mesh reaches beyond every delta, so one without strength makes it cover the bound state.
  const problem = mesh
    ? final.problem()
    : final.problem().with({ deltas: [{ at: initial.reach, strength: 0 }] });
  const source = final.dipoleSource(initial.reduction, initial.radial);
  let latest: { system: Discretisation["system"]; load: Float64Array } | undefined;
  const loadOn = ({ system }: Discretisation): Float64Array => {
    if (latest?.system === system) return latest.load;
    const { assembler, space } = system;
    const values = new Float64Array(assembler.rules.points.length * space.channels);
    assembler.rules.points.forEach((r, point) => {
      if (r < initial.reach) values.set(source(r), point * space.channels);
    });
    latest = { system, load: assembler.load(values) };
    return latest.load;
  };

  return withProgress({ label: "energies", total: energies.length }, (bar) => {
    const doubled = energies.map((energy) => 2 * energy);
    const solver = new ScatteringSolver(SchrodingerProblem.modelOf(problem), doubled, () => bar.tick(0), {
      withVectors: true,
    });
    const errors: number[] = [];
    const strengths = doubled.map((energy) => {
      const { vectors, discretisation, error } = solver.at(energy);
      const load = loadOn(discretisation);
      errors.push(error ?? 0);
      bar.tick();
      return vectors
        .flatMap((vector) => discretisation.system.space.planesOf(vector))
        .reduce((sum, plane) => sum + dot(load, plane) ** 2, 0);
    });
    const end = mesh?.[mesh.length - 1] ?? Infinity;
    const short = `The bound state reaches ${brief(initial.reach, 3)}, beyond the end of the mesh, where the dipole integral stops. Lengthen the mesh.`;
    return {
      strengths,
      warnings: [
        ...solver.problem.warnings,
        ...missWarnings(
          "S",
          errors,
          errors.map(() => tolerance),
          tolerance,
        ),
        ...(end < initial.reach ? [short] : []),
      ],
    };
  });
}

/** σ = 4π² α ω Σ |⟨E|d|initial⟩|², with final states normalised to δ(E - E'), and d = z or ρ exp(±iφ)/√2. */
export class Photoionisation extends Result {
  readonly energies: number[];
  /** In squared Bohr radii; 0 below the first threshold. */
  readonly crossSections: number[];
  readonly warnings: string[];
  readonly #thresholds: number[];
  readonly #errors: () => number[];

  constructor(initial: Initial, options: PhotoionisationOptions) {
    super();
    checkOptions("photoionisation", options, ["energies", "polarisation"]);
    const energies = readEnergies(options.energies);
    const change = checkChoice("polarisation", options.polarisation ?? 0, [-1, 0, 1]);
    const { m, parity, tolerance } = initial.reduction.settings;
    const final = initial.reduction.with(
      change === 0 ? { parity: parity === "even" ? "odd" : "even" } : { m: m + change },
    );
    // A unit incoming wave has the norm 2π δ(E - E').
    const factor = (2 * Math.PI * FINE_STRUCTURE) / (change === 0 ? 1 : 2);
    const crossSections = (strengths: readonly number[]): number[] =>
      strengths.map((strength, i) => factor * Math.max(0, energies[i] - initial.energy) * strength);
    const { strengths, warnings } = dipoleStrengths(initial, final, energies);
    this.energies = energies;
    this.crossSections = crossSections(strengths);
    this.warnings = warnings;
    this.#thresholds = final.thresholds;
    this.#errors = lazy(() => {
      const largest = Math.max(...this.crossSections);
      return final
        .with({ mesh: undefined, element: undefined })
        .truncationErrors(this.crossSections, (fewer) =>
          crossSections(dipoleStrengths(initial, fewer, energies).strengths),
        )
        .map((error) => error + tolerance * largest);
    });
  }

  /** Absolute errors, from a second calculation with fewer channels on an automatic mesh. It is made when first read. */
  get errors(): number[] {
    return this.#errors();
  }

  table(): Table {
    return table(
      { energy: this.energies, "σ/a₀²": this.crossSections },
      { errors: { "σ/a₀²": this.errors }, maxRows: 12 },
    );
  }

  plot(): Plot {
    return spectrumPlot(this.energies, this.crossSections, "σ/a₀²", this.#thresholds);
  }
}
