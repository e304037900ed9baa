import { localMoment } from '../../primitives/dates/dates.ts';
import { fatal } from '../../primitives/errors.ts';
import { decodeText } from '../../primitives/text.ts';
import { author, committer } from '../../repository/commits/identity.ts';
import { signatureOf } from '../../repository/commits/signing.ts';
import { findEncoding } from '../../repository/convert/encoding.ts';
import { encodeCommit, encodeTag, type Header, type Signature } from '../../repository/objects/commit.ts';
import { hashObject, isOid, type ObjectType, type Oid } from '../../repository/objects/oid.ts';
import { compareEntries, encodeTree } from '../../repository/objects/tree.ts';
import type { Repository } from '../../repository/repository.ts';
import { bytesOf, type Content } from '../buffer/content.ts';
import { modeOfKind } from '../ls-tree.ts';
import { requireObject, type NamedEntry } from './read.ts';
import { checkLink, malformed, writeSound } from './rules.ts';

export interface WriteBlobOptions {
  /** It is taken as it is, with no conversion. */
  readonly content: Content;
}

export interface WriteObjectOptions extends WriteBlobOptions {
  /** By default `blob`. */
  readonly type?: ObjectType;
}

export interface WriteTreeOptions {
  /** In any order. */
  readonly entries: readonly NamedEntry[];
}

/** A `Signature` whose time is by default now, and whose zone is by default the local one. */
export interface NewSignature
  extends Pick<Signature, 'name' | 'email'>, Partial<Pick<Signature, 'time' | 'zone'>> {}

export interface WriteCommitOptions {
  /** What `readCommit` gives is written back with the same id. */
  readonly commit: {
    /** It is not used: the id follows from the rest. */
    readonly oid?: Oid;
    readonly tree: Oid;
    readonly parents?: readonly Oid[];
    /** It is stored as it is, so end it with a newline. */
    readonly message: string;
    /** By default whoever is configured. */
    readonly author?: NewSignature;
    /** By default whoever is configured. */
    readonly committer?: NewSignature;
    /** Further headers, such as `encoding`. */
    readonly headers?: readonly Header[];
  };
  /** Whether it is signed, or with which key. By default it is not. */
  readonly sign?: boolean | string;
}

export interface WriteTagOptions {
  /** What `readTag` gives is written back with the same id. */
  readonly tag: {
    /** It is not used: the id follows from the rest. */
    readonly oid?: Oid;
    readonly object: Oid;
    /** The type of `object`, which is looked up if it is left out. */
    readonly type?: ObjectType;
    readonly name: string;
    /** It is stored as it is, so end it with a newline. */
    readonly message: string;
    /** By default whoever is configured. */
    readonly tagger?: NewSignature | undefined;
  };
}

const OWN_HEADERS = ['tree', 'parent', 'author', 'committer'];

export function hashContent(_repo: Repository, { type = 'blob', content }: WriteObjectOptions): Oid {
  return hashObject(type, bytesOf(content));
}

export function writeObject(repo: Repository, { type = 'blob', content }: WriteObjectOptions): Oid {
  return writeSound(repo, type, bytesOf(content));
}

export function writeTree(repo: Repository, options: WriteTreeOptions): Oid {
  const entries = options.entries.map(({ name, kind, oid }) => {
    // These would change what the bytes mean, so no later check could find them.
    if (!/^[^/\0]+$/.test(name)) throw malformed('tree', `${JSON.stringify(name)} is not one name`);
    if (!isOid(oid)) throw malformed('tree', `the entry '${name}' needs a full id in lower case`);
    return { name, mode: modeOfKind(kind), oid };
  });
  return writeSound(repo, 'tree', encodeTree(entries.sort(compareEntries)));
}

export async function writeCommit(
  repo: Repository,
  { commit, sign = false }: WriteCommitOptions,
): Promise<Oid> {
  const { tree, parents = [], message, headers = [] } = commit;
  checkLink(repo, tree, 'tree', 'the tree');
  for (const parent of parents) checkLink(repo, parent, 'commit', 'a parent');
  for (const header of headers) checkHeader(header);
  const whole = {
    tree,
    parents,
    message,
    author: commit.author ? signatureFrom(repo, commit.author) : author(repo),
    committer: commit.committer ? signatureFrom(repo, commit.committer) : committer(repo),
  };
  const encoding = headers.find(([name]) => name === 'encoding')?.[1];
  const encode = (all: readonly Header[]): Uint8Array =>
    inEncoding(encodeCommit({ ...whole, headers: all }), encoding);
  if (sign === false) return writeSound(repo, 'commit', encode(headers));

  const unsigned = headers.filter(([name]) => name !== 'gpgsig');
  const signature = await signatureOf(repo, encode(unsigned), sign === true ? undefined : sign);
  return writeSound(repo, 'commit', encode([...unsigned, ['gpgsig', signature]]));
}

export function writeTag(repo: Repository, { tag }: WriteTagOptions): Oid {
  const { object, name, message } = tag;
  const type = tag.type ?? repo.objects.typeOf(requireObject(repo, object)) ?? 'commit';
  checkLink(repo, object, type, 'the object');
  const tagger = tag.tagger ? signatureFrom(repo, tag.tagger) : committer(repo);
  return writeSound(repo, 'tag', encodeTag({ object, type, name, tagger, message }));
}

function checkHeader(header: Header): void {
  const [name] = header;
  if (header.length === 2 && /^[^\s\0]+$/.test(name) && !OWN_HEADERS.includes(name)) return;
  throw malformed('commit', `${JSON.stringify(header)} is not the name and the value of a further header`);
}

/** Nothing is tidied, since the id depends on every byte. */
function signatureFrom({ invocation }: Repository, { name, email, time, zone }: NewSignature): Signature {
  if (/[<>\n\0]/.test(name + email)) {
    throw fatal(
      'invalid-argument',
      `a name or an address cannot hold '<', '>', a newline or a NUL: ${name} <${email}>`,
    );
  }
  if (time !== undefined && !(Number.isSafeInteger(time) && time >= 0)) {
    throw fatal('invalid-argument', `a time must be whole seconds since 1970, not ${time}`);
  }
  if (zone !== undefined && !/^[+-]\d{4}$/.test(zone)) {
    throw fatal('invalid-argument', `a zone must be like '+0100', not '${zone}'`);
  }
  const local = localMoment(invocation, time);
  return { name, email, time: local.time, zone: zone ?? local.zone };
}

/** A commit is read in the encoding that it names, so it is written in that too. */
function inEncoding(utf8: Uint8Array, encoding: string | undefined): Uint8Array {
  if (encoding === undefined || /^utf-?(8|16|32)/i.test(encoding)) return utf8;
  return findEncoding(encoding)?.encode(decodeText(utf8)) ?? utf8;
}
