import type { StatusOutcome } from '../../../commands/status.ts';
import { renameOptionsOf } from '../../../commands/status/changes.ts';
import { compareTreeToIndex } from '../../../diff/compare.ts';
import { compareIndexToWorkTree } from '../../../diff/compare-work-tree.ts';
import type { FilePair } from '../../../diff/pairs.ts';
import { findRenames } from '../../../diff/renames.ts';
import { parseBoolWord } from '../../../repository/config/values.ts';
import { scissorsComment } from '../../../repository/commits/message.ts';
import { ownSubmoduleIgnore } from '../../../repository/work-tree/submodules.ts';
import type { Cli } from '../../cli.ts';
import { submoduleSummary } from '../../output/submodule-summary.ts';
import type { Page } from './page.ts';

/** What `status.submoduleSummary` adds: the commits that each submodule has gained or lost. */
export function writeSubmoduleSummaries(cli: Cli, page: Page, status: StatusOutcome): void {
  const { repo, config } = cli;
  const setting = parseBoolWord(config.get('status.submoduleSummary') ?? 'false');
  // The setting is the most commits to list. Any negative number, or just `true`, means all of them.
  const limitOfWord = setting ? -1 : 0;
  const limit = setting === undefined ? (config.int('status.submoduleSummary') ?? 0) : limitOfWord;
  if (limit === 0 || page.style.ignoreSubmodules === 'all') return;
  const options = { index: page.style.commit?.index ?? repo.readIndex(), ignoreSubmodules: 'dirty' } as const;
  const isShown = ({ path, status }: FilePair): boolean =>
    status === 'A' || ownSubmoduleIgnore(repo, path) !== 'all';
  const write = (title: string, pairs: FilePair[]): void => {
    const summary = submoduleSummary(cli, pairs.filter(isShown), limit < 0 ? undefined : limit);
    if (summary !== '') page.sayPlainly(`${title}\n\n${summary}`);
  };
  write(
    'Submodule changes to be committed:',
    compareTreeToIndex(repo, repo.objects.treeOf(status.commit), options),
  );
  write('Submodules changed but not updated:', compareIndexToWorkTree(repo, options));
}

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
      submodule: (['log', 'diff'] as const).find((style) => style === cli.config.get('diff.submodule')),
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
  if (verbose < 2 || !status.changes.some((change) => change.unstaged)) return;
  page.say(`${'-'.repeat(50)}\nChanges not staged for commit:`);
  await write(compareIndexToWorkTree(repo, { index }), ['i/', 'w/']);
}
