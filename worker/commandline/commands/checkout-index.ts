import { checkoutEntries, checkoutTemporary } from '../../commands/checkout-index.ts';
import { fatal } from '../../primitives/errors.ts';
import type { Index, IndexEntry } from '../../repository/index/index.ts';
import { parsePathspecFile, resolveUserPath } from '../../repository/pathspec/pathspec.ts';
import type { Cli } from '../cli.ts';
import { choice, defineCommand, flag, text, type Values } from '../table.ts';
import { blobsOf } from '../../diff/expected.ts';

const options = {
  all: flag('Write every file.', { short: 'a' }),
  ignoreSkipWorktreeBits: flag('Write files that a sparse checkout hides too.'),
  force: flag('Overwrite what is in the way.', { short: 'f' }),
  quiet: flag('Say nothing of files that exist or are not in the index.', { short: 'q' }),
  noCreate: flag('Only overwrite files, and create none.', { short: 'n' }),
  index: flag('Note in the index that the files are unchanged.', { short: 'u' }),
  null: flag('Paths that are read or printed end with a NUL.', { short: 'z', own: true }),
  stdin: flag('Read the paths from stdin.'),
  temp: flag('Write to files of new names, and print those.'),
  prefix: text('<text>', 'Put this before each path, such as a directory with its slash.'),
  stage: choice(['1', '2', '3', 'all'], 'Write this side of unmerged paths. `all` implies --temp.', {
    noNegation: true,
    invalid: () => fatal('invalid-argument', 'stage should be between 1 and 3 or all'),
  }),
};
type Given = Values<typeof options>;

export const command = defineCommand({
  summary: 'Write files from the index to the work tree.',
  usage: ['[<options>] [--] [<path>...]'],
  options,
  completes: ['path'],
  async run({ options, operands }, cli) {
    const { repo } = cli;
    repo.requireWorkTree();
    const index = repo.readIndex();
    const complaints: string[] = [];
    const chosen = (await namedPaths(cli, options, operands)).flatMap((path) => {
      const entries = index.stagesOf(path).filter((entry) => isWanted(entry, options));
      if (entries.length === 0 && (options.stage !== 'all' || !index.has(path)))
        complaints.push(`git checkout-index: ${path} ${whyNot(index, path, options)}`);
      return entries;
    });
    const entries = options.all
      ? index.under(repo.prefix).filter((entry) => isWanted(entry, options))
      : chosen;

    if (options.temp || options.stage === 'all') printTemporary(cli, index, entries, options);
    else {
      const inTheWay = checkoutEntries(repo, index, entries, { ...options, create: !options.noCreate });
      complaints.push(...inTheWay.map((path) => `${path} already exists, no checkout`));
      if (options.index && !options.prefix) repo.writeIndex(index);
    }
    if (!options.quiet) for (const complaint of complaints) cli.err(complaint);
    return complaints.length > 0 ? 1 : 0;
  },
});

async function namedPaths(
  cli: Cli,
  { all, stdin, null: nul }: Given,
  operands: readonly string[],
): Promise<string[]> {
  const refuse = (what: string): Error => fatal('invalid-argument', `git checkout-index: don't mix ${what}`);
  if (operands.length > 0 && (all || stdin))
    throw refuse(`'--${all ? 'all' : 'stdin'}' and explicit filenames`);
  if (all && stdin) throw refuse("'--all' and '--stdin'");
  const words = stdin ? parsePathspecFile(await cli.stdin(), nul ?? false) : operands;
  return words.map((word) => resolveUserPath(cli.repo, word));
}

function isWanted(entry: IndexEntry, { stage, ignoreSkipWorktreeBits }: Given): boolean {
  if (entry.skipWorktree && !ignoreSkipWorktreeBits) return false;
  return stage === 'all' ? entry.stage !== 0 : entry.stage === Number(stage ?? 0);
}

function whyNot(index: Index, path: string, { stage }: Given): string {
  if (!index.has(path)) return 'is not in the cache';
  if (index.get(path)?.skipWorktree)
    return "has skip-worktree enabled; use '--ignore-skip-worktree-bits' to checkout";
  return stage === undefined ? 'is unmerged' : `does not exist at stage ${stage}`;
}

function printTemporary(cli: Cli, index: Index, entries: readonly IndexEntry[], options: Given): void {
  cli.repo.objects.promised.need(blobsOf(entries));
  for (const path of new Set(entries.map((entry) => entry.path))) {
    const stages =
      options.stage === 'all'
        ? ([1, 2, 3] as const).map((it) => index.get(path, it))
        : entries.filter((it) => it.path === path).slice(0, 1);
    const names = stages.map((entry) => (entry ? checkoutTemporary(cli.repo, index, entry) : '.'));
    cli.write(
      `${names.join(' ')}\t${options.null ? `${cli.relative(path)}\0` : `${cli.quote(cli.relative(path))}\n`}`,
    );
  }
}
