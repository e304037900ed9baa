import { describe } from '../../commands/describe.ts';
import { abbreviationLength, abbrevOption } from '../options/abbrev.ts';
import { defineCommand, flag, integer, list, synonym, text } from '../table.ts';

export const command = defineCommand({
  summary: 'Name a commit after the nearest tag.',
  usage: ['[<options>] [<commit-ish>...]', '[<options>] --dirty[=<mark>]', '<blob>'],
  options: {
    tags: flag('Use lightweight tags too.'),
    all: flag('Use every ref.'),
    match: list('<pattern>', 'Use only names that match.'),
    exclude: list('<pattern>', 'Use no name that matches.'),
    contains: flag('Name the commit from a later tag, as `v2~3`.'),
    candidates: integer('<n>', 'Weigh this many of the nearest names.'),
    exactMatch: synonym(['--candidates=0'], 'Use only a name of the commit itself.'),
    firstParent: flag('Stay on the main line, and enter no merged branch.'),
    abbrev: { ...abbrevOption, help: 'Shorten the id to this many digits. 0 gives the name alone.' },
    long: flag('Give the distance and the id even at a tag.'),
    always: flag('Give the short id if there is no name.'),
    dirty: text('<mark>', 'Add this if tracked files have changed.', { bare: '-dirty' }),
  },
  completes: ['revision'],
  run({ options, operands }, cli) {
    const abbrev = options.abbrev === '0' ? 0 : abbreviationLength(options.abbrev);
    const tags = options.tags || options.contains ? 'tags' : 'annotated';
    const refs = options.all ? 'all' : tags;
    for (const revision of operands.length > 0 ? operands : [undefined])
      cli.out(describe(cli.repo, { ...options, revision, abbrev, refs }).text);
  },
});
