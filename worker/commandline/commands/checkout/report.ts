import type { CommitSummary } from '../../../checkout/left-behind.ts';
import type { LocalChange } from '../../../checkout/local-changes.ts';
import type { Move, SwitchOutcome } from '../../../commands/switch.ts';
import { counted } from '../../../primitives/text.ts';
import { subjectOf } from '../../../repository/objects/commit.ts';
import type { Oid } from '../../../repository/objects/oid.ts';
import type { Cli } from '../../cli.ts';
import { trackingLines, upstreamLines } from '../../output/tracking.ts';

const LETTERS: Record<LocalChange['status'], string> = {
  added: 'A',
  modified: 'M',
  deleted: 'D',
  'type-changed': 'T',
};
const CANCELLED = { 'cherry-pick': 'a cherry picking', revert: 'a revert' };
const MOST_COMMITS_LISTED = 5;

/** Prints what git says of a switch. `replacing` is for `-C` and `-B`. */
export function reportSwitch(
  cli: Cli,
  outcome: SwitchOutcome,
  { target, head }: Move,
  replacing: boolean,
): void {
  const { from, to } = outcome;
  const source = head.kind === 'orphan' && head.empty ? undefined : (target?.commit ?? from.commit);
  if (source !== undefined)
    for (const { status, path } of outcome.carried) cli.out(`${LETTERS[status]}\t${cli.quote(path)}`);
  if (outcome.leftBehind.length > 0) reportLeftBehind(cli, outcome.leftBehind);
  else if (from.branch === undefined && from.commit !== undefined && from.commit !== source) {
    cli.err(`Previous HEAD position was ${describeCommit(cli, from.commit)}`);
  }
  if (outcome.upstreamSetup) upstreamLines(outcome.upstreamSetup).forEach((line) => cli.out(line));

  const stayed =
    head.kind === 'follow' && (target === undefined || (target.name === 'HEAD' && !target.isBranch));
  if (!stayed && to.branch !== undefined) {
    cli.err(`${arrival(outcome, replacing)} '${to.branch}'`);
  } else if (!stayed && to.commit !== undefined) {
    const unasked = head.kind === 'follow' && from.branch !== undefined;
    if (unasked && cli.advises('detachedHead')) cli.err(detachedAdvice(target?.name ?? 'HEAD'));
    cli.err(`HEAD is now at ${describeCommit(cli, to.commit)}`);
  }
  for (const operation of outcome.cancelled)
    cli.err(`warning: cancelling ${CANCELLED[operation]} in progress`);
  if (outcome.tracking)
    trackingLines(outcome.tracking, cli.advises('statusHints')).forEach((line) => cli.out(line));
}

function arrival({ from, to, branchChange }: SwitchOutcome, replacing: boolean): string {
  if (from.branch === to.branch && to.commit !== undefined) return replacing ? 'Reset branch' : 'Already on';
  if (branchChange === undefined) return 'Switched to branch';
  return branchChange === 'reset' ? 'Switched to and reset branch' : 'Switched to a new branch';
}

function describeCommit({ repo, invocation }: Cli, oid: Oid): string {
  const ellipsis = invocation.env.GIT_PRINT_SHA1_ELLIPSIS?.toLowerCase() === 'yes' ? '...' : '';
  return `${repo.abbreviate(oid)}${ellipsis} ${subjectOf(repo.objects.readCommit(oid).message)}`;
}

function reportLeftBehind(cli: Cli, commits: readonly CommitSummary[]): void {
  const listed = commits.length > MOST_COMMITS_LISTED ? commits.slice(0, MOST_COMMITS_LISTED - 1) : commits;
  cli.err(
    `Warning: you are leaving ${counted(commits.length, 'commit')} behind, not connected to\nany of your branches:\n`,
  );
  for (const { oid, subject } of listed) cli.err(`  ${cli.repo.abbreviate(oid)} ${subject}`);
  if (listed.length < commits.length) cli.err(` ... and ${commits.length - listed.length} more.`);
  cli.err('');
  const [tip] = commits;
  if (tip === undefined || !cli.advises('detachedHead')) return;
  const them = commits.length === 1 ? 'it' : 'them';
  cli.err(`Only the reflog knows of ${them} now. To keep ${them}, give ${them} a name:\n`);
  cli.err(` git branch <new-branch-name> ${cli.repo.abbreviate(tip.oid)}\n`);
}

function detachedAdvice(name: string): string {
  return `Note: switching to '${name}'.

You now have a 'detached HEAD': it points straight at a commit, and not at a
branch. Look around and commit as you like. No branch will move, so whatever
you commit here is left behind when you switch away.

To keep such commits, put a branch on them first:

  git switch -c <new-branch-name>

To go back to where you were:

  git switch -

Set advice.detachedHead to false to hide this note.
`;
}
