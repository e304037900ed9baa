import { compareTrees } from '../../diff/compare.ts';
import { configuredText, Differ } from '../../diff/differ.ts';
import { expectPairs } from '../../diff/expected.ts';
import { findRenames } from '../../diff/renames.ts';
import { tallies } from '../../diff/tallies.ts';
import { subjectOf } from '../../repository/objects/commit.ts';
import { formatDate } from '../../primitives/dates/format.ts';
import { reencoded } from '../../repository/commits/new-commit.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { isNotDownloaded } from '../../storage/promised.ts';
import type { Cli } from '../cli.ts';
import { summaryLines } from './diff/lists.ts';
import { shortstatText } from './diff/stat.ts';

export interface SummaryOptions {
  /** Whether the author date is shown, as it is when it was not taken from the clock. */
  readonly showDate?: boolean;
  /** Whether the commit is the first of its branch. */
  readonly root?: boolean;
  /** The branch that it was made on, or null for none. By default HEAD's. */
  readonly branch?: string | null;
}

/** Prints `[main abc1234] subject` and what the commit changed. */
export async function printCommitSummary(cli: Cli, oid: Oid, options: SummaryOptions = {}): Promise<void> {
  const { repo } = cli;
  const { author, committer, message, tree, parents } = repo.objects.readCommit(oid);
  const pairs = parents.length > 1 ? [] : compareTrees(repo, repo.objects.treeOf(parents[0]), tree);
  const changes = await countsIfPossible(cli, async () => {
    expectPairs(repo, pairs);
    const changed = findRenames(repo, pairs, { detect: 'renames' });
    const differ = new Differ(repo, configuredText(cli.config));
    await differ.prepare(changed);
    return (
      shortstatText(tallies(differ, changed)) + changed.map((pair) => summaryLines({ cli }, pair)).join('')
    );
  });
  const { branch = repo.refs.head().branch } = options;
  const place = `${branch ?? 'detached HEAD'}${options.root ? ' (root-commit)' : ''}`;
  cli.out(`[${place} ${repo.abbreviate(oid)}] ${reencoded(repo, subjectOf(message), 'output')}`);
  // Git names the author in the commit's encoding, whatever the output's.
  if (author.name !== committer.name || author.email !== committer.email)
    cli.out(` Author: ${reencoded(repo, author.name, 'commit')} <${author.email}>`);
  if (options.showDate) cli.out(` Date: ${formatDate(cli.invocation, author)}`);
  cli.write(changes);
}

/** The changed lines that follow a commit or a merge. Offline in a partial clone, the work stands without them. */
export async function countsIfPossible(cli: Cli, count: () => Promise<string>): Promise<string> {
  try {
    return await count();
  } catch (error) {
    if (!isNotDownloaded(error)) throw error;
    cli.invocation.warn(`the changes cannot be counted: ${error.message}`);
    return '';
  }
}
