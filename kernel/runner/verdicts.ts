import type { Verdict } from "../../src/display/references.js";

/** Each verdict in the order of a scoreboard, with its heading and its meaning. */
export const VERDICTS: readonly { verdict: Verdict; heading: string; meaning: string }[] = [
  { verdict: "matches", heading: "matches", meaning: "Within tolerance of the value that the paper prints." },
  {
    verdict: "differs-from-print",
    heading: "differs from print",
    meaning:
      "Within tolerance of an independent computation that disagrees with the paper. The notebook gives the evidence.",
  },
  {
    verdict: "computed",
    heading: "computed",
    meaning: "Within tolerance of an independent computation or a closed form. The paper prints no number.",
  },
  {
    verdict: "not-reproducible",
    heading: "not reproducible",
    meaning: "The paper's input is not available.",
  },
  { verdict: "fails", heading: "fails", meaning: "Out of tolerance, or not computed by any cell." },
];

/** How many values have a verdict. */
export function countOf(values: readonly { verdict: Verdict }[], verdict: Verdict): number {
  return values.filter((value) => value.verdict === verdict).length;
}

/** A wall time for people to read, such as "4.2 s" or "3 min 5 s". */
export function formatSeconds(seconds: number): string {
  const whole = Math.round(seconds);
  return whole < 100 ? `${seconds.toFixed(1)} s` : `${Math.floor(whole / 60)} min ${whole % 60} s`;
}
