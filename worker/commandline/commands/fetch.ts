import { adoptUpstream } from '../../commands/fetch/set-upstream.ts';
import { fatal } from '../../primitives/errors.ts';
import { combinedFilter } from '../../remote/promised/filter.ts';
import { defaultRemoteName, hasDefaultRemote } from '../../remote/remote.ts';
import type { Cli } from '../cli.ts';
import {
  allRemotes,
  fetchEach,
  fetchOne,
  fetchOptions,
  fetchRequest,
  isRejected,
  refspecsOf,
  remotesIn,
  requireRemotesIn,
} from '../output/fetch-line.ts';
import { defineCommand, flag, list, synonym } from '../table.ts';

export const command = defineCommand({
  summary: 'Get commits and refs from another repository.',
  usage: [
    '[<options>] [<repository> [<refspec>...]]',
    '[<options>] <group>',
    '--multiple [<options>] [(<repository> | <group>)...]',
    '--all [<options>]',
  ],
  options: {
    ...fetchOptions,
    n: synonym(['--no-tags'], 'Get no tags.', { short: 'n', own: true }),
    multiple: flag('Take every operand for a remote or a group.', { short: 'm' }),
    pruneTags: flag('When pruning, also delete the tags that the remote lacks.', { short: 'P' }),
    filter: list('<filter-spec>', 'Leave objects out until they are needed, as a partial clone does.'),
    atomic: flag('Move all refs or none.'),
    writeFetchHead: flag('List what was fetched in FETCH_HEAD, as by default.'),
    updateHeadOk: flag('Allow fetching into the branch that is checked out.', { short: 'u' }),
  },
  completes: ['remote', 'branch'],
  async run({ options, operands }, cli) {
    const usual = fetchRequest(cli, 'fetch', options);
    const request = {
      ...usual,
      options: {
        ...usual.options,
        pruneTags: options.pruneTags,
        atomic: options.atomic,
        filter: combinedFilter(options.filter),
      },
      extras: {
        ...usual.extras,
        updateHead: options.updateHeadOk,
        fetchHead: options.writeFetchHead === false ? 'keep' : usual.extras.fetchHead,
      },
    } as const;
    if (operands.length === 0 && !options.all && !hasDefaultRemote(cli.repo)) {
      return cli.hint('There is no remote to fetch from. `git remote add origin <url>` adds one.');
    }
    const several = severalRemotes(cli, operands, options);
    if (several !== undefined && (several.length !== 1 || !options.all)) {
      if (options.atomic)
        throw fatal('invalid-argument', '--atomic can only be used when fetching from one remote');
      return fetchEach(cli, request, several);
    }
    const [remote = several?.[0], ...words] = operands;
    const outcome = await fetchOne(cli, request, remote, refspecsOf(words));
    if (options.setUpstream) adoptUpstream(cli.repo, remote ?? defaultRemoteName(cli.repo), outcome);
    return isRejected(outcome) ? 1 : 0;
  },
});

/** The remotes of a line that is not about just one. */
function severalRemotes(
  cli: Cli,
  operands: readonly string[],
  { all, multiple }: { all: boolean | undefined; multiple: boolean | undefined },
): string[] | undefined {
  const [first] = operands;
  if (all && first !== undefined) {
    const problem =
      operands.length > 1 ? 'does not make sense with refspecs' : 'does not take a repository argument';
    throw fatal('invalid-argument', `fetch --all ${problem}`);
  }
  if (all) return allRemotes(cli);
  if (first === undefined) return undefined;
  if (multiple) return operands.flatMap((name) => requireRemotesIn(cli, name));
  const group = remotesIn(cli, first);
  if (group.length > 1 && operands.length > 1) {
    throw fatal('invalid-argument', 'fetching a group and specifying refspecs does not make sense');
  }
  return group.length > 1 ? group : undefined;
}
