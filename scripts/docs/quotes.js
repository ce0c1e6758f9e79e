// A comment that begins with an arrow quotes the value of its statement, as in `energies; // → 1.000, 3.000 eV`.
// It lists numbers, complex numbers, "text", true and false. Whatever follows that list is a remark.

const DIGITS = String.raw`\d+(?:\.\d+)?(?:e-?\d+)?`;
const ENTRY = new RegExp(
  String.raw`(?:^|, )(?:"(?<text>[^"]*)"|(?<truth>true|false)|(?<re>-?${DIGITS})(?: (?<sign>[+-]) (?<im>${DIGITS})i)?)`,
  "gy",
);

/** Half a unit of the last digit is rounding. The rest keeps a value that lies midway from failing by chance. */
const UNITS_ALLOWED = 0.6;

/**
 * A value as a flat list of numbers, `{ re, im }` and text, in which matrices go row by row.
 * Its source is sent to the kernel, so it must use nothing else from this file.
 */
export function flatten(value) {
  if (typeof value === "number") return [value];
  if (typeof value?.im === "number") return [{ re: value.re, im: value.im }];
  if (Array.isArray(value)) return value.flatMap(flatten);
  if (typeof value?.get !== "function") return [String(value)];
  const entry = (_, index) => value.get(Math.floor(index / value.columns), index % value.columns);
  return flatten(Array.from({ length: value.rows * value.columns }, entry));
}

function hasDigits(value, shown) {
  const [mantissa, exponent = 0] = shown.split("e");
  const unit = 10 ** (Number(exponent) - (mantissa.split(".")[1] ?? "").length);
  return typeof value === "number" && Math.abs(value - Number(shown)) <= UNITS_ALLOWED * unit;
}

function agrees(value, { text, truth, re, sign, im }) {
  if (re === undefined) return value === (text ?? truth);
  if (im === undefined) return hasDigits(value, re);
  return hasDigits(value?.re, re) && hasDigits(value?.im, sign + im);
}

/** Whether the text after an arrow lists all of these flattened values, to the digits that it shows. */
export function isQuoted(values, quote) {
  const entries = [...quote.matchAll(ENTRY)];
  if (entries.length === 0 || entries.length !== values.length) return false;
  return entries.every(({ groups }, index) => agrees(values[index], groups));
}
