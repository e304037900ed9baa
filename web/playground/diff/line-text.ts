import { html, nothing, type TemplateResult } from 'lit';
import { counted, visible } from '../text.ts';
import { excerptOf } from './changed-words.ts';
import type { Line, Section } from './diff-rows.ts';
import type { Colouring, Span } from './syntax.ts';

export interface Colourings {
  readonly before?: Colouring;
  readonly after?: Colouring;
}

/** Draws the text of one diff's lines. Each line's words are compared once, when it first comes into sight. */
export class LineText {
  private readonly drawn = new WeakMap<Line, TemplateResult>();
  /** A carriage return is worth showing only where some lines lack it. */
  private readonly hasMixedEndings: boolean;

  constructor(
    sections: readonly Section[],
    private readonly colourings: Colourings = {},
  ) {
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

  private drawAnew({ text, partner, oldNumber = 0, newNumber }: Line): TemplateResult {
    const { pieces, cutBefore, cutAfter } = excerptOf(
      withoutEnding(text),
      partner && withoutEnding(partner.text),
    );
    const { before, after } = this.colourings;
    const isWhole = cutBefore + cutAfter === 0;
    const colouring = newNumber === undefined ? before : after;
    const spans = (isWhole && colouring?.(newNumber ?? oldNumber, withoutEnding(text))) || [];
    let offset = 0;
    const words = pieces.map((piece) => {
      const start = offset;
      offset += piece.text.length;
      // A marked word keeps the plain ink, which alone has enough contrast there.
      return piece.isChanged ? html`<mark>${visible(piece.text)}</mark>` : coloured(piece.text, start, spans);
    });
    return html`${cutNote(cutBefore)}${words}${cutNote(cutAfter)}${this.endingNote(text)}`;
  }

  private endingNote(text: string): TemplateResult | typeof nothing {
    if (!text.endsWith('\n')) return note('no newline at the end');
    return this.hasMixedEndings && text.endsWith('\r\n') ? note('CRLF') : nothing;
  }
}

/** A piece of a line, which begins at `start`, in the colours of the line's spans. */
function coloured(text: string, start: number, spans: readonly Span[]): unknown[] {
  const parts: unknown[] = [];
  let reached = 0;
  for (const span of spans) {
    const from = Math.max(span.from - start, 0);
    const to = Math.min(span.to - start, text.length);
    if (from >= to) continue;
    parts.push(
      visible(text.slice(reached, from)),
      html`<span class=${span.classes}>${visible(text.slice(from, to))}</span>`,
    );
    reached = to;
  }
  return [...parts, visible(text.slice(reached))];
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
