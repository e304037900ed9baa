import { fatal, GitError } from '../primitives/errors.ts';
import { joinLines } from '../primitives/text.ts';
import type { Index } from '../repository/index/index.ts';
import { writeTree } from '../repository/index/write-tree.ts';
import type { Oid } from '../repository/objects/oid.ts';
import { Mode } from '../repository/objects/tree.ts';
import { lookUpPath } from '../repository/objects/tree-walk.ts';
import type { Repository } from '../repository/repository.ts';

export interface WriteTreeOptions {
  /** Whether entries may name objects that are not stored. */
  readonly missingOk?: boolean;
  /** The directory whose tree is wanted. By default the top. */
  readonly prefix?: string;
}

const MOST_NAMED = 10;

/** Stores the index as a tree, and gives its id. */
export function storeIndexAsTree(repo: Repository, { missingOk, prefix = '' }: WriteTreeOptions = {}): Oid {
  repo.checkIndexUnlocked();
  const index = repo.readIndex();
  checkMerged(index);
  const wasCached = index.cacheTree.has('');
  let top: Oid;
  try {
    top = writeTree(repo.objects, index, { missingOk });
  } catch (error) {
    if (!(error instanceof GitError) || error.code !== 'missing-object') throw error;
    throw failure(error.code, [`error: ${error.message}`]);
  }
  if (!wasCached) repo.writeIndex(index);
  const found = lookUpPath(repo.objects, top, prefix.replace(/\/+$/, ''));
  if (found?.mode !== Mode.tree) throw fatal('not-found', `git-write-tree: prefix ${prefix} not found`);
  return found.oid;
}

function checkMerged(index: Index): void {
  const unmerged = index.entries.filter(({ stage }) => stage !== 0);
  if (unmerged.length === 0) return;
  const reasons = unmerged.slice(0, MOST_NAMED).map(({ path, oid }) => `${path}: unmerged (${oid})`);
  if (unmerged.length > MOST_NAMED) reasons.push('...');
  throw failure('unmerged-paths', reasons);
}

function failure(code: GitError['code'], reasons: readonly string[]): GitError {
  const message = 'git-write-tree: error building trees';
  return fatal(code, message, { stderr: joinLines([...reasons, `fatal: ${message}`]) });
}
