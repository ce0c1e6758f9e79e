import { KantorError } from "../../core/errors.js";
import type { Cap } from "./adaptive/cap.js";
import { classifyEnd, vanishesAt } from "./adaptive/end-behaviour.js";
import { Assembler } from "./assembler.js";
import { CellRules } from "./cell-rules.js";
import type { Coefficients } from "./coefficients.js";
import type { LineElement } from "./element.js";
import { joinOf, type LineEquation, type Side, SIDES } from "./equation.js";
import { leadingChannels, type Samples } from "./samples.js";
import { LineSpace } from "./space.js";
import { deltaTerms, LineSystem, type PointTerm, robinTerm } from "./system.js";

/** An assembled problem, with the caps that stand for its singular ends. */
export interface Discretisation {
  readonly coefficients: Coefficients;
  readonly system: LineSystem;
  readonly caps: readonly (Cap | undefined)[];
}

/** The point terms of Robin ends and caps. */
export function endTerms(
  { ends }: LineEquation,
  space: LineSpace,
  caps: Discretisation["caps"],
): PointTerm[] {
  return SIDES.flatMap((side) => {
    const end = ends[side];
    const cap = caps[side];
    const robin = end.kind === "robin" && end.matrix ? [robinTerm(space, side, end.matrix)] : [];
    return cap ? [...robin, { node: side * space.cellCount, matrix: cap.matrix, mass: cap.mass }] : robin;
  });
}

/** A mesh that the user gave. It samples the coefficients once, for every choice of ends and channels. */
export class GivenMesh {
  private samples?: Samples;
  private rules?: CellRules;

  constructor(
    readonly nodes: readonly number[],
    readonly element: LineElement,
    readonly pointCount: number,
  ) {
    if (pointCount < element.degree) {
      throw new KantorError(
        `quadrature must be at least the element's degree, ${element.degree}, but is ${pointCount}; with fewer points the matrices are singular`,
      );
    }
  }

  /** An infinite end is cut at the last node: by a Dirichlet condition, unless `openSides` lists it. */
  discretise(equation: LineEquation, openSides: readonly Side[] = [], onPoint?: () => void): Discretisation {
    const { nodes, element } = this;
    const [isLeftZero, isRightZero] = SIDES.map(
      (side) => !openSides.includes(side) && this.isZeroAt(equation, side),
    );
    const mesh = {
      nodes,
      degrees: nodes.slice(1).map(() => element.degree),
      shared: element.multiplicities[0],
    };
    const space = new LineSpace(mesh, equation.coefficients.channels, {
      isLeftZero,
      isRightZero,
      ...joinOf(equation.ends),
    });
    const rules = (this.rules ??= CellRules.uniform(nodes, this.pointCount));
    const terms = [...deltaTerms(equation, space), ...endTerms(equation, space, [])];
    return {
      coefficients: equation.coefficients,
      system: new LineSystem(
        new Assembler(space, rules),
        this.sample(equation.coefficients, rules, onPoint),
        terms,
      ),
      caps: [],
    };
  }

  private sample(coefficients: Coefficients, rules: CellRules, onPoint?: () => void): Samples {
    this.samples ??= coefficients.withChannels(coefficients.allChannels).sample(rules.points, onPoint);
    return leadingChannels(this.samples, coefficients.channels);
  }

  private isZeroAt(equation: LineEquation, side: Side): boolean {
    const { kind } = equation.ends[side];
    if (kind !== "principal") return kind === "dirichlet";
    if (!Number.isFinite(equation.domain[side])) return true;
    const cell = side * (this.nodes.length - 2);
    const [from, to] = this.nodes.slice(cell, cell + 2);
    return vanishesAt(classifyEnd(equation, side, { from, to, length: to - from }));
  }
}
