/** What the store's undo history needs to know about git. */
import { fatal, GitError } from '../../primitives/errors.ts';
import { unlessFailing } from '../../primitives/unless-failing.ts';
import { decodeText, splitLines } from '../../primitives/text.ts';
import { Fork } from '../../storage/fork.ts';
import type { SameEffect } from '../../storage/history.ts';
import { TreeVolume } from '../../storage/tree-volume.ts';
import type { Content } from '../../storage/volume.ts';
import { parseIndex } from '../index/format.ts';
import { Index, type IndexEntry } from '../index/index.ts';
import type { Invocation } from '../invocation.ts';
import type { Repository } from '../repository.ts';

const GIT_DIR = String.raw`\.git/(modules/.+/|worktrees/[^/]+/)?`;
const INDEX = new RegExp(`${GIT_DIR}index$`);
/** What the last command of its kind left behind, whether or not it changed anything. */
const TRACE = new RegExp(`${GIT_DIR}(FETCH_HEAD|ORIG_HEAD|COMMIT_EDITMSG)$`);
const REFLOG = new RegExp(`${GIT_DIR}logs/(HEAD|refs/(heads|remotes)/.+)$`);

/**
 * A command that changes nothing may still refresh the index's stamps, rewrite `FETCH_HEAD`, or log that a ref
 * stayed where it was. That is nothing to undo, and no later edit.
 */
export const sameEffect: SameEffect = (path, a, b) => {
  if (TRACE.test(path)) return true;
  if (REFLOG.test(path)) return sameMoves(a, b);
  return INDEX.test(path) && a !== undefined && b !== undefined && sameStaging(a, b);
};

function sameStaging(a: Content, b: Content): boolean {
  const entriesOfA = entriesOf(a);
  const entriesOfB = entriesOf(b);
  if (entriesOfA === undefined || entriesOfA.length !== entriesOfB?.length) return false;
  return entriesOfA.every((entry, at) => sameEntry(entry, entriesOfB[at]));
}

/** Whether one reflog is the other, followed by lines in which the ref did not move. */
function sameMoves(a: Content | undefined, b: Content | undefined): boolean {
  const [shorter = '', longer = ''] = [a, b]
    .map((log) => (log ? decodeText(log.read(0, log.size)) : ''))
    .sort((x, y) => x.length - y.length);
  const added = splitLines(longer.slice(shorter.length));
  return longer.startsWith(shorter) && added.every((line) => /^(\w+) \1 /.test(line));
}

/** Puts the running command into the history of the directory that it has moved to, as with `-C`. */
export function noteDirectory({ volume, cwd }: Invocation): void {
  const history = volume instanceof TreeVolume ? volume.history : undefined;
  if (history?.description) history.description = { ...history.description, cwd };
}

/**
 * Call this before changing anything beyond the volume. It refuses a preview or a group, and makes the command one
 * that undo stops at.
 */
export function declareIrreversible({ volume, cwd }: Invocation, what: string): void {
  if (!(volume instanceof TreeVolume)) return;
  if (volume.isFork) {
    throw fatal('unsupported', `a ${what} cannot be previewed`, {
      hint: `\`git ${what} --dry-run\` asks without sending.`,
    });
  }
  if (volume instanceof Fork && volume.inGroup) {
    throw fatal(
      'unsupported',
      `a ${what} cannot be part of a group, hook or alias, as it cannot be taken back with the rest`,
      {
        hint: `Run the ${what} once that has been stored.`,
      },
    );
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
  return unlessFailing(() =>
    parseIndex(content.read(0, content.size), { sharedIndex: () => undefined, leavesOf: () => [] }),
  )?.entries;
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
