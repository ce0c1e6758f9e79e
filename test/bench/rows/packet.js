import { range } from "../../../dist/src/index.js";
import { drivenOscillator } from "../../../dist/src/models/index.js";
import { measure } from "../measure.js";
import { pythonPeers } from "../peers.js";
import { stiffeningOscillator } from "../problems.js";

const goal = 1e-8;

/** The peers are given the smallest box that holds the packet to the goal, and pick the coarsest grid that will do. */
const HALF_WIDTH = 7.6;
const GRID_SIZES = [48, 56, 64, 80, 96];

function gridsFor(oscillator) {
  return GRID_SIZES.map((size) => {
    const x = range(size).map((k) => HALF_WIDTH * ((2 * k + 1) / size - 1));
    const stateAt = (time) => x.map(oscillator.at(time)).map(({ re, im }) => [re, im]);
    return { x, initial: stateAt(0), final: stateAt(10) };
  });
}

function run() {
  const { value, ...figures } = measure(() => stiffeningOscillator({ tolerance: goal }));
  const oscillator = drivenOscillator({
    squaredFrequency: (t) => 4 - 3 * Math.exp(-t),
    position: Math.SQRT2,
  });
  const error = value.distance(oscillator.exact)[1];
  return { ...figures, error, peers: pythonPeers("packet.py", gridsFor(oscillator)) };
}

export const cases = [{ problem: "stiffening oscillator", goal, run }];
