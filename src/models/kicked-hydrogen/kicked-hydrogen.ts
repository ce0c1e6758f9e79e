import { KantorError } from "../../core/errors.js";
import { lazy } from "../../core/lazy.js";
import { checkFinite, checkInteger, checkOptions, checkPositive } from "../../core/options.js";
import { lagrange, type LineElement } from "../../fem/line/element.js";
import { range } from "../../numerics/range.js";
import { kantorovich } from "../../solvers/adiabatic/kantorovich.js";
import { parametric } from "../../solvers/adiabatic/parametric.js";
import type { Evolution } from "../../solvers/evolution/line/evolution.js";
import type { Kick } from "../../solvers/evolution/timing.js";
import { schrodinger, type SchrodingerProblem } from "../../solvers/line/schrodinger.js";
import { type ShellLevel, shellLevels, shellRadius } from "./perturbation.js";
import { cosine, parabolicAmplitude, radialFunction, squaredCosine } from "./states.js";

/** H = -∇²/2 - 1/r + β²r² (β_z + (1 - β_z) sin²θ)/8, in atomic units. */
export interface KickedHydrogenOptions {
  /** The channels are the spherical harmonics from l = |m| up to this. */
  readonly maxL: number;
  /** β; by default 0. */
  readonly field?: number;
  /** β_z: 0, the default, for the quadratic Zeeman effect, and 2 for the van der Waals force of a wall. */
  readonly anisotropy?: number;
  /** By default 0. The linear Zeeman term, a constant, is left out. */
  readonly m?: number;
  /** A radial mesh in bohr. By default the solver chooses. */
  readonly mesh?: readonly number[];
  /** The element of that mesh. */
  readonly element?: LineElement;
}

/** The radial function of each channel. */
export type ChannelState = (r: number) => number[];

/** A level of a shell, by finite elements. */
export interface FieldLevel {
  readonly energy: number;
  /** The energy less -1/2n². */
  readonly shift: number;
  /** 1 or -1 under z → -z. */
  readonly parity: number;
}

/** Hydrogen in a weak quadratic potential, under kicks along z. Make one with `kickedHydrogen`. */
export interface KickedHydrogen {
  /** The radial equations, with weight r². */
  readonly problem: SchrodingerProblem<number[]>;
  /** The matrix of z between the channels, for `drive` and `expectation`. */
  readonly z: (r: number) => number[][];
  /** The matrix of l, likewise. */
  readonly l: number[][];
  /** Kicks exp(-i · strength · z) at period, 2 · period, …. */
  kicks(train: { period: number; count: number; strength: number }): Kick<(r: number) => number[][]>[];
  /** The period 2π/(E_(n+1) - E_n) that is resonant between two shells. */
  resonance(n: number): number;
  /** The free state |n l m⟩. */
  spherical(n: number, l: number): ChannelState;
  /** The free parabolic state (n₁, n₂, m), and its amplitudes on |n l m⟩ for l from |m| to n - 1. */
  parabolic(n1: number, n2: number): ChannelState & { readonly amplitudes: number[] };
  /** The levels of shell n in these channels, ascending, with their states. The field must not mix the shells. */
  levels(n: number): (FieldLevel & { readonly state: ChannelState })[];
  /** The same by Kantorovich's method, with so many angular eigenfunctions of each parity. */
  adiabaticLevels(n: number, channels: number): FieldLevel[];
  /** The shifts of shell n to second order in the potential, whatever `maxL` is. */
  perturbation(n: number): ShellLevel[];
  /** The probability of the free shell n at each time of a run. */
  shellPopulation(run: Evolution<number[]>, n: number): number[];
}

/** The shifts are some 1e-6 of the energies, and are wanted to seven digits. */
const LEVEL_TOLERANCE = 1e-12;

/** More angular states than this would need more than one element. */
const MOST_ADIABATIC_CHANNELS = 12;

/**
 * Hydrogen in a magnetic or van der Waals field, reduced to radial equations in spherical harmonics.
 *
 * @example
 * const atom = kickedHydrogen({ maxL: 5, mesh: grid("0(8)30(12)200"), element: lagrange(8) });
 * const period = atom.resonance(3);
 * const kicks = atom.kicks({ period, count: 10, strength: 0.01 });
 * const run = atom.problem.evolve({ initial: atom.spherical(3, 0), kicks, times: [0, 10 * period], steps: 400 });
 * atom.shellPopulation(run, 4);
 */
export function kickedHydrogen(options: KickedHydrogenOptions): KickedHydrogen {
  checkOptions("kickedHydrogen", options, ["maxL", "field", "anisotropy", "m", "mesh", "element"]);
  const m = Math.abs(checkInteger("m", options.m ?? 0, -Number.MAX_SAFE_INTEGER));
  const momenta = range(checkInteger("maxL", options.maxL, m + 1) + 1).slice(m);
  const strength = checkFinite("field", options.field ?? 0) ** 2 / 8;
  const anisotropy = checkFinite("anisotropy", options.anisotropy ?? 0);
  const { mesh, element } = options;
  const radial = {
    stiffness: (r: number) => (r * r) / 2,
    weight: (r: number) => r * r,
    domain: [0, Infinity],
    mesh,
    element,
  };
  const accurate = { ...radial, tolerance: mesh ? undefined : LEVEL_TOLERANCE };

  const angular = (l: number, other: number): number =>
    strength * ((l === other ? 1 : 0) - (1 - anisotropy) * squaredCosine(l, other, m));
  const potentialIn = (kept: readonly number[]): ((r: number) => number[][]) => {
    const matrix = kept.map((l) => kept.map((other) => angular(l, other)));
    return (r) =>
      matrix.map((row, i) =>
        row.map(
          (entry, j) => entry * r * r + (i === j ? (kept[i] * (kept[i] + 1)) / (2 * r * r) - 1 / r : 0),
        ),
      );
  };
  const cosines = momenta.map((l) => momenta.map((other) => cosine(l, other, m)));
  const z = (r: number): number[][] => cosines.map((row) => row.map((entry) => r * entry));
  const checkShell = (n: number): number => checkInteger("n", n, m + 1, options.maxL + 1);
  const spherical = (n: number, l: number): ChannelState => {
    checkInteger("l", l, m, Math.min(checkInteger("n", n, m + 1) - 1, options.maxL));
    return (r) => momenta.map((each) => (each === l ? radialFunction(n, l, r) : 0));
  };

  // Levels of opposite parity can agree to rounding, so each parity is solved alone.
  const byParity = <Level extends FieldLevel>(
    n: number,
    solve: (odd: number, near: number, count: number) => Level[],
  ): Level[] =>
    [0, 1]
      .filter((odd) => n - m > odd)
      .flatMap((odd) => solve(odd, -1 / (2 * n * n), Math.ceil((n - m - odd) / 2)))
      .sort((a, b) => a.energy - b.energy);
  const levelOf = (energy: number, near: number, odd: number): FieldLevel => ({
    energy,
    shift: energy - near,
    parity: 1 - 2 * odd,
  });

  return {
    problem: schrodinger({ ...radial, potential: potentialIn(momenta) }),
    z,
    l: momenta.map((l) => momenta.map((other) => (l === other ? l : 0))),
    kicks: (train) => {
      checkOptions("kicks", train, ["period", "count", "strength"]);
      const period = checkPositive("period", train.period);
      return range(checkInteger("count", train.count)).map((k) => ({
        time: (k + 1) * period,
        strength: train.strength,
        shape: z,
      }));
    },
    resonance: (n) => (4 * Math.PI) / (checkInteger("n", n) ** -2 - (n + 1) ** -2),
    spherical,
    parabolic: (n1, n2) => {
      const n = checkInteger("n1", n1, 0) + checkInteger("n2", n2, 0) + m + 1;
      if (n - 1 > options.maxL) {
        throw new KantorError(`that parabolic state needs maxL of ${n - 1}, but maxL is ${options.maxL}`);
      }
      const amplitudes = range(n - m).map((i) => parabolicAmplitude(n1, n2, m, m + i));
      const state = (r: number): number[] =>
        momenta.map((l, i) => (l < n ? amplitudes[i] * radialFunction(n, l, r) : 0));
      return Object.assign(state, { amplitudes });
    },
    levels: (n) =>
      byParity(checkShell(n), (odd, near, count) => {
        const kept = momenta.filter((l) => (l - m) % 2 === odd);
        const states = schrodinger({ ...accurate, potential: potentialIn(kept) }).boundStates({
          near,
          count,
        });
        return states.energies.map((energy, k) => {
          const wave = lazy(() => states.functions[k]);
          const state = (r: number): number[] => {
            const values = [wave()(r)].flat();
            return momenta.map((l) => values[kept.indexOf(l)] ?? 0);
          };
          return { ...levelOf(energy, near, odd), state };
        });
      }),
    adiabaticLevels: (n, channels) =>
      byParity(checkInteger("n", n, m + 1), (odd, near, count) => {
        checkInteger("channels", channels, count, MOST_ADIABATIC_CHANNELS);
        // The angular equation times 2r², from the pole to the equator. One element of high degree holds its states.
        const basis = parametric((r) =>
          schrodinger({
            stiffness: Math.sin,
            weight: Math.sin,
            potential: (theta) =>
              (m / Math.sin(theta)) ** 2 +
              2 * strength * r ** 4 * (1 - (1 - anisotropy) * Math.cos(theta) ** 2),
            right: odd ? "dirichlet" : "neumann",
            mesh: [0, Math.PI / 2],
            element: lagrange(Math.min(40, 14 + m + 3 * channels)),
          }),
        );
        const curve = (energy: number, r: number): number => energy / (2 * r * r) - 1 / r;
        const reduced = kantorovich({
          ...radial,
          domain: mesh ? undefined : [0, shellRadius(n)],
          basis,
          curve,
          channels,
        });
        return reduced.boundStates({ near, count }).energies.map((energy) => levelOf(energy, near, odd));
      }),
    perturbation: (n) => shellLevels(checkInteger("n", n, m + 1), m, angular),
    shellPopulation: (run, n) =>
      run
        .populations(momenta.filter((l) => l < checkInteger("n", n, m + 1)).map((l) => spherical(n, l)))
        .reduce((sums, row) => sums.map((sum, k) => sum + row[k])),
  };
}
