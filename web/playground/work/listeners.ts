/** Those who want to hear of one kind of change. */
export class Listeners {
  private readonly all = new Set<() => void>();

  /** Calls `listener` after each change, until the returned function is called. */
  add(listener: () => void): () => void {
    this.all.add(listener);
    return () => this.all.delete(listener);
  }

  tell(): void {
    for (const listener of this.all) listener();
  }
}
