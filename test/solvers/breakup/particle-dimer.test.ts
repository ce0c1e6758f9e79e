import { describe, expect, it } from "vitest";
import { hermite } from "../../../src/fem/line/element.js";
import { nuclearForce } from "../../../src/models/nuclear-forces.js";
import { particleDimer } from "../../../src/solvers/breakup/particle-dimer.js";
import { threeBody } from "../../../src/solvers/three-body/three-body.js";
import { distance, expectClose } from "../../support/close.js";

const DEGREES = 180 / Math.PI;
const gaussian = (r) => -66 * Math.exp(-((r / 1.6) ** 2));
const bosons = particleDimer({ potential: gaussian, hbar2: 41.47, tolerance: 1e-3 });
const quartet = bosons.with({ symmetry: "quartet" });
const onMesh = (changes) =>
  quartet
    .with({ mesh: { radius: 20, step: 0.2, angles: 10, ...changes } })
    .scattering({ labEnergy: 10, radii: [20] }).matches[0].elastic;

describe("a particle on a dimer", () => {
  it("gives the quartet benchmark within its errors", () => {
    const result = quartet.with({ potential: nuclearForce("MT-III") }).scattering({ labEnergy: 14.1 });
    // Spectral elements with exterior complex scaling.
    expectClose(result.phaseShift, 68.9516 / DEGREES, result.errorOf.phaseShift);
    expectClose(result.inelasticity, 0.978202, result.errorOf.inelasticity);
    expectClose(result.breakupAmplitude(40 / DEGREES), { re: -0.67084, im: 1.42674 }, 0.005);
    expect(result.errorOf.elasticAmplitude).toBeLessThan(1e-3);
  });

  it("is unitary below breakup, and has the scattering length of momentum space", () => {
    const labEnergy = 1e-4;
    const { phaseShift, inelasticity, breakupAmplitude } = bosons.scattering({ labEnergy });
    const k = Math.sqrt((8 * labEnergy) / (9 * 41.47));
    const { value } = threeBody({ potential: gaussian, hbar2: 41.47, maxL: 0 }).scatteringLength();
    expectClose(-Math.tan(phaseShift) / k / value, 1, 3e-3);
    expectClose([inelasticity, breakupAmplitude(1)], [1, 0], 1e-6);
  });

  it.each([
    ["three-point", 2],
    ["numerov", 4],
  ])("converges in the radius with the %s scheme at order %i", (scheme, order) => {
    const [a, b, c] = [0.4, 0.2, 0.1].map((step) => {
      const mesh = { radius: 20, step, angles: 14, scheme };
      // Below breakup the far field is exact, so it does not matter which two arcs it is imposed on.
      return quartet
        .with({ potential: (r) => 2 * gaussian(r), mesh })
        .scattering({ labEnergy: 20, radii: [20] }).matches[0].elastic;
    });
    expectClose(Math.log2(distance(a, b) / distance(b, c)), order, 0.5);
  });

  it("converges in the angle with cubics at order 4, and with quintics to the same limit", () => {
    const exact = onMesh({ angles: 24 });
    const [coarse, fine] = [16, 32].map((angles) =>
      distance(onMesh({ angles, element: hermite([2, 2]) }), exact),
    );
    expectClose(Math.log2(coarse / fine), 4, 0.7);
    expectClose(onMesh({ angles: 24, element: hermite([3, 3]) }), exact, 1e-3);
  });

  it("has the same amplitude from the decomposed system as from the sweep", () => {
    const mesh = { radius: 20, step: 0.2, angles: 10 };
    const component = quartet.with({ mesh }).component({ labEnergy: 10, parts: 3, workers: 0 });
    expectClose(component.elasticAmplitude, onMesh({}), 1e-9);
    expectClose([component.at(0, 5), component.at(5, 0)], [0, 0], 1e-12);
  });

  it("does not depend on the units", () => {
    const mesh = { radius: 200, step: 2, angles: 10 };
    const scaled = quartet.with({ potential: (r) => gaussian(r / 10), hbar2: 8294, masses: [2, 2, 2], mesh });
    expectClose(scaled.scattering({ labEnergy: 10, radii: [200] }).matches[0].elastic, onMesh({}), 1e-4);
  });

  it("refuses bad input", () => {
    expect(() => bosons.with({ potential: (r) => gaussian(r) / 10 })).toThrow(/binds no dimer/);
    expect(() => bosons.with({ potential: (r) => -1 / r })).toThrow(/must die away/);
    expect(() => bosons.with({ masses: [1, 2, 1] })).toThrow(/equal/);
    expect(() => bosons.scattering({ energy: -50 })).toThrow(/above that of the dimer/);
    expect(() => bosons.scattering({})).toThrow(/either labEnergy or energy/);
    expect(() => onMesh({ scheme: "Numerov" })).toThrow(/did you mean "numerov"/);
    expect(() => onMesh({ angles: [0, 30, 60, 90] })).toThrow(/from 0 to π\/2/);
  });
});
