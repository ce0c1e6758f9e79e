import { checkComplex, Complex, type ComplexLike } from "../../core/complex.js";
import { KantorError } from "../../core/errors.js";
import {
  barrier,
  carry,
  MOST_STEPS,
  outOfReach,
  stepLength,
  type CoulombEquation,
} from "./coulomb-equation.js";
import { outgoingSlope } from "./coulomb-fractions.js";
import { checkAngularMomentum, NEAREST_START } from "./coulomb.js";

/** A ray that ends at most this far below a safe one magnifies errors by no more than exp(2 · 0.5). */
const HARMLESS_DEPTH = 0.5;

/** Below the safe rays the continued fraction is used only beyond this multiple of the turning radius. */
const CLEARANCE = 2;

/** Δρ/ρ at the start of a path: anticlockwise, or outwards if its line is radial but for rounding. */
const FIRST_HEADING = new Complex(1e-6, 1);

/**
 * H⁺'/H⁺, the logarithmic derivative in ρ of the outgoing Coulomb wave H⁺ = G + iF ~ exp(iρ - iη ln 2ρ), for
 * complex η and -π/2 ≤ arg ρ < π.
 *
 * For a resonance, ρ = kr lies in the fourth quadrant. A tiny imaginary part of the result keeps its relative
 * accuracy, down to the flux 1/|H⁺|² under a barrier. For a closed channel of u'' = (κ² + 2c/r + l(l + 1)/r²) u,
 * take ρ = iκr and η = -ic/κ: H⁺ is then the decaying Whittaker function, and u'/u is iκ times the result.
 *
 * @example
 * outgoingLogDerivative(1, 0, 1); // -0.5 + 0.5i
 */
export function outgoingLogDerivative(l: number, eta: ComplexLike, rho: ComplexLike): Complex {
  checkAngularMomentum(l);
  const equation = { l, eta: checkComplex("eta", eta) };
  const point = checkComplex("rho", rho);
  if (point.abs() === 0 || (point.re < 0 && point.im <= 0)) {
    throw new KantorError(
      `rho must be nonzero with -π/2 ≤ arg rho < π, but is ${point}; take the root k with Re k ≥ 0 or Im k > 0`,
    );
  }

  const path = pathOutwards(equation, point).reverse();
  const start = { rho: path[0], slope: outgoingSlope(equation, path[0]), value: new Complex(1), exponent: 0 };
  return path.reduce((state, target) => carry(equation, state, target), start).slope.div(point);
}

/** Corners of a path from ρ to where the continued fraction is reliable. H⁺ is stable on the way back. */
function pathOutwards(equation: CoulombEquation, rho: Complex): Complex[] {
  const { l, eta } = equation;
  const repulsive = new Complex(Math.abs(eta.re), eta.im);
  const spread = repulsive.mul(repulsive).add(l * (l + 1));
  const radius = Math.max(eta.abs() + Math.sqrt(spread.abs()), NEAREST_START);
  const safeAngle = Math.max(0, repulsive.add(spread.sqrt()).arg());

  // On a ray below the real axis or below the turning point, H⁺ grows outwards and would drown on the way in.
  // There the path follows a line on which the local wave number times dρ is real, so no solution gains.
  const path = [rho];
  let point = rho;
  let heading = FIRST_HEADING;
  while ((safeAngle - point.arg()) * radius > HARMLESS_DEPTH) {
    if (point.abs() >= CLEARANCE * radius && Math.max(point.re, point.im) >= NEAREST_START) return path;
    if (path.length > MOST_STEPS) throw outOfReach(equation);
    const direction = Complex.polar(stepLength(equation, point), -barrier(equation, point).neg().arg() / 2);
    heading = direction.div(heading).re > 0 ? direction : direction.neg();
    point = point.add(point.mul(heading));
    path.push(point);
  }
  return point.abs() >= radius ? path : [...path, point.div(point.abs()).mul(radius)];
}
