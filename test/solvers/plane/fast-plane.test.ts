import { describe, expect, it } from "vitest";
import {
  closeCoupling,
  elliptic,
  hermite,
  kantorovich,
  lagrange,
  linspace,
  parametric,
  rectangle,
  rectangles,
  schrodinger,
} from "../../../src/index.js";

const square = rectangle([0, 1], [0, 0.3]);
const cells = rectangles(linspace(0, 1, 4), [0, 0.3]);
const wide = rectangles(linspace(-6, 6, 4), linspace(-4, 4, 3));

function expectAgreement(plane, line, tolerance) {
  line.energies.forEach((_, i) => {
    expect(Math.abs(plane.derivatives[i] - line.derivatives[i])).toBeLessThan(tolerance);
    line.energies.forEach((__, j) => {
      expect(Math.abs(Math.abs(plane.Q.get(i, j)) - Math.abs(line.Q.get(i, j)))).toBeLessThan(tolerance);
      expect(Math.abs(Math.abs(plane.H.get(i, j)) - Math.abs(line.H.get(i, j)))).toBeLessThan(tolerance);
    });
  });
}

describe("parametric over elliptic", () => {
  // The lowest states of a narrow strip with free sides are those of a line.
  const potential = (r) => (x) => 9 * Math.sin(r * x);
  const stiffness = (r) => (x) => 1 + r * x * x;
  const line = parametric((r) =>
    schrodinger({
      potential: potential(r),
      stiffness: stiffness(r),
      domain: [0, 1],
      right: { robin: -r * r },
    }),
  ).at(0.8, { count: 2 });
  const strip = (r) => ({
    potential: potential(r),
    stiffness: stiffness(r),
    boundary: { left: "dirichlet", right: { robin: -r * r }, default: "neumann" },
  });

  it("differentiates the potential, the stiffness and a Robin edge, with honest errors", () => {
    const at = parametric((r) => elliptic({ domain: square, ...strip(r) })).at(0.8, { count: 2 });
    expect(at.warnings).toEqual([]);
    expectAgreement(at, line, 1e-7);
    const allowed = at.couplingErrors.H.get(1, 1) + line.couplingErrors.H.get(1, 1);
    expect(Math.abs(at.H.get(1, 1) - line.H.get(1, 1))).toBeLessThanOrEqual(allowed);
  });

  it.each([
    ["rectangles", cells, lagrange(8)],
    ["Hermite triangles", cells.triangulated(), hermite([4, 4])],
  ])("does so on given %s", (_, mesh, element) => {
    expectAgreement(
      parametric((r) => elliptic({ mesh, element, ...strip(r) })).at(0.8, { count: 2 }),
      line,
      1e-6,
    );
  });

  it("takes supplied derivatives", () => {
    const derivatives = (r) => ({ potential: (x) => 9 * x * Math.cos(r * x), stiffness: (x) => x * x });
    const basis = parametric((r) => elliptic({ mesh: cells, element: lagrange(8), ...strip(r) }), {
      derivatives,
    });
    expectAgreement(basis.at(0.8, { count: 2 }), line, 1e-6);
  });

  it("keeps signs continuous across automatic meshes", () => {
    const basis = parametric((r) =>
      elliptic({ domain: square, potential: (x) => 30 * r * x, tolerance: 1e-4 }),
    );
    const signs = basis.curves({ points: [-1, 0.1, 1], count: 2 }).Q.map((Q) => Math.sign(Q.get(0, 1)));
    expect(Math.abs(signs[0] + signs[1] + signs[2])).toBe(3);
  });

  it("accepts a jump that stays in place, also where its height is zero", () => {
    const basis = parametric((r) =>
      elliptic({ mesh: rectangles([0, 0.5, 1], [0, 0.3]), potential: (x) => (x < 0.5 ? r : 0) }),
    );
    expect(basis.at(0).derivatives[0]).toBeCloseTo(0.5, 10);
  });

  it.each([
    [(r) => ({ domain: rectangle([0, r], [0, 1]) }), /domain of the fast problem moves/],
    [(r) => ({ domain: square, weight: r }), /weight of the fast problem depends/],
    [(r) => ({ domain: square, potential: (x) => (x < r ? 5 : 0) }), /jump near .* moves/],
    [(r) => ({ mesh: cells, potential: { re: 0, im: r } }), /real coefficients/],
    [(r) => ({ domain: square, boundary: { value: r } }), /without value and flux/],
  ])("refuses what it cannot differentiate (%#)", (options, message) => {
    expect(() => parametric((r) => elliptic(options(r))).at(0.6)).toThrow(message);
  });
});

describe("reductions of three coupled oscillators", () => {
  // -Δ + r² + x² + 5y² + r x has the frequencies √1.5, √0.5 and √5.
  const exact = Math.sqrt(1.5) + Math.sqrt(0.5) + Math.sqrt(5);
  const basis = parametric((r) =>
    elliptic({ mesh: wide, element: lagrange(12), potential: (x, y) => x * x + 5 * y * y + r * x }),
  );
  const slow = {
    channels: 6,
    curve: (energy, r) => energy + r * r,
    mesh: linspace(-5, 5, 5),
    element: lagrange(8),
  };

  it("kantorovich gives the ground state and its whole function", () => {
    const states = kantorovich({
      ...slow,
      basis: basis.reduced({ from: -5, to: 5, count: 6 }),
    }).boundStates();
    expect(states.energies[0]).toBeCloseTo(exact, 4);
    const peak = (Math.sqrt(1.5 * 0.5 * 5) / Math.PI ** 3) ** 0.25;
    expect(Math.abs(states.fullFunctions[0](0, 0, 0))).toBeCloseTo(peak, 2);
  });

  it("closeCoupling gives it too", () => {
    const mesh = linspace(-5, 5, 3);
    const { energies } = closeCoupling({
      ...slow,
      mesh,
      element: lagrange(10),
      basis,
      reference: 0,
    }).boundStates();
    expect(energies[0]).toBeCloseTo(exact, 3);
  });
});
