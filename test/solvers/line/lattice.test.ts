import { describe, expect, it } from "vitest";
import { complex, grid, hermite, linspace, schrodinger } from "../../../src/index.js";

/** Kronig and Penney's cos ka, for barriers of height 10 and width 0.4 in a period of 2. */
function halfTrace(energy) {
  const q = Math.sqrt(energy);
  const kappa = complex(10 - energy).sqrt();
  const [grows, decays] = [kappa.mul(0.4).exp(), kappa.mul(-0.4).exp()];
  const cosh = grows.add(decays).re / 2;
  const sinhOverKappa = grows.sub(decays).div(kappa).re / 2;
  return cosh * Math.cos(1.6 * q) + ((10 - 2 * energy) / (2 * q)) * sinhOverKappa * Math.sin(1.6 * q);
}

const lattice = schrodinger({ potential: (x) => (x > 0.3 && x < 0.7 ? 10 : 0), domain: [0, 2] });

describe("antiperiodic ends", () => {
  const states = lattice.with({ right: "antiperiodic" }).boundStates({ count: 4 });

  it("give the levels at the boundary of the zone", () => {
    for (const energy of states.energies) expect(halfTrace(energy)).toBeCloseTo(-1, 10);
  });

  it("give functions that change sign from one period to the next, smoothly", () => {
    const [wave] = states.functions;
    expect(wave(2.9)).toBeCloseTo(-wave(0.9), 12);
    expect(wave(-3.1)).toBeCloseTo(wave(0.9), 12);
    expect(wave(1e-12)).toBeCloseTo(wave(-1e-12), 9);
    expect(wave.derivative(1e-12)).toBeCloseTo(wave.derivative(-1e-12), 7);
  });

  it.each([{ domain: [0, Math.PI] }, { mesh: grid([0, 12, Math.PI]), element: hermite([3, 3]) }])(
    "give odd multiples for a free particle",
    (where) => {
      const { energies } = schrodinger({ ...where, left: "antiperiodic" }).boundStates({ count: 4 });
      expect(energies).toEqual([1, 1, 9, 9].map((exact) => expect.closeTo(exact, 7)));
    },
  );

  it("carry a packet round the ring with a change of sign", () => {
    const ring = schrodinger({ domain: [0, Math.PI], left: "antiperiodic" });
    const run = ring.evolve({ initial: (x) => complex(0, x).exp(), times: [0, 1] });
    expect(run.distance((x, t) => complex(0, x - t).exp())[1]).toBeLessThan(1e-7);
  });

  it("do not mix with other ends", () => {
    expect(() => lattice.with({ left: "periodic", right: "antiperiodic" })).toThrow(/joins the two ends/);
  });
});

describe("bands", () => {
  it("obey Kronig and Penney's relation, and end at the periodic and antiperiodic levels", () => {
    const bands = lattice.bands({ count: 3, points: 5 });
    bands.waveNumbers.forEach((k, point) => {
      for (const energy of bands.energies[point]) expect(halfTrace(energy)).toBeCloseTo(Math.cos(2 * k), 10);
    });
    const levels = ["periodic", "antiperiodic"]
      .flatMap((left) => lattice.with({ left }).boundStates({ count: 3 }).energies)
      .sort((a, b) => a - b);
    expect(bands.edges.flat()).toEqual(levels.map((level) => expect.closeTo(level, 9)));
    expect(bands.warnings).toEqual([]);
    expect(bands.plot().options.lines).toHaveLength(3);
  });

  it("take a Dirac comb", () => {
    const comb = schrodinger({ domain: [0, 1], stiffness: 0.5, deltas: [{ at: 0, strength: 3 }] });
    const { waveNumbers, energies } = comb.bands({ count: 2, points: 4 });
    energies.forEach((row, point) => {
      for (const q of row.map((energy) => Math.sqrt(2 * energy))) {
        expect(Math.cos(q) + (3 * Math.sin(q)) / q).toBeCloseTo(Math.cos(waveNumbers[point]), 9);
      }
    });
  });

  it("are shifted in k by a constant coupling", () => {
    const coupling = [
      [0, 0.3],
      [-0.3, 0],
    ];
    const { energies } = schrodinger({ domain: [0, Math.PI], coupling }).bands({ count: 2, points: 3 });
    linspace(0, 1, 3).forEach((k, point) => {
      const exact = [-2, 0, 2]
        .flatMap((g) => [-0.3, 0.3].map((q) => (k + g + q) ** 2 - 0.09))
        .sort((a, b) => a - b);
      expect(energies[point]).toEqual(exact.slice(0, 2).map((level) => expect.closeTo(level, 9)));
    });
  });

  it.each([
    [{ domain: [0, Infinity] }, /one period/],
    [{ left: "neumann" }, /leave left and right out/],
    [{ potential: complex(0, 1) }, /real coefficients/],
  ])("refuse %o", (change, message) => {
    expect(() => lattice.with(change).bands()).toThrow(message);
  });
});
