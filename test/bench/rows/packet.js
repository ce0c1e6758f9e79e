import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { drivenOscillator, range, schrodinger } from "../../../dist/src/index.js";
import { measure } from "../measure.js";

/** The peers are given the smallest box that holds the packet to the goal, and pick the coarsest grid that will do. */
const HALF_WIDTH = 7.6;
const GRID_SIZES = [48, 56, 64, 80, 96];

/** The times of the peers that Debian's Python has, by name. */
function peerTimes(oscillator) {
  const grids = GRID_SIZES.map((size) => {
    const x = range(size).map((k) => HALF_WIDTH * ((2 * k + 1) / size - 1));
    const stateAt = (time) => x.map(oscillator.at(time)).map(({ re, im }) => [re, im]);
    return { x, initial: stateAt(0), final: stateAt(10) };
  });
  const script = fileURLToPath(new URL("../peers/packet.py", import.meta.url));
  const { status, stdout } = spawnSync("/usr/bin/python3", [script], {
    input: JSON.stringify(grids),
    env: { ...process.env, OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1" },
  });
  if (status !== 0) return [];
  // QuTiP prints a line of its own the first time that it is used.
  const lastLine = stdout.toString().trim().split("\n").at(-1);
  return Object.entries(JSON.parse(lastLine)).filter(([, time]) => time !== null);
}

export function run() {
  const { cold, warm, value } = measure(() =>
    schrodinger({ potential: (x) => (x * x) / 2, stiffness: 0.5, domain: [-Infinity, Infinity] }).evolve({
      initial: (x) => Math.PI ** -0.25 * Math.exp(-((x - Math.SQRT2) ** 2) / 2),
      drive: (x, t) => 1.5 * (1 - Math.exp(-t)) * x * x,
      times: [0, 10],
      tolerance: 1e-8,
    }),
  );
  const oscillator = drivenOscillator({
    squaredFrequency: (t) => 4 - 3 * Math.exp(-t),
    position: Math.SQRT2,
  });
  const row = {
    problem: "stiffening oscillator to 1e-8",
    cold,
    warm,
    error: value.distance(oscillator.exact)[1],
  };
  const peers = peerTimes(oscillator);
  return peers.length === 0 ? [row] : peers.map(([peer, peerTime]) => ({ ...row, peer, peerTime }));
}
