import { createWorktree, type AddWorktreeOptions } from '../../../commands/worktree/add.ts';
import { chooseHead, type WorktreeHead } from '../../../commands/worktree/head.ts';
import { fatal } from '../../../primitives/errors.ts';
import { joinLines } from '../../../primitives/text.ts';
import { subjectOf } from '../../../repository/objects/commit.ts';
import { HEADS } from '../../../repository/refs/names.ts';
import type { Repository } from '../../../repository/repository.ts';
import { exclusiveGroup } from '../../exclusions.ts';
import { wrongOperands } from '../../misuse.ts';
import { upstreamLines } from '../../output/tracking.ts';
import { count, defineCommand, flag, text, type Line } from '../../table.ts';

const options = {
  create: text('<branch>', 'Create a branch, and be on it.', { short: 'b', own: true }),
  forceCreate: text('<branch>', 'Be on a new branch, which replaces any of its name.', {
    short: 'B',
    own: true,
  }),
  detach: flag('Detach HEAD, even at a branch.', { short: 'd' }),
  track: flag('Make the new branch track its start point.'),
  guessRemote: flag('Start a branch that is named after the path from the remote branch of that name.'),
  checkout: flag('Fill the index and the files. That is the default.'),
  lock: flag('Lock the worktree.'),
  reason: text('<text>', 'Why it is locked.'),
  force: count(
    "Take a branch that is checked out, or a missing worktree's place. Twice, even a locked one's.",
    { short: 'f' },
  ),
  quiet: flag('Print only errors and warnings.', { short: 'q' }),
};

export const add = defineCommand({
  summary: 'Make a worktree.',
  usage: ['[<options>] [-b <branch>] <path> [<commit>]'],
  options,
  needs: 'repository',
  exclusions: [exclusiveGroup(['-b', '-B', '--detach'])],
  completes: ['path', 'revision'],
  async run(line, cli) {
    const { repo } = cli;
    const request = requestOf(line);
    const head = chooseHead(repo, request);
    if (!line.options.quiet) cli.err(`Preparing worktree (${describeHead(repo, head, request)})`);
    const { added, exitCode } = await createWorktree(repo, head, request);
    if (line.options.quiet) return exitCode;
    const { commit, upstreamSetup } = added;
    if (upstreamSetup) cli.write(joinLines(upstreamLines(upstreamSetup)));
    if (request.checkout !== false) {
      cli.out(
        `HEAD is now at ${repo.abbreviate(commit)} ${subjectOf(repo.objects.readCommit(commit).message)}`.trimEnd(),
      );
    }
    return exitCode;
  },
});

function requestOf({
  options: given,
  operands: [path, revision, ...extra],
}: Line<typeof options>): AddWorktreeOptions {
  const { create, forceCreate, detach, track, guessRemote, checkout, lock, reason, force } = given;
  if (reason !== undefined && !lock)
    throw fatal('invalid-argument', "the option '--reason' requires '--lock'");
  if (path === undefined || extra.length > 0) throw wrongOperands();
  const tracking = track ? 'direct' : 'none';
  return {
    path,
    revision,
    create: create ?? forceCreate,
    replace: forceCreate !== undefined,
    detach,
    track: track === undefined ? undefined : tracking,
    guessRemote,
    checkout,
    lock: lock ? (reason ?? 'added with --lock') : undefined,
    ignoreOtherWorktrees: force > 0,
    replaceMissing: force > 0,
    ignoreLock: force > 1,
  };
}

function describeHead(repo: Repository, head: WorktreeHead, { replace }: AddWorktreeOptions): string {
  if (head.kind === 'detach') return `detached HEAD ${repo.abbreviate(head.commit)}`;
  if (head.kind === 'attach') return `checking out '${head.word}'`;
  const was = replace ? repo.refs.resolve(HEADS + head.branch) : undefined;
  return was
    ? `resetting branch '${head.branch}'; was at ${repo.abbreviate(was)}`
    : `new branch '${head.branch}'`;
}
