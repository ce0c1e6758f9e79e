/**
 * Tells another thread whether this one may be loading a module: on an import, or while it draws a figure. A
 * module that is stopped by force can never be loaded again, so an interrupt waits longer then.
 */
export class Loading {
  private readonly tasks = new Set<object>();

  /** The one element of `count` is kept at the number of tasks under way. */
  constructor(private readonly count: Int32Array) {}

  async during<T>(task: () => Promise<T>): Promise<T> {
    Atomics.store(this.count, 0, this.tasks.add(task).size);
    try {
      return await task();
    } finally {
      this.tasks.delete(task);
      Atomics.store(this.count, 0, this.tasks.size);
    }
  }

  /** Gives up the tasks under way: those that were stopped by force never end. */
  forget(): void {
    this.tasks.clear();
    Atomics.store(this.count, 0, 0);
  }
}
