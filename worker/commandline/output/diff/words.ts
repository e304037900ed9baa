import type { Differ } from '../../../diff/differ.ts';
import type { FilePair } from '../../../diff/pairs.ts';
import type { Hunk, HunkLine } from '../../../libgit2/hunks.ts';
import { fatal } from '../../../primitives/errors.ts';
import { encodeText, joinLines } from '../../../primitives/text.ts';
import { posixRegex } from '../../../primitives/patterns/posix-regex.ts';
import type { DiffStyle } from './format.ts';
import { colorOfKind, hunkHeader, paintedLine } from './hunk-text.ts';

type Kind = HunkLine['kind'];

const BRACKETS = { ' ': ['', ''], '-': ['[-', '-]'], '+': ['{+', '+}'] } as const;

/** The hunks of one file under `--word-diff`. */
export function wordsText(style: DiffStyle, differ: Differ, pair: FilePair, hunks: readonly Hunk[]): string {
  const { palette } = style;
  const word = wordPattern(style, differ, pair);
  let out = '';
  for (const hunk of hunks) {
    out += hunkHeader(palette, hunk);
    const changed = { '-': '', '+': '' };
    const flush = (): void => {
      const pieces = comparedWords(differ, word, changed['-'], changed['+']);
      out += pieces.map(([kind, text]) => pieceText(style, kind, text)).join('');
      changed['-'] = changed['+'] = '';
    };
    for (const { kind, text } of hunk.lines) {
      const line = text.replace(/\n$/, '');
      if (kind !== ' ') {
        changed[kind] += `${line}\n`;
        continue;
      }
      flush();
      const isPorcelain = style.words?.style === 'porcelain';
      out += isPorcelain
        ? `${paintedLine(palette, palette.context, ` ${line}`)}~\n`
        : paintedLine(palette, palette.context, line);
    }
    flush();
  }
  return out;
}

function wordPattern(
  { words, plumbing }: DiffStyle,
  { contents }: Differ,
  { before, after }: FilePair,
): RegExp {
  const source =
    words?.regex ??
    contents.driverSetting(before, 'wordRegex') ??
    contents.driverSetting(after, 'wordRegex') ??
    (plumbing ? undefined : contents.config.get('diff.wordRegex'));
  const regex = source === undefined ? /[^ \t\r\n]+/g : posixRegex(source, { flags: 'gm' });
  if (regex === undefined) throw fatal('invalid-argument', `invalid regular expression: ${source}`);
  return regex;
}

/** The new text in pieces, with the words that it lost put in. */
function comparedWords(differ: Differ, word: RegExp, before: string, after: string): [Kind, string][] {
  if (after === '') return [['-', before]];
  const olds = wordsIn(before, word);
  const news = wordsIn(after, word);
  const asLines = (words: readonly Word[]): Uint8Array =>
    encodeText(joinLines(words.map(({ text }) => text)));
  const pieces: [Kind, string][] = [];
  let reached = 0;
  for (const edit of differ.edits(
    { before: asLines(olds), after: asLines(news) },
    { indentHeuristic: false },
  )) {
    const [start, end] = extent(news, edit.newStart, edit.newCount);
    pieces.push([' ', after.slice(reached, start)]);
    pieces.push(
      ['-', before.slice(...extent(olds, edit.oldStart, edit.oldCount))],
      ['+', after.slice(start, end)],
    );
    reached = end;
  }
  return [...pieces, [' ', after.slice(reached)]];
}

interface Word {
  readonly text: string;
  readonly start: number;
}

/** No word goes beyond its line. */
function wordsIn(text: string, word: RegExp): Word[] {
  const words: Word[] = [];
  for (const line of text.matchAll(/[^\n]+/g)) {
    for (const match of line[0].matchAll(word))
      if (match[0] !== '') words.push({ text: match[0], start: line.index + match.index });
  }
  return words;
}

/** Where some words lie in their text. None lie at the end of the word before. */
function extent(words: readonly Word[], first: number, count: number): [start: number, end: number] {
  const last = words[first + count - 1];
  const end = last ? last.start + last.text.length : 0;
  return [count === 0 ? end : (words[first]?.start ?? 0), end];
}

function pieceText({ palette, words }: DiffStyle, kind: Kind, text: string): string {
  const isPorcelain = words?.style === 'porcelain';
  const [open, close] = isPorcelain ? [kind, '\n'] : BRACKETS[words?.style === 'plain' ? kind : ' '];
  const color = colorOfKind(palette, kind);
  const lines = text
    .split('\n')
    .map((part) => part && color + open + part + close + (color && palette.reset));
  return lines.join(isPorcelain ? '~\n' : '\n');
}
