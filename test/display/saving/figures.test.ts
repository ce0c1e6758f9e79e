import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Ajv } from "ajv";
import { decode } from "fast-png";
import { expect, test } from "vitest";
import { KantorError } from "../../../src/core/errors.js";
import { plot } from "../../../src/display/plot/plot.js";
import { temporaryFolder } from "../support.js";

const x = [0.1 + 0.2, 1, Math.PI, 4, 5];
const y = [1 / 3, -0, NaN, 1e-300, Math.E];
const errors = x.map((value) => value / 70);
const curves = plot({
  x: "ρ (Å)",
  y: { title: "ψ₁", log: true, domain: [0.1, 10] },
  lines: [{ label: "computed", x, y, dash: true }],
  points: [{ label: "measured", x, y: x, errors }],
  rules: [{ x: 2, label: "edge" }],
});
const map = plot({ heatmap: { x: [0, 1], y: [0, 1, 2], f: (x, y) => Math.sin(x + y) }, contours: true });

function saved(figure, name, options) {
  const path = join(temporaryFolder(), name);
  figure.save(path, options);
  return readFileSync(path);
}

/** The size of the sheet in millimetres, and the size of a tick label in points. */
function measure(svg) {
  const [width, height, pixels] = /width="(.*?)mm" height="(.*?)mm" viewBox="0 0 (\S+)/
    .exec(svg)
    .slice(1)
    .map(Number);
  const labelPixels = Number(/font-size="(\d+)px"/.exec(svg)[1]);
  return { width, height, points: (labelPixels * width * 72) / 25.4 / pixels };
}

test.each([
  [curves, { width: "8.6cm" }, { width: 86, points: 8 }],
  [curves, { width: "7 in", height: "60mm", fontSize: 10 }, { width: 177.8, height: 60, points: 10 }],
  [plot({ panels: [curves, map] }), { width: "17.8cm" }, { width: 178, points: 8 }],
  [map.with({ aspect: "equal" }), { width: "8.6cm", height: "5cm" }, { width: 86, height: 50, points: 8 }],
  [curves, {}, { points: 9 }],
])("an SVG has its printed size, with text of its size in points: %#", (figure, options, expected) => {
  const measured = measure(String(saved(figure, "a.svg", options)));
  for (const [name, value] of Object.entries(expected)) {
    expect(Math.abs(measured[name] / value - 1)).toBeLessThan(name === "points" ? 0.015 : 1e-6);
  }
});

test("in print, ticks and data are not moved onto whole pixels", () => {
  const axis = { domain: [0, 3], ticks: [1] };
  const svg = String(
    saved(plot({ x: axis, y: axis, width: 100, lines: [{ x: [1, 1], y: [0, 3] }] }), "a.svg"),
  );
  expect(svg).toMatch(/<line transform="translate\(33.33,0\)"[^]*<path d="M33.3\d?,300L/);
  expect(svg).not.toMatch(/translate\(0.5,|M0.5,0.5/);
});

test("a PNG has its dots and its resolution, and is black on opaque white", () => {
  const png = decode(saved(curves, "a.png", { width: "8.6cm", dpi: 300 }), { checkCrc: true });
  expect(png).toMatchObject({ width: 1016, channels: 3, resolution: { x: 11811, y: 11811, unit: 1 } });
  expect([...png.data.subarray(0, 3)]).toEqual([255, 255, 255]);
  expect(Buffer.from(png.data).includes(Buffer.alloc(9))).toBe(true);
});

test("a PNG has Greek letters, subscripts and superscripts, each with a glyph of its own", () => {
  // A character that the font lacks, such as the last, is drawn as a box.
  const pictures = ["", "ψ", "Ω", "₁", "ₙ", "⁻", "⁴", "ħ", "⟨", "𝜑", "\u4e00"].map((text) => {
    const figure = plot({ width: 40, height: 40, labels: [{ x: 0, y: 0, text }] });
    return saved(figure, "a.png", { dpi: 96 }).toString("base64");
  });
  expect(new Set(pictures).size).toBe(pictures.length);
});

test("vega-lite holds the exact numbers, is valid, and draws the same labels", async () => {
  const figure = plot({ panels: [curves, map] });
  const spec = JSON.parse(saved(figure, "a.vl.json"));
  const rowsOf = (label) =>
    spec.concat[0].layer[0].layer.find(({ description }) => description === label).data.values;
  expect(rowsOf("computed")).toEqual(x.map((_, i) => ({ x: x[i], y: Number.isNaN(y[i]) ? null : y[i] })));
  expect(rowsOf("measured").map(({ error }) => error)).toEqual(errors);
  expect(spec.datasets.heatmap1).toEqual(
    [0, 1, 2].flatMap((y) => [0, 1].map((x) => ({ x, y, value: Math.sin(x + y) }))),
  );

  const schema = createRequire(import.meta.url)("vega-lite/vega-lite-schema.json");
  const options = { strict: false, validateFormats: false, validateSchema: false, inlineRefs: false };
  const validate = new Ajv({ ...options, code: { optimize: false } }).compile(schema);
  expect([spec, figure.spec, { ...spec, spacing: "wide" }].map((one) => validate(one))).toEqual([
    true,
    true,
    false,
  ]);

  const textsOf = async (one) => (await one.toSVG()).match(/(?<=>)[^<]+(?=<\/text)/g);
  expect(await textsOf(plot(spec))).toEqual(await textsOf(figure));
}, 60_000);

test("a user's own specification is scaled to the width, and its faults are errors", () => {
  const own = { data: { values: [{ a: 1 }] }, mark: "point", encoding: { x: { field: "a" } } };
  expect(measure(String(saved(plot(own), "a.svg", { width: "5cm" }))).width).toBe(50);
  expect(JSON.parse(saved(plot(own), "a.json"))).toMatchObject(own);
  expect(() => saved(plot({ ...own, mark: "lien" }), "a.png")).toThrow(/vega-lite cannot draw/);
});

test("a script needs no await, and ends by itself", () => {
  const folder = temporaryFolder();
  const script = `
    const { plot } = await import(${JSON.stringify(new URL("../../../dist/src/index.js", import.meta.url))});
    plot(Math.sin, [0, 1], { title: "a\\u0001 <&>" }).save("new folder/a.png", { dpi: 50 });
    console.log((await import("node:fs")).readdirSync("new folder").join());`;
  const run = spawnSync(process.execPath, ["--input-type=module", "-e", script], {
    cwd: folder,
    timeout: 25_000,
  });
  expect([run.status, String(run.stdout), String(run.stderr)]).toEqual([0, "a.png\n", ""]);
}, 30_000);

test.each([
  ["a.pdf", {}, /must end in one of .svg, .png, .json/],
  ["a.png", { width: 8.6 }, /with its unit, such as "8.6cm"/],
  ["a.png", { height: "5cm" }, /needs a width/],
  ["a.png", { dip: 300 }, /did you mean "dpi"/],
  ["a.png", { dpi: 1e5 }, /lower the dpi/],
  ["a.svg", { width: "1.5cm" }, /needs .* cm; give it more room/],
  ["a.json", { width: "8cm" }, /no printed size/],
])("refuses %s with %o, and writes nothing", (name, options, message) => {
  const folder = temporaryFolder();
  expect(() => curves.save(join(folder, name), options)).toThrow(KantorError);
  expect(() => curves.save(join(folder, name), options)).toThrow(message);
  expect(readdirSync(folder)).toEqual([]);
});
