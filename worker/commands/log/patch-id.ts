import { compareTrees } from '../../diff/compare.ts';
import type { Differ } from '../../diff/differ.ts';
import { expectChangesOf } from '../../diff/expected-history.ts';
import { encodeText } from '../../primitives/text.ts';
import type { Commit } from '../../repository/objects/commit.ts';
import { hashObject } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import type { PathFilter } from '../../repository/objects/tree-walk.ts';

/** Equal for commits that make the same change, whitespace and line numbers aside. The differ must be prepared. */
export function patchIdsOf(
  repo: Repository,
  differ: Differ,
  commits: readonly Commit[],
  paths?: PathFilter,
): string[] {
  expectChangesOf(repo, () => commits, paths);
  return commits.map((commit) => patchIdOf(repo, differ, commit, paths));
}

function patchIdOf(repo: Repository, differ: Differ, { parents, tree }: Commit, paths?: PathFilter): string {
  const files = compareTrees(repo, repo.objects.treeOf(parents[0]), tree, { paths }).map((pair) => {
    const { path, before, after } = pair;
    const { texts, hunks } = differ.patchOf(pair);
    const lines = hunks.flatMap((hunk) =>
      hunk.lines.map(({ kind, text }) => (kind + text).replace(/\s/g, '')),
    );
    return [
      path,
      before?.mode === after?.mode || [before?.mode, after?.mode],
      texts.binary ? [before?.oid, after?.oid] : lines.join(''),
    ];
  });
  return hashObject('blob', encodeText(JSON.stringify(files)));
}
