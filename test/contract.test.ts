// What outside programs rely on: the calls, names, shapes and conventions that every solver has in common.
import { inspect } from "node:util";
import { describe, expect, it } from "vitest";
import { arrayMembers } from "../src/display/saving/members.js";
import { functionsIn } from "../src/display/saving/save-arrays.js";
import {
  axialScattering,
  blending,
  collocation,
  complex,
  Complex,
  ComplexMatrix,
  convergence,
  elliptic,
  fredholm,
  fredholm2d,
  galerkin,
  grid,
  hermite,
  KantorError,
  kantorovich,
  lagrange,
  magnus,
  Matrix,
  parametric,
  particleDimer,
  piecewiseConstant,
  plot,
  polygon,
  rectangle,
  rectangles,
  schrodinger,
  table,
  tabulated,
  tensorProduct,
  threeBody,
  triangles,
} from "../src/index.js";
import { expectClose } from "./support/close.js";

const { PI, cos, exp, sin, sqrt } = Math;
const LINE = [-Infinity, Infinity];
const UNIT_SQUARE = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];
const gaussian = (r) => -51.5 * exp(-((r / 1.6) ** 2));
const lowest = (options, count = 1) => schrodinger(options).boundStates({ count }).energies;
const frequencies = () =>
  parametric((r) => schrodinger({ potential: (z) => r * r * z * z, domain: [-8, 8] }));

// Each factory with a small problem, the methods that solve it, and perhaps options that fix its discretisation.
const SOLVERS = [
  {
    name: "schrodinger",
    factory: schrodinger,
    options: { potential: (r) => 15 * r * r * exp(-r), domain: [0, 40], right: "open" },
    fixed: { mesh: grid("0(40)40"), element: lagrange(6) },
    solve: (problem) => [
      problem.scattering({ energy: 2 }),
      problem.scattering({ energies: [1, 2] }),
      problem.resonances({ near: [6.8] }),
      problem.scatteringLength(),
    ],
  },
  {
    name: "schrodinger with closed ends",
    factory: schrodinger,
    options: { potential: (x) => x * x, domain: [-8, 8] },
    solve: (problem) => [
      problem.boundStates(),
      problem.eigenvalues(),
      problem.evolve({ initial: (x) => exp(-x * x), times: [0, 0.1] }),
    ],
  },
  {
    name: "piecewiseConstant",
    factory: piecewiseConstant,
    options: { edges: [-Infinity, -1, 1, Infinity], potentials: [0, -10, 0] },
    solve: (problem) => [
      problem.boundStates(),
      problem.scattering({ energy: 2 }),
      problem.resonances({ near: complex(10, -9) }),
    ],
  },
  {
    name: "elliptic",
    factory: elliptic,
    options: { domain: rectangle([0, 1], [0, 1]), breakpoints: [[0.5, 0.5]], tolerance: 1e-4 },
    fixed: { mesh: rectangles([0, 0.5, 1], [0, 0.5, 1]), element: lagrange(3) },
    solve: (problem) => [problem.boundStates(), problem.solve({ source: 1 })],
  },
  {
    name: "axialScattering",
    factory: axialScattering,
    options: { potential: (r) => (r < 1 ? 2 : 0), radius: 1, breakpoints: [0.5], tolerance: 1e-3 },
    fixed: { mesh: { r: [0, 0.5, 1], theta: [0, 1.5, PI] } },
    solve: (problem) => [problem.scattering({ energy: 1 })],
  },
  {
    name: "fredholm",
    factory: fredholm,
    options: { kernel: Math.min, domain: [0, 1], tolerance: 1e-6 },
    fixed: { method: blending({ order: 3, intervals: 8 }) },
    solve: (problem) => [problem.eigenvalues(), problem.solve(() => 1)],
  },
  {
    name: "fredholm2d",
    factory: fredholm2d,
    options: {
      kernel: (s, t, s2, t2) => s * t * s2 * t2,
      domain: [
        [0, 1],
        [0, 1],
      ],
    },
    fixed: { method: collocation({ nodes: 4 }) },
    solve: (problem) => [problem.eigenvalues(), problem.solve(() => 1)],
  },
  {
    name: "magnus",
    factory: magnus,
    options: {
      hamiltonian: [
        [0, 1],
        [1, 0],
      ],
    },
    solve: (problem) => [problem.evolve({ initial: [1, 0], times: [0, 1] }), problem.propagator({ to: 1 })],
  },
  {
    name: "threeBody",
    factory: threeBody,
    options: { potential: gaussian, masses: [1, 1, 1], hbar2: 41.47, maxL: 0, tolerance: 1e-3 },
    solve: (problem) => [problem.boundStates(), problem.scatteringLength(), problem.dimer()],
  },
  {
    name: "particleDimer",
    factory: particleDimer,
    options: {
      potential: (r) => 1.4 * gaussian(r),
      masses: [1, 1, 1],
      hbar2: 41.47,
      symmetry: "quartet",
      tolerance: 1e-2,
    },
    fixed: { mesh: { radius: 20, step: 0.5, angles: 8 } },
    solve: (problem) => [problem.scattering({ labEnergy: 2 })],
  },
];

describe.each(SOLVERS)("$name", ({ factory, options, solve }) => {
  it("makes a problem that neither its input nor its user can change", () => {
    const [name, list] = Object.entries(options).find(([, value]) => Array.isArray(value));
    const mine = { ...options, [name]: [...list] };
    const problem = factory(mine);
    mine[name].pop();
    expect(problem.options).toEqual(options);
    expect([problem, problem.options, problem.options[name]].every(Object.isFrozen)).toBe(true);
    expect(inspect(problem)).toContain(problem.equation().text);
  });

  it("suggests the nearest name for an unknown option, in `with` too", () => {
    const [name] = Object.keys(options);
    const slip = { [`${name.slice(0, -1)}x`]: 1 };
    expect(() => factory({ ...options, ...slip })).toThrow(`did you mean "${name}"`);
    expect(() => factory(options).with(slip)).toThrow(`did you mean "${name}"`);
    expect(() => factory(options).with(3)).toThrow(KantorError);
    expect(() => factory()).toThrow(KantorError);
  });

  it("gives results with errors, warnings, a table and a plot", () => {
    for (const result of solve(factory(options))) {
      expect(result.warnings).toEqual([]);
      expect(result.errors).toBeInstanceOf(Array);
      expect(Math.min(...result.errors)).toBeGreaterThanOrEqual(0);
      expect(Math.max(...result.errors)).toBeLessThan(1);
      if ("error" in result) expect(result.errors).toContain(result.error);
      expect(inspect(result)).toBe(String(result.table()));
      expect(result.plot().spec).toHaveProperty("$schema");
    }
  });
});

it.each(SOLVERS.filter(({ fixed }) => fixed))(
  "$name trades a tolerance for a given discretisation, and back",
  ({ factory, options, fixed }) => {
    const given = factory(options).with({ tolerance: 1e-3 }).with(fixed);
    expect(given.options).toEqual({ ...options, ...fixed, tolerance: undefined });
    expect(given.with({ tolerance: 1e-4 }).options).toEqual({ ...options, tolerance: 1e-4 });
  },
);

describe("on a line", () => {
  const well = schrodinger({ potential: (x) => x * x, domain: LINE });

  it("bound states are the lowest or the nearest, ascending and normalised", () => {
    const { energies, functions } = well.boundStates({ count: 3 });
    expectClose(energies, [1, 3, 5], 1e-9);
    expectClose(well.boundStates({ count: 2, near: 6.2 }).energies, [5, 7], 1e-9);
    const ground = PI ** -0.25 * exp(-0.045);
    const [f] = functions;
    expectClose([f(0.3), f.derivative(0.3), f.component(0)(0.3)], [ground, -0.3 * ground, ground], 1e-8);
  });

  it("matrices may be nested arrays or a Matrix, and complex numbers plain objects", () => {
    const rows = (x) => [
      [x * x, 1],
      [1, x * x],
    ];
    const states = schrodinger({ potential: (x) => new Matrix(rows(x)), domain: LINE }).boundStates({
      count: 2,
    });
    expectClose(states.energies, lowest({ potential: rows, domain: LINE }, 2), 1e-9);
    expectClose(states.functions[0](0).map(Math.abs), [1, 1].fill(PI ** -0.25 / sqrt(2)), 1e-8);
    const { energies } = schrodinger({ potential: { re: 0, im: -1 }, domain: [0, PI] }).eigenvalues({
      count: 2,
    });
    expect(energies[0]).toBeInstanceOf(Complex);
    expectClose(energies, [complex(1, -1), complex(4, -1)], 1e-9);
  });

  it("a Matrix that is changed later does not change the problem", () => {
    const potential = Matrix.diag([1, 2]);
    const box = schrodinger({ potential, domain: [0, PI] });
    potential.set(0, 0, -5);
    expectClose(box.boundStates().energies, [2], 1e-9);
  });

  it("ends are Dirichlet by default, and Robin's G includes p and has one sign at both ends", () => {
    expectClose(lowest({ domain: [0, PI] }), [1], 1e-9);
    expectClose(lowest({ domain: [0, PI], left: "neumann" }), [0.25], 1e-9);
    expectClose(lowest({ domain: [0, 2 * PI], left: "periodic", right: "periodic" }, 3), [0, 1, 1], 1e-9);
    // y = exp(3x/2) has p y' = 3 y.
    const robin = { robin: 3 };
    expectClose(lowest({ domain: [0, 1], stiffness: 2, left: robin, right: robin }), [-4.5], 1e-8);
  });

  it("a given mesh is used as it is", () => {
    // One quadratic x (1 - x), and the two cubics with a slope at one end.
    expectClose(lowest({ mesh: [0, 1], element: lagrange(2) }), [10], 1e-12);
    expectClose(lowest({ mesh: [0, 1], element: hermite([2, 2]) }, 2), [10, 42], 1e-11);
    expect(grid("0(2)10(1)50")).toEqual([0, 5, 10, 50]);
  });

  it("fewer states than asked for come with a warning", () => {
    const states = schrodinger({ potential: (x) => -2 / Math.cosh(x) ** 2, domain: LINE }).boundStates({
      count: 3,
    });
    expectClose(states.energies, [-1], 1e-9);
    expect(states.warnings).toHaveLength(1);
  });

  it("S has the left channels first, in waves of unit flux that refer to x = 0", () => {
    // A step at x = 1, where k falls from 2 to 1.
    const ends = { left: "open", right: "open" };
    const step = schrodinger({ potential: (x) => (x < 1 ? 0 : 3), domain: [0.5, 2], ...ends });
    const { S } = step.scattering({ energy: 4 });
    const through = Complex.polar(sqrt(8) / 3, 1);
    expect(S).toBeInstanceOf(ComplexMatrix);
    expectClose(
      S,
      [
        [Complex.polar(1 / 3, 4), through],
        [through, Complex.polar(-1 / 3, -2)],
      ],
      1e-9,
    );
  });

  it("K is a real Matrix, with S = (1 + iK)/(1 - iK)", () => {
    const { K, S } = schrodinger({ domain: [0.3, Infinity], stiffness: 2, weight: 8 }).scattering({
      energy: 1,
    });
    expect(K).toBeInstanceOf(Matrix);
    expectClose(K, [[-Math.tan(0.6)]], 1e-9);
    expectClose(S, [[Complex.polar(1, -1.2)]], 1e-9);
  });

  it("evolution has one state and one expectation for each time", () => {
    const initial = (x) => PI ** -0.25 * exp((-x * x) / 2);
    const run = well.evolve({ initial, drive: (x) => x, times: [0, 1, 4] });
    expectClose(run.states[0](0.3), initial(0.3), 1e-7);
    expect(run.states[2](0.3)).toBeInstanceOf(Complex);
    expectClose(
      run.expectation((x) => x),
      run.times.map((t) => (cos(2 * t) - 1) / 2),
      1e-7,
    );
  });
});

describe("the adiabatic method", () => {
  it("has Q = -⟨i|∂j⟩ and H = ⟨∂i|∂j⟩", () => {
    const { energies, derivatives, Q, H, functions } = frequencies().at(1.3, { count: 4 });
    expectClose([...energies, ...derivatives], [1.3, 3.9, 6.5, 9.1, 1, 3, 5, 7], 1e-8);
    const sign = Math.sign(functions[0](3) * functions[2](3));
    expectClose([Q.get(0, 2), H.get(0, 0)], [(-sign * sqrt(2)) / (4 * 1.3), 1 / (8 * 1.3 ** 2)], 1e-8);
    expect(frequencies().curves({ from: 1, to: 2, count: 2 }).plot().spec).toHaveProperty("$schema");
  });

  it("has V = curve + (p/w) H", () => {
    const slow = { domain: [1, 2], stiffness: 3, weight: 2, tolerance: 1e-7 };
    const reduced = kantorovich({
      basis: frequencies(),
      channels: 1,
      curve: (energy, r) => energy * r,
      ...slow,
    });
    expect(reduced).toBeInstanceOf(schrodinger(slow).constructor);
    const potential = (r) => r * r + 1.5 / (8 * r * r);
    expectClose(reduced.boundStates().energies, lowest({ potential, ...slow }), 1e-5);
  });
});

describe("in the plane", () => {
  const ground = (options) => elliptic({ ...options, tolerance: 1e-6 }).boundStates({ count: 1 });

  it("a domain is a polygon, triangles, or a rectangle with the x range first", () => {
    const cells = [
      [0, 1, 2],
      [0, 2, 3],
    ];
    for (const domain of [polygon(UNIT_SQUARE), triangles({ nodes: UNIT_SQUARE, cells })]) {
      expectClose(ground({ domain }).energies, [2 * PI ** 2], 1e-4);
    }
    const { energies, functions } = ground({
      domain: rectangle([0, PI], [0, PI / 2]),
      stiffness: [
        [1, 0],
        [0, 2],
      ],
    });
    expectClose([energies[0], Math.abs(functions[0](2, 0.5))], [9, (sqrt(8) / PI) * sin(2) * sin(1)], 1e-4);
  });

  it("Robin's c includes G and refers to the outward normal", () => {
    // u = cosh x cosh y
    const boundary = { robin: 2 * Math.tanh(1) };
    expectClose(ground({ domain: rectangle([-1, 1], [-1, 1]), stiffness: 2, boundary }).energies, [-4], 1e-4);
  });
});

describe("integral equations", () => {
  const methods = [
    undefined,
    blending({ order: 3, intervals: 8 }),
    tensorProduct({ order: 3, intervals: 8 }),
    collocation({ nodes: 5 }),
    galerkin({ nodes: 5 }),
  ];

  it.each(methods)("have f = g + K f and eigenvalues by descending modulus, by %s", (method) => {
    const equation = fredholm({ kernel: (s, t) => 0.5 - 3 * s * t, domain: [-1, 1], method });
    expectClose(equation.eigenvalues({ count: 2 }).values, [-2, 1], 1e-9);
    expectClose(
      equation
        .with({ kernel: (s, t) => -3 * s * t })
        .solve((s) => s)
        .solution(0.4),
      0.4 / 3,
      1e-9,
    );
  });

  it("take a range and a count for each of two variables", () => {
    const method = galerkin({ nodes: [4, 5] });
    const equation = fredholm2d({
      kernel: (s, t, s2, t2) => s2 * t2,
      domain: [
        [0, 1],
        [-1, 2],
      ],
      method,
    });
    expectClose(equation.solve(() => 1).solution(0.5, -0.5), 4, 1e-9);
  });
});

it("magnus solves i dψ/dt = H ψ from H alone", () => {
  const problem = magnus({
    hamiltonian: (t) => [
      [0, t],
      [t, 0],
    ],
  });
  const { states } = problem.evolve({ initial: [1, 0], times: [0, 2], order: 8 });
  expectClose(
    states,
    [
      [1, 0],
      [cos(2), complex(0, -sin(2))],
    ],
    1e-8,
  );
});

it("potentials[i] of threeBody acts between the other two particles", () => {
  // Two independent atoms about the fixed particle 2, with the masses 1 and 2.
  const coulomb = (charge) => (r) => -charge / r;
  const potentials = [coulomb(1), coulomb(1.5), () => 0];
  const atoms = threeBody({ masses: [1, 2, Infinity], potentials, maxL: 0, tolerance: 1e-3 });
  expectClose(atoms.boundStates({ count: 1 }).energies, [-(1.5 ** 2) / 2 - 1], 2e-3);
});

it("the arrays of a result are its public members, with those functions that suit the points", () => {
  const solved = (name) => {
    const { factory, options, solve } = SOLVERS.find((solver) => solver.name === name);
    return solve(factory(options))[0];
  };
  const functionsOf = (result, points) =>
    Object.entries(arrayMembers(result, points)).flatMap(([name, value]) =>
      functionsIn(value).length > 0 ? name : [],
    );
  const [line, plane] = [{ x: [1] }, { x: [1], y: [1] }];
  expect(functionsOf(solved("axialScattering"), line)).toEqual(["amplitude", "differentialCrossSection"]);
  expect(functionsOf(solved("axialScattering"), plane)).toEqual(["scatteredWave", "wave"]);
  expect(functionsOf(solved("particleDimer"), line)).toEqual(["breakupAmplitude"]);
  expect(functionsOf(solved("threeBody"), plane)).toContain("amplitudes");
  expect(functionsOf(solved("threeBody"), plane)).not.toContain("functions");
});

it("whatever is displayed has plain text", async () => {
  const points = { columns: ["x", "y"], rows: [0, 1, 2, 3, 4, 5].map((x) => [x, x * x]) };
  const shown = [
    table(points),
    plot(sin, [0, 1]),
    tabulated(points),
    convergence({ steps: [1, 0.5], errors: [4, 1] }),
  ];
  for (const value of shown) {
    expect((await value[Symbol.for("Jupyter.display")]())["text/plain"]).toMatch(/\w/);
  }
});
