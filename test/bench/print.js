/** Three significant digits, or nothing. */
export function rounded(value) {
  return value === undefined ? "" : String(Number(value.toPrecision(3)));
}

export function printLine(id, problem, figures, remark = "") {
  const columns = figures.map((figure) => figure.padStart(10)).join("");
  console.log(`${id.padEnd(10)}${problem.padEnd(42)}${columns}  ${remark}`.trimEnd());
}
