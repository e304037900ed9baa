/** Unsigned 32-bit numbers by position, with no object for each. One that was never set is 0. */
export class Column {
  private values = new Uint32Array(256);

  get(at: number): number {
    return at < this.values.length ? (this.values[at] as number) : 0;
  }

  set(at: number, value: number): void {
    if (at >= this.values.length) {
      const longer = new Uint32Array(2 * at);
      longer.set(this.values);
      this.values = longer;
    }
    this.values[at] = value;
  }
}
