/** Positions of lines, both included. */
export interface LineSpan {
  readonly first: number;
  readonly last: number;
}

/** Finds the functions of one file. Ask for positions in rising order, and each line is looked at only a few times. */
export class Functions {
  /** The start of the function that follows the position last asked for, or the number of lines. */
  private next = -1;
  /** The last line before `next` that belongs to a function. */
  private last = -1;

  constructor(
    private readonly lines: readonly string[],
    private readonly startsFunction: (line: string) => boolean,
  ) {}

  /** The last line that begins a function, from `floor` up to but not including `position`. */
  startAbove(position: number, floor: number): number | undefined {
    for (let at = position - 1; at >= floor; at--) if (this.isStart(at)) return at;
    return undefined;
  }

  isStart(position: number): boolean {
    return this.startsFunction(this.lines[position] ?? '');
  }

  /** The function around a line, with the comment that stands directly above it. It starts no earlier than `floor`. */
  around(position: number, floor: number): LineSpan {
    let first = this.isStart(position) ? position : (this.startAbove(position, floor) ?? floor);
    while (first > floor && !this.isBlank(first - 1) && !this.isStart(first - 1)) first--;
    if (position >= this.next) this.findEndAfter(position);
    return { first, last: Math.max(this.last, position) };
  }

  /** The empty lines between two functions belong to neither. */
  private findEndAfter(position: number): void {
    this.next = position + 1;
    while (this.next < this.lines.length && !this.isStart(this.next)) this.next++;
    this.last = this.next - 1;
    if (this.next === this.lines.length) return;
    while (this.last > position && this.isBlank(this.last)) this.last--;
  }

  private isBlank(position: number): boolean {
    return /^[ \t\r]*$/.test(this.lines[position] ?? '');
  }
}
