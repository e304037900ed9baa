import { html, nothing, type TemplateResult } from 'lit';
import { counted, visible } from '../text.ts';
import { excerptOf } from './changed-words.ts';
import type { Line, Section } from './diff-rows.ts';

/** Draws the text of one diff's lines. Each line's words are compared once, when it first comes into sight. */
export class LineText {
  private readonly drawn = new WeakMap<Line, TemplateResult>();
  /** A carriage return is worth showing only where some lines lack it. */
  private readonly hasMixedEndings: boolean;

  constructor(sections: readonly Section[]) {
    const has = (test: (text: string) => boolean): boolean =>
      sections.some(({ lines }) => lines.some(({ text }) => test(text)));
    this.hasMixedEndings =
      has((text) => text.endsWith('\r\n')) && has((text) => text.endsWith('\n') && !text.endsWith('\r\n'));
  }

  draw(line: Line): TemplateResult {
    const drawn = this.drawn.get(line) ?? this.drawAnew(line);
    this.drawn.set(line, drawn);
    return drawn;
  }

  private drawAnew({ text, partner }: Line): TemplateResult {
    const { pieces, cutBefore, cutAfter } = excerptOf(
      withoutEnding(text),
      partner && withoutEnding(partner.text),
    );
    const words = pieces.map((piece) =>
      piece.isChanged ? html`<mark>${visible(piece.text)}</mark>` : visible(piece.text),
    );
    return html`${cutNote(cutBefore)}${words}${cutNote(cutAfter)}${this.endingNote(text)}`;
  }

  private endingNote(text: string): TemplateResult | typeof nothing {
    if (!text.endsWith('\n')) return note('no newline at the end');
    return this.hasMixedEndings && text.endsWith('\r\n') ? note('CRLF') : nothing;
  }
}

function withoutEnding(text: string): string {
  if (text.endsWith('\r\n')) return text.slice(0, -2);
  return text.endsWith('\n') ? text.slice(0, -1) : text;
}

function cutNote(count: number): TemplateResult | typeof nothing {
  return count > 0 ? note(`… ${counted(count, 'more character')} …`) : nothing;
}

function note(text: string): TemplateResult {
  return html`<span class="note">${text}</span>`;
}
