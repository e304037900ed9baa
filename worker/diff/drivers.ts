import type { HunkOptions } from '../libgit2/hunks.ts';
import { fatal } from '../primitives/errors.ts';
import { posixRegex } from '../repository/posix-regex.ts';
import type { Contents } from './contents.ts';
import type { Side } from './pairs.ts';

/**
 * Which lines head a hunk, by `diff.<driver>.xfuncname` or `funcname`. That holds one expression a line.
 * The first that matches decides, and one behind `!` decides against.
 */
export function headingRule(contents: Contents, side: Side | undefined): HunkOptions['heading'] {
  const extended = contents.driverSetting(side, 'xfuncname');
  const setting = extended ?? contents.driverSetting(side, 'funcname');
  if (side === undefined || setting === undefined) return undefined;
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
