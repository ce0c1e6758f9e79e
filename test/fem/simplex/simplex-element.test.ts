import { spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { hermite, lagrange } from "../../../src/fem/line/element.js";
import { rectangleElement } from "../../../src/fem/simplex/rectangle-element.js";
import { simplexElement } from "../../../src/fem/simplex/simplex-element.js";
import { Polynomial } from "../../../src/symbolic/polynomial.js";
import { expectClose } from "../../support/close.js";

const TRIANGLE = [
  [0, 0],
  [3, 0.5],
  [1, 2],
];
const AT = { z1: 0.2, z2: 0.35 };

/** Multiplicities along an edge, then the degree and the numbers of AP1, AP2 and AP3, by the paper's name. */
const SMOOTH = {
  "[131]": [[3, 3], 5, 18, 3, 0],
  "[141]": [[4, 4], 7, 30, 3, 3],
  "[231]": [[3, 3, 3], 8, 36, 6, 3],
  "[152]": [[5, 5], 9, 45, 9, 1],
  "[162]": [[6, 6], 11, 63, 9, 6],
  "[241]": [[4, 4, 4], 11, 60, 6, 12],
  "[173]": [[7, 7], 13, 84, 18, 3],
};

/** A condition applied to a polynomial. Face i has the normal derivative (∂_across + t_i ∂_along)/g_i. */
function applied({ point, derivative, order = 0 }, polynomial, geometry = {}) {
  let result = derivative.reduce((rest, count, axis) => rest.derivative(`z${axis + 1}`, count), polynomial);
  for (let k = 0; k < order; k++) {
    const face = point.findIndex((z) => z.isZero()) + 1;
    const t = Polynomial.constant(geometry[`t${face}`]);
    const [one, two] = [
      [t.add(1), t.neg().add(1)],
      [1, t],
      [t, 1],
    ][face];
    result = result.derivative("z1").mul(one).add(result.derivative("z2").mul(two)).div(geometry[`g${face}`]);
  }
  return result.evaluateExactly(Object.fromEntries(point.map((z, axis) => [`z${axis + 1}`, z])));
}

/** Exact duality for every condition, and for about eight functions of a large element. */
function expectDual({ functions }) {
  const geometry = { t0: "1/3", t1: "-2/5", t2: "1/2", g0: -2, g1: 3, g2: "5/4" };
  const step = functions.length <= 25 ? 1 : Math.ceil(functions.length / 7);
  for (let index = functions.length - 1; index >= 0; index -= step) {
    const polynomial = functions[index].polynomial.substitute(geometry);
    const values = functions.map((condition) => String(applied(condition, polynomial, geometry)));
    expect(values).toEqual(functions.map((_, other) => (other === index ? "1" : "0")));
  }
}

describe("the smooth triangles", () => {
  it.each(Object.entries(SMOOTH))(
    "%s has its counts, and is dual to its conditions",
    (name, [nodes, ...counts]) => {
      const element = simplexElement(hermite(nodes));
      const { degree, AP1, AP2, AP3 } = element.counts;
      expect([element.name, degree, AP1, AP2, AP3]).toEqual([name, ...counts]);
      expectDual(element);

      // The floating-point basis, which inverts the matrix of conditions, is a second method.
      const placed = element.on(TRIANGLE);
      for (const index of [0, AP1, AP1 + AP2 - 1]) {
        const exact = element.functions[index].polynomial.evaluate({ ...AT, ...placed.geometry });
        expectClose(placed.functions[index](...placed.physical([AT.z1, AT.z2])), exact, 1e-9);
      }
    },
    120_000,
  );

  it("gives the closed forms of Gusev et al.", () => {
    const [z1, z2, g1] = ["z1", "z2", "g1"].map((name) => Polynomial.variable(name));
    const z0 = Polynomial.ONE.sub(z1).sub(z2);
    const argyris = simplexElement(hermite([3, 3]));
    const { polynomial } = argyris.functions[argyris.indexOf([0, 0.5], 1)];
    expect(polynomial.equals(z0.pow(2).mul(z1).mul(z2.pow(2)).mul(g1).mul(16))).toBe(true);
    expectClose(argyris.functions[argyris.indexOf([1, 0], [1, 0])].auxiliary.evaluate(AT), -0.02176, 1e-14);

    const element = simplexElement(hermite([5, 5]));
    const at = { ...AT, ...element.on(TRIANGLE).geometry };
    const value = (point, order) => element.functions[element.indexOf(point, order)].polynomial.evaluate(at);
    expectClose(
      [
        value([0, 0.5], 1),
        value([0.5, 0], 1),
        value([0.5, 0.5], 1),
        value([1 / 3, 2 / 3], 2),
        value([0, 0], 0),
      ],
      [0.1483462728047, -0.0107665756282, -0.046881305856, 0.0007658470771875, 0.3206865832621],
      2e-11,
    );
  });

  it("refuses a singular request with the reason", () => {
    expect(() => simplexElement(hermite([4, 4, 4]), { smoothness: 2 })).toThrow(
      /\[242\].*78 conditions have rank 75/,
    );
    expect(() => simplexElement(hermite([2, 2]), { smoothness: 1 })).toThrow(/need 3 conditions.*only 1/);
    expect(() => simplexElement(hermite([3, 3]), { dimension: 3, smoothness: 1 })).toThrow(
      /only for triangles/,
    );
    expect(() => simplexElement(hermite([2, 1, 2]))).toThrow(/same multiplicity/);
    expect(() =>
      simplexElement(lagrange(2)).on([
        [0, 0],
        [1, 1],
        [2, 2],
      ]),
    ).toThrow(/flat/);
  });
});

describe("other elements", () => {
  it.each([
    ["a Lagrange triangle", () => simplexElement(lagrange(5))],
    ["a Lagrange tetrahedron", () => simplexElement(lagrange(3), { dimension: 3 })],
    ["a Lagrange simplex in four dimensions", () => simplexElement(lagrange(2), { dimension: 4 })],
    ["a Hermite interval", () => simplexElement(hermite([3, 3, 3]), { dimension: 1 })],
    ["the nodes of a Hermite tetrahedron", () => simplexElement(hermite([3, 3]), { dimension: 3 })],
    ["the cubic Hermite triangle", () => simplexElement(hermite([2, 2]))],
    ["a triangle with a node inside", () => simplexElement(hermite([2, 2, 2, 2]))],
    ["a Lagrange rectangle", () => rectangleElement(lagrange(3))],
    ["a Hermite rectangle", () => rectangleElement(hermite([2, 1, 2]))],
  ])("%s is dual to its conditions", (_, make) => expectDual(make()));

  it.each([2, 3])("takes derivatives along the physical axes in %i dimensions", (dimension) => {
    const vertices =
      dimension === 2
        ? TRIANGLE
        : [
            [0, 0, 1],
            [2, 0.3, 0],
            [0.4, 1, 0.2],
            [0.1, 0.5, 3],
          ];
    const element = simplexElement(hermite([2, 2]), { dimension });
    const origin = vertices[0].map(() => 0);
    const f = element.on(vertices).functions[element.indexOf(origin, origin.with(1, 1))];
    const slopes = vertices[0].map(
      (x, axis) => (f(...vertices[0].with(axis, x + 1e-5)) - f(...vertices[0].with(axis, x - 1e-5))) / 2e-5,
    );
    expectClose(slopes, origin.with(1, 1), 1e-8);
  });

  it("shows formulas and pictures", () => {
    const element = simplexElement(lagrange(1));
    expect(element.formula(0).source).toBe(String.raw`\varphi_{0} = 1 - z_{1} - z_{2}`);
    expect(String(element)).toContain("value at (1, 0)");
    expect(String(simplexElement(hermite([3, 3])).plot())).toContain("normal derivative");
    expect(String(rectangleElement(hermite([2, 2])))).toContain("∂1 ∂2 at (1, 1)");
  });
});

describe("source code", () => {
  const element = simplexElement(hermite([3, 3]));
  const values = { ...AT, t0: 0.3, t1: -0.4, t2: 0.5, g0: -2, g1: 3, g2: 1.25 };
  const expected = () => element.functions.map(({ polynomial }) => polynomial.evaluate(values));

  it("runs as JavaScript", () => {
    const basis = new Function(`${element.toSource({ language: "javascript" })}; return basis;`)();
    expectClose(basis(...Object.values(values)), expected(), 1e-13);
  });

  it("runs as Python", (context) => {
    const input = `${element.toSource({ language: "python" })}print(basis(${Object.values(values)}))`;
    const { error, stdout } = spawnSync("python3", ["-"], { input, encoding: "utf8" });
    if (error) context.skip("python3 is not installed");
    expectClose(JSON.parse(stdout), expected(), 1e-13);
  });

  it("keeps Fortran within its columns and in double precision", () => {
    const source = element.toSource({ language: "fortran" });
    expect(Math.max(...source.split("\n").map(({ length }) => length))).toBeLessThanOrEqual(132);
    expect(source).not.toMatch(/\/\d+[^d\d].*\*/);
  });
});
