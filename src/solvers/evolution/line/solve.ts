import { lazy } from "../../../core/lazy.js";
import { type Controlled, controlledRun } from "../../../magnus/control.js";
import { type Trajectory, uniformSegments } from "../../../magnus/march.js";
import type { LineModel } from "../../line/model.js";
import { evolveOnGrid } from "../grid/evolve-on-grid.js";
import { errorsAgainstYardstick, missWarnings } from "../timing.js";
import type { Packet } from "./packet-space.js";
import { LinePropagation, packetDistances } from "./propagation.js";
import { BEST_ORDER, type Request } from "./request.js";

/** A finished run. Its states lie on one mesh. */
export interface LineRun {
  readonly trajectory: Trajectory<Packet>;
  readonly errors: () => number[];
  readonly warnings: string[];
}

const ADVICE =
  "A state with a jump or a kink, or one that does not obey the conditions at the ends, converges slowly; so does a low " +
  "order. Smooth the initial state and the drive, raise the order, or ask for less.";

function runToTolerance(model: LineModel, request: Request): Controlled<Packet> & { wallWarnings: string[] } {
  const onGrid = evolveOnGrid(model, request);
  if (onGrid) return { ...onGrid, wallWarnings: [] };
  const propagation = new LinePropagation(model, request);
  const run = controlledRun(propagation, propagation.initial, request.tolerance);
  return { ...run, wallWarnings: propagation.wallWarnings };
}

/** The errors of a run in which the user chose something, against one in which the solver chose everything. */
function errorsOf(model: LineModel, request: Request, states: readonly Packet[]): number[] {
  return errorsAgainstYardstick(states.length, states[0].home.norm(states[0].vector), (tolerance) => {
    const method = { order: BEST_ORDER, isGauged: false, isMethodFree: true };
    const { trajectory, errors } = runToTolerance(
      { ...model, mesh: undefined },
      { ...request, ...method, tolerance, steps: undefined, kickSteps: undefined },
    );
    return { distances: packetDistances(model.equation.coefficients, states, trajectory.states), errors };
  });
}

/** Takes the given steps, or meets the tolerance. */
export function evolvePacket(model: LineModel, request: Request): LineRun {
  const { steps, marks, tolerance, kickSteps } = request;
  if (steps !== undefined) {
    const propagation = new LinePropagation(model, request);
    const trajectory = propagation.run(uniformSegments(marks, steps));
    const errors = lazy(() => errorsOf(model, request, trajectory.states));
    return { trajectory, errors, warnings: propagation.wallWarnings };
  }
  const { trajectory, errors, wallWarnings } = runToTolerance(model, request);
  const norms = trajectory.states.map(({ home, vector }) => home.norm(vector));
  const isAutomatic = !model.mesh && kickSteps === undefined;
  return {
    trajectory,
    errors: isAutomatic ? () => errors : lazy(() => errorsOf(model, request, trajectory.states)),
    warnings: [...wallWarnings, ...missWarnings(errors, norms, tolerance, ADVICE)],
  };
}
