import { describe, expect, it } from "vitest";
import {
  complex,
  ComplexMatrix,
  grid,
  hermite,
  integrate,
  KantorError,
  lagrange,
  Matrix,
  schrodinger,
} from "../../../src/index.js";
import { expectClose } from "../../support/close.js";

const { PI, exp, sqrt, cos, sin, abs, tan, log2 } = Math;

describe.each(
  [lagrange(1), lagrange(2), lagrange(4), hermite([2, 2]), hermite([2, 1, 2]), hermite([3, 3])].map(
    (element) => [element.name, element],
  ),
)("%s", (_, element) => {
  const solve = (cells) =>
    schrodinger({ mesh: grid([0, cells, PI]), element, left: "neumann" }).boundStates({ count: 6 });
  const cells = element.degree > 3 ? 16 : 32;

  it("converges at order 2p in the energy and p + 1 in the function", () => {
    const errors = [cells, 2 * cells].map(solve).map(({ energies, functions }) => {
      const distance = (x) => (abs(functions[5](x)) - abs(sqrt(2 / PI) * cos(5.5 * x))) ** 2;
      const points = Array.from({ length: 2000 }, (_point, i) => (PI * (i + 0.5)) / 2000);
      return [energies[5] - 5.5 ** 2, sqrt(points.reduce((sum, x) => sum + distance(x), 0))];
    });
    expectClose(log2(errors[0][0] / errors[1][0]), 2 * element.degree, 0.5);
    expectClose(log2(errors[0][1] / errors[1][1]), element.degree + 1, 0.35);
  });

  it("reports its true error", () => {
    const { energies, errors } = solve(8);
    expectClose(errors[5] / (energies[5] - 5.5 ** 2), 1, 1e-3);
    expect(errors[5]).toBeGreaterThanOrEqual(energies[5] - 5.5 ** 2);
  });

  it("has its continuity at every point of an uneven mesh", () => {
    const [wave] = schrodinger({
      potential: (x) => (x < 1 ? 0 : 9),
      mesh: [0, 0.3, 1, 2.5],
      element,
    }).boundStates().functions;
    expectClose(wave(1 - 1e-12), wave(1 + 1e-12), 1e-10);
    expect(abs(wave.derivative(1 - 1e-12) - wave.derivative(1 + 1e-12)) < 1e-9).toBe(
      element.multiplicities[0] > 1,
    );
  });

  it("joins periodic ends", () => {
    const { energies } = schrodinger({ mesh: grid([0, 200, 2 * PI]), element, left: "periodic" }).boundStates(
      { count: 3 },
    );
    expectClose(energies, [0, 1, 1], element.degree === 1 ? 1e-4 : 1e-8);
  });
});

describe("a given mesh", () => {
  it("is used exactly, with its quadrature", () => {
    // Linear elements give 6(1 - cos h)/(h²(2 + cos h)), and the midpoint rule (2 tan(h/2)/h)².
    const h = PI / 10;
    const options = { mesh: grid([0, 10, PI]), element: lagrange(1) };
    expectClose(
      schrodinger(options).boundStates().energies,
      [(6 * (1 - cos(h))) / (h * h * (2 + cos(h)))],
      1e-14,
    );
    expectClose(
      schrodinger({ ...options, quadrature: 1 }).boundStates().energies,
      [((2 * tan(h / 2)) / h) ** 2],
      1e-14,
    );
  });

  it("keeps its digits however fine it is", () => {
    expectClose(
      schrodinger({ mesh: grid([0, 20000, PI]) }).boundStates({ count: 2 }).energies,
      [1, 4],
      1e-12,
    );
  });

  it("takes Robin ends with the same d/dx on both sides", () => {
    const problem = schrodinger({
      stiffness: 2,
      mesh: grid("0(10)1"),
      element: lagrange(6),
      left: { robin: 6 },
      right: { robin: 6 },
    });
    expectClose(problem.boundStates({ count: 2 }).energies, [-18, 2 * PI ** 2], 1e-11);
  });

  it("takes the principal solution at a singular end, and never samples the end itself", () => {
    const stiffness = (x) => (abs(x) === 1 ? NaN : 1 - x * x);
    expectClose(
      schrodinger({ stiffness, mesh: [-1, 1], element: lagrange(5) }).boundStates({ count: 4 }).energies,
      [0, 2, 6, 12],
      1e-13,
    );
  });

  it("undoes a rotating frame, with a matrix Robin end", () => {
    const rate = (x) => 1 + x;
    const options = {
      potential: (x) =>
        new Matrix([
          [rate(x) ** 2, 0],
          [0, rate(x) ** 2],
        ]),
      coupling: (x) => [
        [0, rate(x)],
        [-rate(x), 0],
      ],
    };
    const problem = schrodinger({
      ...options,
      mesh: grid([0, 12, PI]),
      element: lagrange(9),
      left: "neumann",
      right: {
        robin: [
          [0, 0],
          [0, 0],
        ],
      },
    });
    expectClose(problem.boundStates({ count: 6 }).energies, [0, 0, 1, 1, 4, 4], 1e-11);
  });

  it("samples once for every number of channels", () => {
    let calls = 0;
    const potential = (x) => {
      calls++;
      return [
        [0, x, 0],
        [x, 10, x],
        [0, x, 20],
      ];
    };
    const problem = schrodinger({ potential, mesh: grid("0(20)1") });
    const energies = [3, 2, 1].map(
      (channels) =>
        problem.with({ channels, left: "dirichlet", right: "dirichlet" }).boundStates().energies[0],
    );
    expect(calls).toBeLessThan(110);
    expect(energies).toEqual(energies.toSorted((a, b) => a - b));
    expectClose(energies[2], PI ** 2, 1e-11);
  });

  it("iterates an open end and a Robin function to the same level, with its tail", () => {
    const options = {
      potential: (x) => (x < 1 ? -20 : 0),
      mesh: grid("0(6)1(1)1.2"),
      element: lagrange(8),
      left: "neumann",
    };
    const exact = schrodinger({
      potential: options.potential,
      domain: [0, Infinity],
      left: "neumann",
    }).boundStates({ count: 2 });
    const open = schrodinger({ ...options, right: "open" }).boundStates({ count: 3 });
    const robin = { robin: (energy) => -sqrt(-energy) };
    expectClose(open.energies, exact.energies, 1e-10);
    expect(open.warnings).toEqual([expect.stringMatching(/only 2 bound states/)]);
    expectClose(
      schrodinger({ ...options, right: robin }).boundStates({ count: 3 }).energies,
      exact.energies,
      1e-10,
    );
    expectClose(
      schrodinger({
        ...options,
        mesh: undefined,
        element: undefined,
        domain: [0, 1.2],
        right: robin,
      }).boundStates({ count: 2 }).energies,
      exact.energies,
      1e-9,
    );
    expectClose(open.functions[1](3), exact.functions[1](3), 1e-8);
    expectClose(
      integrate((x) => open.functions[1](x) ** 2, [0, Infinity], { breakpoints: [1, 1.2] }).value,
      1,
      1e-8,
    );
  });

  it("iterates a Coulomb tail", () => {
    const problem = schrodinger({
      potential: (r) => -2 / r,
      mesh: grid("0(12)24"),
      element: lagrange(10),
      right: { tail: { coulomb: -2 } },
    });
    expectClose(problem.boundStates({ count: 3 }).energies, [-1, -1 / 4, -1 / 9], 1e-11);
  });

  it("shows in its errors that too smooth an element misses a jump", () => {
    const options = { potential: (x) => (x < 1 ? 0 : 50), mesh: grid("0(8)2") };
    const [rough, smooth] = [hermite([2, 2, 2]), hermite([3, 3])].map(
      (element) => schrodinger({ ...options, element }).boundStates().errors[0],
    );
    expect(smooth).toBeGreaterThan(100 * rough);
  });

  it("counts levels by inertia, and says when it holds too few", () => {
    const problem = schrodinger({ mesh: grid([0, 2, PI]), element: lagrange(2) });
    expect(problem.countBelow(5)).toBe(2);
    expect(problem.boundStates({ count: 5 }).warnings).toEqual([
      expect.stringMatching(/holds only 3 of the 5/),
    ]);
  });
});

describe("grid", () => {
  it("reads text and lists", () => {
    expect(grid(" −1 (2) 0 (1) 1e1")).toEqual([-1, -0.5, 0, 10]);
    expect(grid([0, 2, 1])).toEqual([0, 0.5, 1]);
  });

  it.each([
    ["0(2", /brackets/],
    ["0(two)1", /"two" where a number belongs/],
    ["0(2.5)1", /whole number/],
    ["1(2)0", /must ascend/],
    ["0(1e12)1", /needs about/],
  ])("refuses %s", (text, message) => expect(() => grid(text)).toThrow(message));
});

describe("bad input", () => {
  const unit = { domain: [0, 1] };

  it.each([
    [{ ...unit, potential: (x) => (x > 0.5 ? NaN : 0) }, /potential\(0\.[5-9]\d*\) is NaN/],
    [{ ...unit, potential: (x) => (abs(x - 0.5) < 0.1 ? NaN : 0) }, /potential\(0\.[45]\d*\) is NaN/],
    [{ ...unit, potential: () => NaN }, /potential\(.*\) is NaN/],
    [{ potential: (x) => (x > 3 ? NaN : x * x), domain: [0, Infinity] }, /potential\(.*\) is NaN/],
    [{ potential: sqrt, domain: [-1, 1] }, /potential\(-.*\) is NaN/],
    [{ ...unit, potential: () => undefined }, /potential\(.*needs `return`/],
    [{ ...unit, potential: "x^2" }, /potential.*but is "x\^2"/],
    [{ ...unit, stiffness: (x) => 0.5 - x }, /stiffness must be positive, but stiffness\(0\.\d+\) is -/],
    [{ ...unit, stiffness: -1 }, /stiffness must be a positive number/],
    [{ ...unit, weight: () => 0 }, /weight is 0 everywhere/],
    [{ ...unit, weight: () => complex(1, 1) }, /weight must be a real number/],
    [{ domain: [1, 0] }, /domain must run from a lower.*write \[0, 1\]/],
    [{}, /domain is missing/],
    [
      {
        ...unit,
        potential: (x) => [
          [0, x],
          [2 * x, 0],
        ],
      },
      /potential\(.*\) must be symmetric/,
    ],
    [
      {
        ...unit,
        potential: [
          [0, 1],
          [1, 0],
        ],
        coupling: [
          [0, 1],
          [1, 0],
        ],
      },
      /coupling\(.*\) must be antisymmetric/,
    ],
    [
      {
        ...unit,
        potential: (x) =>
          x < 0.5
            ? [[0]]
            : [
                [0, 0],
                [0, 0],
              ],
      },
      /potential\(0\.\d+\) is 2 × 2, but the problem has 1 channel/,
    ],
    [{ ...unit, potential: [[0, 1]] }, /square matrix/],
    [{ ...unit, potental: sin }, /did you mean "potential"/],
    [{ ...unit, left: "Neumann" }, /did you mean "neumann"/],
    [{ ...unit, left: "periodic", right: "neumann" }, /both be "periodic"/],
    [{ ...unit, left: { robin: NaN } }, /left\.robin must be finite/],
    [{ domain: [0, Infinity], right: "neumann" }, /that end is at Infinity/],
    [{ ...unit, element: lagrange(2) }, /element applies to a given mesh/],
    [{ mesh: [0, 1, 1] }, /mesh must ascend/],
    [{ mesh: [0, 2], ...unit }, /mesh runs from 0 to 2, but domain is \[0, 1\]/],
    [{ mesh: [0, 1], tolerance: 1e-8 }, /either mesh or tolerance/],
    [{ mesh: [0, 1], deltas: [{ at: 0.5, strength: 1 }] }, /not a point of the mesh/],
    [{ ...unit, tolerance: 0 }, /tolerance must be a positive number/],
  ])("%j", (options, message) => {
    const attempt = () => schrodinger(options).boundStates();
    expect(attempt).toThrow(KantorError);
    expect(attempt).toThrow(message);
  });

  it("in a request or an element", () => {
    expect(() => schrodinger(unit).boundStates({ count: 0 })).toThrow(
      /count must be a whole number of at least 1/,
    );
    expect(() => schrodinger(unit).boundStates({ count: 1e7 })).toThrow(/fewer states/);
    expect(() => schrodinger(unit).boundStates(3)).toThrow(/takes an object/);
    expect(() => hermite([2, 1])).toThrow(/begin and end with the same number/);
    expect(() =>
      schrodinger({ potential: ComplexMatrix.identity(400), mesh: grid("0(2000)1") }).boundStates(),
    ).toThrow(/needs about \d+ GB/);
    expect(() => lagrange(0)).toThrow(/degree of lagrange/);
  });

  it("is not changed by later changes to the options", () => {
    const options = { domain: [0, PI], potential: [[exp(0)]] };
    const problem = schrodinger(options);
    options.domain[1] = 1;
    options.potential[0][0] = 50;
    expectClose(problem.boundStates().energies, [2], 1e-10);
  });
});
