import { fatal } from '../primitives/errors.ts';
import { encodeCommit, type Commit, type Header, type Signature } from './commit.ts';
import { author, committer } from './identity.ts';
import type { Oid } from './oid.ts';
import type { Repository } from './repository.ts';

export interface NewCommit {
  readonly tree: Oid;
  readonly parents: readonly Oid[];
  /** As it is to be stored: see `cleanMessage`. */
  readonly message: string;
  /** By default whoever is configured, now. */
  readonly author?: Signature | undefined;
  readonly headers?: readonly Header[];
}

/** Stores a commit. No ref moves. */
export function writeCommit(repo: Repository, commit: NewCommit): Commit {
  if (commit.message.includes('\0')) {
    const problem = 'a NUL byte in commit log message not allowed.';
    throw fatal('invalid-argument', problem, {
      stderr: `error: ${problem}\nfatal: failed to write commit object\n`,
    });
  }
  const bytes = encodeCommit({
    ...commit,
    author: commit.author ?? author(repo),
    committer: committer(repo),
  });
  return repo.objects.readCommit(repo.objects.write('commit', bytes));
}

/** Stores a commit and moves HEAD, or its branch, there. The reflog says `<action>: <first line>`. */
export function commitToHead(repo: Repository, commit: NewCommit, action: string): Commit {
  const written = writeCommit(repo, commit);
  repo.refs.update('HEAD', written.oid, `${action}: ${commit.message.split('\n', 1).join('')}`);
  return written;
}
