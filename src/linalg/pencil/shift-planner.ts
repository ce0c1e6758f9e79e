import type { FoundPair, Gap } from "./gaps.js";
import { SLICE } from "./lanczos.js";

/** With nothing to go by, each step outwards is this much longer than the last. */
const SEARCH_GROWTH = 7.3;

/** Closer estimates than this part of the spacing are one multiplet, and a shift inside it would see nothing else. */
const NARROWEST_BRACKET = 1e-3;

/** A shorter leap than over so many pairs saves fewer steps than a poor guess at their spacing may cost. */
const LEAST_LEAP = 3;

/** If the spacing has shrunk below this share within a slice, levels crowd towards a threshold that a leap could pass. */
const STEADY_SPACING = 0.6;

/** Chooses where `Spectrum` factorises next. A poor choice costs time, never accuracy. */
export class ShiftPlanner {
  private estimates: number[] = [];
  private stride: number;
  private hasUsedGuess = false;
  private lastShift = NaN;
  /** A confirmation that fails has shown that pairs are missing, so the next round searches. */
  private isConfirming = false;

  /** `found` is the spectrum's own ascending list of pairs, which grows. */
  constructor(
    private readonly guess: number,
    private readonly spacing: number,
    private readonly found: readonly FoundPair[],
    private readonly random: () => number,
  ) {
    this.stride = spacing;
  }

  /** Takes note of the eigenvalues that iteration at a shift saw but did not resolve. */
  learn(shift: number, estimates: number[]): void {
    this.lastShift = shift;
    this.estimates = estimates;
  }

  /** An interval that is thought to hold no eigenvalue, next to those that are missing. */
  bracket({ lower, upper, found }: Gap, first: number, end: number): [number, number] {
    const isInside = (value: number): boolean => value > lower.shift && value < upper.shift;
    const estimates = this.estimates.filter(isInside).sort((a, b) => a - b);
    this.estimates = this.estimates.filter((value) => !isInside(value));

    // If all that is wanted here may be in hand already, one count beyond it will confirm that.
    const neededFromBottom = end - lower.below;
    const neededFromTop = upper.below - first;
    this.isConfirming = !this.isConfirming && found.length >= Math.min(neededFromBottom, neededFromTop);
    if (this.isConfirming && found.length >= neededFromBottom) {
      return this.bracketBeyond(found.slice(neededFromBottom - 1), estimates, upper.shift, 1);
    }
    if (this.isConfirming) {
      return this.bracketBeyond(
        found.toReversed().slice(neededFromTop - 1),
        estimates.toReversed(),
        lower.shift,
        -1,
      );
    }

    const { guess } = this;
    if (!this.hasUsedGuess && guess >= lower.shift && guess <= upper.shift) {
      this.hasUsedGuess = true;
      return [
        Math.max(lower.shift, guess - this.spacing / 20),
        Math.min(upper.shift, guess + this.spacing / 20),
      ];
    }
    const leap = this.leapAhead({ lower, upper, found }, estimates, end);
    if (leap) return leap;
    if (estimates.length > 0) {
      // Estimates are best nearest the shift that made them.
      const [best, ...others] = estimates[0] > this.lastShift ? estimates : estimates.toReversed();
      const least = NARROWEST_BRACKET * Math.max(this.spacing, Math.abs(best - this.lastShift));
      const next = others.find((other) => Math.abs(other - best) > least);
      return [best, next ?? Math.min(Math.max(this.lastShift, lower.shift), upper.shift)];
    }
    if (Number.isFinite(lower.shift) && Number.isFinite(upper.shift)) {
      const edges = [lower.shift, ...found.map(({ value }) => value), upper.shift];
      const intervals = edges.slice(1).map((edge, i): [number, number] => [edges[i], edge]);
      // Missing pairs may lie in any of the intervals; chance keeps the search from returning to the same one.
      const place = lower.shift + this.random() * (upper.shift - lower.shift);
      return intervals.find(([, edge]) => edge >= place) ?? intervals[0];
    }

    const direction = lower.shift === -Infinity && Number.isFinite(upper.shift) ? -1 : 1;
    const start = direction < 0 ? (found[0]?.value ?? upper.shift) : (found.at(-1)?.value ?? lower.shift);
    this.stride *= SEARCH_GROWTH;
    return [start, start + direction * this.stride];
  }

  /** If many pairs are missing above those found, an interval in their midst, from which they converge on both sides. */
  private leapAhead(
    { lower, upper, found }: Gap,
    estimates: number[],
    end: number,
  ): [number, number] | undefined {
    const ahead = Math.min(SLICE, Math.min(upper.below, end) - lower.below - found.length) >> 1;
    const top = found.at(-1)?.value ?? lower.shift;
    const behind = this.found.filter(({ value }) => value <= top).slice(-SLICE);
    if (ahead < LEAST_LEAP || behind.length < 2 * LEAST_LEAP || !(estimates[0] > top)) return undefined;
    const half = (behind.length - 1) >> 1;
    const spacing = (top - behind[behind.length - 1 - half].value) / half;
    if (spacing < (STEADY_SPACING * (behind[half].value - behind[0].value)) / half) return undefined;
    // Each estimate lies above the eigenvalue of its number.
    const middle = Math.min(top + ahead * spacing, estimates[Math.min(ahead, estimates.length - 1)]);
    const from = middle - Math.min(spacing, (middle - top) / ahead);
    return from > estimates[0] && middle < upper.shift ? [from, middle] : undefined;
  }

  /** The first clear interval past `pairs[0]`, going in `direction`; `pairs` and `estimates` are in that order. */
  private bracketBeyond(
    pairs: FoundPair[],
    estimates: number[],
    limit: number,
    direction: number,
  ): [number, number] {
    let last = 0;
    const clearance = (index: number): number => 8 * pairs[index].noise;
    while (last + 1 < pairs.length && Math.abs(pairs[last + 1].value - pairs[last].value) < clearance(last)) {
      last++;
    }
    const { value } = pairs[last];
    const candidates = [pairs[last + 1]?.value ?? limit, ...estimates].map(
      (other) => direction * (other - value),
    );
    const room = Math.min(...candidates.filter((distance) => distance >= clearance(last)));
    return [
      value,
      value + direction * (Number.isFinite(room) ? room : Math.max(this.stride, clearance(last))),
    ];
  }
}
