/** Cuts curves to the frame and drops the vertices that cannot be seen. All coordinates are pixels. */

/** [x, y]. */
export type Vertex = readonly [number, number];

/** How far a thinned curve may stray, in pixels. */
const TOLERANCE = 0.2;

/** Coordinates are held within this many pixels, so that cutting a segment loses no visible digit. */
const FARTHEST = 1e11;

/** The part of a segment within the frame, by Liang and Barsky's method. An end that is inside is kept itself. */
function cut(start: Vertex, end: Vertex, frame: Vertex): [Vertex, Vertex] | undefined {
  let enter = 0;
  let leave = 1;
  for (const k of [0, 1]) {
    const change = end[k] - start[k];
    const toLow = -TOLERANCE - start[k];
    const toHigh = frame[k] + TOLERANCE - start[k];
    if (change === 0) {
      if (toLow > 0 || toHigh < 0) return undefined;
      continue;
    }
    enter = Math.max(enter, Math.min(toLow / change, toHigh / change));
    leave = Math.min(leave, Math.max(toLow / change, toHigh / change));
  }
  if (enter > leave) return undefined;
  const at = (t: number): Vertex => [start[0] + t * (end[0] - start[0]), start[1] + t * (end[1] - start[1])];
  return [enter === 0 ? start : at(enter), leave === 1 ? end : at(leave)];
}

/** The unbroken pieces of a curve within the frame [0, width] × [0, height]. A vertex that is not finite is a gap. */
export function visiblePieces(vertices: readonly Vertex[], frame: Vertex): Vertex[][] {
  const hold = (value: number): number => Math.max(-FARTHEST, Math.min(FARTHEST, value));
  const pieces: Vertex[][] = [];
  let previous: Vertex | undefined;
  for (const [x, y] of vertices) {
    const vertex: Vertex | undefined =
      Number.isFinite(x) && Number.isFinite(y) ? [hold(x), hold(y)] : undefined;
    const segment = previous && vertex && cut(previous, vertex, frame);
    previous = vertex;
    if (segment === undefined) continue;
    const piece = pieces.at(-1);
    if (piece?.at(-1) === segment[0]) piece.push(segment[1]);
    else pieces.push(segment);
  }
  return pieces;
}

/** Keeps the lowest and highest of each run of vertices that zigzags within one column of dots. */
function keepEnvelope(piece: readonly Vertex[], detail: number): Vertex[] {
  const columnOf = (i: number): number => Math.floor(detail * piece[i][0]);
  const kept: Vertex[] = [];
  for (let start = 0; start < piece.length;) {
    let end = start;
    let lowest = start;
    let highest = start;
    let turns = 0;
    for (; end < piece.length && columnOf(end) === columnOf(start); end++) {
      if (piece[end][1] < piece[lowest][1]) lowest = end;
      if (piece[end][1] > piece[highest][1]) highest = end;
      if (
        end >= start + 2 &&
        (piece[end][1] - piece[end - 1][1]) * (piece[end - 1][1] - piece[end - 2][1]) < 0
      ) {
        turns++;
      }
    }
    const indices = [start, Math.min(lowest, highest), Math.max(lowest, highest), end - 1];
    const run = turns < 2 ? piece.slice(start, end) : [...new Set(indices)].map((i) => piece[i]);
    for (const vertex of run) kept.push(vertex);
    start = end;
  }
  return kept;
}

function distanceToSegment([x, y]: Vertex, [x0, y0]: Vertex, [x1, y1]: Vertex): number {
  const dx = x1 - x0;
  const dy = y1 - y0;
  const t = Math.max(0, Math.min(1, ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy) || 0));
  return Math.sqrt((x - x0 - t * dx) ** 2 + (y - y0 - t * dy) ** 2);
}

/** Longer stretches are thinned one by one, which bounds the quadratic worst case of the method. */
const LONGEST_STRETCH = 2000;

/** A curve that looks the same with fewer vertices, by Douglas and Peucker's method. A pixel has `detail` dots. */
export function thin(piece: readonly Vertex[], detail = 1): Vertex[] {
  const vertices = keepEnvelope(piece, detail);
  const last = vertices.length - 1;
  const isKept = vertices.map((_, i) => i % LONGEST_STRETCH === 0 || i === last);
  const pending: [number, number][] = [];
  for (let start = 0; start < last; start += LONGEST_STRETCH) {
    pending.push([start, Math.min(last, start + LONGEST_STRETCH)]);
  }
  for (let stretch = pending.pop(); stretch !== undefined; stretch = pending.pop()) {
    const [start, end] = stretch;
    let farthest = start;
    let greatest = TOLERANCE / detail;
    for (let i = start + 1; i < end; i++) {
      const distance = distanceToSegment(vertices[i], vertices[start], vertices[end]);
      if (distance > greatest) [farthest, greatest] = [i, distance];
    }
    if (farthest === start) continue;
    isKept[farthest] = true;
    pending.push([start, farthest], [farthest, end]);
  }
  return vertices.filter((_, i) => isKept[i]);
}
