import { defined } from '../primitives/errors.ts';
import type { Content } from './volume.ts';

/** Contents end to end. A read that lies within one of them copies nothing. */
export class Concatenation<Part extends Content = Content> implements Content {
  readonly size: number = 0;
  private readonly starts: number[] = [];

  constructor(readonly parts: readonly Part[]) {
    for (const { size } of parts) {
      this.starts.push(this.size);
      this.size += size;
    }
  }

  read(offset: number, length: number): Uint8Array {
    const wanted = Math.min(length, this.size - offset);
    if (wanted <= 0) return new Uint8Array(0);
    let at = this.partAt(offset);
    const from = offset - defined(this.starts[at]);
    const first = this.readPart(at, from, wanted);
    if (first.length === wanted) return first;

    const bytes = new Uint8Array(wanted);
    bytes.set(first);
    for (let filled = first.length; filled < wanted;) {
      const next = this.readPart(++at, 0, wanted - filled);
      bytes.set(next, filled);
      filled += next.length;
    }
    return bytes;
  }

  private readPart(at: number, from: number, most: number): Uint8Array {
    const part = defined(this.parts[at]);
    return part.read(from, Math.min(most, part.size - from));
  }

  /** The last part that starts at or before `offset`. */
  private partAt(offset: number): number {
    let low = 0;
    let high = this.starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (defined(this.starts[middle]) <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
