import fc from "fast-check";
import { expect, test } from "vitest";
import { escapeHtml, escapeLatex, escapeMarkdown } from "../../src/display/escape.js";
import { alignNumbers, exponentOf, formatError, formatNumber } from "../../src/display/format.js";

test.each([
  [0.1 + 0.2, {}, "0.3"],
  [Math.PI, {}, "3.141592654"],
  [192006000, {}, "192006000"],
  [-1.23456789e-20, {}, "-1.23457e-20"],
  [6.02e23, {}, "6.02e23"],
  [0.99996, { digits: 4 }, "1.000"],
  [12345.6, { digits: 2 }, "1.2e4"],
  [2, { scientific: true }, "2"],
  [Math.PI, { error: 2e-5 }, "3.14159"],
  [Math.PI, { error: 9.5e-5 }, "3.1416"],
  [Math.PI, { error: 1e-30 }, "3.14159265358979"],
  [1234.5, { error: 300 }, "1.2e3"],
  [-3e-17, { error: 1e-4 }, "0.0000"],
  [1.23456e-20, { error: 1e-23 }, "1.235e-20"],
  [{ re: 1.36, im: -1.6253e-4 }, { error: 1e-6 }, "1.360000 - 0.000163i"],
  [NaN, { error: 1 }, "NaN"],
  [-Infinity, {}, "-∞"],
])("%o with %o is written %s", (value, format, text) => {
  expect(formatNumber(value, format)).toBe(text);
});

const magnitudes = fc.double({ min: -30, max: 30, noNaN: true }).map((power) => 10 ** power);

test("a written value is within half its written error, and has no digit below that error", () => {
  const property = fc.property(magnitudes, fc.double({ min: -13, max: 2, noNaN: true }), (value, power) => {
    const text = formatNumber(value, { error: value * 10 ** power });
    const error = formatError(value * 10 ** power);
    expect(Math.abs(Number(text) - value)).toBeLessThanOrEqual(0.51 * Number(error));
    const [mantissa, exponent = 0] = text.split("e");
    const lastPlace = 10 ** (Number(exponent) - (mantissa.split(".")[1] ?? "").length);
    if (Number(text) !== 0) expect(lastPlace).toBeGreaterThan(Number(error) / 10);
  });
  fc.assert(property, { numRuns: 2000 });
});

test("a written error never understates", () => {
  expect([2.1e-9, 3e-9, 9.1e-9, 0].map(formatError)).toEqual(["3e-9", "3e-9", "1e-8", "0"]);
  fc.assert(fc.property(magnitudes, (error) => Number(formatError(error)) >= error * (1 - 1e-12)));
});

test("numbers align at the decimal point", () => {
  expect(alignNumbers(["-12.5", "3", "1e-3", ""])).toEqual(["-12.5 ", "  3   ", "  1e-3", "      "]);
});

test("text stays text in HTML, Markdown and LaTeX", () => {
  expect(escapeHtml(`<a href="x">&'`)).toBe("&lt;a href=&quot;x&quot;&gt;&amp;&#39;");
  expect(escapeMarkdown("1. *a* $")).toBe("1&#46; &#42;a&#42; <span>&#36;</span>");
  expect(escapeLatex("50% a_b \\")).toBe("50\\% a\\_b \\textbackslash{}");
});

test("the exponent is that of the written digits, also beside a power of ten", () => {
  const beside = fc
    .tuple(fc.integer({ min: -323, max: 308 }), fc.integer({ min: -3, max: 3 }))
    .map(([power, steps]) => Number(`1e${power}`) * (1 + steps * Number.EPSILON));
  const any = fc.oneof(beside, fc.double({ noNaN: true, noDefaultInfinity: true }));
  const property = fc.property(
    any,
    (value) => exponentOf(value) === Number(value.toExponential().split("e")[1]),
  );
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
