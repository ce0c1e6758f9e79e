import { brief, KantorError } from "../../core/errors.js";
import { checkMemory } from "../../core/memory.js";
import { seededRandom } from "../random.js";
import { withWorkspace } from "../workspace.js";
import { lanczos, SLICE } from "./lanczos.js";
import { ACCEPTABLE_GROWTH, type Eigenpair, type ShiftedFactor, type SymmetricPencil } from "./pencil.js";

/** Where to start looking. Poor hints cost factorisations, never accuracy. */
export interface SpectrumHints {
  /** A value among the wanted eigenvalues, or just below them. */
  readonly guess: number;
  /** About their spacing. */
  readonly spacing: number;
  /** The relative residual of the vectors; by default 1e-13. */
  readonly tolerance?: number;
  /** Told how many pairs have been found so far. */
  readonly onProgress?: (found: number) => void;
}

/** A shift, and the number of eigenvalues below it. */
interface Probe {
  readonly shift: number;
  readonly below: number;
}

/** An eigenpair with a bound on what the eigensolver and rounding leave wrong in the Rayleigh quotient of its vector. */
export interface ResolvedPair extends Eigenpair {
  readonly uncertainty: number;
  /** The next eigenvalue is at least this much higher. */
  readonly clearance: number;
}

interface FoundPair extends Eigenpair {
  /** The pair is exact for a pencil that differs by this much. */
  readonly perturbation: number;
  /** Inertia says nothing about this pair at shifts within `noise` of it. */
  readonly noise: number;
}

/** Two neighbouring probes, and the pairs found between them. */
interface Gap {
  readonly lower: Probe;
  readonly upper: Probe;
  readonly found: FoundPair[];
}

const DEFAULT_TOLERANCE = 1e-13;
const ROUNDOFF_MARGIN = 200;

/** A shift whose factorisation loses too many digits is moved, this often at most, and in the end out of its bracket. */
const MOST_MOVES = 6;

/** Not a half, since spectra such as n² would put midpoints exactly on eigenvalues. */
const OFF_CENTRE = 0.4619;
const SEARCH_GROWTH = 7.3;

/** Closer estimates than this part of the spacing are one multiplet, and a shift inside it would see nothing else. */
const NARROWEST_BRACKET = 1e-3;

/** Bisection cannot split a multiplet, so iteration starts regardless after this many probes in a row. */
const MOST_IDLE_PROBES = 6;

/** A pair loses digits in proportion to its distance from the shift, so beyond this many times its own size it waits for a nearer one. */
const FURTHEST_SHIFT = 100;

/** A run is kept orthogonal to this many found pairs, and to their clusters: those within so many times their noise. */
const KNOWN_NEIGHBOURS = SLICE + 4;
const CLUSTER_WIDTH = 1e7;

/** A shorter leap than over so many pairs saves fewer steps than a poor guess at their spacing may cost. */
const LEAST_LEAP = 3;

/** If the spacing has shrunk below this share within a slice, levels crowd towards a threshold that a leap could pass. */
const STEADY_SPACING = 0.6;

const ROUNDS_PER_PAIR = 30;
const SPARE_ROUNDS = 600;

/** A perturbation δ moves a Rayleigh quotient by δ²/gap, or by δ itself inside a cluster (Kato and Temple). */
function resolved({ lower, upper, found }: Gap): ResolvedPair[] {
  return found.map(({ value, vector, perturbation }, i) => {
    const clearance = (found[i + 1]?.value ?? upper.shift) - value;
    const gap = Math.min(clearance, value - (found[i - 1]?.value ?? lower.shift));
    return { value, vector, clearance, uncertainty: perturbation * Math.min(1, perturbation / gap) };
  });
}

/**
 * Eigenpairs of a symmetric pencil by slicing its spectrum, after Grimes, Lewis and Simon, "A shifted block Lanczos
 * algorithm for solving sparse symmetric generalized eigenproblems".
 *
 * Each factorisation counts the eigenvalues below its shift, and Lanczos iteration finds those near it. The work ends
 * when the pairs found between shifts are as many as the counts demand, so no member of a multiplet is lost.
 * The cost is linear in the number of pairs.
 */
export class Spectrum {
  private probes: Probe[];
  private readonly found: FoundPair[] = [];
  private estimates: number[] = [];
  private readonly random = seededRandom(1);
  private readonly spacing: number;
  private stride: number;
  private hasUsedGuess = false;
  private lastShift = NaN;
  private idleProbes = 0;
  /** A confirmation that fails has shown that pairs are missing, so the next round searches. */
  private isConfirming = false;

  constructor(
    private readonly pencil: SymmetricPencil,
    private readonly hints: SpectrumHints,
  ) {
    this.probes = [
      { shift: -Infinity, below: 0 },
      { shift: Infinity, below: pencil.size },
    ];
    this.spacing = Math.max(hints.spacing, 1e-12 * Math.abs(hints.guess)) || 1;
    this.stride = this.spacing;
  }

  /** The number of eigenvalues below a value. */
  countBelow(value: number): number {
    return withWorkspace(() => {
      const { negativeCount, growth } = this.pencil.factor(value);
      if (growth <= ACCEPTABLE_GROWTH) this.addProbe({ shift: value, below: negativeCount });
      return negativeCount;
    });
  }

  /** The pairs numbered `first` to `first + count - 1` from the lowest, or as many of them as there are. */
  pairs(first: number, count: number): ResolvedPair[] {
    const end = Math.min(first + count, this.pencil.size);
    if (end <= first) return [];
    checkMemory(
      `${count} eigenvectors`,
      (end - first + 10 * SLICE) * this.pencil.size,
      "ask for fewer states",
    );
    for (let round = 0; round < ROUNDS_PER_PAIR * count + SPARE_ROUNDS; round++) {
      const gaps = this.gaps().filter(({ lower, upper }) => upper.below > first && lower.below < end);
      const open = gaps.find(({ lower, upper, found }) => found.length < upper.below - lower.below);
      if (!open) {
        const skipped = first - gaps[0].lower.below;
        return gaps.flatMap(resolved).slice(skipped, skipped + end - first);
      }
      this.explore(open, first, end);
      this.hints.onProgress?.(Math.min(count, this.found.length));
    }
    throw new KantorError(
      `the eigensolver found only ${this.found.length} of ${count} states near ${brief(this.hints.guess)}; ` +
        "the problem may have fewer, or coefficients that vary over too many orders of magnitude",
    );
  }

  /** Among the lowest `limit` pairs, the `count` nearest a value, ascending, and the number of the first of them. */
  nearest(value: number, count: number, limit = Infinity): { first: number; pairs: ResolvedPair[] } {
    const below = Math.min(this.countBelow(value), limit);
    const start = Math.max(0, below - count);
    const candidates = this.pairs(start, Math.min(below + count, limit) - start);
    let from = 0;
    let to = candidates.length;
    while (to - from > count) {
      if (value - candidates[from].value > candidates[to - 1].value - value) from++;
      else to--;
    }
    return { first: start + from, pairs: candidates.slice(from, to) };
  }

  private gaps(): Gap[] {
    let next = 0;
    return this.probes.slice(1).map((upper, index) => {
      const start = next;
      while (next < this.found.length && this.found[next].value < upper.shift) next++;
      return { lower: this.probes[index], upper, found: this.found.slice(start, next) };
    });
  }

  private addProbe(probe: Probe): void {
    const isClear = ({ shift }: Probe): boolean =>
      this.found.every(({ value, noise }) => Math.abs(shift - value) > noise);
    if (isClear(probe)) {
      this.probes.splice(
        this.probes.findIndex(({ shift }) => shift > probe.shift),
        0,
        probe,
      );
    }
  }

  /** Factorises at one more shift inside an incomplete gap, and iterates there if wanted pairs are near. */
  private explore(gap: Gap, first: number, end: number): void {
    const [from, to] = this.bracketOfNextShift(gap, first, end);
    for (let move = 0; move <= MOST_MOVES; move++) {
      const escape = move < 3 ? 0 : Math.sign(to - from || 1) * this.spacing * 100 ** (move - MOST_MOVES - 1);
      const shift = this.clearOfFound(
        from + (to - from) * OFF_CENTRE * (1 + 0.27 * (move % 4)) + escape,
        gap,
      );
      const isDone = withWorkspace(() => {
        const factor = this.pencil.factor(shift);
        if (!(factor.growth <= ACCEPTABLE_GROWTH * 10 ** Math.min(move, 4)) && move < MOST_MOVES) {
          return false;
        }
        this.addProbe({ shift, below: factor.negativeCount });
        this.iterate(shift, factor, gap, first, end);
        return true;
      });
      if (isDone) return;
    }
  }

  /** Inertia means nothing inside a multiplet, so a shift that falls on one steps out of it, towards the wider side of the gap. */
  private clearOfFound(shift: number, { lower, upper }: Gap): number {
    const direction = upper.shift - shift > shift - lower.shift ? 1 : -1;
    let cleared = shift;
    for (const { value, noise } of direction > 0 ? this.found : this.found.toReversed()) {
      if (Math.abs(cleared - value) <= 2 * noise) cleared = value + direction * (3 + this.random()) * noise;
    }
    return cleared;
  }

  /** An interval that is thought to hold no eigenvalue, next to those that are missing. */
  private bracketOfNextShift({ lower, upper, found }: Gap, first: number, end: number): [number, number] {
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

    const { guess } = this.hints;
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

  private iterate(
    shift: number,
    factor: ShiftedFactor,
    { lower, upper, found }: Gap,
    first: number,
    end: number,
  ): void {
    const index = factor.negativeCount;
    const foundBelow = found.filter(({ value }) => value < shift).length;
    const missingBelow = index - lower.below - foundBelow;
    const missingAbove = upper.below - index - (found.length - foundBelow);
    const below = Math.max(0, Math.min(missingBelow, index - first));
    const above = Math.max(0, Math.min(missingAbove, end - index));
    const distance = Math.max(index - end, first - index);
    const isFar = distance > 2 || below > 2 * SLICE;
    if (below + above === 0 || (isFar && this.idleProbes++ < MOST_IDLE_PROBES)) return;
    this.idleProbes = 0;
    this.lastShift = shift;

    const distances = this.found.map(({ value }) => Math.abs(value - shift));
    const radius = 1.01 * (distances.toSorted((a, b) => a - b)[KNOWN_NEIGHBOURS] ?? Infinity);
    const known = this.found.filter(({ noise }, i) => distances[i] <= 1.01 * radius + CLUSTER_WIDTH * noise);
    const tolerance = this.hints.tolerance ?? DEFAULT_TOLERANCE;
    const outcome = lanczos(this.pencil, {
      shift,
      factor,
      known,
      below,
      above,
      tolerance,
      random: this.random,
    });

    // Beyond the radius, a pair could be a second copy of one that is in hand.
    const isNew = (value: number): boolean => Math.abs(value - shift) <= radius;
    const isKept = (value: number): boolean =>
      isNew(value) && Math.abs(value - shift) <= FURTHEST_SHIFT * Math.max(Math.abs(value), this.spacing);
    // Unwanted pairs are dropped, since one next to a probe would discredit it for no gain.
    const floor = this.probes.findLast((probe) => probe.below <= first)?.shift ?? -Infinity;
    const ceiling = this.probes.find((probe) => probe.below >= end)?.shift ?? Infinity;
    for (const pair of outcome.pairs.filter(
      ({ value }) => isKept(value) && value > floor && value < ceiling,
    )) {
      const arithmetic = Number.EPSILON * (Math.abs(pair.value) + Math.abs(shift));
      const roundoff = this.pencil.roundoff(pair.vector);
      const noise = ROUNDOFF_MARGIN * (roundoff + arithmetic) + 2 * tolerance * Math.abs(pair.value - shift);
      this.found.push({ ...pair, noise, perturbation: roundoff + tolerance * Math.abs(pair.value - shift) });
      this.probes = this.probes.filter((probe) => Math.abs(probe.shift - pair.value) > noise);
    }
    this.found.sort((a, b) => a.value - b.value);
    this.estimates = [
      ...outcome.estimates.filter(isNew),
      ...outcome.pairs.map(({ value }) => value).filter((value) => !isKept(value)),
    ];
  }
}
