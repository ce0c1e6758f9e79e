/** Looks for the pulses of a drive in time, and for its jumps and narrow features in space. */
import type { LineEquation } from "../../../fem/line/equation.js";
import { seededRandom } from "../../../linalg/random.js";
import { dot } from "../../../linalg/simd/blas.js";
import { smoothPieces } from "../../../magnus/smooth-pieces.js";
import { Fields, sampleShape } from "./fields.js";
import type { Shape } from "./options.js";
import type { PacketSpace } from "./packet-space.js";
import type { Request } from "./request.js";

/** A drive is watched through this many random mixtures of its samples, in which no pulse cancels. */
const MIXTURES = 2;

/** Its form in space is looked at for this many times. */
const SNAPSHOTS = 7;

/** A drive whose features move would ask for a mesh point wherever they have been. */
const MOST_BREAKPOINTS = 200;

/** The ends of the stretches of time on which the drive is smooth at every site of a mesh. */
export function pulseEdges(
  { coefficients }: LineEquation,
  { drive, marks }: Request,
  home: PacketSpace,
): readonly number[] {
  if (!drive) return marks;
  const { coordinates } = new Fields(home, coefficients).field("drive", drive);
  if (typeof drive !== "function") return smoothPieces("drive", coordinates, marks);
  const random = seededRandom(1);
  const { length } = coordinates((marks[0] + marks[1]) / 2);
  const mixtures = Array.from({ length: MIXTURES }, () =>
    Float64Array.from({ length }, () => 0.5 + random()),
  );
  const signal = (time: number): number[] => {
    const samples = coordinates(time);
    return mixtures.map((mixture) => dot(mixture, samples));
  };
  return smoothPieces("drive", signal, marks);
}

/** Points between `from` and `to` at which a mesh should be divided for the sake of the drive and the kicks. */
export function shapeEdges(
  { coefficients }: LineEquation,
  request: Request,
  from: number,
  to: number,
): number[] {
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
  if (sources.length === 0) return [];
  const signal = (x: number): number[] =>
    sources.flatMap(({ name, shape, time }) => [...sampleShape(name, shape, [x], coefficients, time)]);
  const edges = smoothPieces("drive", signal, [from, to]).slice(1, -1);
  // Pieces that shrink towards a pole at an end are the business of the mesh there.
  const margin = 1e-3 * (to - from);
  const inner = edges.filter((x) => x > from + margin && x < to - margin);
  return inner.length <= MOST_BREAKPOINTS ? inner : [];
}
