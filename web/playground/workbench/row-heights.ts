/** Where the rows of a long list lie. Each has the usual height, unless it has been found to have another. */
export class RowHeights {
  private readonly extras = new Map<number, number>();

  constructor(public usual: number) {}

  /** Records a row's height, and gives by how much that has grown. */
  learn(row: number, height: number): number {
    const growth = height - this.usual - (this.extras.get(row) ?? 0);
    if (height === this.usual) this.extras.delete(row);
    else this.extras.set(row, height - this.usual);
    return growth;
  }

  /** For the number of rows, this is the height of the whole list. */
  topOf(row: number): number {
    let top = row * this.usual;
    for (const [other, extra] of this.extras) if (other < row) top += extra;
    return top;
  }

  /** The row, out of `count`, that lies at a distance from the top. */
  rowAt(offset: number, count: number): number {
    let low = 0;
    let high = count - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.topOf(middle) <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
