import fc from "fast-check";
import { expect, test } from "vitest";
import { Axis } from "../../src/display/plot/axis.js";
import { checkContours } from "../../src/display/plot/contours.js";
import { sampleFunction } from "../../src/display/plot/sampling.js";
import { thin, visiblePieces } from "../../src/display/plot/thinning.js";
import { linearTicks, logTicks } from "../../src/display/plot/ticks.js";

const labels = (ticks) => ticks.map(({ label }) => label).join(" ");

test("ticks are readable at any scale", () => {
  expect(labels(linearTicks(-0.3, 0.3, 3))).toBe("−0.2 0 0.2");
  expect(labels(linearTicks(0, 3e-20, 3))).toBe("0 1×10⁻²⁰ 2×10⁻²⁰ 3×10⁻²⁰");
  expect(labels(logTicks(1e-20, 1, 4))).toBe("10⁻²⁰ 10⁻¹⁶ 10⁻¹² 10⁻⁸ 10⁻⁴ 10⁰");
  expect(labels(logTicks(4, 64, 6))).toBe("5 10 20 50");
});

test("every axis has distinct ticks, and rounds its coordinates by less than a tenth of a pixel", () => {
  const between = (min, max) =>
    fc.integer({ min: 100 * min, max: 100 * max }).map((hundredths) => hundredths / 100);
  const property = fc.property(
    between(-100, 100),
    between(-10, 30),
    fc.boolean(),
    between(0, 300),
    (start, extent, log, pixel) => {
      const axis = new Axis({ log }, [10 ** start, 10 ** start * (1 + 10 ** extent)], 300);
      const ticks = axis.ticks(48, false);
      expect(new Set(ticks.map(({ label }) => label)).size).toBe(ticks.length);
      expect(ticks.length).toBeGreaterThanOrEqual(2);
      expect(ticks.every(({ value }) => axis.holds(axis.toPixel(value)))).toBe(true);
      expect(Math.abs(axis.toPixel(Number(axis.write(pixel))) - pixel)).toBeLessThan(0.1);
    },
  );
  fc.assert(property, { numRuns: 1000 });
});

test.each([
  ["a wave in step with an even grid", (x) => Math.sin(400 * Math.PI * x)],
  ["a chirp", (x) => Math.sin(300 * x * x)],
  ["a narrow resonance", (x) => 1 / (1 + ((x - 0.3141) / 2e-4) ** 2)],
])("chords follow %s", (_, f) => {
  const { x, y, view } = sampleFunction(f, [0, 1], {});
  const misses = x.slice(1).map((right, i) => Math.abs(f((x[i] + right) / 2) - (y[i] + y[i + 1]) / 2));
  expect(Math.max(...misses)).toBeLessThan(0.02);
  expect(Math.max(...y)).toBeGreaterThan(0.99);
  expect(view).toBeUndefined();
});

test("a pole breaks the curve and does not set the scale", () => {
  const { x, y, view } = sampleFunction(Math.tan, [0, 3], {});
  expect(x[y.findIndex(Number.isNaN)]).toBeCloseTo(Math.PI / 2, 4);
  expect(view[1] - view[0]).toBeLessThan(50);
  expect(sampleFunction((r) => -1 / r, [0, 10], {}).view[0]).toBeGreaterThan(-10);
});

test("sampling is bounded even for noise", () => {
  expect(sampleFunction((x) => Math.sin(1e12 * x * x), [0, 1], {}).x.length).toBeLessThan(16001);
});

test("curves are cut at the frame and at gaps", () => {
  const pieces = visiblePieces(
    [
      [0, 5],
      [4, 5],
      [4, 1e300],
      [6, NaN],
      [7, 1],
      [8, 2],
    ],
    [10, 10],
  );
  expect(pieces).toHaveLength(2);
  expect(pieces[0][2][1]).toBeCloseTo(10.2, 3);
  expect(pieces[1]).toEqual([
    [7, 1],
    [8, 2],
  ]);
});

test("thinning keeps a circle round and keeps a lone spike", () => {
  const circle = thin(
    Array.from({ length: 20001 }, (_, i) => [
      100 * Math.cos((i * Math.PI) / 1e4),
      100 * Math.sin((i * Math.PI) / 1e4),
    ]),
  );
  const radii = circle.slice(1).map(([x, y], i) => Math.hypot(x + circle[i][0], y + circle[i][1]) / 2);
  expect(circle.length).toBeLessThan(100);
  expect(Math.min(...radii)).toBeGreaterThan(99.5);
  const spike = thin(Array.from({ length: 1e5 }, (_, i) => [i / 200, i === 54321 ? 80 : 0]));
  expect(spike.length).toBeLessThan(1e5 / 1000);
  expect(spike).toContainEqual([54321 / 200, 80]);
});

test("contours lie on their level, and not along the border or a blank", () => {
  const axes = { x: { domain: [-1, 2] }, y: { domain: [-0.5, 2] } };
  const f = (x, y) => (x > 0.9 ? NaN : Math.hypot(x, y));
  const [{ x, y }] = checkContours({ f, levels: [1.2] }, axes).series;
  const radii = x.map((abscissa, i) => Math.hypot(abscissa, y[i])).filter(Number.isFinite);
  expect(radii.length).toBeGreaterThan(50);
  expect(Math.max(...radii.map((radius) => Math.abs(radius - 1.2)))).toBeLessThan(1e-3);
});
