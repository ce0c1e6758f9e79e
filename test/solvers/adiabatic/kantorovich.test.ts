import { describe, expect, test } from "vitest";
import { closeCoupling, grid, kantorovich, lagrange, parametric, schrodinger } from "../../../src/index.js";
import { expectClose } from "../../support/close.js";

const LINE = [-Infinity, Infinity];
const BOX = { mesh: grid("-12(8)12"), element: lagrange(16) };

/** r² + z² + r z has the normal modes (r ± z)/√2, of frequencies √1.5 and √0.5. */
const coupled = (options = BOX) =>
  parametric((r) => schrodinger({ potential: (z) => r * r + z * z + r * z, ...options }));
const [FAST, SLOW] = [Math.sqrt(1.5), Math.sqrt(0.5)];
const LEVELS = [FAST + SLOW, FAST + 3 * SLOW];
const ground = (r, z) =>
  ((FAST * SLOW) ** 0.25 / Math.sqrt(Math.PI)) * Math.exp(-(FAST * (r + z) ** 2 + SLOW * (r - z) ** 2) / 4);

/** A fast problem whose two lowest states are those of a 2 × 2 matrix, so that two channels are exact. */
const matrixBasis = (matrix) =>
  parametric((r) =>
    schrodinger({
      potential: matrix(r),
      stiffness: 1e3,
      left: "neumann",
      right: "neumann",
      mesh: [0, 1],
      element: lagrange(1),
    }),
  );

describe("two coupled oscillators", () => {
  const problem = kantorovich({ basis: coupled(), channels: 12, domain: [-8, 8] });
  const states = problem.boundStates({ count: 2 });

  test("have the levels of their normal modes", () => {
    expect(states.warnings).toEqual([]);
    states.energies.forEach((energy, i) => expectClose(energy, LEVELS[i], states.errors[i]));
    expect(Math.max(...states.errors)).toBeLessThan(3e-10);
  });

  test("have the product of their modes as the full function", async () => {
    const [full] = states.fullFunctions;
    const sign = Math.sign(full(0, 0));
    for (const [r, z] of [
      [0.3, 0.2],
      [-1.5, 1],
      [2, -0.4],
    ]) {
      expectClose(sign * full(r, z), ground(r, z), 1e-7);
    }
    expect(await full.plot().toHTML()).toContain("<img");
  });

  test("converge from above in the number of channels, which errors leaves out and says so", () => {
    const few = problem.with({ channels: 4 }).boundStates({ count: 2 });
    const { channels, energies } = few.convergence();
    expect(channels).toEqual([1, 2, 3, 4]);
    // One channel is an oscillator of frequency √3/2 above ε = 1 + H, with H = 1/8.
    expectClose(energies[0][0], 1.125 + Math.sqrt(0.75), 1e-10);
    energies.slice(1).forEach((row, k) => expect(row[0]).toBeLessThan(energies[k][0]));
    expect(few.errorsIncludeTruncation).toBe(false);
    expect(String(few)).toContain("does not include the truncation to 4 channels");
    few.energies.forEach((energy, i) => expectClose(energy, LEVELS[i], few.truncationErrors[i]));
  });

  test("need no cut in either coordinate", () => {
    const basis = coupled({ domain: LINE, tolerance: 1e-7 });
    const endless = kantorovich({ basis, channels: 3, domain: LINE, tolerance: 1e-7 });
    expectClose(endless.boundStates().energies, problem.with({ channels: 3 }).boundStates().energies, 1e-7);
    expect(endless.with({ channels: 1 }).boundStates({ count: 120 }).warnings.join()).toMatch(
      /curves were computed only to/,
    );
  });

  test("on a given mesh have errors that measure it, and one sweep serves fewer channels", () => {
    let calls = 0;
    const basis = parametric(
      (r) => (calls++, schrodinger({ potential: (z) => r * r + z * z + r * z, ...BOX })),
    );
    const given = kantorovich({ basis, channels: 3, mesh: grid("-8(12)8") });
    const coarse = given.boundStates();
    const swept = calls;
    coarse.convergence();
    expect(calls).toBe(swept);
    const error = coarse.energies[0] - problem.with({ channels: 3 }).boundStates().energies[0];
    expect(error).toBeGreaterThan(1e-7);
    expectClose(coarse.errors[0], error, 1e-9);
  });

  test.each([0, schrodinger({ potential: (z) => 1.2 * z * z, domain: LINE })])(
    "have the same levels in a fixed basis",
    (reference) => {
      const basis = coupled({ domain: LINE });
      const fixed = closeCoupling({ basis, reference, channels: 16, domain: LINE }).boundStates({ count: 2 });
      expectClose(fixed.energies, LEVELS, 1e-10);
      expectClose(Math.abs(fixed.fullFunctions[0](0.3, 0.2)), ground(0.3, 0.2), 1e-6);
    },
  );
});

describe("a complete basis gives what the diabatic equations give", () => {
  const crossing = (gap) => (r) => [
    [(r - 1) ** 2, gap],
    [gap, (r + 1.2) ** 2],
  ];

  test.each([0.3, 1e-3])("through an avoided crossing with the gap %f", (gap) => {
    const exact = schrodinger({ potential: crossing(gap), domain: [-7, 7] }).boundStates({ count: 3 });
    const states = kantorovich({
      basis: matrixBasis(crossing(gap)),
      channels: 2,
      domain: [-7, 7],
    }).boundStates({ count: 3 });
    states.energies.forEach((energy, i) =>
      expectClose(energy, exact.energies[i], states.errors[i] + exact.errors[i]),
    );
    expectClose(states.energies, exact.energies, 1e-8);
  });

  test("but not through a true one", () => {
    expect(() => kantorovich({ basis: matrixBasis(crossing(0)), channels: 2, domain: [-7, 7] })).toThrow(
      /degenerate at r = -0.1/,
    );
  });

  test.each([
    ["exponential", (r) => Math.exp(-r * r)],
    ["algebraic", (r) => 1 / (1 + r * r) ** 3],
  ])("for scattering with %s tails", (_, shape) => {
    const matrix = (r) => [
      [shape(r), 0.8 * shape(r - 0.5)],
      [0.8 * shape(r - 0.5), 2 - shape(r)],
    ];
    const options = { domain: LINE, tolerance: 1e-8 };
    const exact = schrodinger({ potential: matrix, ...options }).scattering({ energy: 3 });
    const problem = kantorovich({ basis: matrixBasis(matrix), channels: 2, ...options });
    const result = problem.scattering({ energy: 3 });
    const sizes = ({ S }) =>
      S.to2DArray()
        .flat()
        .map((entry) => entry.abs());
    expect(result.warnings).toEqual([]);
    expectClose(sizes(result), sizes(exact), 1e-7);
    const density = (wave) => Math.hypot(...wave.map((value) => value.abs()));
    expectClose(
      density(problem.fullFunction(result.functions[0])(0.4, 0.5)),
      density(exact.functions[0](0.4)),
      1e-6,
    );
  });

  test("for a resonance", () => {
    const matrix = (r) => [
      [0, 0.5 * Math.exp(-r * r)],
      [0.5 * Math.exp(-r * r), 9 - 8.5 * Math.exp((-r * r) / 4)],
    ];
    const options = { domain: [0, 12], right: "open" };
    const [exact, reduced] = [
      schrodinger({ potential: matrix, ...options }),
      kantorovich({ basis: matrixBasis(matrix), channels: 2, ...options }),
    ];
    expectClose(
      reduced.resonances({ near: [4.4] }).energies,
      exact.resonances({ near: [4.4] }).energies,
      1e-8,
    );
  });
});

describe("singular ends", () => {
  const POLAR = { stiffness: (r) => r, weight: (r) => r, domain: [0, Infinity] };
  const quarter = {
    mesh: [0, Math.PI / 4, Math.PI / 2],
    element: lagrange(20),
    left: "neumann",
    right: "neumann",
  };
  const anisotropy = (r, angle) => r * r * (1 + 0.5 * Math.sin(angle) ** 2);

  test("an oscillator in polar coordinates, with 1/r² in the curve or in the fast problem", () => {
    const inCurve = parametric((r) =>
      schrodinger({ potential: (angle) => r * r * anisotropy(r, angle), ...quarter }),
    );
    const inBasis = parametric((r) =>
      schrodinger({ stiffness: 1 / r ** 2, potential: (angle) => anisotropy(r, angle), ...quarter }),
    );
    const problems = [
      kantorovich({ basis: inCurve, channels: 7, curve: (energy, r) => energy / r ** 2, ...POLAR }),
      kantorovich({ basis: inBasis, channels: 7, ...POLAR }),
      closeCoupling({
        basis: inCurve,
        reference: 0,
        channels: 8,
        curve: (energy, r) => energy / r ** 2,
        ...POLAR,
      }),
    ];
    for (const problem of problems) expectClose(problem.boundStates().energies[0], 1 + Math.sqrt(1.5), 1e-9);
  });

  test("H = 1/(8 r²) of an oscillator that opens up, and a Coulomb tail", () => {
    const opening = parametric((r) => schrodinger({ potential: (z) => r * r * z * z, domain: LINE }));
    const exact = schrodinger({ potential: (r) => r + 1 / (8 * r * r), domain: [0, 12] }).boundStates();
    expectClose(
      kantorovich({ basis: opening, channels: 1, domain: [0, 12] }).boundStates().energies,
      exact.energies,
      1e-9,
    );
    const coulomb = matrixBasis((r) => 3 - 2 / r);
    const hydrogen = kantorovich({ basis: coulomb, channels: 1, domain: [0, Infinity] }).boundStates({
      count: 3,
    });
    expectClose(hydrogen.energies, [2, 3 - 1 / 4, 3 - 1 / 9], 1e-9);
  });
});

test("bad options are named", () => {
  const basis = coupled();
  const domain = [-1, 1];
  expect(() => kantorovich({ basis, domain })).toThrow(/channels must be a whole number/);
  expect(() => kantorovich({ basis, channels: 2 })).toThrow(/domain is missing/);
  expect(() => kantorovich({ basis: () => 1, channels: 2, domain })).toThrow(
    /basis must be made by parametric/,
  );
  expect(() => kantorovich({ basis, channels: 2, domain, potential: 1 })).toThrow(/curve:/);
  expect(() => kantorovich({ basis, channels: 2, domain, curve: () => undefined })).toThrow(
    /curve must give a number/,
  );
  expect(() => kantorovich({ basis, channels: 2, domain, left: "periodic" })).toThrow(/Berry/);
  expect(() => closeCoupling({ basis, channels: 2, domain })).toThrow(/reference must be/);
  const wavy = matrixBasis((r) => Math.sin(Math.log(1 + r * r)) / (1 + r) ** 0.3);
  expect(() => kantorovich({ basis: wavy, channels: 1, domain: [0, Infinity] })).toThrow(
    /give a finite domain/,
  );
});
