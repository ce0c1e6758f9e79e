import { inspect } from "node:util";
import { decode } from "fast-png";
import { expect, test } from "vitest";
import { KantorError } from "../../src/core/errors.js";
import { plot, VEGA_LITE_MIME_TYPE } from "../../src/display/plot/plot.js";
import { rampColor } from "../../src/display/plot/style.js";
import { bundleOf } from "./support.js";

const textsOf = (svg) => [...svg.matchAll(/<text[^>]*>([^<]*)/g)].map((match) => match[1]);

/** The colour of the first image of a figure, at fractions of its width and height from the top left. */
async function pixelsOf(figure) {
  const [, base64] = /data:image\/png;base64,([^"]+)/.exec(await figure.toSVG());
  const { width, height, data, palette } = decode(Buffer.from(base64, "base64"));
  return (across, down) => palette[data[Math.floor(down * height) * width + Math.floor(across * width)]];
}

test("a plot is vega-lite 5, SVG and text, with its titles, legend and labels", async () => {
  const figure = plot({
    title: "A <b> & c",
    x: { title: "r", domain: [0, 8] },
    y: "density",
    lines: [{ label: '"1s"', f: (r) => Math.exp(-r) }],
    points: [{ label: "measured", x: [1], y: [0.4], errors: [0.1] }],
    rules: [{ y: 0.5, label: "half" }],
    labels: [{ x: 4, y: 0.2, text: "tail" }],
  });
  const bundle = await bundleOf(figure);
  expect(Object.keys(bundle).sort()).toEqual([VEGA_LITE_MIME_TYPE, "image/svg+xml", "text/plain"]);
  expect(bundle[VEGA_LITE_MIME_TYPE].$schema).toMatch(/v5\.json$/);
  const expected = ["A &lt;b&gt; &amp; c", "r", "density", '"1s"', "measured", "half", "tail", "0.4", "8"];
  expect(textsOf(bundle["image/svg+xml"])).toEqual(expect.arrayContaining(expected));
  expect(inspect(figure)).toMatch(/density .* against r \(0 to 8\)\n {2}1 line, 1 point set: "1s"; measured/);
});

test("lines land on their pixels, in their order, with gaps", async () => {
  const axis = { domain: [0, 10] };
  const lines = [{ x: [5, 0, 1, 2, 10], y: [10, 0, NaN, 5, 5] }];
  const svg = await plot({ x: axis, y: axis, width: 100, height: 100, lines }).toSVG();
  expect(svg).toContain('d="M50,0L0,100M20,50L100,50"');
});

test("a field is sampled one x at a time", () => {
  const calls = [];
  plot({ heatmap: { f: (x) => calls.push(x), x: [1, 2], y: [0, 1, 2] } });
  expect(calls).toEqual([1, 1, 1, 2, 2, 2]);
});

test("a log axis labels 1e-20 and skips zero", async () => {
  const svg = await plot({ y: { log: true }, lines: [{ y: [1, 1e-10, 1e-20, 0] }] }).toSVG();
  expect(textsOf(svg)).toContain("10⁻²⁰");
  expect(svg).not.toMatch(/NaN|undefined/);
});

test("a heat map has one row for each y, upwards unless the axis is reversed", async () => {
  const figure = plot({
    heatmap: {
      values: [
        [0, 1],
        [NaN, 2],
      ],
    },
  });
  const at = await pixelsOf(figure);
  expect([at(0.25, 0.75), at(0.75, 0.75), at(0.75, 0.25)]).toEqual(
    [0, 0.5, 1].map((share) => rampColor("sequential", share)),
  );
  expect(at(0.25, 0.25)).toEqual([255, 255, 255]);
  expect((await pixelsOf(figure.with({ y: { reverse: true } })))(0.25, 0.25)).toEqual(
    rampColor("sequential", 0),
  );
});

test("colour scales are centred on zero for both signs, and can be logarithmic", async () => {
  expect((await pixelsOf(plot({ heatmap: { values: [[-1, 0, 5]] } })))(0.5, 0.5)).toEqual(
    rampColor("diverging", 0.5),
  );
  const decades = plot({ heatmap: { values: [[1e-8, 1e-4, 1]], scale: "log" } });
  expect((await pixelsOf(decades))(0.5, 0.5)).toEqual(rampColor("sequential", 0.5));
});

test("equal aspect gives a unit one length, and a shared edge is drawn once", () => {
  const polylines = [
    [
      [0, 0],
      [4, 0],
      [0, 1],
      [0, 0],
    ],
    [
      [4, 0],
      [0, 1],
    ],
  ];
  const { spec } = plot({ polylines, aspect: "equal" });
  expect(spec.width / spec.height).toBe(4);
  expect(spec.layer[0].layer[0].data.values).toBe("x,y\n0,0\n4,0\n0,1\n0,0\n,");
});

test("panels take the figure's axes as defaults, and may be plots", async () => {
  const panels = [{ title: "a", lines: [{ f: Math.sin }] }, plot(Math.exp, [0, 1], { title: "b" })];
  const figure = plot({ title: "both", x: { title: "time", domain: [0, 6] }, panels });
  expect(figure.spec.concat.map(({ layer }) => layer[0].encoding.x.scale.domain)).toEqual([
    [0, 6],
    [0, 1],
  ]);
  expect(
    textsOf(await figure.toSVG())
      .filter((text) => /^[a-z]{2,}|^[ab]$/.test(text))
      .sort(),
  ).toEqual(["a", "b", "both", "time", "time"]);
});

test.each([
  ["nothing", {}],
  ["no points", { lines: [{ x: [], y: [] }] }],
  ["one point", { lines: [{ y: [3] }] }],
  ["a constant", { x: { domain: [0, 1] }, lines: [{ f: () => 0 }] }],
  ["only zeros on a log axis", { y: { log: true }, points: [{ y: [0, 0] }] }],
  ["a flat field", { heatmap: { values: [[1]] }, contours: true }],
  ["a blank field", { heatmap: { values: [[NaN, NaN]] }, contours: true }],
  ["rounding noise", { lines: [{ y: [1, 1 + 2e-16, 1] }] }],
  ["the ends of the doubles", { y: { log: true }, lines: [{ y: [5e-324, 1, 1e308] }] }],
  ["an overflowing function", { x: { domain: [0, 1000] }, lines: [{ f: Math.exp }] }],
])("draws %s", async (_, options) => {
  const svg = await plot(options).toSVG();
  expect(textsOf(svg)).toEqual(expect.arrayContaining(["x", "y"]));
  expect(svg.replace(/base64,[^"]*/g, "")).not.toMatch(/NaN|undefined|Infinity/);
});

test("long series and dense fields stay small", async () => {
  const y = Array.from({ length: 2e5 }, (_, i) => Math.sin(i / 5e3));
  const f = (u, v) => Math.sin(2 * u) * Math.cos(3 * v);
  const axis = { domain: [-2, 2] };
  const size = async (figure) => JSON.stringify(await bundleOf(figure), undefined, 1).length;
  expect(await size(plot({ lines: [{ y }] }))).toBeLessThan(15_000);
  expect(await size(plot({ x: axis, y: axis, heatmap: { f } }))).toBeLessThan(60_000);
});

test("a vega-lite specification is drawn, to the same bytes every time", async () => {
  const encoding = { x: { field: "a" }, color: { field: "b", type: "quantitative", title: "shade" } };
  const spec = {
    data: {
      values: [
        { a: "p", b: 1 },
        { a: "q", b: 2 },
      ],
    },
    mark: { type: "rect", clip: true },
    encoding,
  };
  const [first, second] = await Promise.all([plot(spec).toSVG(), plot(spec).toSVG()]);
  expect(textsOf(first)).toContain("shade");
  expect(second).toBe(first);
  await expect(plot({ mark: "lien", data: { values: [] } }).toSVG()).rejects.toThrow(KantorError);
});

test("restyling keeps the rest of an axis, and neither it nor the input changes the original", () => {
  const y = [1, 100];
  const original = plot({ y: "error", lines: [{ y }] });
  y[1] = 7;
  expect(String(original.with({ y: { log: true } }))).toContain("error (log, 0.794 to 126)");
  expect(String(original)).toContain("error (-3.95 to 105)");
});

test("restyling reaches into panels, and into series and fields without repeating their data", async () => {
  const curves = plot({
    x: "x",
    y: "y(x)",
    lines: [
      { y: [1, 2], label: "V" },
      { y: [2, 1], label: "state" },
    ],
  });
  const map = { x: "x", heatmap: { values: [[1, 2]], label: "u" }, width: 100 };
  const figure = plot({ panels: [curves, map] }).with({
    x: "r (Å)",
    width: 150,
    panels: [{ y: "E (eV)", lines: [{ label: "Morse" }] }, { heatmap: { label: "ψ" } }],
  });
  const texts = textsOf(await figure.toSVG()).filter((text) => !/^[−\d.]+$/.test(text));
  expect(texts).toEqual(["r (Å)", "E (eV)", "Morse", "state", "r (Å)", "y", "ψ"]);
  expect(figure.spec.concat.map(({ width }) => width)).toEqual([150, 150]);
  expect(String(curves.with({ lines: [{ y: [3, 4] }] }))).toMatch(/1 line$/);
});

test.each([
  [() => plot({ line: [] }), /did you mean "lines"/],
  [() => plot({ x: [1, 2], y: [3, 4] }), /lines: \[\{ x, y \}\]/],
  [() => plot([1, 2], [3, 4]), /lines: \[\{ x, y \}\]/],
  [() => plot({ lines: [{ x: [1], y: [1, 2] }] }), /lines\[0\].x has 1 entries, but lines\[0\].y has 2/],
  [() => plot({ lines: [{ f: Math.sin }] }), /give x: \{ domain/],
  [() => plot(() => ({ re: 1, im: 0 }), [0, 1]), /f\(0\) must be a real number.*\.abs\(\)/],
  [() => plot(Math.sin, [0, Infinity]), /must be finite/],
  [() => plot(Math.sin, [0, 1], { x: { log: true } }), /must be positive on a log scale/],
  [() => plot({ heatmap: { x: [0, 1], y: [0], values: [[1], [2]] } }), /one row for each y/],
  [() => plot({ rules: [{ label: "a" }] }), /either x/],
  [() => plot({ points: [{ y: [1], color: "url(a)" }] }), /must be a colour/],
  [() => plot({ panels: [{ titel: "a" }] }), /panels\[0\] has no option "titel"/],
])("refuses bad input: %s", (call, message) => {
  expect(call).toThrow(KantorError);
  expect(call).toThrow(message);
});
