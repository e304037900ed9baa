import { fatal } from '../../primitives/errors.ts';
import { findEncoding } from '../convert/encoding.ts';
import { signatureOf } from './signing.ts';
import { decodeText } from '../../primitives/text.ts';
import { encodeCommit, type Commit, type Header, type Signature } from '../objects/commit.ts';
import { author, committer } from './identity.ts';
import type { Oid } from '../objects/oid.ts';
import type { Repository } from '../repository.ts';
import { writeObject } from '../objects/write.ts';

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
export async function writeCommit(repo: Repository, commit: NewCommit): Promise<Commit> {
  const { sign = repo.config.bool('commit.gpgSign') ?? false } = commit;
  if (sign === false) return writeUnsignedCommit(repo, commit);
  const whole = completed(repo, commit);
  const signature = await signatureOf(repo, encodeCommit(whole), sign === true ? undefined : sign);
  return store(repo, { ...whole, headers: [...whole.headers, ['gpgsig', signature]] });
}

/** Stores a commit that git makes for itself, such as a stash. Those are never signed. */
export function writeUnsignedCommit(repo: Repository, commit: Omit<NewCommit, 'sign'>): Commit {
  return store(repo, completed(repo, commit));
}

function store({ objects }: Repository, commit: Omit<Commit, 'oid'>): Commit {
  return objects.readCommit(writeObject(objects, 'commit', encodeCommit(commit)));
}

function completed(repo: Repository, commit: NewCommit): Omit<Commit, 'oid'> {
  if (commit.message.includes('\0')) {
    const problem = 'a NUL byte in commit log message not allowed.';
    throw fatal('invalid-argument', problem, {
      problems: [problem],
      conclusion: 'failed to write commit object',
    });
  }
  const encoding = repo.config.text('i18n.commitEncoding') ?? 'UTF-8';
  const isUtf8 = /^utf-?8$/i.test(encoding);
  const headers: Header[] = [...(isUtf8 ? [] : [['encoding', encoding] as const]), ...(commit.headers ?? [])];
  const message = isUtf8 ? asUtf8(repo, commit.message) : commit.message;
  return {
    ...commit,
    author: commit.author ?? author(repo),
    committer: commit.committer ?? committer(repo),
    headers,
    message,
  };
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
export async function commitToHead(repo: Repository, commit: NewCommit, action: string): Promise<Commit> {
  const written = await writeCommit(repo, commit);
  repo.refs.update('HEAD', written.oid, `${action}: ${commit.message.split('\n', 1).join('')}`);
  return written;
}
