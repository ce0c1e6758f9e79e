import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { NodalBasis, nodalBasis } from "../../src/blending/nodal-basis.js";
import { dot } from "../../src/blending/product-grid.js";
import { blendedKernel, tensorKernel } from "../../src/blending/separable-kernel.js";
import { expectClose } from "../support/close.js";

describe("nodalBasis", () => {
  test("is cardinal, and holds every polynomial below its order", () => {
    const share = fc.double({ min: 0, max: 1, noNaN: true });
    fc.assert(
      fc.property(
        fc.integer({ min: 2, max: 7 }),
        fc.integer({ min: 1, max: 4 }),
        share,
        (order, elements, x) => {
          const basis = nodalBasis({ order, intervals: elements * (order - 1), domain: [-1, 2] });
          basis.nodes.forEach((node, j) =>
            expectClose(
              basis.values(node),
              basis.nodes.map((_, i) => Number(i === j)),
              1e-13,
            ),
          );
          const polynomial = (s) => 1 + (s / 2) ** (order - 1);
          expectClose(
            dot(basis.values(3 * x - 1), basis.nodes.map(polynomial)),
            polynomial(3 * x - 1),
            1e-13,
          );
        },
      ),
    );
  });

  test("has the known mass matrices", () => {
    expectClose(
      nodalBasis({ order: 2, intervals: 2 }).mass().mul(12),
      [
        [2, 1, 0],
        [1, 4, 1],
        [0, 1, 2],
      ],
      1e-14,
    );
    expectClose(
      nodalBasis({ order: 3, intervals: 2 }).mass().mul(30),
      [
        [4, 2, -1],
        [2, 16, 2],
        [-1, 2, 4],
      ],
      1e-13,
    );
  });

  test("refuses intervals that do not fill elements, and an infinite domain", () => {
    expect(() => nodalBasis({ order: 4, intervals: 8 })).toThrow(
      /multiple of order - 1 = 3, but is 8; try 9/,
    );
    expect(() => nodalBasis({ order: 2, intervals: 2, domain: [0, Infinity] })).toThrow(/must be finite/);
  });
});

describe("interpolants of an unsymmetric kernel", () => {
  const kernel = ([s], [t]) => Math.exp(s * t) * Math.cos(s - 2 * t);
  const error = ({ left, right, coefficients }, s, t) =>
    dot(left([s]), coefficients.apply(right([t]))) - kernel([s], [t]);
  const bases = [new NodalBasis(3, 4, [0, 1])];

  test("the blending function is exact on every mesh line", () => {
    const blended = blendedKernel(kernel, bases);
    for (const node of bases[0].nodes) {
      expectClose([error(blended, node, 0.37), error(blended, 0.81, node)], [0, 0], 1e-14);
    }
  });

  test("the tensor product is exact at the nodes alone", () => {
    const tensor = tensorKernel(kernel, bases);
    expectClose(error(tensor, 0.25, 0.75), 0, 1e-15);
    expect(Math.abs(error(tensor, 0.25, 0.37))).toBeGreaterThan(1e-4);
  });
});
