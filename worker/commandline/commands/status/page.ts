import { splitLines } from '../../../primitives/text.ts';
import type { StatusStyle } from './options.ts';
import type { Palette, Slot } from './palette.ts';

/** Gathers the lines of a long status: coloured, with or without hints, and perhaps as comments. */
export class Page {
  text = '';

  constructor(
    readonly style: StatusStyle,
    readonly palette: Palette,
  ) {}

  /** One or more lines in the header's colour. */
  say(lines: string, slot: Slot = 'header'): void {
    for (const line of lines === '' ? [''] : splitLines(lines))
      this.text += `${this.palette.paint(slot, this.comment(line))}\n`;
  }

  /** A line whose start has the header's colour, and whose other parts have their own. */
  sayParts(start: string, ...parts: (readonly [Slot, string])[]): void {
    const painted = parts.map(([slot, text]) => this.palette.paint(slot, text));
    this.text += `${this.palette.paint('header', this.comment(start, true))}${painted.join('')}\n`;
  }

  /** Lines with no colour. */
  sayPlainly(lines: string): void {
    for (const line of splitLines(lines)) this.text += `${this.comment(line)}\n`;
  }

  hint(text: string): void {
    if (this.style.hints) this.say(`  (${text})`);
  }

  private comment(line: string, continued = false): string {
    const { commentChar } = this.style;
    if (commentChar === undefined) return line;
    return commentChar + (line.startsWith('\t') || (line === '' && !continued) ? '' : ' ') + line;
  }
}
