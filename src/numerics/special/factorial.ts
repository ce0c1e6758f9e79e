/** k!, which is exact up to 22! and overflows beyond 170!. */
export function factorial(k: number): number {
  return k <= 1 ? 1 : k * factorial(k - 1);
}
