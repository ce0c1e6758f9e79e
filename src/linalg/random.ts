/** The fractional part of the golden ratio in 32 bits: the step of a Weyl sequence of full period. */
const WEYL_STEP = 0x9e3779b9;

/** A repeatable stream of numbers, uniform on [0, 1), for starting vectors. `seed` is a whole number. */
export function seededRandom(seed: number): () => number {
  let state = scramble(seed | 0);
  return () => {
    state = (state + WEYL_STEP) | 0;
    return (scramble(state) >>> 0) / 2 ** 32;
  };
}

/** A bijection of 32-bit words in which every bit affects every other. The constants are MurmurHash3's. */
function scramble(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}
