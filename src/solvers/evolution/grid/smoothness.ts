import { PanelBuilder } from "../../../fem/line/adaptive/panels.js";
import { Survey } from "../../../fem/line/adaptive/survey.js";
import type { LineEquation } from "../../../fem/line/equation.js";
import { shapePieces } from "../line/drive-survey.js";
import type { Request } from "../line/request.js";
import type { Grid } from "./grid.js";

/** The points of a stretch at which some function passes from one polynomial to another. */
type Joints = (from: number, to: number) => number[];

/** A feature that the packet's own grid must be halved more often to see is better met by a graded mesh. */
const MOST_HALVINGS = 3;
const MOST_JOINTS = 200;

/**
 * Two grids may both step over a narrow feature, or misplace a jump alike. So V, the drive and the kicks are searched
 * as they are for a mesh, and a grid is trusted only if one polynomial spans its neighbourhood of every joint.
 */
export class Smoothness {
  private readonly finders: Joints[];

  constructor(equation: LineEquation, request: Request) {
    this.finders = [(from, to) => shapePieces(equation, request, from, to).slice(1, -1)];
    if (equation.coefficients.isConstant) return;
    const survey = new Survey(equation);
    this.finders.push((from, to) =>
      new PanelBuilder(survey)
        .build([from, to])
        .slice(1)
        .map(({ left }) => left),
    );
  }

  /** The spacing, from that of a grid down, that sees every feature in its box. Undefined if there is none. */
  spacingFor({ points, size, spacing: widest }: Grid): number | undefined {
    const [from, to] = [points[0], points[size - 1]];
    let spacing = widest;
    for (const find of this.finders) {
      const joints = find(from, to);
      if (joints.length > MOST_JOINTS) return undefined;
      for (const x of joints) {
        while (find(Math.max(from, x - spacing), Math.min(to, x + spacing)).length > 0) {
          spacing /= 2;
          if (spacing < widest / 2 ** MOST_HALVINGS) return undefined;
        }
      }
    }
    return spacing;
  }
}
