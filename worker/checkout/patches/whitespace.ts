import { expectsCrlf, pathOf, type PatchedFile } from '../../diff/patch-file/patched-file.ts';
import type { Contents } from '../../diff/contents.ts';
import { flawsOf, whitespaceRule, type WhitespaceRule } from '../../diff/whitespace.ts';
import type { WhitespaceError } from './events.ts';

/** The rules for a file. Where the patch shows that its lines end in CRLF, new ones may too. */
export function ruleFor(contents: Contents, file: PatchedFile): WhitespaceRule {
  const rule = whitespaceRule(contents, pathOf(file));
  return expectsCrlf(file) ? { ...rule, problems: new Set([...rule.problems, 'cr-at-eol']) } : rule;
}

/** The flawed lines among those of some kinds, such as `+`. */
export function flawedLines(file: PatchedFile, rule: WhitespaceRule, kinds: string): WhitespaceError[] {
  const errors: WhitespaceError[] = [];
  for (const line of file.hunks.flatMap(({ lines }) => lines)) {
    if (!kinds.includes(line.kind)) continue;
    const text = line.text.replace(/\n$/, '');
    const problems = [...new Set(flawsOf(text, rule).map(({ problem }) => problem))];
    if (problems.length > 0)
      errors.push({ path: pathOf(file), line: line.number, text, added: line.kind === '+', problems });
  }
  return errors;
}

/** A line without its flaws. Its indent keeps its width. */
export function fixedLine(line: string, rule: WhitespaceRule): string {
  const text = line.replace(/\n$/, '');
  const flaws = flawsOf(text, rule);
  const trailing = flaws.find(({ problem }) => problem === 'blank-at-eol');
  const trimmed = trailing ? line.slice(0, trailing.start) + line.slice(trailing.end) : line;
  if (flaws.every((flaw) => flaw === trailing)) return trimmed;
  const wantsSpaces = flaws.every(({ problem }) => problem === 'tab-in-indent' || problem === 'blank-at-eol');
  return trimmed.replace(/^[ \t]+/, (indent) => fixedIndent(indent, rule, wantsSpaces));
}

function fixedIndent(indent: string, { problems, tabWidth }: WhitespaceRule, wantsSpaces: boolean): string {
  const step = Math.max(tabWidth, 1);
  const spacesMayStay = !wantsSpaces && !problems.has('indent-with-non-tab');
  const end = spacesMayStay ? indent.lastIndexOf('\t') + 1 : indent.length;
  let width = 0;
  for (const letter of indent.slice(0, end)) width += letter === '\t' ? step - (width % step) : 1;
  if (wantsSpaces) return ' '.repeat(width);
  return '\t'.repeat(Math.floor(width / step)) + ' '.repeat(width % step) + indent.slice(end);
}

/** A line in which each run of whitespace is one space, and CRLF is LF. */
export function withEvenSpacing(line: string): string {
  return line.replace(/\r\n$/, '\n').replace(/[ \t\r]+/g, ' ');
}
