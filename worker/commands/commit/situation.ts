import { clashingOptions, fatal } from '../../primitives/errors.ts';
import { splitLines } from '../../primitives/text.ts';
import type { Commit } from '../../repository/objects/commit.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { resolveCommit } from '../../history/revisions/revisions.ts';
import { isDirectory, readText } from '../../storage/files.ts';
import type { CommitOptions } from './options.ts';
import { inCommitEncoding } from '../../repository/commits/new-commit.ts';

/** Where a new commit goes, and what it concludes. */
export interface Situation {
  /** `rebase` is a pick that a rebase made. */
  readonly kind: 'plain' | 'merge' | 'cherry-pick' | 'rebase';
  readonly head: Oid | undefined;
  /** The commit that the new one replaces. */
  readonly amended: Commit | undefined;
  /** The new commit's first parent. */
  readonly base: Oid | undefined;
  /** The commits that are being merged. */
  readonly merged: readonly Oid[];
  /** Whether even a parent that another one reaches is kept, as after `merge --no-ff`. */
  readonly keepsAllParents: boolean;
  /** The amended, reused or picked commit whose author the new one takes, unless told otherwise. */
  readonly authorSource: Commit | undefined;
}

export function findSituation(repo: Repository, options: CommitOptions): Situation {
  repo.requireWorkTree();
  const read = (name: string): string | undefined => readText(repo.volume, `${repo.gitDir}/${name}`);
  const tip = repo.refs.resolve('HEAD');
  const head = tip && repo.objects.peel(tip, 'commit');
  if (tip !== undefined && head === undefined) throw fatal('corrupt-ref', 'could not parse HEAD commit');
  const mergeHead = read('MERGE_HEAD');
  const picked = repo.refs.resolve('CHERRY_PICK_HEAD');
  let kind: Situation['kind'] = 'plain';
  if (mergeHead !== undefined) kind = 'merge';
  else if (picked !== undefined) kind = pickKind(repo, picked);

  if (options.resetAuthor && options.author !== undefined)
    throw clashingOptions('--reset-author', '--author');
  if (options.amend && head === undefined) throw fatal('unborn-branch', 'You have nothing to amend.');
  if (options.amend && kind !== 'plain')
    throw fatal('operation-in-progress', `You are in the middle of a ${kind} -- cannot amend.`);
  if (options.autosquash?.action === 'reword' && kind !== 'plain')
    throw fatal('operation-in-progress', `You are in the middle of a ${kind} -- cannot reword.`);
  const amended = options.amend && head ? repo.objects.readCommit(head) : undefined;
  const isFixup = options.autosquash !== undefined && options.autosquash.action !== 'squash';
  const reusedByDefault = isFixup ? undefined : amended;
  const reused = options.reuse === undefined ? reusedByDefault : lookUpCommit(repo, options.reuse);
  const authorSource = picked && kind !== 'merge' ? repo.objects.readCommit(picked) : reused;
  if (options.resetAuthor && authorSource === undefined)
    throw fatal('invalid-argument', '--reset-author can be used only with -C, -c or --amend.');
  return {
    kind,
    head,
    amended,
    base: amended ? amended.parents[0] : head,
    merged: splitLines(mergeHead ?? '').map((line) => mergedCommit(repo, line)),
    keepsAllParents: read('MERGE_MODE') === 'no-ff',
    authorSource: options.resetAuthor ? undefined : authorSource && inCommitEncoding(repo, authorSource),
  };
}

export function lookUpCommit(repo: Repository, name: string): Commit {
  const oid = resolveCommit(repo, name);
  if (oid === undefined) throw fatal('unknown-revision', `could not lookup commit ${name}`);
  return repo.objects.readCommit(oid);
}

function pickKind(repo: Repository, picked: Oid): Situation['kind'] {
  const inRebase = isDirectory(repo.volume, `${repo.gitDir}/rebase-merge`);
  return inRebase && repo.refs.resolve('REBASE_HEAD') === picked ? 'rebase' : 'cherry-pick';
}

function mergedCommit(repo: Repository, line: string): Oid {
  const oid = resolveCommit(repo, line);
  if (oid === undefined) throw fatal('corrupt-ref', `Corrupt MERGE_HEAD file (${line})`);
  return oid;
}
