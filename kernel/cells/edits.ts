interface Edit {
  start: number;
  end: number;
  text: string;
}

/** Changes to a text, stated by offsets in the original. They must not overlap. */
export class Edits {
  private readonly edits: Edit[] = [];

  constructor(private readonly original: string) {}

  /** Replaces a span. Insertions at one offset keep the order in which they were made. */
  replace(start: number, end: number, text: string): void {
    this.edits.push({ start, end, text });
  }

  insert(offset: number, text: string): void {
    this.replace(offset, offset, text);
  }

  /** Turns a span into spaces, which keeps all lines and offsets. */
  blank(start: number, end: number): void {
    this.replace(start, end, this.original.slice(start, end).replace(/[^\r\n]/g, " "));
  }

  /** The changed text. */
  apply(): string {
    let result = "";
    let copied = 0;
    for (const { start, end, text } of this.sorted()) {
      result += this.original.slice(copied, start) + text;
      copied = end;
    }
    return result + this.original.slice(copied);
  }

  /** Where ascending offsets of the original lie in the changed text: before anything inserted at them. */
  forward(offsets: number[]): number[] {
    const edits = this.sorted();
    let passed = 0;
    let shift = 0;
    return offsets.map((offset) => {
      while (passed < edits.length && edits[passed].start < offset && edits[passed].end <= offset) {
        const { start, end, text } = edits[passed++];
        shift += text.length - (end - start);
      }
      return offset + shift;
    });
  }

  private sorted(): Edit[] {
    return this.edits.sort((a, b) => a.start - b.start || a.end - b.end);
  }
}
