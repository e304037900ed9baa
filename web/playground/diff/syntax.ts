import { LanguageSupport } from '@codemirror/language';
import { highlightTree } from '@lezer/highlight';
import { colours, languageOf } from '../editor/code-view.ts';
import { breathe } from '../session/place.ts';

/** How long the parser runs before the page may draw. */
const STRETCH_MS = 10;

/** A part of a line that has a colour. Its offsets count from the line's start. */
export interface Span {
  readonly from: number;
  readonly to: number;
  readonly classes: string;
}

/** The colours of the line with a number. There are none unless that line has the given text. */
export type Colouring = (number: number, text: string) => Span[];

/** The style rules for the spans' classes. */
export const COLOUR_RULES = colours.module?.getRules() ?? '';

/**
 * Parses a whole version of a file, since a hunk may begin inside a comment or a string.
 * Undefined if its language is unknown, or if `isWanted` ceases to hold.
 */
export async function colouringOf(
  path: string,
  source: string | undefined,
  isWanted: () => boolean,
): Promise<Colouring | undefined> {
  const support = await languageOf(path);
  if (source === undefined || !(support instanceof LanguageSupport)) return undefined;
  const parse = support.language.parser.startParse(source);
  let began = performance.now();
  let tree = parse.advance();
  for (; tree === null; tree = parse.advance()) {
    if (performance.now() - began < STRETCH_MS) continue;
    await breathe();
    if (!isWanted()) return undefined;
    began = performance.now();
  }
  const whole = tree;
  const starts = [0, ...Array.from(source.matchAll(/\n/g), ({ index }) => index + 1)];
  return (number, text) => {
    const start = starts[number - 1];
    const spans: Span[] = [];
    if (start === undefined || !source.startsWith(text, start)) return spans;
    const add = (from: number, to: number, classes: string): unknown =>
      spans.push({ from: from - start, to: to - start, classes });
    highlightTree(whole, colours, add, start, start + text.length);
    return spans;
  };
}
