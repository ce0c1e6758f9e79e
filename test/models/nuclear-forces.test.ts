import { expect, it } from "vitest";
import { nuclearForce } from "../../src/models/nuclear-forces.js";
import { threeBody } from "../../src/solvers/three-body/three-body.js";
import { expectClose } from "../support/close.js";

const nucleons = (name) => threeBody({ potential: nuclearForce(name), hbar2: 41.47, maxL: 0 });

it("MT-III binds the deuteron, and MT-I has the singlet scattering length", () => {
  expectClose(nucleons("MT-III").dimer().energy, -2.23, 0.005);
  expectClose((2 * Math.PI ** 2 * nucleons("MT-I").tMatrix({ energy: 0 })(0, 0)) / 41.47, -23.6, 0.1);
});

it("suggests the nearest name", () => {
  expect(() => nuclearForce("delves")).toThrow(/did you mean "Delves"/);
});
