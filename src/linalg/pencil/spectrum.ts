import { brief, KantorError } from "../../core/errors.js";
import { checkMemory } from "../../core/memory.js";
import { seededRandom } from "../random.js";
import { withWorkspace } from "../workspace.js";
import { type FoundPair, type Gap, nearestRange, type Probe, resolved, type ResolvedPair } from "./gaps.js";
import { lanczos, SLICE } from "./lanczos.js";
import { ACCEPTABLE_GROWTH, type ShiftedFactor, type SymmetricPencil } from "./pencil.js";
import { ShiftPlanner } from "./shift-planner.js";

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

const DEFAULT_TOLERANCE = 1e-13;
const ROUNDOFF_MARGIN = 200;

/** A shift whose factorisation loses too many digits is moved, this often at most, and in the end out of its bracket. */
const MOST_MOVES = 6;

/** Not a half, since spectra such as n² would put midpoints exactly on eigenvalues. */
const OFF_CENTRE = 0.4619;

/** Bisection cannot split a multiplet, so iteration starts regardless after this many probes in a row. */
const MOST_IDLE_PROBES = 6;

/** A pair loses digits in proportion to its distance from the shift, so beyond this many times its own size it waits for a nearer one. */
const FURTHEST_SHIFT = 100;

/** A run is kept orthogonal to this many found pairs, and to their clusters: those within so many times their noise. */
const KNOWN_NEIGHBOURS = SLICE + 4;
const CLUSTER_WIDTH = 1e7;

const ROUNDS_PER_PAIR = 30;
const SPARE_ROUNDS = 600;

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
  private readonly random = seededRandom(1);
  private readonly spacing: number;
  private readonly planner: ShiftPlanner;
  private idleProbes = 0;

  constructor(
    private readonly pencil: SymmetricPencil,
    private readonly hints: SpectrumHints,
  ) {
    this.probes = [
      { shift: -Infinity, below: 0 },
      { shift: Infinity, below: pencil.size },
    ];
    this.spacing = Math.max(hints.spacing, 1e-12 * Math.abs(hints.guess)) || 1;
    this.planner = new ShiftPlanner(hints.guess, this.spacing, this.found, this.random);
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
    const [from, to] = nearestRange(
      candidates.map((pair) => pair.value),
      count,
      value,
    );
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
    const [from, to] = this.planner.bracket(gap, first, end);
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
    this.planner.learn(shift, [
      ...outcome.estimates.filter(isNew),
      ...outcome.pairs.map(({ value }) => value).filter((value) => !isKept(value)),
    ]);
  }
}
