/** What is known of a spectrum while it is being sliced: counts at some shifts, and the pairs found between them. */
import type { Eigenpair } from "./pencil.js";

/** A shift, and the number of eigenvalues below it. */
export interface Probe {
  readonly shift: number;
  readonly below: number;
}

/** An eigenpair with a bound on what the eigensolver and rounding leave wrong in the Rayleigh quotient of its vector. */
export interface ResolvedPair extends Eigenpair {
  readonly uncertainty: number;
  /** The next eigenvalue is at least this much higher. */
  readonly clearance: number;
}

export interface FoundPair extends Eigenpair {
  /** The pair is exact for a pencil that differs by this much. */
  readonly perturbation: number;
  /** Inertia says nothing about this pair at shifts within `noise` of it. */
  readonly noise: number;
}

/** Two neighbouring probes, and the pairs found between them. */
export interface Gap {
  readonly lower: Probe;
  readonly upper: Probe;
  readonly found: FoundPair[];
}

/** A perturbation δ moves a Rayleigh quotient by δ²/gap, or by δ itself inside a cluster (Kato and Temple). */
export function resolved({ lower, upper, found }: Gap): ResolvedPair[] {
  return found.map(({ value, vector, perturbation }, i) => {
    const clearance = (found[i + 1]?.value ?? upper.shift) - value;
    const gap = Math.min(clearance, value - (found[i - 1]?.value ?? lower.shift));
    return { value, vector, clearance, uncertainty: perturbation * Math.min(1, perturbation / gap) };
  });
}

/** Of some ascending values, the range [from, to) of the `count` nearest a value; without one, of the lowest. */
export function nearestRange(values: readonly number[], count: number, near = -Infinity): [number, number] {
  let from = 0;
  let to = values.length;
  while (to - from > count) {
    if (near - values[from] > values[to - 1] - near) from++;
    else to--;
  }
  return [from, to];
}
