import type { LineOptions } from "../../display/plot/options.js";
import type { Coefficients } from "../../fem/line/coefficients.js";

const MOST_CURVES = 8;

/** The diagonal of V as lines of a plot; imaginary parts are dashed. */
export function potentialLines(coefficients: Coefficients, [from, to]: readonly number[]): LineOptions[] {
  const { channels } = coefficients;
  const inside = (x: number): number =>
    Math.min(Math.max(x, from + 1e-9 * (to - from)), to - 1e-9 * (to - from));
  const isComplex =
    coefficients.probe([0.21, 0.43, 0.67, 0.89].map((fraction) => from + fraction * (to - from))).potential
      .im !== undefined;
  const parts = isComplex ? (["re", "im"] as const) : (["re"] as const);
  return Array.from({ length: Math.min(channels, MOST_CURVES) }, (_, i) =>
    parts.map((part) => ({
      label: `${isComplex ? (part === "re" ? "Re " : "Im ") : ""}${channels > 1 ? `V[${i}][${i}]` : "V"}`,
      f: (x: number): number => {
        const value = coefficients.probe([inside(x)]).potential[part]?.[i * channels + i] ?? 0;
        return Number.isFinite(value) ? value : NaN;
      },
      domain: [from, to],
      color: i,
      dash: part === "im",
    })),
  ).flat();
}
