import { describe, expect, it } from "vitest";
import { axialScattering, Complex, complex, lagrange, linspace, range } from "../../../src/index.js";
import { coulombWave } from "../../../src/numerics/index.js";

/** f(θ) of a well of radius a, with the wave numbers k outside and q inside. */
function wellAmplitude(k, q, a, theta) {
  let [before, legendre] = [0, 1];
  return range(25).reduce((sum, l) => {
    const [inside, outside] = [q, k].map((number) => coulombWave(l, 0, number * a));
    const slope = (q * inside.dF) / inside.F;
    const shift = Math.atan((k * outside.dF - slope * outside.F) / (slope * outside.G - k * outside.dG));
    const term = Complex.polar(((2 * l + 1) * legendre * Math.sin(shift)) / k, shift);
    [before, legendre] = [legendre, ((2 * l + 1) * Math.cos(theta) * legendre - l * before) / (l + 1)];
    return sum.add(term);
  }, complex(0));
}

const ANGLES = [0, 0.7, 2, Math.PI];
const well = { potential: (r) => (r < 30 ? -0.02 : 0), stiffness: 2.5 };
const exact = (theta) => wellAmplitude(Math.sqrt(0.01 / 2.5), Math.sqrt(0.03 / 2.5), 30, theta);
const missOf = (result) =>
  Math.max(...ANGLES.map((theta) => result.amplitude(theta).sub(exact(theta)).abs()));

describe("axialScattering", () => {
  const result = axialScattering({ ...well, radius: 41 }).scattering({ energy: 0.01 });

  it("gives the closed form of a well, in any units, within its error", () => {
    expect(result.warnings).toEqual([]);
    expect(missOf(result)).toBeLessThan(result.error);
    expect(result.error).toBeLessThan(2e-8 * exact(0).abs());
    expect(result.S[1].abs()).toBeCloseTo(1, 8);
    expect(Math.abs(result.opticalResidual)).toBeLessThan(1e-9 * result.crossSection);
    expect(String(result)).toContain("σ elastic");
  });

  it("continues the wave across the sphere and out to f exp(ikr)/r", () => {
    expect(
      result
        .wave(41, 1)
        .sub(result.wave(41 + 1e-9, 1))
        .abs(),
    ).toBeLessThan(1e-5);
    const far = result.scatteredWave(1e8, 2).mul(Complex.polar(1e8, -result.k * 1e8));
    expect(far.sub(exact(2)).abs()).toBeLessThan(1e-3);
  });

  it("shifts the phase of f when the target moves along the axis", () => {
    const solve = (shift) =>
      axialScattering({
        potential: (r, theta) =>
          -6 * Math.exp(-4 * (r * r - 2 * shift * r * Math.cos(theta) + shift * shift)),
        radius: 2.7,
        tolerance: 1e-6,
      }).scattering({ energy: 4 });
    const [centred, moved] = [0, 0.5].map(solve);
    for (const theta of ANGLES) {
      const expected = centred.amplitude(theta).mul(Complex.polar(1, 2 * 0.5 * (1 - Math.cos(theta))));
      expect(moved.amplitude(theta).sub(expected).abs()).toBeLessThan(centred.error + moved.error);
    }
  });

  it("counts absorption in the optical theorem", () => {
    const potential = (r, theta) => complex(-3, -2).mul(r < 1 ? 1 + r * Math.cos(theta) : 0);
    const lossy = axialScattering({ potential, radius: 1, tolerance: 1e-5 }).scattering({ energy: 3 });
    expect(lossy.absorptionCrossSection).toBeGreaterThan(1);
    expect(Math.abs(lossy.opticalResidual)).toBeLessThan(1e-9);
  });

  it("shows what the local condition costs on a given mesh", () => {
    const mesh = { r: linspace(0, 150, 11), theta: linspace(0, Math.PI, 5) };
    const problem = axialScattering({ ...well, mesh, element: lagrange(6) });
    const local = problem.with({ outgoing: "local" }).scattering({ energy: 0.01 });
    expect(missOf(problem.scattering({ energy: 0.01 }))).toBeLessThan(missOf(local) / 100);
    expect(local.error).toBeGreaterThan(missOf(local));
    expect(local.error).toBeLessThan(2 * missOf(local));
  });

  it("warns of a potential that reaches beyond the sphere", () => {
    const cut = axialScattering({ ...well, radius: 20, tolerance: 1e-3 }).scattering({ energy: 0.01 });
    expect(cut.warnings.join()).toContain("Raise radius");
    expect(cut.error).toBeGreaterThan(missOf(cut));
  });

  it("scatters nothing from no potential", () => {
    expect(axialScattering({ potential: () => 0, radius: 1 }).scattering({ energy: 1 }).crossSection).toBe(0);
  });

  it.each([
    [{ potential: 3, radius: 1 }, /potential/],
    [{ potential: () => 1 }, /radius/],
    [{ potential: () => 1, radius: 1, outgoing: "robin" }, /outgoing/],
    [{ potential: () => 1, mesh: { r: [0, 1], theta: [0, 3] } }, /mesh.theta must run from 0 to π/],
    [{ potential: (r) => (r > 5 ? NaN : 1), radius: 10 }, /but potential\([5-9]\..* is NaN/],
  ])("refuses bad input (%#)", (options, message) => {
    expect(() => axialScattering(options).scattering({ energy: 1 })).toThrow(message);
  });
});
