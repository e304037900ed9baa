import type { StatusOutcome } from '../../../commands/status.ts';
import { renameOptionsOf } from '../../../commands/status/changes.ts';
import { compareIndexToWorkTree, compareTreeToIndex } from '../../../diff/compare.ts';
import type { FilePair } from '../../../diff/pairs.ts';
import { findRenames } from '../../../diff/renames.ts';
import { scissorsComment } from '../../../repository/message.ts';
import type { Cli } from '../../cli.ts';
import type { Page } from './page.ts';

/** What `--verbose` adds: the staged changes as a patch, and given twice, the unstaged ones. */
export async function writePatches(
  cli: Cli,
  page: Page,
  status: StatusOutcome,
  isCommittable: boolean,
): Promise<void> {
  const { repo } = cli;
  const { verbose, commit, commentChar } = page.style;
  const index = commit?.index ?? repo.readIndex();
  const { formatDiff } = await import('../../output/diff.ts');
  const write = async (pairs: FilePair[], prefixes?: [string, string]): Promise<void> => {
    const paired = findRenames(repo, pairs, renameOptionsOf(repo, page.style));
    page.text += await formatDiff(cli, paired, {
      patch: true,
      mnemonic: 'ci',
      prefixes,
      color: commit?.inEditor ? false : undefined,
    });
  };

  if (commit?.inEditor) page.text += scissorsComment(commentChar);
  const hasHeading = verbose > 1 && isCommittable;
  if (hasHeading) page.say(`${commit?.inEditor ? '\n' : ''}Changes to be committed:`);
  await write(
    compareTreeToIndex(repo, repo.objects.treeOf(status.commit), { index }),
    hasHeading ? ['c/', 'i/'] : undefined,
  );
  if (
    verbose < 2 ||
    status.changes.filter((change) => change.unstaged).length + status.conflicts.length === 0
  )
    return;
  page.say(`${'-'.repeat(50)}\nChanges not staged for commit:`);
  await write(compareIndexToWorkTree(repo, { index }), ['i/', 'w/']);
}
