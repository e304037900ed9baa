import type { Paging } from '../shell/console.ts';
import { counted } from '../text.ts';
import { styled } from './paint.ts';
import type { Screen } from './screen.ts';

/** Output up to this many lines is simply written, and can be scrolled. */
const MOST_LINES = 200;

/** Holds long output back and shows it a page at a time, so that a log is read from its start. */
export class Pager {
  private held = '';
  private heldLines = 0;
  /** How many more lines may be shown before a key is needed. */
  private allowance = Infinity;
  /** The report that is still being written, and how many lines it has so far. */
  private report: { readonly quitting: AbortController; lines: number } | undefined;

  constructor(
    private readonly screen: Pick<Screen, 'write' | 'drawLine'>,
    private readonly pageLength: () => number,
  ) {}

  /** Whether it waits for a key. A report that may yet turn out short does not. */
  get isHolding(): boolean {
    return this.held !== '' && (this.report === undefined || this.report.lines > MOST_LINES);
  }

  get prompt(): string {
    const amount = this.report ? 'More' : counted(this.heldLines, 'more line');
    return styled('grey', `${amount}: Space goes on, q stops`);
  }

  /** The first page of what follows is shown as it comes, and the rest is held until its length is known. */
  beginReport(): Paging {
    const report = (this.report = { quitting: new AbortController(), lines: this.heldLines });
    if (this.held === '') this.allowance = this.pageLength();
    else report.lines += MOST_LINES;
    const end = (): void => {
      this.report = undefined;
      if (report.lines <= MOST_LINES || this.held === '') this.showAll();
    };
    return { signal: report.quitting.signal, end };
  }

  write(text: string): void {
    const { report } = this;
    if (report?.quitting.signal.aborted) return;
    const lines = countLines(text);
    if (report) report.lines += lines;
    else if (this.held === '') this.allowance = lines > MOST_LINES ? this.pageLength() : Infinity;
    this.held += text;
    this.heldLines += lines;
    this.show();
  }

  /** Acts on a key, and tells whether that used it up. Any other than its own ends the paging too. */
  press(key: string): boolean {
    const lines = this.linesFor(key);
    if (lines === undefined) this.drop();
    else {
      this.screen.drawLine('');
      this.allowance = lines;
      this.show();
    }
    return lines !== undefined || key === 'q';
  }

  showAll(): void {
    if (this.isHolding) this.screen.drawLine('');
    this.allowance = Infinity;
    this.show();
  }

  drop(): void {
    if (this.isHolding) this.screen.drawLine('');
    this.report?.quitting.abort();
    this.held = '';
    this.heldLines = 0;
  }

  /** Space shows a page, and Enter or the down arrow a line. */
  private linesFor(key: string): number | undefined {
    if (key === ' ') return this.pageLength();
    return key === '\r' || key === '\x1b[B' ? 1 : undefined;
  }

  private show(): void {
    if (this.allowance === 0 || this.held === '') return;
    const lines = Math.min(this.allowance, this.heldLines);
    // What follows the last newline counts with the last line.
    let end = lines === this.heldLines ? this.held.length : 0;
    for (let line = 0; line < lines && end < this.held.length; line++) end = this.held.indexOf('\n', end) + 1;
    this.screen.write(this.held.slice(0, end));
    this.held = this.held.slice(end);
    this.heldLines -= lines;
    this.allowance -= lines;
  }
}

function countLines(text: string): number {
  let lines = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) lines++;
  return lines;
}
