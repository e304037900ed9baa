import type { Differ } from '../../../diff/differ.ts';
import type { FilePair } from '../../../diff/pairs.ts';
import { flawsOf, newBlankEnding, whitespaceRule, type WhitespaceProblem } from '../../../diff/whitespace.ts';
import { linesOf } from '../../../libgit2/hunks.ts';
import { shownPath, type DiffStyle } from './format.ts';
import { withFlaws } from './hunk-text.ts';

const COMPLAINTS: readonly (readonly [WhitespaceProblem, string])[] = [
  ['blank-at-eol', 'trailing whitespace'],
  ['space-before-tab', 'space before tab in indent'],
  ['indent-with-non-tab', 'indent with spaces'],
  ['tab-in-indent', 'tab in indent'],
];

/** What `--check` says of the lines that a pair adds. Empty if all is well. */
export function checkText(style: DiffStyle, differ: Differ, pair: FilePair): string {
  if (pair.status === 'U' || !pair.after) return '';
  const { contents } = differ;
  const { palette } = style;
  const texts = differ.textsOf(pair);
  if (contents.isBinary(pair.after, texts.after)) return '';
  const rule = whitespaceRule(contents, pair.path);
  const size = Number(contents.attribute(pair.path, 'conflict-marker-size')) || 7;
  const marker = new RegExp(`^([<=>|])\\1{${size - 1}}\\s`);
  const lines = linesOf(texts.after);
  const place = (line: number): string => `${shownPath(style, pair.path)}:${line}`;

  let out = '';
  for (const { newStart, newCount } of differ.edits(texts, { indentHeuristic: false })) {
    lines.slice(newStart, newStart + newCount).forEach((whole, offset) => {
      const line = whole.replace(/\n$/, '');
      if (marker.test(`${line}\n`)) out += `${place(newStart + offset + 1)}: leftover conflict marker\n`;
      const found = new Set(flawsOf(line, rule).map(({ problem }) => problem));
      const complaints = COMPLAINTS.filter(([problem]) => found.has(problem)).map(([, words]) => words);
      if (complaints.length === 0) return;
      out += `${place(newStart + offset + 1)}: ${complaints.join(', ')}.\n`;
      out += `${palette.new}+${palette.reset}${withFlaws(palette, palette.new, line, rule)}\n`;
    });
  }
  const ending = rule.problems.has('blank-at-eof') ? newBlankEnding(texts.before, texts.after) : undefined;
  return ending ? `${out}${place(ending.new)}: new blank line at EOF.\n` : out;
}
