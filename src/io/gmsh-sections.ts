/** The sections of a Gmsh file, read into one form whichever the version. */
import { KantorError, quote } from "../core/errors.js";
import { splitLines } from "./read/file.js";

const EXPORT_AS_TEXT = "write it as text with gmsh -2 -format msh41, leaving out -bin (Mesh.Binary = 0)";

/** An element, with the tags of its nodes and groups, and the line of the file that gave it. */
export interface GmshElement {
  readonly type: number;
  readonly nodes: number[];
  readonly physical: readonly number[];
  readonly entity: number;
  readonly line: number;
}

/** The lines of a file, read one section at a time. */
export class GmshFile {
  /** True for MSH 2, false for 4.1. */
  readonly isLegacy: boolean;
  /** The number of the line that was read last, from 1. */
  line = 0;
  private readonly lines: string[];

  constructor(text: string) {
    this.lines = splitLines(text).lines.map((line) => line.trim());
    if (!this.open("MeshFormat")) {
      throw new KantorError(`there is no $MeshFormat, so it is not in MSH 2.2 or 4.1; ${EXPORT_AS_TEXT}`);
    }
    const [version, isBinary] = this.numbers(2);
    if (isBinary) throw new KantorError(`the file is binary; ${EXPORT_AS_TEXT}`);
    this.isLegacy = Math.floor(version) === 2;
    if (!this.isLegacy && version !== 4.1) {
      throw new KantorError(
        `the file is in MSH ${version}, but only 2.2 and 4.1 are read; ${EXPORT_AS_TEXT}`,
      );
    }
  }

  /** Moves to the start of a section. False if there is none. */
  open(name: string): boolean {
    this.line = this.lines.indexOf(`$${name}`) + 1;
    const second = this.lines.indexOf(`$${name}`, this.line) + 1;
    if (second === 0 || name === "MeshFormat") return this.line > 0;
    throw new KantorError(
      `line ${second} starts a second section $${name}; merge the meshes in Gmsh, and save them as one`,
    );
  }

  /** Requires the end of a section, since a count that is too small would drop what follows. */
  close(): void {
    const text = this.text();
    if (text.startsWith("$End")) return;
    throw new KantorError(
      `line ${this.line} should end the section, by the counts above it, but is ${quote(text)}`,
    );
  }

  /** The next line that is not blank. */
  text(): string {
    while (this.lines[this.line] === "") this.line++;
    if (this.line < this.lines.length) return this.lines[this.line++];
    throw new KantorError("the file ends in the middle of a section; write it again");
  }

  /** The next line, which must hold at least so many numbers. */
  numbers(least: number): number[] {
    const text = this.text();
    const numbers = text.split(/\s+/).map(Number);
    if (numbers.length >= least && numbers.every(Number.isFinite)) return numbers;
    throw new KantorError(`line ${this.line} should hold ${least} or more numbers, but is ${quote(text)}`);
  }

  /** The results of reading `count` times. A count that the file cannot honour fails where its lines run out. */
  repeat<Value>(count: number, read: () => Value): Value[] {
    const values: Value[] = [];
    while (values.length < count) values.push(read());
    return values;
  }
}

/** The names of the physical curves, by tag. */
export function readNames(file: GmshFile): Map<number, string> {
  if (!file.open("PhysicalNames")) return new Map();
  const lines = file.repeat(file.numbers(1)[0], () => file.text());
  file.close();
  const curves = lines.map((line) => /^1\s+(\d+)\s+"(.+)"$/.exec(line)).filter((match) => match !== null);
  return new Map(curves.map(([, tag, name]) => [Number(tag), name]));
}

/** x, y and z of the nodes, by tag. */
export function readNodes(file: GmshFile): Map<number, number[]> {
  if (!file.open("Nodes") && !file.open("ParametricNodes")) {
    throw new KantorError("there is no section $Nodes; mesh with gmsh -2");
  }
  const [count] = file.numbers(1);
  const nodes = new Map<number, number[]>();
  const define = (tag: number, position: number[]): void => {
    if (nodes.has(tag)) throw new KantorError(`line ${file.line} places node ${tag} a second time`);
    nodes.set(tag, position);
  };
  file.repeat(count, () => {
    if (file.isLegacy) {
      const [tag, ...position] = file.numbers(4);
      define(tag, position);
      return;
    }
    const tags = file.repeat(file.numbers(4)[3], () => file.numbers(1)[0]);
    for (const tag of tags) define(tag, file.numbers(3));
  });
  file.close();
  return nodes;
}

/** In MSH 4.1, the physical groups of each curve. A tag is negative where the group runs against the curve. */
function readCurves(file: GmshFile): Map<number, number[]> {
  if (file.isLegacy || !file.open("Entities")) return new Map();
  const [points, curves] = file.numbers(4);
  file.repeat(points, () => file.text());
  const rows = file.repeat(curves, () => file.numbers(8));
  return new Map(rows.map((row) => [row[0], row.slice(8, 8 + row[7]).map(Math.abs)]));
}

function readLegacyElement(file: GmshFile): GmshElement {
  const [, type, tagCount, ...rest] = file.numbers(4);
  const [group = 0, entity = 0] = rest.slice(0, tagCount);
  return { type, nodes: rest.slice(tagCount), physical: group === 0 ? [] : [group], entity, line: file.line };
}

function readBlock(file: GmshFile, curves: ReadonlyMap<number, number[]>): GmshElement[] {
  const [dimension, entity, type, size] = file.numbers(4);
  const physical = (dimension === 1 ? curves.get(entity) : undefined) ?? [];
  return file.repeat(size, () => ({
    type,
    nodes: file.numbers(2).slice(1),
    physical,
    entity,
    line: file.line,
  }));
}

/** The elements of every dimension. */
export function readElements(file: GmshFile): GmshElement[] {
  const curves = readCurves(file);
  if (!file.open("Elements")) throw new KantorError("there is no section $Elements; mesh with gmsh -2");
  const blocks = file.repeat(file.numbers(1)[0], () =>
    file.isLegacy ? [readLegacyElement(file)] : readBlock(file, curves),
  );
  file.close();
  return blocks.flat();
}
