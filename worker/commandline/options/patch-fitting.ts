import { parseWhitespaceAction } from '../../commands/apply.ts';
import type { PatchFitting } from '../../commands/apply/options.ts';
import { flag, integer, list, synonym, text, type Line } from '../table.ts';

/** The options that `apply` and `am` share. */
export const fittingOptions = {
  strip: integer('<n>', 'Take this many leading directories off each name. By default one.', {
    short: 'p',
    own: true,
  }),
  directory: text('<root>', 'Put this directory before each name.'),
  include: list('<pattern>', 'Patch only the files that match.'),
  exclude: list('<pattern>', 'Leave out the files that match.'),
  leastContext: integer('<n>', 'Only this many lines of context on each side must match.', {
    short: 'C',
    own: true,
  }),
  whitespace: text('<action>', 'What to do about whitespace errors: nowarn, warn, fix, error or error-all.'),
  ignoreWhitespace: flag('Let context differ in its amount of whitespace.'),
  ignoreSpaceChange: synonym(['--ignore-whitespace'], 'The same as --ignore-whitespace.'),
  reject: flag('Apply the hunks that fit, and leave the others in .rej files.'),
};

export function readFitting({
  options,
  words,
}: Pick<Line<typeof fittingOptions>, 'options' | 'words'>): PatchFitting {
  const { strip, directory, leastContext, ignoreWhitespace, reject } = options;
  const filters: NonNullable<PatchFitting['filters']>[number][] = [];
  for (const word of words) {
    if (word.kind !== 'option' || word.value === undefined) continue;
    if (word.key === 'include' || word.key === 'exclude')
      filters.push({ action: word.key, pattern: word.value });
  }
  const whitespace = options.whitespace === undefined ? undefined : parseWhitespaceAction(options.whitespace);
  return { strip, directory, filters, leastContext, whitespace, ignoreWhitespace, reject };
}
