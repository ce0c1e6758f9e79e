/** Verdicts as HTML. */
import { brief } from "../../src/core/errors.js";
import type { ScoredValue } from "../../src/display/references.js";
import { countOf, VERDICTS } from "../runner/verdicts.js";
import { markup, type Markup, type Part } from "./markup.js";

/** A bar divided in proportion to the verdicts. */
export function verdictBar(values: readonly ScoredValue[]): Markup {
  const segments = VERDICTS.map(({ verdict, heading }) => {
    const count = countOf(values, verdict);
    return (
      count > 0 &&
      markup`<span class="${verdict}" style="flex-grow: ${count}" title="${heading}: ${count}"></span>`
    );
  });
  return markup`<span class="bar" aria-hidden="true">${segments}</span>`;
}

/** The verdicts that occur, each with its count. */
export function verdictCounts(values: readonly Pick<ScoredValue, "verdict">[]): Markup {
  const items = VERDICTS.map(({ verdict, heading }) => {
    const count = countOf(values, verdict);
    return count > 0 && markup`<li class="verdict ${verdict}">${heading}: ${count}</li>`;
  });
  return markup`<ul class="counts">${items}</ul>`;
}

function valueRow(value: ScoredValue): Markup {
  const { id, source, quantity, note, published, expected, computed, tolerance, status, verdict } = value;
  const isChecked = status !== "unchecked";
  const difference = isChecked && computed !== null ? brief(Math.abs(computed - expected), 2) : "–";
  const lines: Part[] = [
    published !== null && markup`<dt>printed</dt><dd>${published}</dd>`,
    isChecked && Number(published ?? NaN) !== expected && markup`<dt>reference</dt><dd>${expected}</dd>`,
    markup`<dt>computed</dt><dd>${computed ?? "–"}</dd>`,
  ];
  return markup`<tr>
<td><code>${id}</code><small>${[source, quantity, note].filter(Boolean).join(" · ")}</small></td>
<td><dl>${lines}</dl></td>
<td class="number">${difference}</td>
<td class="number">${isChecked ? brief(tolerance, 2) : "–"}</td>
<td><span class="verdict ${verdict}">${VERDICTS.find((entry) => entry.verdict === verdict)?.heading}</span></td>
</tr>\n`;
}

/** Reference values beside what was computed, a row for each. */
export function valueTable(values: readonly ScoredValue[]): Markup {
  return markup`<div class="scroll"><table class="values">
<thead><tr><th>Quantity</th><th>Value</th><th class="number">Difference</th><th class="number">Tolerance</th><th>Verdict</th></tr></thead>
<tbody>${values.map(valueRow)}</tbody>
</table></div>`;
}
