import { fatal, GitError } from '../../primitives/errors.ts';
import { joinLines } from '../../primitives/text.ts';
import { writeTree } from '../../repository/index/trees.ts';
import { Mode } from '../../repository/objects/tree.ts';
import { lookUpPath } from '../../repository/objects/tree-walk.ts';
import { defineCommand, flag, text } from '../table.ts';

const MOST_NAMED = 10;

export const command = defineCommand({
  summary: 'Store the index as a tree, and print its id.',
  usage: ['[--missing-ok] [--prefix=<directory>/]'],
  options: {
    missingOk: flag('Allow entries whose objects are not stored.'),
    prefix: text('<directory>', 'Print the id of the tree for this directory.'),
  },
  run({ options: { missingOk, prefix = '' } }, cli) {
    const { repo } = cli;
    repo.checkIndexUnlocked();
    const index = repo.readIndex();
    const unmerged = index.entries
      .filter(({ stage }) => stage !== 0)
      .map(({ path, oid }) => `${path}: unmerged (${oid})`);
    if (unmerged.length > 0)
      throw failure('unmerged-paths', [
        ...unmerged.slice(0, MOST_NAMED),
        ...(unmerged.length > MOST_NAMED ? ['...'] : []),
      ]);

    const wasCached = index.cacheTree.has('');
    let oid;
    try {
      oid = writeTree(repo.objects, index, { missingOk });
    } catch (error) {
      throw error instanceof GitError && error.code === 'missing-object'
        ? failure(error.code, [`error: ${error.message}`])
        : error;
    }
    if (!wasCached) repo.writeIndex(index);
    const found = lookUpPath(repo.objects, oid, prefix.replace(/\/+$/, ''));
    if (found?.mode !== Mode.tree) throw fatal('not-found', `git-write-tree: prefix ${prefix} not found`);
    cli.out(found.oid);
  },
});

function failure(code: GitError['code'], reasons: readonly string[]): GitError {
  const message = 'git-write-tree: error building trees';
  return fatal(code, message, { stderr: joinLines([...reasons, `fatal: ${message}`]) });
}
