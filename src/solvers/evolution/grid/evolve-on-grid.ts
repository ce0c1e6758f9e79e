/** The quick way for a smooth packet that stays clear of the ends: splitting on a Fourier grid. */
import { KantorError } from "../../../core/errors.js";
import { lazy } from "../../../core/lazy.js";
import { GivenMesh } from "../../../fem/line/discretisation.js";
import { lagrange } from "../../../fem/line/element.js";
import type { LineEquation } from "../../../fem/line/equation.js";
import { largest } from "../../../linalg/largest.js";
import type { Controlled } from "../../../magnus/control.js";
import { linspace } from "../../../numerics/range.js";
import type { LineModel } from "../../line/model.js";
import { distanceOf, weightAt } from "../line/interpolation.js";
import { type Packet, PacketSpace } from "../line/packet-space.js";
import type { Request } from "../line/request.js";
import { type Grid, type GridState, toPlanes, valuesAt } from "./grid.js";
import { GridRun, USABLE } from "./grid-run.js";
import { UnsuitedToGrid } from "./packet-grid.js";

/** The work at a point grows with the square of the channels, and a wide spread of thresholds shortens the steps. */
const MOST_CHANNELS = 4;

/** Below this the rounding of so many transforms would count. */
const FINEST_TOLERANCE = 1e-11;

/** States are handed over on elements of this degree, each as long as the first of these many spacings that will do. */
const DEGREE = 20;
const EXTRA_POINTS = 4;
const POINTS_PER_ELEMENT = [12, 8, 4];

/** What can be told without sampling. A complex potential is refused when it is met, since some stages run backwards. */
function maySuit({ equation, mesh }: LineModel, request: Request): boolean {
  const { coefficients, deltas, breakpoints, ends } = equation;
  const { stiffness, weight, coupling } = coefficients.sources;
  const isPlain = typeof stiffness !== "function" && typeof weight !== "function" && coupling === undefined;
  const isWhole =
    deltas.length + breakpoints.length + request.layers.length === 0 && ends[0].kind !== "periodic";
  const isFree = !mesh && request.isMethodFree && request.kickSteps === undefined;
  const fits = coefficients.channels <= (request.kicks.length > 0 ? 1 : MOST_CHANNELS);
  return isPlain && isWhole && isFree && fits && request.tolerance >= FINEST_TOLERANCE;
}

function spaceOver(equation: LineEquation, { from, to, size }: Grid, pointsPerElement: number): PacketSpace {
  const nodes = linspace(from, to, Math.ceil(size / pointsPerElement) + 1);
  const mesh = new GivenMesh(nodes, lagrange(DEGREE), DEGREE + EXTRA_POINTS);
  const wall = { kind: "dirichlet" } as const;
  return new PacketSpace(mesh.discretise({ ...equation, ends: [wall, wall] }));
}

/** The nearest states of a space, and how far each is from its original. */
function project(home: PacketSpace, states: readonly GridState[]): { packets: Packet[]; losses: number[] } {
  const values = valuesAt(states, home.sites, (pairs) => toPlanes(pairs, home.space.channels));
  const packets = home.project(values);
  const losses = packets.map(({ vector }, k) =>
    distanceOf(home.atSites.apply(vector), values[k], home.weights),
  );
  return { packets, losses };
}

/** Every result is a function on a mesh. What is lost on the way there joins the errors. */
function onMesh(equation: LineEquation, run: Controlled<GridState>, tolerance: number): Controlled<Packet> {
  const { states, frames, steps } = run.trajectory;
  const [{ grid, vector }] = states;
  const scale = Math.sqrt(weightAt(equation.coefficients, grid.from));
  for (const pointsPerElement of POINTS_PER_ELEMENT) {
    const home = spaceOver(equation, grid, pointsPerElement);
    const { packets, losses } = project(home, states);
    const errors = losses.map((loss, k) => loss + scale * run.errors[k]);
    const goal = tolerance * scale * grid.norm(vector);
    if (!(largest(errors) <= goal && largest(losses) <= (1 - USABLE) * goal)) continue;
    const shown = lazy(() => {
      const projected = project(
        home,
        frames.map(({ state }) => state),
      ).packets;
      return frames.map(({ time }, k) => ({ time, state: projected[k] }));
    });
    const trajectory = {
      states: packets,
      steps,
      get frames() {
        return shown();
      },
    };
    return { trajectory, errors };
  }
  throw new UnsuitedToGrid();
}

/**
 * A run that meets the tolerance, or undefined if the problem is one for finite elements. They also have the last word
 * on faulty input, since a box may reach points that their mesh does not.
 */
export function evolveOnGrid(model: LineModel, request: Request): Controlled<Packet> | undefined {
  if (!maySuit(model, request)) return undefined;
  try {
    return onMesh(model.equation, new GridRun(model.equation, request).solve(), request.tolerance);
  } catch (error) {
    if (error instanceof UnsuitedToGrid || error instanceof KantorError) return undefined;
    throw error;
  }
}
