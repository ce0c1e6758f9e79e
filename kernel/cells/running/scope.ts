type Box = Record<string, unknown>;

/** The top-level variables of a notebook, each in a box of its own. */
export class Scope {
  private readonly boxes = new Map<string, Box>();

  /** The box of a variable. Until some cell declares it, it stands for the global of that name. */
  box(name: string): Box {
    let box = this.boxes.get(name);
    if (!box) {
      const get = () => (globalThis as Box)[name];
      const set = (value: unknown) => Reflect.set(globalThis, name, value);
      box = Object.defineProperty({}, name, { get, set, configurable: true });
      this.boxes.set(name, box);
    }
    return box;
  }

  /** Makes a name an ordinary variable. It keeps its value, if it has one, until it is assigned. */
  declare(name: string): void {
    const box = this.boxes.get(name);
    if (!box) this.boxes.set(name, { [name]: undefined });
    else Object.defineProperty(box, name, { value: box[name], writable: true });
  }

  set(name: string, value: unknown): void {
    this.declare(name);
    this.box(name)[name] = value;
  }

  /** Makes a name follow a value that lives elsewhere, as an import does. */
  link(name: string, get: () => unknown): void {
    Object.defineProperty(this.box(name), name, { get });
  }
}
