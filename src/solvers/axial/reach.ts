/** How much of a potential lies outside a sphere. */
import type { AxialModel } from "./model.js";

/** V is read on shells whose radii rise by this factor, at so many angles. */
const SHELL_RATIO = 1.02;
const ANGLES = 45;

/** So many shells are read each way: out to a thousand times the radius, or in to a thousandth. */
const SHELLS = 350;

/** A Born amplitude may understate what is lost by the square of the wave there, which is taken as at most twice the incident one. */
const WAVE_SQUARED = 4;

/** (1/4πp) ∫ |V| d³r over the shell that starts at r. Values that are not finite count as zero. */
function shellShare({ potential, stiffness }: AxialModel, r: number): number {
  const middle = r * Math.sqrt(SHELL_RATIO);
  let mean = 0;
  for (let j = 0; j < ANGLES; j++) {
    const theta = ((j + 0.5) * Math.PI) / ANGLES;
    const [re, im] = potential.tryAt(middle, theta);
    mean += ((Math.hypot(re, im) || 0) * Math.sin(theta) * Math.PI) / (2 * ANGLES);
  }
  return (mean * middle ** 3 * Math.log(SHELL_RATIO)) / stiffness;
}

/** About the most that the potential beyond the radius could add to an amplitude. */
export function tailError(model: AxialModel): number {
  let sum = 0;
  for (let k = 0; k < SHELLS; k++) sum += shellShare(model, model.radius * SHELL_RATIO ** k);
  return WAVE_SQUARED * sum;
}

/** A sphere that leaves out less than `error`, with a quarter to spare. It is never larger than the model's. */
export function smallestRadius(model: AxialModel, error: number): number {
  let r = model.radius;
  for (let k = 0, sum = 0; k < SHELLS; k++, r /= SHELL_RATIO) {
    sum += WAVE_SQUARED * shellShare(model, r / SHELL_RATIO);
    if (sum > error) return Math.min(model.radius, 1.25 * r);
  }
  return model.radius;
}
