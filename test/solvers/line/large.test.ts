import { describe, expect, it } from "vitest";
import { complex, grid, hermite, lagrange, linspace, schrodinger } from "../../../src/index.js";
import { range } from "../../../src/numerics/range.js";
import { expectClose } from "../../support/close.js";

const { PI, cos, cosh, exp, sqrt } = Math;
const LINE = [-Infinity, Infinity];

/** Channels with one potential, each coupled to its neighbours. */
const chain = (channels, potential) => (x) =>
  range(channels).map((i) =>
    range(channels).map((j) => (i === j ? potential(x) : Math.abs(i - j) === 1 ? 3 : 0)),
  );

describe("a chain of many channels", () => {
  it.each([
    ["an automatic mesh", { domain: LINE }],
    ["Neumann ends", { mesh: grid("-7(4)7"), element: lagrange(22), left: "neumann", right: "neumann" }],
    ["Hermite elements", { mesh: grid("-7(4)7"), element: hermite([2, ...range(20).map(() => 1), 2]) }],
  ])("has the levels of its normal modes, with %s", (_, options) => {
    const { energies } = schrodinger({ potential: chain(24, (x) => x * x), ...options }).boundStates({
      count: 9,
    });
    const exact = [1, 3].flatMap((level) => range(1, 25).map((k) => level + 6 * cos((PI * k) / 25)));
    expectClose(energies, exact.sort((a, b) => a - b).slice(0, 9), 1e-10);
  });
});

describe("a wave with thousands of nodes", () => {
  it("passes a free stretch unchanged", () => {
    const free = schrodinger({
      mesh: grid("0(3000)3000"),
      element: lagrange(10),
      left: "open",
      right: "open",
    });
    for (const { T } of free.scattering({ energies: [sqrt(2), PI, 4.1] }).results) {
      expectClose([T.fromLeft.get(0, 0).re, T.fromLeft.get(0, 0).im], [1, 0], 1e-10);
    }
  });
});

describe("among the many levels of a long mesh", () => {
  it("a refined scan finds a narrow resonance", () => {
    const barrier = schrodinger({
      potential: (r) => 15 * r * r * exp(-r),
      mesh: grid("0(20)20(90)200"),
      element: lagrange(10),
      right: { tail: { potential: [0] } },
    });
    const { energies } = barrier.scattering({ energies: linspace(6, 7.6, 5), refine: true });
    // The middle one of the energies around a pole is its real part.
    expect(Math.min(...energies.map((energy) => Math.abs(energy - 6.85278)))).toBeLessThan(1e-5);
  });

  it("eigenvalues finds every complex level below the threshold", () => {
    const strength = complex(2.6, 0.2);
    const potential = (x) => strength.mul(strength.add(1)).div(-(cosh(x) ** 2));
    const { energies, warnings } = schrodinger({ potential, domain: LINE, tolerance: 1e-8 }).eigenvalues({
      count: 4,
    });
    expectClose(
      energies,
      range(3).map((n) => strength.sub(n).mul(strength.sub(n)).neg()),
      1e-8,
    );
    expect(warnings).toEqual([expect.stringMatching(/Only 3 of the 4/)]);
  });
});

describe("a problem too large for memory", () => {
  const ring = { potential: cos, domain: [-PI, PI], left: "periodic" };
  const wide = { potential: chain(200, (x) => x * x), left: "open", right: "open" };
  it.each([
    ["states", () => schrodinger(ring).boundStates({ count: 1e5 }), /100000 .* GB.*fewer states/],
    [
      "elements",
      () => schrodinger({ ...wide, mesh: grid("0(5000)1") }).boundStates(),
      /5000 elements.* GB.*fewer/,
    ],
    [
      "energies",
      () => schrodinger({ ...wide, domain: [0, 1] }).scattering({ energies: linspace(1, 2, 1e4) }),
      /10000 energies.* GB.*in parts/,
    ],
  ])("in %s is refused with the estimate and a remedy", (_, solve, message) => {
    expect(solve).toThrow(message);
  });
});
