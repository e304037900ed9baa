import { againstTree, unstaged, type Compared } from '../../commands/diff/comparisons.ts';
import { compareFiles } from '../../diff/files.ts';
import { usageError } from '../../primitives/errors.ts';
import { pathFromTop } from '../../repository/pathspec/item.ts';
import { parsePathspec } from '../../repository/pathspec/pathspec.ts';
import type { Cli } from '../cli.ts';
import { wrongOperands } from '../misuse.ts';
import { diffExclusions } from '../options/history-exclusions.ts';
import { diffOptions, type DiffValues } from '../output/diff/options.ts';
import { readDiffOptions, type DiffRequest } from '../output/diff/read-options.ts';
import { readOperands } from '../output/log/operands.ts';
import { defineCommand, flag, synonym } from '../table.ts';
import { conflictOptions, conflictViewOf, printCompared } from './diff/print.ts';
import { compareRevisions } from '../../commands/diff/revisions.ts';

export const command = defineCommand({
  summary: 'Show the changes between commits, the index and the work tree.',
  usage: [
    '[<options>] [<commit>] [--] [<path>...]',
    '[<options>] --cached [--merge-base] [<commit>] [--] [<path>...]',
    '[<options>] [--merge-base] <commit> <commit>... [--] [<path>...]',
    '[<options>] <commit>...<commit> [--] [<path>...]',
    '[<options>] <blob> <blob>',
    '[<options>] --no-index [--] <path> <path>',
  ],
  options: {
    cached: flag('Compare a commit, by default HEAD, with the index.'),
    staged: synonym(['--cached'], 'The same as --cached.'),
    mergeBase: flag('Start from the merge base of the two commits, or of one and HEAD.'),
    noIndex: flag('Compare two files or directories, tracked or not.', { noNegation: true }),
    recursive: flag('Look into subtrees, as is always done.', { short: 'r', own: true, hidden: true }),
    ...conflictOptions,
    ...diffOptions,
  },
  exclusions: diffExclusions,
  completes: ['revision', 'path'],
  noAbbreviations: true,
  unknownOption: (word) => usageError('unknown-option', `invalid option: ${word}`),
  async run(line, cli) {
    const { options: values, operands: words } = line;
    const request = readDiffOptions(cli, values, { output: { patch: true } });
    const external = cli.invocation.env.GIT_EXTERNAL_DIFF ?? cli.config.get('diff.external');
    if (external && request.format.patch && !values.noExtDiff)
      cli.invocation.warn(`external diff programs are not supported, so '${external}' is not used`);
    const repo = cli.repoIfAny;
    const liesOutside =
      repo?.workTree !== undefined &&
      words.length === 2 &&
      words.some((word) => pathFromTop(repo, word) === undefined);
    if (values.noIndex || repo === undefined || liesOutside) return diffFiles(cli, values, request, words);

    const operands = await readOperands(cli, line);
    const options = { ...request.compare, paths: parsePathspec(repo, operands.paths) };
    let compared: Compared;
    if (operands.hasRevisions) compared = compareRevisions(repo, operands, options, values);
    else if (values.cached)
      compared = againstTree(repo, repo.objects.treeOf(repo.refs.head().oid), options, true);
    else compared = unstaged(repo, options, conflictViewOf(values, request.format.patch));
    return printCompared(cli, values, request, compared);
  },
});

async function diffFiles(
  cli: Cli,
  values: DiffValues & { noIndex: boolean | undefined },
  request: DiffRequest,
  words: readonly string[],
): Promise<number> {
  const [from, to, ...rest] = words;
  if (from === undefined || to === undefined || rest.length > 0) {
    if (!values.noIndex)
      cli.invocation.warn('Not a git repository. Use --no-index to compare two paths outside a working tree');
    throw wrongOperands();
  }
  const pairs = compareFiles(cli.invocation, from, to, words.includes('-') ? await cli.stdin() : undefined);
  const format = { ...request.format, namesNothing: true };
  return printCompared(cli, { ...values, exitCode: true }, { ...request, format }, { pairs, mnemonic: '12' });
}
