/** A value that is worked out when first asked for, and kept. An interrupted or failed attempt keeps nothing. */
export function lazy<Value>(compute: () => Value): () => Value {
  let known: { value: Value } | undefined;
  return () => (known ??= { value: compute() }).value;
}
