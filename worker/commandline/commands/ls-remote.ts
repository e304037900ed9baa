import { listRemoteRefs, urlOfRemote } from '../../commands/ls-remote.ts';
import { withoutCredentials } from '../../remote/address.ts';
import { HEADS, TAGS } from '../../repository/refs/names.ts';
import { sortRefs } from '../../history/refs/sorting.ts';
import type { Ref } from '../../repository/refs/refs.ts';
import { wildmatch } from '../../primitives/patterns/wildmatch.ts';
import { defineCommand, flag, list } from '../table.ts';

export const command = defineCommand({
  summary: 'List the refs of another repository.',
  usage: ['[<options>] [<repository> [<pattern>...]]'],
  options: {
    heads: flag('List branches.', { short: 'h' }),
    tags: flag('List tags.', { short: 't' }),
    refs: flag('Leave out HEAD, and what tags lead to.'),
    symref: flag('Show what symbolic refs are on.'),
    sort: list('<key>', 'Sort by a field, such as version:refname.'),
    getUrl: flag("Print the remote's URL, and ask it nothing."),
    exitCode: flag('Exit with 2 if no ref matches.'),
    quiet: flag('Do not print the URL.', { short: 'q' }),
  },
  optionsFirst: true,
  completes: ['remote'],
  async run({ options, operands: [remote, ...patterns] }, cli) {
    if (options.getUrl) return cli.out(withoutCredentials(urlOfRemote(cli.invocation, remote)));
    const prefixes = [...(options.heads ? [HEADS] : []), ...(options.tags ? [TAGS] : [])];
    const { url, refs } = await listRemoteRefs(cli.invocation, { remote, prefixes });
    if (remote === undefined && !options.quiet) cli.err(`From ${url}`);

    const rows = refs
      .flatMap((ref): Ref[] => (ref.peeled ? [ref, { name: `${ref.name}^{}`, oid: ref.peeled }] : [ref]))
      .filter(({ name }) => !options.refs || (name !== 'HEAD' && !name.endsWith('^{}')))
      .filter(({ name }) => patterns.length === 0 || patterns.some((it) => wildmatch(`*/${it}`, `/${name}`)));
    const sorted = options.sort.length > 0 ? sortRefs(cli.repo, rows, options.sort) : rows;
    for (const { name, oid, target } of sorted) {
      if (options.symref && target !== undefined) cli.out(`ref: ${target}\t${name}`);
      cli.out(`${oid}\t${name}`);
    }
    return options.exitCode && rows.length === 0 ? 2 : 0;
  },
});
