import { defaultHeading, type HunkOptions } from '../libgit2/hunks.ts';
import { fatal } from '../primitives/errors.ts';
import { posixRegex } from '../primitives/patterns/posix-regex.ts';
import type { Contents, NamedFile } from './contents.ts';

/** What heads a hunk in the languages that the `diff` attribute can name without any config. */
const LANGUAGES = new Map(
  Object.entries({
    bash: /^(?:function\s+\w|\w+\s*\(\s*\))/,
    css: /^[\w:.#@[].*[^:;]$/,
    golang: /^(?:func\b|type\s.*(?:struct|interface))/,
    html: /^<h[1-6][\s>]/i,
    markdown: /^#{1,6}\s/,
    php: /^(?:(?:public|protected|private|static|abstract|final)\s+)*(?:function|class|interface|enum|trait)\b/,
    python: /^(?:class|(?:async\s+)?def)\s/,
    ruby: /^(?:class|module|def)\s/,
    rust: /^(?:pub(?:\(.*?\))?\s+)?(?:(?:async|const|unsafe|extern(?:\s+".*?")?)\s+)*(?:fn|struct|enum|union|mod|trait|impl|macro_rules!)[\s<][^;]*$/,
  }),
);

/** In these, an indented line is something else. */
const UNINDENTED = new Set(['css', 'markdown']);

/**
 * Which lines head a hunk, by `diff.<driver>.xfuncname` or `funcname`. That holds one expression a line.
 * The first that matches decides, and one behind `!` decides against.
 */
export function headingRule(contents: Contents, side: NamedFile | undefined): HunkOptions['heading'] {
  const extended = contents.driverSetting(side, 'xfuncname');
  const setting = extended ?? contents.driverSetting(side, 'funcname');
  if (side === undefined) return undefined;
  if (setting === undefined) return languageRule(contents.driverOf(side) ?? '');
  const rules = setting.split('\n').map((source) => {
    const regex = posixRegex(source.replace(/^!/, ''), { basic: extended === undefined });
    if (regex === undefined)
      throw fatal('invalid-config', `Invalid regexp to look for hunk header: ${source}`);
    return { regex, negated: source.startsWith('!') };
  });
  return (line) => {
    for (const { regex, negated } of rules) {
      const match = regex.exec(line.replace(/\r?\n$/, ''));
      if (match) return negated ? undefined : (match[1] ?? match[0]);
    }
    return undefined;
  };
}

/** Tells the lines of a file that begin a function, which are those that can head a hunk. */
export function functionStartTest(contents: Contents, file: NamedFile): (line: string) => boolean {
  const rule = headingRule(contents, file) ?? defaultHeading;
  return (line) => rule(line) !== undefined;
}

function languageRule(driver: string): HunkOptions['heading'] {
  const pattern = LANGUAGES.get(driver);
  if (pattern === undefined) return undefined;
  return (line) => {
    const text = UNINDENTED.has(driver) ? line.trimEnd() : line.trim();
    return pattern.test(text) ? text : undefined;
  };
}
