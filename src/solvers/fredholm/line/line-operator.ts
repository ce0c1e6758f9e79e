/**
 * K on piecewise polynomials, by collocation at Gauss points. Its integrals are adaptive and split at the diagonal,
 * so the panels need to follow only the solution, however rough the kernel is.
 */
import { dot } from "../../../blending/product-grid.js";
import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { largest } from "../../../linalg/largest.js";
import type { Definition } from "../definition.js";
import type { Panel } from "../panel.js";
import { firstPanels, isInfinite, nodesOf, probesOf, weightsOf } from "./mesh.js";
import { type Integrand, integratePanel } from "./panel-integral.js";
import { BASIS, mismatch, NODES, NOISE_GAIN, roundingOf, seriesRemainder } from "./roughness.js";

/** An integral is sought to this share of the tolerance, which leaves room for a solve that magnifies errors. */
const QUADRATURE_SHARE = 1e-5;

/** 2400 unknowns, which take a few seconds to solve. */
const MOST_PANELS = 150;

/** Bounds on a whole refinement, each worth some ten seconds: pieces of quadrature, and squares of the unknowns. */
const MOST_PIECES = 8e6;
const MOST_ENTRIES = 4e7;

/** Refinement ends when this many meshes in a row fail to halve the error. */
const PATIENCE = 8;

/** A panel of fewer grains would have no distinct nodes after one more split. */
const LEAST_GRAINS = 2 ** 15;

/** A mismatch this far above the series tail comes from something at the very end, so the split goes there. */
const HIDDEN_RATIO = 100;
const END_SHARE = 1 / 16;

/** Roughness at the level of the noise is mostly that noise, magnified, which is counted on its own. This much is kept. */
const NOISE_LEFT = 1 / 256;

/** No probe stands at infinity, where the terms left out of a slow series all add up: to about half a panel's nodes. */
const TAIL_SAFETY = NODES / 2;

/** The rows of a panel: its nodes, then its two probes. */
const ROWS = NODES + 2;

/** What the rows of one panel take from another. */
interface Block {
  readonly weights: Float64Array;
  readonly masses: Float64Array;
  readonly errors: Float64Array;
  /** The square of the Hilbert-Schmidt norm of what the polynomials cannot hold. */
  readonly unseen: number;
}

/** How well one panel holds a function. */
export interface Fit {
  /** A bound on the distance between the function and its polynomial. */
  readonly roughness: number;
  /** Whether a split would help: it cannot where the roughness is noise. */
  readonly isImprovable: boolean;
  /** Where to split, as a share of the panel. */
  readonly share: number;
}

/** What the meshes of one refinement have in common. */
interface Ledger {
  readonly integrand: Integrand;
  /** The error of each mesh so far. */
  readonly history: number[];
  readonly blocks: WeakMap<Panel, WeakMap<Panel, Block>>;
  pieces: number;
  entries: number;
}

function blockOf(ledger: Ledger, output: Panel, input: Panel): Block {
  const known = ledger.blocks.get(output) ?? new WeakMap<Panel, Block>();
  ledger.blocks.set(output, known);
  const kept = known.get(input);
  if (kept) return kept;

  const weights = new Float64Array(ROWS * NODES);
  const masses = new Float64Array(ROWS);
  const errors = new Float64Array(ROWS);
  const [outer, inner] = [weightsOf(output), weightsOf(input)];
  let unseen = 0;
  [...nodesOf(output), ...probesOf(output)].forEach((s, i) => {
    const integral = integratePanel(ledger.integrand, s, input);
    weights.set(integral.weights, i * NODES);
    masses[i] = integral.mass;
    errors[i] = integral.error;
    ledger.pieces += 2 * integral.pieces;
    if (i >= NODES || !integral.isOscillatory) return;
    const held = integral.weights.reduce((sum, weight, j) => sum + (weight * weight) / inner[j], 0);
    unseen += outer[i] * Math.max(0, integral.square - held);
  });
  const block = { weights, masses, errors, unseen };
  known.set(input, block);
  return block;
}

/** The operator on one mesh. Functions are given by their values at the nodes. */
export class LineOperator {
  readonly nodes: number[];
  readonly weights: number[];
  /** Two for each panel. */
  readonly probes: number[];
  /** K, from nodes to nodes and from nodes to probes. */
  readonly matrix: RealMatrix;
  readonly probeMatrix: RealMatrix;
  /** ∫ |K| and the error of quadrature, for each node and panel. */
  readonly masses: RealMatrix;
  private readonly errors: RealMatrix;
  private readonly probeErrors: RealMatrix;
  /** For each panel, the square of the norm of the part of K away from the diagonal that it cannot hold. */
  readonly unseen: number[];

  private constructor(
    readonly panels: readonly Panel[],
    private readonly ledger: Ledger,
    private readonly tick: () => void,
  ) {
    this.nodes = panels.flatMap(nodesOf);
    this.weights = panels.flatMap(weightsOf);
    this.probes = panels.flatMap(probesOf);
    const size = this.nodes.length;
    this.matrix = new RealMatrix(size, size);
    this.probeMatrix = new RealMatrix(this.probes.length, size);
    this.masses = new RealMatrix(size, panels.length);
    this.errors = new RealMatrix(size, panels.length);
    this.probeErrors = new RealMatrix(this.probes.length, panels.length);
    this.unseen = panels.map(() => 0);
    ledger.entries += size * size;
    panels.forEach((output, p) => {
      panels.forEach((input, q) => this.place(blockOf(ledger, output, input), p, q));
      tick();
    });
  }

  /** The operator on the first mesh. `tick` is called as the work goes on. */
  static first({ kernel, axes, tolerance }: Definition, tick: () => void): LineOperator {
    const panels = firstPanels(kernel, axes[0]);
    const near = panels.filter((panel) => !panel.tail);
    const rough = { kernel, domain: [axes[0].from, axes[0].to], target: Infinity };
    const rowMasses = near.map((output) =>
      near.reduce((sum, input) => sum + integratePanel(rough, output.at(0.4), input).mass, 0),
    );
    const typical = rowMasses.reduce((sum, mass) => sum + mass, 0) / near.length;
    const target = typical * Math.max(QUADRATURE_SHARE * tolerance, Number.EPSILON / 4);
    const ledger = {
      integrand: { ...rough, target },
      history: [],
      blocks: new WeakMap(),
      pieces: 0,
      entries: 0,
    };
    return new LineOperator(panels, ledger, tick);
  }

  /**
   * The operator with panels split at the given shares, given the error of this one. It is undefined if no panel is
   * split, the error has stopped falling, or the work allowed is spent.
   */
  refined(shares: readonly (number | undefined)[], error: number): LineOperator | undefined {
    const panels = this.panels.flatMap((panel, p) => {
      const share = shares[p];
      const grains = (panel.to - panel.from) / Math.max(panel.grain(panel.from), panel.grain(panel.to));
      return share === undefined || grains < LEAST_GRAINS ? [panel] : panel.split(share);
    });
    if (panels.length === this.panels.length) return undefined;
    const { pieces, entries, history } = this.ledger;
    history.push(error);
    const isStalled =
      history.length > PATIENCE &&
      !(Math.min(...history.slice(-PATIENCE)) < history[history.length - PATIENCE - 1] / 2);
    const isSpent = panels.length > MOST_PANELS || pieces > MOST_PIECES || entries > MOST_ENTRIES;
    return isSpent || isStalled ? undefined : new LineOperator(panels, this.ledger, this.tick);
  }

  /** For each node, a bound on what quadrature and rounding do to K f, given |f| at the nodes. */
  noise(sizes: Float64Array): Float64Array {
    const peaks = this.peaks(sizes);
    const masses = this.masses.apply(peaks);
    return this.errors.apply(peaks).map((error, i) => error + 2 * Number.EPSILON * masses[i]);
  }

  /**
   * How well each panel holds a function, from its values at the nodes and probes and the noise at the nodes.
   * `gain` is the factor by which K f enters the values at the probes.
   */
  fits(values: Float64Array, probed: Float64Array, noise: Float64Array, gain = 1): Fit[] {
    const probeNoise = this.probeErrors.apply(this.peaks(values));
    return this.panels.map((panel, p) => {
      const own = this.polynomial(values, p);
      const tail = seriesRemainder(own);
      const [left, right] = [0, 1].map((end) =>
        isInfinite(panel, end) ? 0 : mismatch(own, end, probed[2 * p + end]) - gain * probeNoise[2 * p + end],
      );
      const roughness = Math.max(tail, left, right);
      const blur = Math.max(panel.grain(panel.from), panel.grain(panel.to)) / (panel.to - panel.from);
      const floor =
        NOISE_GAIN * roundingOf(own, blur / 4) + largest(noise.subarray(p * NODES, (p + 1) * NODES));
      const endShare = left > right ? END_SHARE : 1 - END_SHARE;
      if (roughness <= floor) return { roughness: NOISE_LEFT * roughness, isImprovable: false, share: 0.5 };
      return {
        roughness: panel.tail ? TAIL_SAFETY * roughness : roughness,
        isImprovable: true,
        share: roughness > HIDDEN_RATIO * tail ? endShare : 0.5,
      };
    });
  }

  /** K f at any point, for each of several functions f. It holds on to no matrix. */
  imageOf(functions: readonly Float64Array[]): (s: number) => number[] {
    const { panels } = this;
    const { integrand } = this.ledger;
    return (s) => {
      const row = new Float64Array(panels.length * NODES);
      panels.forEach((panel, p) => row.set(integratePanel(integrand, s, panel).weights, p * NODES));
      return functions.map((f) => dot(row, f));
    };
  }

  private peaks(values: Float64Array): number[] {
    return this.panels.map((_, p) => largest(this.polynomial(values, p)));
  }

  /** The values on one panel, without its envelope. */
  private polynomial(values: Float64Array, p: number): Float64Array {
    const panel = this.panels[p];
    return BASIS.points.map((x, j) => values[p * NODES + j] / panel.envelope(panel.at(x)));
  }

  private place(block: Block, p: number, q: number): void {
    const size = this.nodes.length;
    for (let i = 0; i < ROWS; i++) {
      const [{ data }, row] =
        i < NODES ? [this.matrix, p * NODES + i] : [this.probeMatrix, 2 * p + i - NODES];
      for (let j = 0; j < NODES; j++) data[row * size + q * NODES + j] = block.weights[i * NODES + j];
      const at = row * this.panels.length + q;
      (i < NODES ? this.errors : this.probeErrors).data[at] = block.errors[i];
      if (i < NODES) this.masses.data[at] = block.masses[i];
    }
    if (Math.abs(p - q) > 1) this.unseen[q] += block.unseen;
  }
}

/** Panels that do less than this share of the worst one's harm wait, since splitting that one may cure them. */
const WAITING_SHARE = 1e-3;

/** Where to split each panel, given the harm that it does as a share of the error allowed. */
export function chooseSplits(fits: readonly Fit[], harms: readonly number[]): (number | undefined)[] {
  const worst = largest(harms.filter((_, p) => fits[p].isImprovable));
  const least = Math.max(0.5 / fits.length, WAITING_SHARE * worst);
  return fits.map((fit, p) => (fit.isImprovable && harms[p] > least ? fit.share : undefined));
}
