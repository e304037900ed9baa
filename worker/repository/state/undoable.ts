/** What the store's undo history needs to know about git. */
import { fatal, GitError } from '../../primitives/errors.ts';
import type { SameEffect } from '../../storage/history.ts';
import { TreeVolume } from '../../storage/tree-volume.ts';
import type { Content } from '../../storage/volume.ts';
import { parseIndex } from '../index/format.ts';
import { Index, type IndexEntry } from '../index/index.ts';
import type { Invocation } from '../invocation.ts';
import type { Repository } from '../repository.ts';

/** Commands that only look may still refresh the index's stamps. That is nothing to undo, and no later edit. */
export const sameStaging: SameEffect = (path, a, b) => {
  if (!path.endsWith('/index')) return false;
  const [x, y] = [entriesOf(a), entriesOf(b)];
  return x !== undefined && x.length === y?.length && x.every((entry, i) => sameEntry(entry, y[i]));
};

/** Puts the running command into the history of the directory that it has moved to, as with `-C`. */
export function noteDirectory({ volume, cwd }: Invocation): void {
  const history = volume instanceof TreeVolume ? volume.history : undefined;
  if (history?.description) history.description = { ...history.description, cwd };
}

/**
 * Call this before changing anything beyond the volume. It refuses a preview, and makes the command one
 * that undo stops at.
 */
export function declareIrreversible({ volume, cwd }: Invocation, what: string): void {
  if (!(volume instanceof TreeVolume)) return;
  if (volume.isFork) {
    throw fatal('unsupported', `a ${what} cannot be previewed`, {
      hint: `\`git ${what} --dry-run\` asks without sending.`,
    });
  }
  if (volume.history) {
    volume.history.description = {
      label: volume.history.description?.label ?? what,
      cwd,
      irreversible: true,
    };
  }
}

/** A damaged index counts as empty, so that it can be imported, and the command which rebuilds it previewed. */
export function indexOf(repo: Repository): Index {
  try {
    return repo.readIndex();
  } catch (error) {
    if (error instanceof GitError && error.code === 'corrupt-index') return new Index();
    throw error;
  }
}

function entriesOf(content: Content): readonly IndexEntry[] | undefined {
  try {
    return parseIndex(content.read(0, content.size), { sharedIndex: () => undefined, leavesOf: () => [] })
      .entries;
  } catch (error) {
    if (error instanceof GitError) return undefined;
    throw error;
  }
}

export function sameEntry(a: IndexEntry, b: IndexEntry | undefined): boolean {
  return (
    a.path === b?.path &&
    a.oid === b.oid &&
    a.mode === b.mode &&
    a.stage === b.stage &&
    a.assumeUnchanged === b.assumeUnchanged &&
    a.skipWorktree === b.skipWorktree &&
    a.intentToAdd === b.intentToAdd
  );
}
