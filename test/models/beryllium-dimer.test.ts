import { expect, test } from "vitest";
import { findMinimum, schrodinger } from "../../src/index.js";
import { berylliumDimerStandIn } from "../../src/models/index.js";
import { expectClose } from "../support/close.js";

const dimer = berylliumDimerStandIn();

test("the curve has the measured well, and tends to its tail", () => {
  const { x, value } = findMinimum(dimer.potential, [2, 3]);
  expectClose([x, value], [2.4536, -929.7], 1e-6);
  expectClose(dimer.potential(1e4) / dimer.tail(1e4), 1, 1e-12);
});

test("the radial equation has the levels of its reduced form", () => {
  const { stiffness, potential } = dimer;
  const reduced = schrodinger({
    potential: (r) => potential(r) + (6 * stiffness) / r ** 2,
    stiffness,
    domain: [1.5, 40],
  });
  expectClose(
    schrodinger(dimer.radial(2)).boundStates({ count: 5 }).energies,
    reduced.boundStates({ count: 5 }).energies,
    1e-6,
  );
  expect(() => dimer.radial(-1)).toThrow(/L must be a whole number/);
});
