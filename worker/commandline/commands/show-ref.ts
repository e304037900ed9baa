import { checkRefTarget, findExactRef, findRefs, isAbsentRef } from '../../commands/show-ref.ts';
import { fatal } from '../../primitives/errors.ts';
import type { Ref } from '../../repository/refs/refs.ts';
import type { Cli } from '../cli.ts';
import { abbreviationLength, abbrevOption } from '../options/abbrev.ts';
import { stdinRecords } from '../records.ts';
import { defineCommand, flag, text } from '../table.ts';

const options = {
  heads: flag('Show branches.'),
  tags: flag('Show tags.'),
  head: flag('Show HEAD too.'),
  verify: flag('Take each name as that of a ref in full, and fail if there is none.'),
  dereference: flag('Show what each annotated tag leads to as well.', { short: 'd' }),
  hash: text('<n>', 'Show only ids, with at least this many digits.', { short: 's', bare: '' }),
  abbrev: abbrevOption,
  quiet: flag('Print nothing, and only set the exit code.', { short: 'q' }),
  excludeExisting: text('<prefix>', 'Pass on the lines of stdin that end in a ref which is not here.', {
    bare: '',
  }),
};

export const command = defineCommand({
  summary: 'List refs with their ids.',
  usage: ['[<options>] [<pattern>...]', '--verify [<options>] <ref>...', '--exclude-existing[=<prefix>]'],
  options,
  async run(line, cli) {
    const { repo } = cli;
    const { verify, dereference, hash, abbrev, quiet, excludeExisting } = line.options;
    if (excludeExisting !== undefined) return passUnknownRefs(cli, excludeExisting);
    const digits = abbreviationLength(abbrev ?? (hash || '0'));
    const show = ({ name, oid }: Ref): void => {
      checkRefTarget(repo, { name, oid });
      if (quiet) return;
      cli.out(repo.abbreviate(oid, digits) + (hash === undefined ? ` ${name}` : ''));
      const peeled = dereference ? repo.objects.peel(oid) : undefined;
      if (peeled !== undefined && peeled !== oid) cli.out(`${repo.abbreviate(peeled, digits)} ${name}^{}`);
    };
    if (!verify) {
      const refs = findRefs(repo, { ...line.options, patterns: line.operands });
      refs.forEach(show);
      return refs.length > 0 ? 0 : 1;
    }
    if (line.operands.length === 0) throw fatal('invalid-argument', '--verify requires a reference');
    for (const name of line.operands) {
      const ref = findExactRef(repo, name);
      if (ref !== undefined) show(ref);
      else if (quiet) return 1;
      else throw fatal('not-found', `'${name}' - not a valid ref`);
    }
    return 0;
  },
});

async function passUnknownRefs(cli: Cli, prefix: string): Promise<void> {
  for await (const record of stdinRecords(cli)) {
    const line = record.replace(/\^\{\}$/, '');
    const name = line.split(/\s/).at(-1) ?? '';
    if (name.startsWith(prefix) && isAbsentRef(cli.repo, name)) cli.out(line);
  }
}
