/** Looks for the pulses of a drive in time, and for its jumps and narrow features in space. */
import type { LineEquation } from "../../../fem/line/equation.js";
import { seededRandom } from "../../../linalg/random.js";
import { plainDot } from "../../../linalg/simd/blas-plain.js";
import { type Signal, smoothPieces } from "../../../magnus/smooth-pieces.js";
import { amplitudesAt, sampleDrive, sampleShape } from "./fields.js";
import type { Shape } from "./options.js";
import type { Request } from "./request.js";

/** A drive is watched through this many random mixtures of its samples, in which no pulse cancels. */
const MIXTURES = 2;

/** Its form in space is looked at for this many times. */
const SNAPSHOTS = 7;

/** A drive whose features move would ask for a mesh point wherever they have been. */
const MOST_BREAKPOINTS = 200;

/** The ends of the stretches of time on which the drive is smooth at each of some points. */
export function pulseEdges(
  { coefficients }: LineEquation,
  { drive, marks }: Request,
  points: Float64Array,
): readonly number[] {
  if (!drive) return marks;
  if (typeof drive !== "function") {
    return smoothPieces("drive", (time) => amplitudesAt("drive", drive, time), marks);
  }
  const random = seededRandom(1);
  const samples = sampleDrive("drive", drive, points, coefficients, (marks[0] + marks[1]) / 2);
  const mixtures = Array.from({ length: MIXTURES }, () => samples.map(() => 0.5 + random()));
  const signal = (time: number): number[] => {
    sampleDrive("drive", drive, points, coefficients, time, samples);
    return mixtures.map((mixture) => plainDot(mixture, samples));
  };
  return smoothPieces("drive", signal, marks);
}

/** The drive at a few times and the shapes of the kicks, as functions of x. Undefined if there are none. */
export function shapeSignal({ coefficients }: LineEquation, request: Request): Signal | undefined {
  const { drive = [], kicks, marks } = request;
  const span = marks[marks.length - 1] - marks[0];
  const sources: { name: string; shape: Parameters<typeof sampleShape>[1]; time?: number }[] =
    typeof drive === "function"
      ? Array.from({ length: SNAPSHOTS }, (_, k) => ({
          name: "drive",
          shape: drive,
          time: marks[0] + (span * (k + 0.43)) / SNAPSHOTS,
        }))
      : drive.map(({ shape }, k) => ({ name: `drive[${k}].shape`, shape }));
  const kickShapes = new Map<Shape, string>(kicks.map(({ name, shape }) => [shape, `${name}.shape`]));
  sources.push(...[...kickShapes].slice(0, SNAPSHOTS).map(([shape, name]) => ({ name, shape })));
  if (sources.length === 0) return undefined;
  const point = new Float64Array(1);
  const entries = new Float64Array((coefficients.channels * (coefficients.channels + 1)) / 2);
  return (x) => {
    const values: number[] = [];
    point[0] = x;
    for (const { name, shape, time } of sources) {
      sampleShape(name, shape, point, coefficients, time, entries);
      for (let at = 0; at < entries.length; at++) values.push(entries[at]);
    }
    return values;
  };
}

/** Points between `from` and `to` at which a mesh should be divided for the sake of the drive and the kicks. */
export function shapeEdges(equation: LineEquation, request: Request, from: number, to: number): number[] {
  const signal = shapeSignal(equation, request);
  const edges = signal ? smoothPieces("drive", signal, [from, to]).slice(1, -1) : [];
  // Pieces that shrink towards a pole at an end are the business of the mesh there.
  const margin = 1e-3 * (to - from);
  const inner = edges.filter((x) => x > from + margin && x < to - margin);
  return inner.length <= MOST_BREAKPOINTS ? inner : [];
}
