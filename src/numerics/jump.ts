/** The one bisection by which solvers close in on a jump. Each has its own test of what then counts as one. */

/** Two places, and the values of a function there. */
export interface Bracket<Value = number> {
  readonly from: number;
  readonly to: number;
  readonly before: Value;
  readonly after: Value;
}

/** The bracket of f between two places. */
export function bracketOf<Value>(f: (x: number) => Value, from: number, to: number): Bracket<Value> {
  return { from, to, before: f(from), after: f(to) };
}

/** The change between two values that are numbers. */
export function stepSize(before: number, after: number): number {
  return Math.abs(after - before);
}

/**
 * Halves a bracket, and keeps the half over which f changes more. That halves a smooth change, but not a jump. It ends
 * after so many halvings, at neighbouring numbers, or once the change is no more than `negligible`.
 */
export function closeInOnJump<Value>(
  f: (x: number) => Value,
  { from, to, before, after }: Bracket<Value>,
  change: (before: Value, after: Value) => number,
  halvings: number,
  negligible = 0,
): Bracket<Value> {
  for (let halving = 0; halving < halvings && change(before, after) > negligible; halving++) {
    const middle = (from + to) / 2;
    if (middle === from || middle === to) break;
    const value = f(middle);
    if (change(before, value) > change(value, after)) {
      to = middle;
      after = value;
    } else {
      from = middle;
      before = value;
    }
  }
  return { from, to, before, after };
}
