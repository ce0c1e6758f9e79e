import { expect, test } from "vitest";
import { integrate, range } from "../../src/index.js";
import { steppedWaveguide } from "../../src/models/index.js";
import { expectClose } from "../support/close.js";

test("the potential is the projection of -∂² + s y on the modes", () => {
  const { edges, potentials } = steppedWaveguide({ channels: 4, steps: [1], fields: [0, 1.5] });
  const modes = range(1, 5);
  const entry = (i, j) =>
    integrate((y) => (2 / Math.PI) * Math.sin(i * y) * (j * j + 1.5 * y) * Math.sin(j * y), [0, Math.PI])
      .value;
  expect(edges).toEqual([-Infinity, 1, Infinity]);
  expectClose(
    potentials[1],
    modes.map((i) => modes.map((j) => entry(i, j))),
    1e-12,
  );
});

test("fields must fit the steps", () => {
  expect(() => steppedWaveguide({ fields: [1] })).toThrow(/one entry more than steps/);
});
