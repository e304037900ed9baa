import { fatal } from '../../primitives/errors.ts';
import { findEncoding } from '../convert/encoding.ts';
import { signatureOf } from './signing.ts';
import { decodeText } from '../../primitives/text.ts';
import { encodeCommit, type Commit, type Header, type Signature } from '../objects/commit.ts';
import { author, committer } from './identity.ts';
import type { Oid } from '../objects/oid.ts';
import type { Repository } from '../repository.ts';

export interface NewCommit {
  readonly tree: Oid;
  readonly parents: readonly Oid[];
  /** As it is to be stored: see `cleanMessage`. */
  readonly message: string;
  /** By default whoever is configured, now. */
  readonly author?: Signature | undefined;
  readonly committer?: Signature | undefined;
  readonly headers?: readonly Header[] | undefined;
  /** Whether it is signed, or with which key. By default `commit.gpgSign`. */
  readonly sign?: boolean | string | undefined;
}

/** Stores a commit. No ref moves. */
export function writeCommit(repo: Repository, commit: NewCommit): Commit {
  if (commit.message.includes('\0')) {
    const problem = 'a NUL byte in commit log message not allowed.';
    throw fatal('invalid-argument', problem, {
      stderr: `error: ${problem}\nfatal: failed to write commit object\n`,
    });
  }
  const { sign = repo.config.bool('commit.gpgSign') ?? false } = commit;
  const encoding = repo.config.text('i18n.commitEncoding') ?? 'UTF-8';
  const isUtf8 = /^utf-?8$/i.test(encoding);
  const headers: Header[] = [...(isUtf8 ? [] : [['encoding', encoding] as const]), ...(commit.headers ?? [])];
  const message = isUtf8 ? asUtf8(repo, commit.message) : commit.message;
  const whole = {
    ...commit,
    author: commit.author ?? author(repo),
    committer: commit.committer ?? committer(repo),
    headers,
    message,
  };
  if (sign !== false)
    headers.push(['gpgsig', signatureOf(repo, encodeCommit(whole), sign === true ? undefined : sign)]);
  return repo.objects.readCommit(repo.objects.write('commit', encodeCommit(whole)));
}

/** Converts a commit's text to the encoding that the config sets for new commits, or for output. */
export function reencoded({ config }: Repository, text: string, purpose: 'commit' | 'output'): string {
  const name =
    (purpose === 'output' ? config.text('i18n.logOutputEncoding') : undefined) ??
    config.text('i18n.commitEncoding');
  const bytes = name === undefined || /^utf-?8$/i.test(name) ? undefined : findEncoding(name)?.encode(text);
  return bytes === undefined ? text : decodeText(bytes);
}

/** A commit whose message and author's name are converted to the encoding of new commits. */
export function inCommitEncoding(repo: Repository, commit: Commit): Commit {
  const author = { ...commit.author, name: reencoded(repo, commit.author.name, 'commit') };
  return { ...commit, author, message: reencoded(repo, commit.message, 'commit') };
}

/** Makes a message valid UTF-8. As in git, each byte that is not part of valid UTF-8 is read as Latin-1. */
function asUtf8({ invocation }: Repository, message: string): string {
  const mended = message.replace(/[\udc80-\udcff]/gu, (escape) =>
    String.fromCharCode(escape.charCodeAt(0) & 0xff),
  );
  if (mended === message) return message;
  invocation.warn({ kind: 'message-not-utf8' });
  return mended;
}

/** Stores a commit and moves HEAD, or its branch, there. The reflog says `<action>: <first line>`. */
export function commitToHead(repo: Repository, commit: NewCommit, action: string): Commit {
  const written = writeCommit(repo, commit);
  repo.refs.update('HEAD', written.oid, `${action}: ${commit.message.split('\n', 1).join('')}`);
  return written;
}
