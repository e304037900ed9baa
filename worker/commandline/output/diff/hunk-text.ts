import type { Differ, FilePatch } from '../../../diff/differ.ts';
import { flawsOf, newBlankEnding, whitespaceRule, type WhitespaceRule } from '../../../diff/whitespace.ts';
import type { Hunk, HunkLine } from '../../../libgit2/hunks.ts';
import type { DiffStyle, Palette } from './format.ts';

/** A hunk's `@@` line. */
export function hunkHeader({ frag, context, func, reset }: Palette, hunk: Hunk): string {
  const range = (start: number, count: number): string => (count === 1 ? `${start}` : `${start},${count}`);
  const heading = hunk.heading && `${context} ${reset}${func}${hunk.heading}${reset}`;
  const ranges = `-${range(hunk.oldStart, hunk.oldCount)} +${range(hunk.newStart, hunk.newCount)}`;
  return `${frag}@@ ${ranges} @@${reset}${heading}\n`;
}

/** The hunks of one file. `moved` has the colours of the lines that moved. */
export function hunksText(
  style: DiffStyle,
  differ: Differ,
  { pair: { path }, texts, hunks }: FilePatch,
  moved: ReadonlyMap<HunkLine, string>,
): string {
  const { palette, flawsIn = '+' } = style;
  const rule = style.color && palette.whitespace ? whitespaceRule(differ.contents, path) : undefined;
  const ending = rule?.problems.has('blank-at-eof') ? newBlankEnding(texts.before, texts.after) : undefined;
  const bareBlanks = differ.contents.config.bool('diff.suppressBlankEmpty');
  let out = '';
  for (const hunk of hunks) {
    out += hunkHeader(palette, hunk);
    let oldLine = hunk.oldStart;
    let newLine = hunk.newStart;
    for (const line of hunk.lines) {
      const { kind, text } = line;
      if (kind !== '+') oldLine++;
      if (kind !== '-') newLine++;
      const sign = bareBlanks && kind === ' ' && text === '\n' ? '' : (style.indicators?.[kind] ?? kind);
      const body = text.endsWith('\n') ? text.slice(0, -1) : text;
      const color = moved.get(line) ?? colorOfKind(palette, kind);
      if (rule === undefined || !flawsIn.includes(kind)) out += paintedLine(palette, color, sign + body);
      else if (kind === '+' && ending && oldLine >= ending.old && newLine >= ending.new && body.trim() === '')
        out += paintedLine(palette, palette.whitespace, sign + body);
      else out += `${color}${sign}${palette.reset}${withFlaws(palette, color, body, rule)}\n`;
      if (body === text) out += paintedLine(palette, palette.context, '\\ No newline at end of file');
    }
  }
  return out;
}

export function colorOfKind(palette: Palette, kind: HunkLine['kind']): string {
  if (kind === ' ') return palette.context;
  return kind === '+' ? palette.new : palette.old;
}

/** A carriage return stays outside the colour. */
export function paintedLine({ reset }: Palette, color: string, line: string): string {
  if (line === '') return '\n';
  return line.endsWith('\r') ? `${color}${line.slice(0, -1)}${reset}\r\n` : `${color}${line}${reset}\n`;
}

/** A line with its whitespace errors marked. Its indent, up to the last tab, has no colour. */
export function withFlaws(palette: Palette, color: string, line: string, rule: WhitespaceRule): string {
  const flaws = flawsOf(line, rule);
  const carriage = rule.problems.has('cr-at-eol') && line.endsWith('\r') ? '\r' : '';
  const trailing = flaws.find(({ problem }) => problem === 'blank-at-eol');
  const end = trailing?.start ?? line.length - carriage.length;
  const paint = (code: string, from: number, to: number): string =>
    from < to ? code + line.slice(from, to) + palette.reset : '';
  let out = '';
  let at = 0;
  for (const flaw of flaws) {
    if (flaw === trailing) break;
    out += line.slice(at, flaw.start) + paint(palette.whitespace, flaw.start, flaw.end);
    at = flaw.end;
  }
  const indentEnd = Math.max(at, /^[ \t]*\t/.exec(line.slice(0, end))?.[0].length ?? 0);
  out += line.slice(at, indentEnd) + paint(color, indentEnd, end);
  return out + paint(palette.whitespace, end, trailing?.end ?? end) + carriage;
}
