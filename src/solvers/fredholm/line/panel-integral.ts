/** The integrals of a kernel against the polynomials of one panel, by adaptive quadrature that is split at t = s. */
import type { Formula } from "../definition.js";
import type { Panel } from "../panel.js";
import { powerLawRule } from "./power-law.js";
import { BASIS, mismatch, NODES, NOISE_GAIN, probe, roundingOf, seriesTail } from "./roughness.js";

/** A kernel, and how well to integrate it. */
export interface Integrand {
  readonly kernel: Formula;
  readonly domain: readonly number[];
  /** The absolute error allowed in a piece. */
  readonly target: number;
}

/** What one point s takes from one panel. */
export interface PanelIntegral {
  /** ∫ K(s, t) L_j(t) dt for each polynomial. */
  readonly weights: Float64Array;
  /** ∫ |K| dt. Here and below, K includes the panel's envelope. */
  readonly mass: number;
  /** ∫ K² dt. */
  readonly square: number;
  /** The error of ∫ K f dt, for |f| ≤ 1. */
  readonly error: number;
  readonly pieces: number;
  /** Whether the kernel needed many pieces throughout the panel, and not just around a jump or a singularity. */
  readonly isOscillatory: boolean;
}

interface Piece {
  readonly from: number;
  readonly to: number;
  /** K dt/dz at the Gauss points. */
  readonly values: Float64Array;
  /** The points, if they are not those of Gauss. */
  readonly points?: Float64Array;
  readonly error: number;
  /** Whether halving cannot help, because rounding is all that is left. */
  readonly isFinal: boolean;
}

/** Enough to corner a singularity from both sides, at 45 halvings each. */
const MOST_PIECES = 120;

/** In a piece of fewer grains the first Gauss point would fall on the end, where the kernel may be infinite. */
const LEAST_GRAINS = 512;

/** The share of a piece between an end and the first Gauss point, which only the probe sees. */
const GAP = BASIS.points[0];

/** Noise in the values averages out of the integral, which keeps at most this share of the series tail. */
const NOISE_KEPT = 0.25;

/** Pieces spread evenly over a panel are never below this share of it. */
const LOCALISED = 1 / (8 * MOST_PIECES);

const polynomials = new Float64Array(NODES);

/** K dt/dz, times the envelope. The diagonal itself, where K may be infinite, counts as 0. */
function integrandOf(kernel: Formula, s: number, panel: Panel): (z: number) => number {
  return (z) => {
    const t = panel.point(z);
    return t === s || !Number.isFinite(t) ? 0 : kernel(s, t) * panel.slope(z) * panel.envelope(z);
  };
}

function sample(kernel: Formula, s: number, panel: Panel, from: number, to: number): Piece {
  const integrand = integrandOf(kernel, s, panel);
  const length = to - from;
  const grain = Math.max(panel.grain(from), panel.grain(to));
  const values = new Float64Array(NODES);
  if (length < LEAST_GRAINS * grain) {
    const [first, second] = [integrand(from + length / 4), integrand(to - length / 4)];
    values.fill((first + second) / 2);
    return { from, to, values, error: 2 * length * Math.abs(second - first), isFinal: true };
  }
  for (let j = 0; j < NODES; j++) values[j] = integrand(from + length * BASIS.points[j]);
  const hidden =
    mismatch(values, 0, integrand(probe(panel, from, to))) +
    mismatch(values, 1, integrand(probe(panel, to, from)));
  const roughness = seriesTail(values) + GAP * hidden;
  const isFinal = roughness <= NOISE_GAIN * roundingOf(values, grain / length / NODES);
  return { from, to, values, error: length * roughness * (isFinal ? NOISE_KEPT : 1), isFinal };
}

/** A law that fits worse than this share of the sampled piece's error is not that of the kernel. */
const LAW_GAIN = 1e-4;

/** The piece by the law of a singularity on the diagonal or at an end of the domain, if that does much better. */
function byPowerLaw({ kernel, domain }: Integrand, s: number, panel: Panel, piece: Piece): Piece {
  const { from, to } = piece;
  const integrand = integrandOf(kernel, s, panel);
  // In a tail, a kernel that falls off as a power is singular at z = 0.
  const centres = panel.tail ? [0] : [s, ...domain.filter(Number.isFinite)];
  const limits = panel.tail ? [panel.from, panel.to] : domain;
  for (const centre of centres) {
    const size = Math.abs(centre) || panel.to - panel.from;
    const rule = powerLawRule(integrand, { centre, size, limits }, [from, to]);
    // Towards 0 numbers never run out, so there a shorter piece fits better still.
    if (rule && rule.error < LAW_GAIN * piece.error) return { from, to, ...rule, isFinal: centre !== 0 };
  }
  return piece;
}

function total(panel: Panel, pieces: readonly Piece[]): PanelIntegral {
  const weights = new Float64Array(NODES);
  let mass = 0;
  let square = 0;
  let error = 0;
  for (const piece of pieces) {
    const length = piece.to - piece.from;
    error += piece.error;
    for (let q = 0; q < NODES; q++) {
      const term = length * BASIS.weights[q] * piece.values[q];
      if (term === 0) continue;
      const z = piece.points?.[q] ?? piece.from + length * BASIS.points[q];
      mass += Math.abs(term);
      square += (term * piece.values[q]) / panel.slope(z);
      if (pieces.length === 1 && !piece.points) {
        weights[q] = term;
        continue;
      }
      BASIS.values(panel.share(z), polynomials);
      for (let j = 0; j < NODES; j++) weights[j] += term * polynomials[j];
    }
  }
  if (panel.tail) weights.forEach((_, j) => (weights[j] /= panel.envelope(panel.at(BASIS.points[j]))));
  const least = LOCALISED * (panel.to - panel.from);
  const isOscillatory = pieces.length > 1 && pieces.every(({ from, to }) => to - from > least);
  return { weights, mass, square, error, pieces: pieces.length, isOscillatory };
}

/** The worst piece is halved until none has an error above `target`, or there are too many. */
export function integratePanel(integrand: Integrand, s: number, panel: Panel): PanelIntegral {
  const { kernel, target } = integrand;
  const piece = (from: number, to: number): Piece => {
    const sampled = sample(kernel, s, panel, from, to);
    return sampled.error > target ? byPowerLaw(integrand, s, panel, sampled) : sampled;
  };
  const diagonal = panel.coordinate(s);
  const pieces =
    diagonal > panel.from && diagonal < panel.to
      ? [piece(panel.from, diagonal), piece(diagonal, panel.to)]
      : [piece(panel.from, panel.to)];
  while (pieces.length < MOST_PIECES) {
    let worst = -1;
    let worstError = target;
    for (let k = 0; k < pieces.length; k++) {
      if (pieces[k].isFinal || pieces[k].error <= worstError) continue;
      worst = k;
      worstError = pieces[k].error;
    }
    if (worst < 0) break;
    const { from, to } = pieces[worst];
    const middle = (from + to) / 2;
    pieces[worst] = piece(from, middle);
    pieces.push(piece(middle, to));
  }
  return total(panel, pieces);
}
