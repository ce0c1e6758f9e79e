/** The values that cells gave to `compare`, gathered from their outputs. */
import {
  COMPARISON_MIME_TYPE,
  type ComparisonRecord,
  type References,
  score,
  type Scoreboard,
} from "../../src/display/references.js";
import { bundlesOf, type Notebook } from "../notebook/notebook.js";

function recordsIn(notebook: Notebook): ComparisonRecord[] {
  const bundles = bundlesOf(notebook.cells).filter((bundle) => COMPARISON_MIME_TYPE in bundle);
  return bundles.map((bundle) => bundle[COMPARISON_MIME_TYPE] as ComparisonRecord);
}

/** Every reference value of a paper with its verdict. Of two values for one id, a good one hides no bad one. */
export function scoreNotebook(notebook: Notebook, references: References): Scoreboard {
  const computed = recordsIn(notebook)
    .filter(({ paper }) => paper === references.paper)
    .flatMap((record) => record.values);
  const values = references.values.map((reference) => {
    const scores = computed
      .filter(({ id }) => id === reference.id)
      .map((one) => score(reference, one.computed));
    return scores.find(({ verdict }) => verdict === "fails") ?? scores.at(-1) ?? score(reference, undefined);
  });
  return { ...references, values };
}

/** The values that a notebook compared and found to fail, whichever reference files it used. */
export function failedComparisons(notebook: Notebook): ComparisonRecord["values"] {
  return recordsIn(notebook).flatMap(({ values }) => values.filter(({ verdict }) => verdict === "fails"));
}
