/** What `boundStates` is asked for, and what follows from that alone, on a line and in the plane. */
import { brief } from "../core/errors.js";
import { checkFinite, checkInteger } from "../core/options.js";
import { errorsAgainstAutomatic } from "./accuracy.js";

/** Which bound states are wanted. */
export interface BoundStateOptions {
  /** How many; by default 1. */
  readonly count?: number;
  /** Takes those nearest this energy in place of the lowest. */
  readonly near?: number;
}

/** Which states are wanted: the lowest, or those nearest an energy. */
export interface StateRequest {
  readonly count: number;
  readonly near?: number;
}

/** A level of a discretisation. */
interface Level {
  /** How many lie below it. */
  readonly index: number;
  readonly energy: number;
  readonly rounding: number;
}

/** A coarse mesh may have moved other states nearest, so those are taken from the lowest up if they are this few more. */
const CHEAP_SURPLUS = 50;

/** Beyond that, the yardstick has this many more states around `near`. */
const SPARE_STATES = 10;

export function readStateRequest({ count, near }: BoundStateOptions): StateRequest {
  return {
    count: checkInteger("count", count ?? 1),
    near: near === undefined ? undefined : checkFinite("near", near),
  };
}

/** A warning if fewer states exist than were asked for. */
export function shortageWarning(found: number, { count }: StateRequest, threshold: number): string[] {
  if (found >= count) return [];
  const amount =
    found === 0
      ? "There is no bound state"
      : found === 1
        ? "There is only 1 bound state"
        : `There are only ${found} bound states`;
  const where = threshold < Infinity ? `below the threshold ${brief(threshold)}` : "that these ends allow";
  return [`${amount} ${where}; count asked for ${count}.`];
}

/** The errors of the ascending levels of a given mesh, against those of the same numbers that `automatic` finds. */
export function meshErrors(
  states: readonly Level[],
  { count, near }: StateRequest,
  automatic: (request: StateRequest) => { states: readonly Level[]; errors?: readonly number[] },
): number[] {
  return errorsAgainstAutomatic(states.length, () => {
    if (states.length === 0) return [];
    const highest = states[states.length - 1].index;
    const reference = automatic(
      highest < count + CHEAP_SURPLUS ? { count: highest + 1 } : { count: count + SPARE_STATES, near },
    );
    return states.map(({ index, energy, rounding }) => {
      const match = reference.states.findIndex((state) => state.index === index);
      if (match < 0) return undefined;
      return Math.abs(energy - reference.states[match].energy) + (reference.errors?.[match] ?? 0) + rounding;
    });
  });
}
