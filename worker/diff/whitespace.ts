import { linesOf } from '../libgit2/hunks.ts';
import type { Contents } from './contents.ts';

const PROBLEMS = [
  'blank-at-eol',
  'blank-at-eof',
  'space-before-tab',
  'indent-with-non-tab',
  'tab-in-indent',
  'cr-at-eol',
] as const;
export type WhitespaceProblem = (typeof PROBLEMS)[number];

/** What `core.whitespace` and the `whitespace` attribute object to. `cr-at-eol` is a leave, not an objection. */
export interface WhitespaceRule {
  readonly problems: ReadonlySet<string>;
  readonly tabWidth: number;
}

/** A run of a line's characters that a rule objects to. */
export interface Flaw {
  readonly problem: WhitespaceProblem;
  readonly start: number;
  readonly end: number;
}

export function whitespaceRule(contents: Contents, path: string): WhitespaceRule {
  const attribute = contents.attribute(path, 'whitespace');
  const setting = typeof attribute === 'string' ? attribute : (contents.config.get('core.whitespace') ?? '');
  const tabWidth = Number(/tabwidth=(\d+)/.exec(setting)?.[1] ?? 8);
  if (typeof attribute === 'boolean')
    return { problems: new Set(attribute ? PROBLEMS.slice(0, 4) : []), tabWidth };
  const problems = new Set<string>(PROBLEMS.slice(0, 3));
  for (const [, minus, name = ''] of setting.matchAll(/(-?)([^,\s]+)/g)) {
    const meant = 'trailing-space'.startsWith(name)
      ? PROBLEMS.slice(0, 2)
      : [PROBLEMS.find((it) => it.startsWith(name))];
    for (const problem of meant) problems[minus ? 'delete' : 'add'](problem ?? name);
  }
  return { problems, tabWidth };
}

/** The flaws of a line that has lost its newline, from left to right. */
export function flawsOf(line: string, { problems, tabWidth }: WhitespaceRule): Flaw[] {
  const end = problems.has('cr-at-eol') && line.endsWith('\r') ? line.length - 1 : line.length;
  let trailing = end;
  while (problems.has('blank-at-eol') && /[ \t\r]/.test(line.charAt(trailing - 1))) trailing--;

  const flaws: Flaw[] = [];
  const [indent = ''] = /^[ \t]*/.exec(line.slice(0, trailing)) ?? [];
  for (const { 0: run, index: start } of indent.matchAll(/ *\t/g)) {
    const tab = start + run.length - 1;
    if (tab > start && problems.has('space-before-tab'))
      flaws.push({ problem: 'space-before-tab', start, end: tab });
    else if (problems.has('tab-in-indent'))
      flaws.push({ problem: 'tab-in-indent', start: tab, end: tab + 1 });
  }
  const spaces = indent.lastIndexOf('\t') + 1;
  if (problems.has('indent-with-non-tab') && indent.length - spaces >= tabWidth)
    flaws.push({ problem: 'indent-with-non-tab', start: spaces, end: indent.length });
  if (trailing < end) flaws.push({ problem: 'blank-at-eol', start: trailing, end });
  return flaws;
}

/** The line, counted from 1, at which each text's blank ending starts. Undefined unless the later one has grown. */
export function newBlankEnding(
  before: Uint8Array,
  after: Uint8Array,
): { old: number; new: number } | undefined {
  const [olds, news] = [before, after].map((bytes) => {
    const lines = linesOf(bytes);
    const start = Math.max(
      lines.findLastIndex((line) => /[^ \t\r\n]/.test(line)) + 1,
      Math.min(lines.length, 1),
    );
    return { start: start + 1, count: lines.length - start };
  });
  return olds && news && news.count > olds.count ? { old: olds.start, new: news.start } : undefined;
}
