import { fatal, usageError } from '../../primitives/errors.ts';
import type { RefFilter } from '../../history/refs/selection.ts';
import type { Repository } from '../../repository/repository.ts';
import { peelToCommit, resolveRevision } from '../../history/revisions/revisions.ts';
import { flag, list, synonym, text, type List, type Values } from '../table.ts';
import { colorOption } from '../output/color.ts';

const commitList = (help: string): List =>
  list('<commit>', help, { noNegation: true, whenLast: 'HEAD', completes: 'revision' });

/** What `branch`, `tag` and `for-each-ref` share for choosing, sorting and showing refs. */
export const refListOptions = {
  contains: commitList('Only those that contain the commit.'),
  noContains: commitList('Only those that do not contain the commit.'),
  merged: commitList('Only those that the commit reaches.'),
  noMerged: commitList('Only those that the commit does not reach.'),
  pointsAt: list('<object>', 'Only those that point at the object.', { completes: 'revision' }),
  sort: list(
    '<key>',
    'Sort by a field, or with a leading `-`, the other way round. The last key counts most.',
  ),
  ignoreCase: flag('Sort and match without regard to case.', { short: 'i' }),
  format: text('<format>', 'Show each in a format with fields such as `%(refname:short)`.'),
  color: colorOption,
};

const olderName = { value: '<commit>', whenLast: 'HEAD', hidden: true } as const;

/** Spellings that `branch` and `tag` still take. */
export const olderListOptions = {
  with: synonym(['--contains={}'], 'An older name for `--contains`.', olderName),
  without: synonym(['--no-contains={}'], 'An older name for `--no-contains`.', olderName),
};

type ListValues = Values<typeof refListOptions>;

/** The first option of the line that narrows the list, by its name. */
export function narrowingOption(options: ListValues): string | undefined {
  const { contains, noContains, pointsAt, merged, noMerged } = options;
  const lists = { contains, 'no-contains': noContains, 'points-at': pointsAt, merged, 'no-merged': noMerged };
  return Object.entries(lists).find(([, revisions]) => revisions.length > 0)?.[0];
}

/** The filter of a line, with its revisions checked as git's option parser checks them. */
export function refFilterOf(
  repo: Repository,
  options: ListValues,
  patterns: readonly string[],
): RefFilter & { sort: readonly string[] } {
  const commits = (texts: readonly string[], merged?: string): string[] =>
    texts.map((text) => {
      const oid = resolveRevision(repo, text);
      if (oid === undefined)
        throw merged
          ? fatal('unknown-revision', `malformed object name ${text}`)
          : usageError('unknown-revision', `malformed object name ${text}`);
      const commit = peelToCommit(repo, oid);
      if (commit !== undefined) return commit;
      throw usageError(
        'wrong-object-type',
        merged ? `option \`${merged}' must point to a commit` : `no such commit ${text}`,
      );
    });
  const pointsAt = options.pointsAt.map((text) => {
    const oid = resolveRevision(repo, text);
    if (oid === undefined) throw usageError('unknown-revision', `malformed object name '${text}'`);
    return oid;
  });
  return {
    patterns,
    pointsAt,
    contains: commits(options.contains),
    noContains: commits(options.noContains),
    merged: commits(options.merged, 'merged'),
    noMerged: commits(options.noMerged, 'no-merged'),
    ignoreCase: options.ignoreCase,
    sort: options.sort,
  };
}
