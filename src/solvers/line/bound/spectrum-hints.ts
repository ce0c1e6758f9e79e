import { Landscape } from "../../../fem/line/adaptive/landscape.js";
import { witnessOf } from "../../../fem/line/adaptive/witness.js";
import type { LineSystem } from "../../../fem/line/system.js";
import { SLICE } from "../../../linalg/pencil/lanczos.js";
import type { SpectrumHints } from "../../../linalg/pencil/spectrum.js";
import type { StateRequest } from "../../state-request.js";

const MOST_WITNESSES = 600;

/** The semiclassical picture from the samples of a given mesh. */
export function landscapeOf({ samples, space }: LineSystem): Landscape {
  const stride = Math.ceil((samples.points.length * Math.min(samples.channels, 4)) / MOST_WITNESSES);
  const points = [...samples.points.keys()].filter((point) => point % stride === 0);
  const { nodes } = space.mesh;
  const witnesses = points.map((point) => witnessOf(samples, point));
  // One sample spans no length, so the far end stands beside it.
  if (witnesses.length === 1) witnesses.push({ ...witnesses[0], x: nodes[space.cellCount] });
  const walls = [
    space.constraints.isLeftZero ? nodes[0] : [],
    space.constraints.isRightZero ? nodes[space.cellCount] : [],
  ];
  return new Landscape(witnesses, walls.flat());
}

/** A first shift in the middle of the first slice of wanted states. */
export function hintsFor(
  landscape: Landscape,
  { count, near }: StateRequest,
  ceiling: number,
): SpectrumHints {
  const middle =
    near === undefined
      ? Math.min(count, SLICE, ceiling < Infinity ? landscape.countBelow(ceiling) : Infinity) / 2
      : landscape.countBelow(Math.min(near, ceiling));
  const guess = near ?? landscape.energyFor(middle, ceiling);
  const spacing =
    Math.abs(
      landscape.energyFor(middle + 1, ceiling) - landscape.energyFor(Math.max(middle - 1, 0.2), ceiling),
    ) / 2;
  return { guess, spacing: spacing > 0 && spacing < Infinity ? spacing : Math.abs(guess) || 1 };
}
