/** The limit of a sequence whose error is a sum of geometric sequences, by Wynn's epsilon algorithm. */
export function sequenceLimit(sequence: readonly number[]): number {
  let older: readonly number[] = sequence.map(() => 0);
  let column = sequence;
  let limit = sequence[sequence.length - 1];
  for (let order = 1; order < sequence.length; order++) {
    // ε_{k+1}(n) = ε_{k-1}(n + 1) + 1/(ε_k(n + 1) - ε_k(n)); the even columns estimate the limit.
    const next = column.slice(1).map((entry, n) => older[n + 1] + 1 / (entry - column[n]));
    if (!next.every(Number.isFinite)) break;
    if (order % 2 === 0) limit = next[next.length - 1];
    older = column;
    column = next;
  }
  return limit;
}
