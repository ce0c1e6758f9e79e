import { gaussLegendre } from "../numerics/quadrature.js";

/** Where in a step to sample H, and how to combine the samples. */
export interface TaylorRule {
  /** In [0, 1]. The middle one is ½. */
  readonly nodes: Float64Array;
  /** τ^k H_k = Σ_j weights[k][j] (H(node j) - H(middle)) for k ≥ 1. */
  readonly weights: readonly Float64Array[];
}

const rules = new Map<number, TaylorRule>();

/**
 * The derivatives at the middle of a step, from the polynomial through Gauss nodes. The nodes lie inside the step, so H
 * may jump at its ends. Two more than the order needs make the error of the step that of exact derivatives.
 */
function taylorRule(order: number): TaylorRule {
  let rule = rules.get(order);
  if (rule) return rule;
  const nodes = gaussLegendre(order === 2 ? 1 : order + 1).points;
  const weights = Array.from(nodes, () => new Float64Array(nodes.length));
  nodes.forEach((node, j) => {
    // The derivatives at ½ of the Lagrange polynomial, built factor by factor with Leibniz's rule.
    let derivatives = nodes.map((_, k) => (k === 0 ? 1 : 0));
    for (const other of nodes.filter((each) => each !== node)) {
      derivatives = derivatives.map(
        (value, k, all) => ((0.5 - other) * value + (k > 0 ? k * all[k - 1] : 0)) / (node - other),
      );
    }
    derivatives.forEach((value, k) => {
      weights[k][j] = value;
    });
  });
  rule = { nodes, weights };
  rules.set(order, rule);
  return rule;
}

/** τ^(k+1) H_k for k from 0 to order - 2, where H is any list of numbers. `supplied` are known derivatives, from the first. */
export function scaledDerivatives(
  order: number,
  from: number,
  length: number,
  sample: (time: number) => Float64Array,
  supplied: readonly ((time: number) => Float64Array)[] = [],
): Float64Array[] {
  const { nodes, weights } = taylorRule(order);
  const middle = from + length / 2;
  const centre = sample(middle);
  const samples =
    supplied.length >= order - 2
      ? []
      : Array.from(nodes, (node, j) => (2 * j + 1 === nodes.length ? centre : sample(from + node * length)));
  return Array.from({ length: order - 1 }, (_, k) => {
    const scaled = new Float64Array(centre.length);
    if (k <= supplied.length) {
      const values = k === 0 ? centre : supplied[k - 1](middle);
      const scale = length ** (k + 1);
      for (let i = 0; i < scaled.length; i++) scaled[i] = scale * values[i];
      return scaled;
    }
    samples.forEach((values, j) => {
      const weight = length * weights[k][j];
      for (let i = 0; i < scaled.length; i++) scaled[i] += weight * (values[i] - centre[i]);
    });
    return scaled;
  });
}
