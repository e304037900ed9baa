import { counted } from '../text.ts';
import { styled } from './paint.ts';
import type { Screen } from './screen.ts';

/** Output up to this many lines is simply written, and can be scrolled. */
const MOST_LINES = 200;

/** Holds long output back and shows it a page at a time, so that a log is read from its start. */
export class Pager {
  private held = '';

  constructor(
    private readonly screen: Screen,
    private readonly pageLength: () => number,
  ) {}

  get isHolding(): boolean {
    return this.held !== '';
  }

  get prompt(): string {
    return styled(
      'grey',
      `${counted(this.held.split('\n').length - 1, 'more line')}: Space goes on, q stops`,
    );
  }

  write(text: string): void {
    const wasHolding = this.isHolding;
    this.held += text;
    if (!wasHolding) this.release(endOfLine(text, MOST_LINES) < text.length ? this.pageLength() : Infinity);
  }

  /** Acts on a key, and tells whether that used it up. Any other than its own ends the paging too. */
  press(key: string): boolean {
    const lines = this.linesFor(key);
    this.screen.drawLine('');
    if (lines === undefined) this.drop();
    else this.release(lines);
    return lines !== undefined || key === 'q';
  }

  /** Space shows a page, and Enter or the down arrow a line. */
  private linesFor(key: string): number | undefined {
    if (key === ' ') return this.pageLength();
    return key === '\r' || key === '\x1b[B' ? 1 : undefined;
  }

  release(lines: number): void {
    const end = endOfLine(this.held, lines);
    this.screen.write(this.held.slice(0, end));
    this.held = this.held.slice(end);
  }

  drop(): void {
    this.held = '';
  }
}

/** Where the text's first `count` lines end. What follows its last newline counts with them. */
function endOfLine(text: string, count: number): number {
  let end = 0;
  for (let line = 0; line < count; line++) {
    end = text.indexOf('\n', end) + 1;
    if (end === 0) return text.length;
  }
  return text.includes('\n', end) ? end : text.length;
}
