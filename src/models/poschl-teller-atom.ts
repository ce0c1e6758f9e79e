import { checkOptions, checkPositive } from "../core/options.js";
import { logGamma } from "../numerics/special/gamma.js";
import { schrodinger, type SchrodingerProblem } from "../solvers/line/schrodinger.js";

/** A one-dimensional atom. Make one with `poschlTellerAtom`. */
export interface PoschlTellerAtom {
  /** H on the whole line. Use `.with({ mesh, element })` for a given mesh. */
  readonly problem: SchrodingerProblem<number>;
  /** The levels -(λ - k)²/2, for whole k below λ. */
  readonly energies: number[];
  /** The normalised ground state, which is proportional to cosh(x)^-λ. */
  readonly ground: (x: number) => number;
}

/**
 * H = p²/2 - λ(λ + 1)/(2 cosh²x). The default `strength` λ = 1 has one level, at -1/2 like hydrogen.
 *
 * @example
 * const atom = poschlTellerAtom();
 * atom.problem.evolve({ initial: atom.ground, drive: (x, t) => 0.1 * x * Math.sin(t), times: [0, 10] });
 */
export function poschlTellerAtom(options: { readonly strength?: number } = {}): PoschlTellerAtom {
  checkOptions("poschlTellerAtom", options, ["strength"]);
  const strength = checkPositive("strength", options.strength ?? 1);
  // ∫ cosh(x)^-2λ dx = √π Γ(λ)/Γ(λ + 1/2)
  const scale = Math.exp(logGamma(strength + 0.5).sub(logGamma(strength)).re / 2) / Math.PI ** 0.25;
  return {
    problem: schrodinger({
      potential: (x) => (-strength * (strength + 1)) / (2 * Math.cosh(x) ** 2),
      stiffness: 0.5,
      domain: [-Infinity, Infinity],
    }),
    energies: Array.from({ length: Math.ceil(strength) }, (_, k) => -((strength - k) ** 2) / 2),
    ground: (x) => scale * Math.cosh(x) ** -strength,
  };
}
