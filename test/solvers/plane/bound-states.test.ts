import { describe, expect, it } from "vitest";
import { hermite, lagrange } from "../../../src/fem/line/element.js";
import { grid } from "../../../src/fem/line/grid.js";
import { polygon, rectangle } from "../../../src/fem/plane/mesh/polygon.js";
import { rectangles, triangles } from "../../../src/fem/plane/mesh/triangles.js";
import { schrodinger } from "../../../src/solvers/line/schrodinger.js";
import { elliptic } from "../../../src/solvers/plane/elliptic.js";
import { expectClose } from "../../support/close.js";

const PI2 = Math.PI ** 2;
const SQUARE = rectangle([0, 1], [0, 1]);
const SQUARE_LEVELS = [2, 5, 5, 8, 10].map((multiple) => multiple * PI2);
const L_SHAPE = [
  [0, 0],
  [2, 0],
  [2, 1],
  [1, 1],
  [1, 2],
  [0, 2],
];

/** No warning, errors within the tolerance, and the truth within the errors, up to the `doubt` of the reference. */
function expectLevels(options, exact, doubt = 0) {
  const states = elliptic(options).boundStates({ count: exact.length });
  expect(states.warnings).toEqual([]);
  const scale = Math.max(...exact.map(Math.abs));
  exact.forEach((energy, k) => {
    expectClose(states.energies[k], energy, states.errors[k] + doubt);
    expect(states.errors[k]).toBeLessThanOrEqual(3 * (options.tolerance ?? 1e-8) * scale);
  });
  return states;
}

const onLine = (options) =>
  schrodinger({ ...options, tolerance: 1e-12 }).boundStates({ count: 1 }).energies[0];

const regular = (sides, radius) =>
  Array.from({ length: sides }, (_, k) =>
    [Math.cos, Math.sin].map((f) => radius * f((2 * Math.PI * k) / sides)),
  );

describe("drums with known spectra", () => {
  it("the square has both members of each pair, orthonormal", () => {
    const { functions } = expectLevels({ domain: SQUARE }, SQUARE_LEVELS);
    expectClose(functions[0](0.3, 0.2), 2 * Math.sin(0.3 * Math.PI) * Math.sin(0.2 * Math.PI), 1e-8);
    expectClose(functions[0].gradient(0, 0.5), [2 * Math.PI, 0], 1e-6);
    expectClose(
      [1, 2].map((k) => functions[1].integral(({ x, y, value }) => value * functions[k](x, y))),
      [1, 0],
      1e-10,
    );
    expect(functions[0](1.1, 0.5)).toBeNaN();
  });

  // Trefethen and Betcke, "Computed eigenmodes of planar regions".
  it.each([1e-4, 1e-8, 1e-11])("the L, to %d", (tolerance) => {
    const levels = [9.6397238440219, 15.1972519264543, 2 * PI2, 29.5214811141448, 31.9126359571378];
    expectLevels({ domain: polygon(L_SHAPE), tolerance }, levels, 1e-13);
  });

  // Driscoll, "Eigenmodes of isospectral drums".
  it.each([
    [
      [
        [-1, -1],
        [1, -1],
        [1, -3],
        [3, -1],
        [3, 1],
        [-1, 1],
        [-1, 3],
        [-3, 1],
      ],
    ],
    [
      [
        [1, 1],
        [-1, 1],
        [-1, 3],
        [-3, 3],
        [-3, 1],
        [1, -3],
        [1, -1],
        [3, -1],
      ],
    ],
  ])("the isospectral drums of Gordon, Webb and Wolpert: %#", (vertices) => {
    expectLevels(
      { domain: polygon(vertices) },
      [2.5379439998, 3.65550971352, 5.17555935622, 6.53755744376],
      1e-11,
    );
  });

  // Jones, "Computing ultra-precise eigenvalues of the Laplacian within polygons".
  it("the regular hexagon", () => expectLevels({ domain: polygon(regular(6, 1)) }, [7.155339133926055]));

  it("the Neumann square, with the shift on its levels", () => {
    const problem = { domain: SQUARE, boundary: "neumann" };
    expectLevels(problem, [0, PI2, PI2, 2 * PI2]);
    const { energies, indices } = elliptic(problem).boundStates({ count: 2, near: 4 * PI2 });
    expectClose(energies, [4 * PI2, 4 * PI2], 4e-7);
    expect(indices).toEqual([4, 5]);
  });

  it("a square that is off by a hair has all its close pairs", () => {
    const numbers = [1, 2, 3, 4, 5, 6, 7];
    const levels = numbers.flatMap((m) => numbers.map((n) => PI2 * ((m / (1 + 1e-11)) ** 2 + n * n)));
    expectLevels(
      { domain: rectangle([0, 1 + 1e-11], [0, 1]), tolerance: 1e-10 },
      levels.sort((a, b) => a - b).slice(0, 29),
    );
  });

  it("so has its Neumann twin, with a fourfold level beyond the twentieth", () => {
    const numbers = [0, 1, 2, 3, 4, 5, 6];
    const levels = numbers.flatMap((m) => numbers.map((n) => PI2 * ((m / (1 + 2.6e-8)) ** 2 + n * n)));
    const options = { domain: rectangle([0, 1 + 2.6e-8], [0, 1]), boundary: "neumann", tolerance: 1e-11 };
    expectLevels(options, levels.sort((a, b) => a - b).slice(0, 30));
  });

  it("a slit has the odd states of the half that it mirrors", () => {
    const nodes = [
      [0, 0],
      [1, 0],
      [1, 1],
      [-1, 1],
      [-1, -1],
      [1, -1],
      [1, 0],
    ];
    const cells = [1, 2, 3, 4, 5].map((k) => [0, k, k + 1]);
    const { energies, errors, warnings } = elliptic({ domain: triangles({ nodes, cells }) }).boundStates({
      count: 2,
    });
    expect(warnings.join()).toMatch(/slit/);
    expectClose(energies[1], 1.25 * PI2, errors[1]);
    const half = {
      domain: polygon([
        [0, 0],
        [1, 0],
        [1, 1],
        [-1, 1],
        [-1, 0],
      ]),
      boundary: { 4: "neumann" },
    };
    expectLevels(half, [energies[0]], errors[0]);
  });

  it("units and position do not matter", () => {
    const tiny = { domain: rectangle([0, 1e-10], [0, 1e-10]), stiffness: 1e-40 };
    expectLevels(
      tiny,
      SQUARE_LEVELS.map((energy) => 1e-20 * energy),
    );
    expectLevels({ domain: polygon(L_SHAPE.map(([x, y]) => [x + 1e4, y - 1e4])) }, [9.6397238440219]);
  });
});

describe("coefficients and boundaries", () => {
  it("a sheared square with the matching stiffness", () => {
    expectLevels(
      {
        domain: polygon([
          [0, 0],
          [1, 0],
          [3, 1],
          [2, 1],
        ]),
        stiffness: [
          [5, 2],
          [2, 1],
        ],
      },
      SQUARE_LEVELS,
    );
  });

  it("an oscillator in a corner of a large box", () => {
    expectLevels({ domain: rectangle([-20, 90], [-70, 30]), potential: (x, y) => x * x + y * y }, [2, 4, 4]);
  });

  it("a centrifugal barrier along a wall", () => {
    expectLevels(
      { domain: rectangle([0, 8], [-8, 8]), potential: (x, y) => 2 / x ** 2 + x * x + y * y },
      [6, 8],
    );
  });

  it("hydrogen in the plane", () => {
    expectLevels(
      {
        domain: rectangle([-8, 9], [-9, 8]),
        potential: (x, y) => -2 / Math.hypot(x, y),
        breakpoints: [[0, 0]],
      },
      [-4],
      1e-11,
    );
  });

  it("a round well whose edge was not declared", () => {
    const exact = onLine({
      domain: [0, 5],
      stiffness: (r) => r,
      weight: (r) => r,
      potential: (r) => (r < 1 ? -20 : 0),
    });
    const potential = (x, y) => (x * x + y * y < 1 ? -20 : 0);
    expectLevels({ domain: rectangle([-5, 5.3], [-5, 5.1]), potential, tolerance: 1e-5 }, [exact], 1e-10);
  });

  it.each([true, false])("a straight jump of the stiffness, declared: %s", (isDeclared) => {
    const stiffness = (x) => (x < 0.37 ? 1 : 5);
    const boundary = ["neumann", "dirichlet", "neumann", "dirichlet"];
    const breakpoints = isDeclared
      ? [
          [
            [0.37, 0],
            [0.37, 1],
          ],
        ]
      : [];
    expectLevels(
      { domain: SQUARE, stiffness, boundary, breakpoints },
      [onLine({ domain: [0, 1], stiffness })],
      1e-10,
    );
  });

  it("square wells whose walls were not declared", () => {
    const well = (x) => (Math.abs(x - 0.1) < 0.77 ? 0 : 30);
    const exact = 2 * onLine({ domain: [-2, 2], potential: well });
    const { unknowns } = expectLevels(
      { domain: rectangle([-2, 2], [-2, 2]), potential: (x, y) => well(x) + well(y) },
      [exact],
      1e-10,
    );
    expect(unknowns).toBeLessThan(10_000);
  });

  it("Robin, Neumann and Dirichlet on oblique edges, with every kind of element", () => {
    const exact = onLine({ domain: [0, 1], right: { robin: -3 } }) + PI2 / 4;
    const domain = polygon(
      [
        [0, 0],
        [0.8, 0.6],
        [0.2, 1.4],
        [-0.6, 0.8],
      ],
      { names: ["a", "b", "c", "a"] },
    );
    const boundary = { b: { robin: -3 }, c: "neumann" };
    expectLevels({ domain, boundary }, [exact], 1e-10);
    for (const element of [lagrange(5), hermite([3, 3]), hermite([5, 5])]) {
      const { energies, errors } = elliptic({ mesh: domain.refined(4), element, boundary }).boundStates();
      expectClose(energies[0], exact, Math.min(errors[0] + 1e-10, 1e-8));
    }
  });

  it("a cylinder, whose coefficients vanish on the axis", () => {
    const boundary = (r) => (r === 0 ? "neumann" : "dirichlet");
    expectLevels({ domain: SQUARE, stiffness: (r) => r, weight: (r) => r, boundary }, [
      2.404825557695773 ** 2 + PI2,
    ]);
  });

  it("a coarse mesh knows its error, and says when it has too few states", () => {
    const states = elliptic({ mesh: SQUARE.refined(2), element: lagrange(2) }).boundStates({ count: 10 });
    expect(states.warnings.join()).toMatch(/9 of 10/);
    expectClose(states.errors[0] / (states.energies[0] - 2 * PI2), 1.001, 0.001);
  });
});

describe("symmetry", () => {
  const potential = (x, y) =>
    248 * (65 / 16 - 120 * (x * x + y * y) + 240 * (x * x * y - y ** 3 / 3) + 1200 * (x * x + y * y) ** 2);

  it("labels the levels of a C3v potential on tensor rectangles", () => {
    const mesh = rectangles(grid("-0.6(6)0.6"), grid("-0.6(6)0.6"));
    const states = elliptic({ mesh, element: lagrange(12), potential }).boundStates({
      count: 7,
      symmetry: "C3v",
    });
    expect(states.labels).toEqual(["A1", "E", "E", "E", "E", "A2", "A1"]);
    expectClose(
      [0, 1, 5].map((k) => states.energies[k]),
      [381.7543512, 387.2406409, 667.1049922],
      3e-7,
    );
  });

  it("gives each member of a pair a parity", () => {
    const states = elliptic({ domain: SQUARE }).boundStates({ count: 2, symmetry: "xy" });
    expect(states.labels).toEqual(["even, even", "even, odd"]);
    expectClose(Math.abs(states.functions[1](0.5, 0.25)), 2, 1e-7);
    expect(String(states)).toContain("even, odd");
    expect(String(states.plot())).toContain("mesh of");
  });

  it("says when there is none, and finds a turned mirror", () => {
    const drum = elliptic({ domain: polygon(L_SHAPE), tolerance: 1e-4 });
    expect(drum.boundStates({ symmetry: "x" }).warnings.join()).toMatch(/no definite symmetry/);
    expect(drum.boundStates({ count: 2, symmetry: { group: "y", angle: Math.PI / 4 } }).labels).toEqual([
      "even",
      "odd",
    ]);
  });
});

describe("bad input", () => {
  it.each([
    [
      {
        domain: [
          [0, 1],
          [0, 1],
        ],
      },
      /domain must come from polygon/,
    ],
    [{ potental: 1 }, /did you mean "potential"/],
    [{ potential: (x) => (x > 0.5 ? NaN : 0) }, /potential\(0\.\d+, [\d.e-]+\) is NaN/],
    [{ potential: { re: 1, im: 1 } }, /needs a real potential/],
    [
      {
        stiffness: [
          [1, 2],
          [2, 1],
        ],
      },
      /positive definite/,
    ],
    [
      {
        stiffness: [
          [1, 0.2],
          [0, 1],
        ],
      },
      /symmetric/,
    ],
    [{ potential: (x, y) => -2 / ((x - 0.5) ** 2 + (y - 0.5) ** 2) }, /no lowest state/],
    [{ weight: () => -1 }, /weight must be a positive number/],
    [{ boundary: "neuman" }, /did you mean "neumann"/],
    [{ boundary: { lefft: "neumann" } }, /did you mean "left"/],
    [{ boundary: { robbin: 1 } }, /did you mean "robin"/],
    [{ boundary: ["neumann"] }, /has 4 edges/],
    [{ boundary: { 0: "neumann", bottom: "dirichlet" } }, /both hold the edge/],
    [{ boundary: { value: 1 } }, /serve only solve/],
    [{ element: lagrange(2), tolerance: 1e-6 }, /either mesh and element, or tolerance/],
    [{ mesh: rectangle([0, 2], [0, 1]) }, /different regions/],
    [{ mesh: SQUARE.refined(100), element: lagrange(40) }, /GB/],
  ])("is refused with its name: case %#", (options, message) => {
    expect(() => elliptic({ domain: SQUARE, ...options }).boundStates()).toThrow(message);
  });

  it("includes impossible requests", () => {
    const problem = elliptic({ domain: SQUARE });
    expect(() => problem.boundStates({ count: 0 })).toThrow(/count/);
    expect(() => problem.boundStates({ count: 1e6 })).toThrow(/GB/);
    expect(problem.with({ tolerance: 1e-17 }).boundStates().warnings.join()).toMatch(/was not met/);
  });
});
