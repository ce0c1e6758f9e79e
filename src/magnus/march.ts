/** Walking along a grid of times, for any kind of state. */

/** A stretch of equal steps. */
export interface Segment {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

/** What moves a state. Neither method changes the state that it is given. */
export interface Stepper<State> {
  step(state: State, from: number, length: number): State;
  kick(state: State, index: number): State;
}

/** A state and its time. */
export interface Frame<State> {
  readonly time: number;
  readonly state: State;
}

/** The states at the times that were asked for, and a bounded number of frames from the whole run. */
export interface Trajectory<State> {
  readonly states: readonly State[];
  readonly frames: readonly Frame<State>[];
  readonly steps: number;
}

/** About as many as a picture can show. */
const MOST_FRAMES = 160;

/** Times that were computed in different ways, such as 3 × 0.1 and 0.3, are one time if they are this close. */
export function timeSlack(times: readonly number[]): number {
  return 32 * Number.EPSILON * Math.max(Math.abs(times[0]), Math.abs(times[times.length - 1]));
}

/** The number of steps in all. */
export function stepCount(segments: readonly Segment[]): number {
  return segments.reduce((sum, { count }) => sum + count, 0);
}

/** `steps` equal steps from the first mark to the last. A step that has a mark inside it is split there. */
export function uniformSegments(marks: readonly number[], steps: number): Segment[] {
  const start = marks[0];
  const length = (marks[marks.length - 1] - start) / steps;
  const slack = timeSlack(marks);
  return marks.slice(1).flatMap((to, i) => {
    const from = marks[i];
    const first = Math.ceil((from - slack - start) / length);
    const last = Math.floor((to + slack - start) / length);
    if (first > last) return [{ from, to, count: 1 }];
    const snapped = (time: number): number => [from, to].find((end) => Math.abs(end - time) <= slack) ?? time;
    const [head, tail] = [first, last].map((index) => snapped(start + index * length));
    return [
      { from, to: head, count: 1 },
      { from: head, to: tail, count: last - first },
      { from: tail, to, count: 1 },
    ].filter((segment) => segment.to > segment.from);
  });
}

/**
 * A run that can be halted and resumed. An output between two points of the grid is reached by a side step, so that
 * the grid, and with it the answer, is the same whichever outputs are asked for.
 */
export class March<State> implements Trajectory<State> {
  readonly states: State[];
  readonly frames: Frame<State>[];
  /** The steps that are planned, those taken included, and how many those are. */
  readonly segments: Segment[];
  taken = 0;
  private readonly slack: number;
  private segment = 0;
  private index = 0;
  private kicked = 0;

  /** `kickTimes` ascend, and each is an end of a segment. `state` may be replaced while the run is halted. */
  constructor(
    segments: readonly Segment[],
    private readonly times: readonly number[],
    private readonly kickTimes: readonly number[],
    public state: State,
    private readonly onStep: () => void,
  ) {
    this.states = [state];
    this.frames = [{ time: times[0], state }];
    this.segments = [...segments];
    this.slack = timeSlack(times);
  }

  get steps(): number {
    return stepCount(this.segments);
  }

  /** The time of `state`. */
  get time(): number {
    const segment: Segment | undefined = this.segments[this.segment];
    if (!segment) return this.segments.at(-1)?.to ?? this.times[0];
    return segment.from + this.index * ((segment.to - segment.from) / segment.count);
  }

  /** Replaces the steps that are still to be taken. They need not reach the last time. */
  replan(rest: readonly Segment[]): void {
    const { segments, time, index } = this;
    if (index > 0) {
      segments[this.segment] = { ...segments[this.segment], to: time, count: index };
      this.segment++;
    }
    this.index = 0;
    segments.splice(this.segment, Infinity, ...rest);
  }

  /** Goes on to the end of the plan and gives true, or halts before a step or kick whose outcome `accepts` rejects. */
  advance(stepper: Stepper<State>, accepts: (state: State, time: number) => boolean = () => true): boolean {
    const { segments, times, states, slack } = this;
    for (;;) {
      const segment: Segment | undefined = segments[this.segment];
      const length = segment ? (segment.to - segment.from) / segment.count : 0;
      const { time } = this;
      for (; this.kickTimes[this.kicked] <= time + slack; this.kicked++) {
        const kicked = stepper.kick(this.state, this.kicked);
        if (!accepts(kicked, time)) return false;
        this.state = kicked;
      }
      while (times[states.length] <= time + slack) states.push(this.state);
      if (!segment) return true;

      const next = stepper.step(this.state, time, length);
      if (!accepts(next, time + length)) return false;
      while (times[states.length] < time + length - slack) {
        states.push(stepper.step(this.state, time, times[states.length] - time));
      }
      this.state = next;
      this.finishStep(time + length);
    }
  }

  private finishStep(time: number): void {
    const { times, frames } = this;
    const spacing = (times[times.length - 1] - times[0]) / MOST_FRAMES;
    this.taken++;
    if (time >= times[times.length - 1] - this.slack || time - frames[frames.length - 1].time >= spacing) {
      frames.push({ time, state: this.state });
    }
    if (++this.index === this.segments[this.segment].count) {
      this.segment++;
      this.index = 0;
    }
    this.onStep();
  }
}
