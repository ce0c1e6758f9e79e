import { PanelBuilder } from "../../../fem/line/adaptive/panels.js";
import { Survey } from "../../../fem/line/adaptive/survey.js";
import type { LineEquation } from "../../../fem/line/equation.js";
import { PieceFinder, type Signal } from "../../../magnus/smooth-pieces.js";
import { shapeSignal } from "../line/drive-survey.js";
import type { Request } from "../line/request.js";
import type { Grid } from "./grid.js";

/** Where some function passes from one polynomial to another, and whether one polynomial spans a stretch. */
interface Pieces {
  readonly joints: readonly number[];
  isSmooth(left: number, right: number): boolean;
}

/** A feature that the packet's own grid must be halved more often to see is better met by a graded mesh. */
const MOST_HALVINGS = 3;
const MOST_JOINTS = 200;

/**
 * Two grids may both step over a narrow feature, or misplace a jump alike. So V, the drive and the kicks are searched
 * as they are for a mesh, and a grid is trusted only if one polynomial spans its neighbourhood of every joint.
 */
export class Smoothness {
  private readonly shapes?: Signal;
  private readonly survey?: Survey;

  constructor(equation: LineEquation, request: Request) {
    this.shapes = shapeSignal(equation, request);
    if (!equation.coefficients.isConstant) this.survey = new Survey(equation);
  }

  /** The spacing, from that of a grid down, that sees every feature in its box. Undefined if there is none. */
  spacingFor({ points, size, spacing: widest }: Grid): number | undefined {
    const [from, to] = [points[0], points[size - 1]];
    const all = [
      this.shapes && ofShapes(this.shapes, from, to),
      this.survey && ofPotential(this.survey, from, to),
    ];
    let spacing = widest;
    for (const { joints, isSmooth } of all.filter((pieces) => pieces !== undefined)) {
      if (joints.length > MOST_JOINTS) return undefined;
      for (const x of joints) {
        while (!isSmooth(Math.max(from, x - spacing), Math.min(to, x + spacing))) {
          spacing /= 2;
          if (spacing < widest / 2 ** MOST_HALVINGS) return undefined;
        }
      }
    }
    return spacing;
  }
}

function ofShapes(signal: Signal, from: number, to: number): Pieces {
  const finder = new PieceFinder(signal, from, to);
  return {
    joints: finder.edges("drive", [from, to]).slice(1, -1),
    isSmooth: (left, right) => finder.isSmooth(left, right),
  };
}

function ofPotential(survey: Survey, from: number, to: number): Pieces {
  const panels = new PanelBuilder(survey).build([from, to]);
  return {
    joints: panels.slice(1).map(({ left }) => left),
    isSmooth: (left, right) => new PanelBuilder(survey).build([left, right]).length === 1,
  };
}
