/** Jumps that stay at one place, as at the edge of a square well. Found at the start, they save many refinements. */
import { KantorError } from "../../core/errors.js";
import { bracketOf, closeInOnJump, stepSize } from "../../numerics/jump.js";
import { linspace } from "../../numerics/range.js";
import { Axis } from "./axis.js";
import type { Definition, Formula } from "./definition.js";

/** A scan finds a step that is 0.2% of the range from the next. */
const SCAN_POINTS = 2048;

/** A jump makes one difference stand out from its neighbours by this factor over their own variation. */
const CONTRAST = 8;

/** A smaller jump, as a share of the function's value, is noise. */
const SMALLEST_JUMP = 1e-9;

/** Enough to reach neighbouring numbers. */
const HALVINGS = 60;

/** Jumps closer than this share of the scale, or of their position, are the same. */
const SAME_PLACE = 1e-12;

/** More breakpoints than this on an axis cost more than they save, in one variable and in two. */
const MOST_BREAKPOINTS = [40, 3];

/** Where the other arguments are held, as shares of their boxes. A jump counts if it is in both sections. */
const HELD_SHARES = [
  [0.113, 0.571, 0.293, 0.719],
  [0.647, 0.229, 0.811, 0.383],
];

/** The place of a jump between two points, given the slope beside it, or undefined if it is only a steep stretch. */
function corner(f: (s: number) => number, [from, to]: number[], slope: number): number | undefined {
  const level = (s: number): number => f(s) - slope * (s - from);
  const first = bracketOf(level, from, to);
  const last = closeInOnJump(level, first, stepSize, HALVINGS);
  return stepSize(last.before, last.after) > stepSize(first.before, first.after) / 2 ? last.to : undefined;
}

function jumpsOf(f: (s: number) => number, axis: Axis): number[] {
  const points = linspace(...axis.box, SCAN_POINTS)
    .slice(1, -1)
    .map((x) => axis.map.toPoint(x));
  const values = points.map((s) => f(s));
  const slopes = values.slice(1).map((value, i) => (value - values[i]) / (points[i + 1] - points[i]));
  return slopes.flatMap((slope, i) => {
    const beside = (slopes[i - 1] + slopes[i + 1]) / 2;
    const variation = Math.abs(slopes[i - 1] - slopes[i - 2]) + Math.abs(slopes[i + 2] - slopes[i + 1]);
    const noise =
      (SMALLEST_JUMP * Math.abs(values[i]) + Number.MIN_VALUE / Number.EPSILON) / (points[i + 1] - points[i]);
    if (!(Math.abs(slope - beside) > CONTRAST * variation + noise)) return [];
    return corner(f, points.slice(i, i + 2), beside) ?? [];
  });
}

/** The jumps of f in argument `varied` that do not move with its other arguments, whose axes are given. */
function fixedJumps(f: Formula, axes: readonly Axis[], varied: number): number[] {
  const [first, second] = HELD_SHARES.map((shares) => {
    const held = axes.map(({ map, box }, k) => map.toPoint(box[0] + shares[k] * (box[1] - box[0])));
    const section = (s: number): number => {
      held[varied] = s;
      try {
        return f(...held);
      } catch (error) {
        // The scan may land on a singularity. A real fault is met again by the solver, which reports it.
        if (error instanceof KantorError) return NaN;
        throw error;
      }
    };
    return jumpsOf(section, axes[varied]);
  });
  return first.filter((jump) => second.some((other) => isSame(axes[varied], jump, other)));
}

function isSame(axis: Axis, a: number, b: number): boolean {
  return Math.abs(a - b) <= SAME_PLACE * Math.max(axis.scale, Math.abs(a));
}

/** The equation, with breakpoints added at the jumps of its kernel and of the source g. */
export function withJumps(definition: Definition, g?: Formula): Definition {
  const { kernel, axes } = definition;
  const both = [...axes, ...axes];
  const marked = axes.map((axis, k) => {
    const found = [
      ...fixedJumps(kernel, both, k),
      ...fixedJumps(kernel, both, k + axes.length),
      ...(g ? fixedJumps(g, axes, k) : []),
    ];
    const points = [...axis.breakpoints];
    for (const jump of found) {
      if (!points.some((point) => isSame(axis, point, jump))) points.push(jump);
    }
    return points.length > MOST_BREAKPOINTS[axes.length - 1]
      ? axis
      : new Axis(axis.from, axis.to, axis.scale, points);
  });
  return { ...definition, axes: marked };
}
