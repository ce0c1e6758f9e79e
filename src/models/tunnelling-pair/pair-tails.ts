/** The coupled equations of a pair far from the barriers, on the side z = sign · |z|. */
import { RealMatrix } from "../../linalg/dense/real-matrix.js";
import { range } from "../../numerics/range.js";
import { factorial } from "../../numerics/special/factorial.js";
import type { SeriesTail } from "../../solvers/line/options.js";
import { matrixFamily } from "../../solvers/series/matrix-family.js";
import { type GeneralBarrier, TAIL_ORDER } from "./barrier.js";
import { powersOfX } from "./oscillator-basis.js";

/** A particle at alongZ · z + alongX · x, and its barrier. */
export interface Particle extends Required<GeneralBarrier> {
  readonly alongX: number;
  readonly alongZ: number;
}

/** Further terms of the solutions cost more than they save in mesh, since V is cut off at about this power. */
const SOLUTION_ORDER = 14;

/** V in the oscillator basis, from 1/|a z + b x|^n = Σ_k binomial(-n, k) (sign · b x)^k/(a |z|)^(n+k). */
function potentialTerms(
  particles: readonly Particle[],
  states: readonly number[],
  sign: number,
): RealMatrix[] {
  const powers = powersOfX(states, TAIL_ORDER);
  const terms = powers.map((_, n) =>
    RealMatrix.diagonal(states.map((state) => (n === 0 ? 2 * state + 1 : 0))),
  );
  for (const { tail, alongX, alongZ } of particles) {
    tail.forEach((coefficient, n) => {
      let factor = coefficient / alongZ ** n;
      for (let k = 0; n + k <= TAIL_ORDER; k++) {
        terms[n + k] = terms[n + k].add(powers[k].scale(factor));
        factor *= (-(n + k) * sign * alongX) / ((k + 1) * alongZ);
      }
    });
  }
  return terms;
}

/** The tail in the fixed basis. */
export function fixedTail(
  particles: readonly Particle[],
  states: readonly number[],
  sign: number,
): SeriesTail {
  return { potential: potentialTerms(particles, states, sign), order: SOLUTION_ORDER };
}

/** The tail in the adiabatic basis, from the eigenpairs of that V as Taylor series in t = 1/|z|. */
export function adiabaticTail(
  particles: readonly Particle[],
  states: readonly number[],
  sign: number,
): SeriesTail {
  const count = states.length;
  // Through the order kept, a state mixes only with those this much higher.
  const stride = count > 1 ? states[1] - states[0] : 1;
  const first = count > 1 ? states[0] : 0;
  const basis = range(count + states[0] + TAIL_ORDER).map((j) => first + stride * j);
  const offset = basis.indexOf(states[0]);
  const terms = potentialTerms(particles, basis, sign);
  const family = matrixFamily({ derivative: (_, n) => terms[n].scale(factorial(n)) });
  const taylor = family.at(0, { order: TAIL_ORDER, count: offset + count });
  const coefficient = (name: "Q" | "H", n: number): RealMatrix =>
    n < 0
      ? new RealMatrix(count, count)
      : RealMatrix.from(taylor.derivative(n)[name])
          .block(offset, offset, count, count)
          .scale(1 / factorial(n));
  const energies = (n: number): number[] =>
    taylor
      .derivative(n)
      .energies.slice(offset)
      .map((energy) => energy / factorial(n));
  // d/dz = -sign · t² d/dt.
  return {
    potential: terms.map((_, n) => RealMatrix.diagonal(energies(n)).add(coefficient("H", n - 4))),
    coupling: terms.map((_, n) => coefficient("Q", n - 2).scale(-sign)),
    order: SOLUTION_ORDER,
  };
}
