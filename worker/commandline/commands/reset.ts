import { restoring } from '../../checkout/hunks/mode.ts';
import { findResetTarget, reset } from '../../commands/reset.ts';
import { clashingOptions } from '../../primitives/errors.ts';
import { subjectOf } from '../../repository/objects/commit.ts';
import { reencoded } from '../../repository/commits/new-commit.ts';
import type { Repository } from '../../repository/repository.ts';
import { resolveRevision } from '../../history/revisions/revisions.ts';
import { checkNotPath, checkPath } from '../../history/revisions/or-paths.ts';
import type { Cli } from '../cli.ts';
import { exclusive } from '../exclusions.ts';
import { pathspecOptions, readPaths } from '../options/pathspec.ts';
import { printStalePaths } from '../output/stale-paths.ts';
import { choice, defineCommand, flag, synonym, type Line } from '../table.ts';

export const command = defineCommand({
  summary: 'Move the current branch to a commit, or unstage paths.',
  usage: [
    '[--soft | --mixed | --hard | --merge | --keep] [-q] [<commit>]',
    '[-q] [<tree-ish>] [--] <pathspec>...',
    '--patch [<tree-ish>] [--] [<pathspec>...]',
  ],
  options: {
    quiet: flag('Print only errors.', { short: 'q' }),
    refresh: flag('Compare the files with the index after a mixed reset. On by default.'),
    mode: choice(['soft', 'mixed', 'hard', 'merge', 'keep'], 'What follows HEAD to the commit.', {
      own: true,
    }),
    mixed: synonym(['--mode=mixed'], 'Reset the index, and keep the files. This is the default.'),
    soft: synonym(['--mode=soft'], 'Move only HEAD.'),
    hard: synonym(['--mode=hard'], 'Reset the index and the files, discarding local changes.'),
    merge: synonym(['--mode=merge'], 'Reset the index and the files, but keep unstaged edits.'),
    keep: synonym(['--mode=keep'], 'Reset the index and the files, but keep all local changes.'),
    recurseSubmodules: flag('Move active submodules to the commits that are recorded for them.'),
    patch: flag('Choose the hunks to unstage.', { short: 'p' }),
    intentToAdd: flag('Mark paths that leave the index as to be added later.', { short: 'N' }),
    ...pathspecOptions,
  },
  needs: 'repository',
  exclusions: [
    exclusive(['--pathspec-from-file', '--patch']),
    exclusive(['--patch', '--mode'], { error: () => clashingOptions('--patch', '--{hard,mixed,soft}') }),
  ],
  completes: ['revision', 'path'],
  async run(line, cli) {
    const { options } = line;
    const { repo } = cli;
    const { target, operands } = splitOperands(repo, line);
    const paths = await readPaths(cli, options, operands);
    if (options.patch) return resetHunks(cli, target, paths);
    if (options.mode === 'mixed' && paths.length > 0)
      cli.err("warning: --mixed with paths is deprecated; use 'git reset -- <paths>' instead.");
    const { commit, unstaged } = await reset(repo, { ...options, target, paths });
    if (options.quiet) {
      for (const { path, status } of unstaged) if (status === 'unmerged') cli.out(`${path}: needs merge`);
      return;
    }
    printStalePaths(cli, 'Unstaged changes after reset:', unstaged);
    if (options.mode === 'hard' && commit !== undefined) {
      const subject = reencoded(repo, subjectOf(repo.objects.readCommit(commit).message), 'output');
      cli.out(`HEAD is now at ${repo.abbreviate(commit)}${subject && ` ${subject}`}`);
    }
  },
});

async function resetHunks(cli: Cli, name = 'HEAD', paths: readonly string[]): Promise<void> {
  const { tree } = findResetTarget(cli.repo, name, true);
  const { runPatch } = await import('../dialogues/patch/patch-mode.ts');
  await runPatch(cli, restoring({ name, tree }, { staged: true, worktree: false }), paths);
}

/** Tells the revision from the paths. Without `--`, the first word must be clearly one or the other. */
function splitOperands(
  repo: Repository,
  { operands, dashes }: Pick<Line, 'operands' | 'dashes'>,
): { target?: string; operands: readonly string[] } {
  const [first, ...rest] = operands;
  if (first === undefined || dashes === 0) return { operands };
  if (dashes === 1) return { target: first, operands: rest };
  if (resolveRevision(repo, first, rest.length === 0 ? 'commit' : 'tree') === undefined) {
    checkPath(repo, first, true);
    return { operands };
  }
  checkNotPath(repo, first);
  return { target: first, operands: rest };
}
