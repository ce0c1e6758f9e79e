/** A solution as functions of the user's distances. */
import { KantorError, quote } from "../../../core/errors.js";
import { checkNumbers } from "../../../core/options.js";
import { plot, type Plot } from "../../../display/plot/plot.js";
import { legendreValues } from "../../../numerics/legendre.js";
import type { FaddeevComponent, SpatialState } from "../method.js";
import type { ChannelField } from "./channel-field.js";
import type { FaddeevEquation } from "./faddeev-equation.js";
import { FRAMES } from "./particles.js";

/** Ψ = φ/(x y) is taken this far from θ = 0 and π/2, where it is 0/0. */
const LEAST_ANGLE = 1e-8;

/** Sides may miss the triangle inequality by this share, which is rounding. */
const SLACK = 1e-9;

/** A figure reaches to where the component has fallen to this share of its peak. */
const VISIBLE = 0.05;

/** The factor that normalises Ψ and makes its largest value positive: ⟨Ψ|Ψ⟩ = Σ_i ∫ φ_i (1 + J) φ_i ρ dρ dθ. */
function normalisation(equation: FaddeevEquation, { values, rate }: ChannelField): number {
  const { radial, angular, channels, forces } = equation;
  const whole = new Float64Array(values.length);
  equation.recouple(values, whole);
  const copies = channels.map(
    ({ frame }) => FRAMES.filter((i) => forces.particles.ownerOf(i) === frame).length,
  );
  let [norm, peak, at] = [0, 0, 0];
  equation.radii(rate).forEach((rho, p) => {
    const measure = (rho * radial.weights[p]) / (rate * (1 - radial.points[p]));
    for (const count of copies) {
      for (const weight of angular.weights) {
        norm += count * measure * weight * values[at] * whole[at];
        if (Math.abs(whole[at]) > Math.abs(peak)) peak = whole[at];
        at++;
      }
    }
  });
  return Math.sign(peak) / Math.sqrt(norm);
}

function checkTriangle(given: number[]): number[] {
  const sides = checkNumbers("the distances", given);
  if (2 * Math.max(...sides) <= (sides[0] + sides[1] + sides[2]) * (1 + SLACK) && Math.min(...sides) >= 0) {
    return sides;
  }
  throw new KantorError(
    `the distances r23, r31, r12 must be the sides of a triangle, but are ${quote(sides)}`,
  );
}

/** The largest x and y at which a channel can be seen. */
function visibleExtent(
  { values, angular, channels }: ChannelField,
  radii: Float64Array,
  channel: number,
): number[] {
  const rows = Array.from(radii, (_, p) =>
    values
      .subarray((p * channels.length + channel) * angular.size)
      .slice(0, angular.size)
      .map(Math.abs),
  );
  const peak = Math.max(...rows.map((row) => Math.max(...row)));
  return [Math.cos, Math.sin].map((side) =>
    Math.max(
      ...rows.map((row, p) =>
        Math.max(
          ...row.map((value, q) => (value >= VISIBLE * peak ? radii[p] * side(angular.points[q]) : 0)),
        ),
      ),
    ),
  );
}

/** The components and the wave function of an eigenvector. */
export function spatialState(equation: FaddeevEquation, field: ChannelField): SpatialState {
  const { particles } = equation.forces;
  const { pairScales, areaScale } = particles;
  const factor = normalisation(equation, field);
  const radii = equation.radii(field.rate);
  const functions = field.channels.map((_, c) => field.channelFunction(c));
  const waves = FRAMES.flatMap((frame) =>
    field.channels.flatMap(({ frame: owner, l }, channel) =>
      owner === particles.ownerOf(frame)
        ? [{ frame, l, channel, weight: factor * particles.signOf(frame, l) }]
        : [],
    ),
  );

  const components = waves.map(({ frame, l, channel, weight }): FaddeevComponent => {
    const scales = [pairScales[frame], areaScale / pairScales[frame]];
    const component = (r: number, R: number): number => {
      const [x, y] = [r * scales[0], R * scales[1]];
      return weight * Math.sqrt(areaScale) * functions[channel](Math.hypot(x, y), Math.atan2(y, x));
    };
    const draw = (): Plot => {
      const [x, y] = visibleExtent(field, radii, channel);
      return plot({
        x: { title: "r (within the pair)", domain: [0, x / scales[0]] },
        y: { title: `R (to particle ${frame})`, domain: [0, y / scales[1]] },
        heatmap: { f: component, label: `u(r, R), l = ${l}` },
      });
    };
    return Object.assign(component, { particle: frame, l, plot: draw });
  });

  const { maxL } = equation.grid;
  const waveFunction = (r23: number, r31: number, r12: number): number => {
    const frames = particles.jacobi(checkTriangle([r23, r31, r12])).map(({ x, y, cosine }) => ({
      // The splines need not vanish as ρ² inside the first point.
      rho: Math.max(radii[0], Math.hypot(x, y)),
      theta: Math.max(LEAST_ANGLE, Math.min(Math.PI / 2 - LEAST_ANGLE, Math.atan2(y, x))),
      legendre: legendreValues(maxL, cosine),
    }));
    let sum = 0;
    for (const { frame, l, channel, weight } of waves) {
      const { rho, theta, legendre } = frames[frame];
      const area = rho * rho * Math.cos(theta) * Math.sin(theta);
      sum += (weight * functions[channel](rho, theta) * Math.sqrt(2 * l + 1) * legendre[l]) / area;
    }
    return (sum * areaScale ** 1.5) / (4 * Math.PI);
  };

  // The component to show is that of the pair which is bound most deeply.
  const levels = equation.forces.pairs.map((pair) => (pair.size < Infinity ? pair.level() : Infinity));
  const leading = components.reduce((best, next) =>
    levels[next.particle] < levels[best.particle] ? next : best,
  );
  return { components, waveFunction, leading };
}
