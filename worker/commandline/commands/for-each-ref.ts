import { listRefs } from '../../commands/for-each-ref.ts';
import { usageError } from '../../primitives/errors.ts';
import { wantsColor } from '../output/color.ts';
import { compileRefFormat } from '../output/ref-format.ts';
import { refFilterOf, refListOptions } from '../options/ref-list.ts';
import { defineCommand, flag, integer } from '../table.ts';

export const command = defineCommand({
  summary: 'List refs in a format of your own.',
  usage: ['[<options>] [<pattern>...]'],
  options: {
    ...refListOptions,
    count: integer('<n>', 'Stop after this many refs.'),
    shell: flag('Quote each field for a shell.', { short: 's' }),
    perl: flag('Quote each field for Perl.', { short: 'p' }),
    python: flag('Quote each field for Python.'),
    tcl: flag('Quote each field for Tcl.'),
  },
  run({ options, operands }, cli) {
    const { count = 0, format = '%(objectname) %(objecttype)\t%(refname)' } = options;
    const filter = refFilterOf(cli.repo, options, operands);
    if (count < 0) throw usageError('invalid-argument', `invalid --count argument: \`${count}'`);
    const [quote, ...others] = (['shell', 'perl', 'python', 'tcl'] as const).filter(
      (language) => options[language],
    );
    if (others.length > 0) throw usageError('invalid-argument', 'more than one quoting style?');
    const show = compileRefFormat(cli.repo, format, { color: wantsColor(cli, 'ui', options.color), quote });
    for (const ref of listRefs(cli.repo, filter).slice(0, count || undefined)) cli.out(show(ref));
  },
});
